import json
import shutil
import sys

import pytest

from bot.site.upload import check_upload, upload_site
from config.errors import UserError
from config.publish_settings import Ftp, Publish
from tests.support.ftp import PASSWORD, USER, ftp_server
from tests.support.loopback import HOST

SITE = {
    "index.html": "front",
    "style.css": "css",
    "cup/index.html": "cup",
    "cup/2019-12-14/index.html": "stage",
    "cup/2019-12-14/ubn/R9CAA.html": "ubn",
    "cup/2019-12-14/protocol.pdf": "pdf",
}


def write_site(home, files):
    shutil.rmtree(home / "site", ignore_errors=True)
    for name, text in (files | {".parts.json": "{}"}).items():
        (home / "site" / name).parent.mkdir(parents=True, exist_ok=True)
        (home / "site" / name).write_text(text, encoding="utf-8")


def held(folder):
    return {p.relative_to(folder).as_posix(): p.read_text(encoding="utf-8") for p in folder.rglob("*") if p.is_file()}


def to(host, **changes):
    usual = {"security": "tls", "ca_file": str(host.ca_file)} if host.ca_file else {"security": "none"}
    return Publish(ftp=Ftp(host=HOST, port=host.port, user=USER, **(usual | changes)))


def refusal(home, publish, action=upload_site):
    with pytest.raises(UserError) as caught:
        action(home, publish)
    assert PASSWORD not in caught.value.text.render("ru")
    return str(caught.value)


@pytest.fixture
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("LOGROBOT_FTP_PASSWORD", PASSWORD)
    write_site(tmp_path / "дом клуба", SITE)
    return tmp_path / "дом клуба"


@pytest.fixture
def host(tmp_path):
    with ftp_server(tmp_path) as server:
        yield server


def test_files_arrive_under_a_temporary_name_and_index_pages_last(home, host):
    upload_site(home, to(host, folder="/итоги"))
    assert held(host.root / "итоги") == SITE
    assert all(name.endswith(".part") for command, name in host.commands if command == "STOR")
    assert host.stored()[-3:] == ["cup/2019-12-14/index.html", "cup/index.html", "index.html"]


def test_only_changes_are_sent_and_only_our_files_removed(home, host):
    upload_site(home, to(host))
    (host.root / "cup/2019-12-14/photo.jpg").write_text("theirs", encoding="utf-8")
    host.commands.clear()
    upload_site(home, to(host))
    assert host.commands == []

    write_site(home, changed := {name: "new" if name == "index.html" else SITE[name] for name in list(SITE)[:3]})
    upload_site(home, to(host))
    assert host.stored() == ["index.html"]
    assert held(host.root) == changed | {"cup/2019-12-14/photo.jpg": "theirs"}
    assert not (host.root / "cup/2019-12-14/ubn").exists()


def test_another_folder_or_a_wiped_one_gets_everything(home, host):
    upload_site(home, to(host, folder="one"))
    upload_site(home, to(host, folder="two"))
    assert held(host.root / "one") == held(host.root / "two") == SITE
    shutil.rmtree(host.root / "two")
    write_site(home, changed := SITE | {"style.css": "new"})
    upload_site(home, to(host, folder="two"))
    assert held(host.root / "two") == changed


def test_ftps_is_verified_and_resumes_its_session(home, tmp_path):
    with ftp_server(tmp_path, tls=True) as host:
        assert "failed verification" in refusal(home, to(host, ca_file=None))
        assert "nowhere.pem" in refusal(home, to(host, ca_file="nowhere.pem"))
        assert "PASS" not in dict(host.commands)
        upload_site(home, to(host))
        assert held(host.root) == SITE
        assert host.resumed == [True] * len(SITE)


def test_a_certificate_for_another_name_is_refused(home, tmp_path):
    with ftp_server(tmp_path, tls=True, name="example.org") as host:
        assert "failed verification" in refusal(home, to(host))


def test_a_host_without_tls_never_gets_the_password_by_default(home, host):
    assert 'security = "none"' in refusal(home, Publish(ftp=Ftp(host=HOST, port=host.port, user=USER)))
    assert "PASS" not in dict(host.commands)


@pytest.mark.parametrize(
    ("command", "reply", "words"),
    [
        ("PASS", f"530 Wrong password {PASSWORD}", "530 Wrong password *** Check user"),
        ("STOR", "552 Превышена дисковая квота", "552 Превышена дисковая квота"),
        ("RNFR", "drop", "dropped the connection"),
        ("RNFR", "550 Renaming is barred", "550 Renaming is barred"),
        ("USER", "hang", "did not answer within 0.2 s"),
    ],
)
def test_a_failure_quotes_the_host_and_the_next_call_mends_it(home, host, command, reply, words):
    host.intercept = lambda given, _: reply if given == command else None
    assert words in refusal(home, to(host, timeout_seconds=0.2 if reply == "hang" else 30))
    host.intercept = None
    upload_site(home, to(host))
    assert held(host.root) == SITE


def test_a_broken_upload_goes_on_from_where_it_stopped(home, host):
    host.intercept = lambda *given: "drop" if given == ("STOR", "cup/index.html.part") else None
    refusal(home, to(host))
    host.intercept, host.commands = None, []
    upload_site(home, to(host))
    assert host.stored() == ["cup/index.html", "index.html"]


def test_a_host_that_renames_nothing_over_a_file(home, host):
    host.intercept = lambda command, name: "550 Exists" if command == "RNTO" and (host.root / name).exists() else None
    upload_site(home, to(host))
    write_site(home, changed := SITE | {"index.html": "new"})
    upload_site(home, to(host))
    assert held(host.root) == changed


def test_a_file_that_cannot_be_removed_is_reported(home, host):
    upload_site(home, to(host))
    write_site(home, {"index.html": "front"})
    host.intercept = lambda command, _: "550 Not allowed" if command == "DELE" else None
    assert "550 Not allowed" in refusal(home, to(host))


@pytest.mark.parametrize("returns", [False, True])
def test_after_a_swap_during_an_upload_the_next_call_puts_things_right(home, host, returns):
    other = {"index.html": "other", "style.css": "other", "new/index.html": "new", "cup/index.html": "cup"}

    def swap(command, _):
        if command == "RNTO":
            host.intercept = None
            write_site(home, other)

    host.intercept = swap
    upload_site(home, to(host))
    write_site(home, last := SITE if returns else other)
    upload_site(home, to(host))
    assert held(host.root) == last


def test_a_missing_site_removes_nothing_from_the_host(home, host):
    upload_site(home, to(host))
    shutil.rmtree(home / "site")
    assert "not built" in refusal(home, to(host))
    assert held(host.root) == SITE


def test_the_check_writes_and_leaves_nothing(home, host, monkeypatch):
    [found] = check_upload(home, to(host))
    assert "can sign in and write" in found.render("en")
    assert (host.stored(), held(host.root)) == (["logrobot-check.txt"], {})
    assert "550" in refusal(home, to(host, folder="no/such"), check_upload)
    monkeypatch.delenv("LOGROBOT_FTP_PASSWORD")
    assert "LOGROBOT_FTP_PASSWORD" in refusal(home, to(host), check_upload)


def test_with_no_way_set_nothing_is_done(tmp_path):
    upload_site(tmp_path, Publish())
    assert (check_upload(tmp_path, Publish()), list(tmp_path.iterdir())) == ([], [])


def test_a_command_gets_its_arguments_as_written(home):
    script = "import json, sys; json.dump(sys.argv[1:], open('arguments.json', 'w'))"
    publish = Publish(command=(sys.executable, "-c", script, "{site}/", "$HOME; *", "{other}"))
    assert "was not run" in check_upload(home, publish)[0].render("en")
    assert not (home / "arguments.json").exists()
    upload_site(home, publish)
    assert json.loads((home / "arguments.json").read_bytes()) == [f"{home / 'site'}/", "$HOME; *", "{other}"]


@pytest.mark.parametrize(
    ("command", "seconds", "words"),
    [
        ((sys.executable, "-c", "import sys; sys.exit('Permission denied')"), 60, "code 1: Permission denied"),
        ((sys.executable, "-c", "import time; time.sleep(60)"), 0.1, "did not end within 0.1 s"),
        (("no-such-program -a {site}",), 60, "each argument apart"),
    ],
)
def test_a_failing_command_is_explained(home, command, seconds, words):
    assert words in refusal(home, Publish(command=command, command_timeout_seconds=seconds))
