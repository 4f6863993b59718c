import json
import subprocess
import sys
import zipfile
from datetime import date

import pytest

from bot import api
from config.rules import shipped_names
from tests.support.home import CASES, case_reports, logrobot
from tests.support.mail import make_mail

SVERDLOVSK = ("sverdlovsk-vhf", CASES / "sverdlovsk/reports", "--stage", "2019-12-14")


def test_check_infers_the_layout_and_gives_the_contracts_json(run):
    checked = run(
        "check", CASES / "sverdlovsk/reports/UB8CBU.txt", CASES / "volgograd/reports/UA4BXX.cbr", "--json"
    ).json
    text, log = checked["reports"]
    assert {key: text[key] for key in ("source", "call", "group", "name", "qsos", "problems")} == {
        "source": "UB8CBU.txt",
        "call": "UB8CBU",
        "group": "SO-QRP",
        "name": None,
        "qsos": [{"line": 1, "call": "R8CR", "band": "430"}],
        "problems": [],
    }
    assert (log["name"], log["qsos"][2]) == ("Иванов Иван Иванович", {"line": 14, "call": "RN4AWV", "band": "430"})
    assert checked["refused"] == []


def test_check_says_what_a_receipt_would_and_exits_1_for_a_refused_file(run, tmp_path):
    (tmp_path / "photo.jpg").write_bytes(b"\xff\xd8\xff\xe0" + bytes(50))
    done = run("check", CASES / "volgograd/reports/RN4AWW.cbr", tmp_path, "--contest", "volgograd-vhf")
    assert done.code == 1
    for part in ("этап 19.11.2020", "Связей: 5", "Строка 16", "Не принят photo.jpg"):
        assert part in done.out


def test_score_takes_mails_and_archives_and_lists_what_it_refuses(run, tmp_path):
    (first, content), *others = case_reports("sverdlovsk").items()
    (tmp_path / "saved.eml").write_bytes(make_mail("Отчёт приложен", files={first: content}))
    with zipfile.ZipFile(tmp_path / "rest.zip", "w") as archive:
        for name, content in others:
            archive.writestr(name, content)
    (tmp_path / "notes.txt").write_text("Купить кабель", encoding="utf-8")

    scored = run("score", "sverdlovsk-vhf", tmp_path, "--stage", "14.12.2019", "--json").json

    assert scored["entries"] == run("score", *SVERDLOVSK, "--json").json["entries"]
    assert [refusal["source"] for refusal in scored["refused"]] == ["notes.txt"]
    assert "qsos" not in scored["entries"][0]


def test_score_shows_tables_and_reasons(run):
    out = run("score", *SVERDLOVSK, "--detail").out
    assert ["1", "RV9CQ", "6", "5", "10"] in [line.split() for line in out.splitlines()]
    assert "R8CK" in out


def test_the_python_names_give_what_the_commands_give(run):
    reports = CASES / "sverdlovsk/reports"
    scored = api.score("sverdlovsk-vhf", [reports], stage=date(2019, 12, 14), detail=True)
    assert scored == run("score", *SVERDLOVSK, "--json", "--detail").json
    assert (
        api.check([str(reports)], "sverdlovsk-vhf")
        == run("check", reports, "--contest", "sverdlovsk-vhf", "--json").json
    )
    with pytest.raises(api.UserError, match="several stages"):
        api.score("sverdlovsk-vhf", [reports])


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("score", "sverdlovsk", "."), "sverdlovsk-vhf"),
        (("score", *SVERDLOVSK[:2]), "--stage 2019-12-14"),
        (("score", *SVERDLOVSK[:3], "2019-12-15"), "2019-12-14, 2019-12-28"),
        (("score", *SVERDLOVSK[:3], "вчера"), "вчера"),
        (("score", *SVERDLOVSK, "--roster", "absent.csv"), "absent.csv"),
        (("score", "volgograd-vhf", "absent"), "absent"),
        (("check", "."), "нет файлов"),
        (("run", "--once"), "logrobot init"),
        (("run", "--now", "2019-12-14"), "--once"),
        (("contests", "explain", "absent.toml"), "absent.toml"),
    ],
)
def test_a_wrong_call_exits_2_with_one_clear_message(run, tmp_path, monkeypatch, arguments, words):
    monkeypatch.chdir(tmp_path)
    done = run(*arguments)
    assert (done.code, done.out, len(done.err.splitlines())) == (2, "", 1)
    assert words in done.err
    assert list(tmp_path.iterdir()) == []


def test_contests_are_listed_copied_and_explained(run, tmp_path):
    assert all(name in run("contests").out for name in shipped_names())
    copy = tmp_path / "rules/cup.toml"
    assert run("contests", "copy", "volgograd-vhf", copy).code == 0
    assert run("contests", "copy", "volgograd-vhf", copy).code == 2
    copy.write_text(copy.read_text(encoding="utf-8").replace("2020-11-19]", "2099-11-19]"), encoding="utf-8")
    assert "26.11.2099" in run("contests", "explain", copy).out


def test_json_survives_a_locale_that_is_not_utf_8():
    ascii_only = {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0", "PYTHONTZPATH": ""}
    done = logrobot(
        "check", CASES / "volgograd/reports/R4AZZ.cbr", "--contest", "volgograd-vhf", "--json", env=ascii_only
    )
    assert json.loads(done.stdout)["reports"][0]["name"] == "Иванов Иван Иванович"


def test_help_loads_no_heavy_library():
    script = "import sys, atexit; atexit.register(lambda: print(*sys.modules)); from bot.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", script, "--help"], capture_output=True, encoding="utf-8", check=True)
    heavy = "apscheduler babel flask httpx imapclient jinja2 pydantic regex rich sqlite_utils telegram typst xlsxwriter"
    assert "Примеры" in done.stdout
    assert set(heavy.split()).isdisjoint(done.stdout.split())


@pytest.mark.parametrize(
    ("words", "told"),
    [
        ("score", "Не хватает CONTEST."),
        ("scor", "Нет команды «scor». Может быть, 'score'"),
        ("status --jsn", "Нет параметра «--jsn». Может быть, --json"),
        ("run --now", "После --now нужно значение."),
        ("status Мой робот", "Лишние слова: Мой робот."),
        ("message x", "Вместо NUMBER нужно целое число."),
    ],
)
def test_a_wrong_call_is_explained_in_russian(run, words, told):
    done = run(*words.split())
    assert (done.code, told in done.err, "Error" in done.err, done.out) == (2, True, False, "")


def test_help_is_in_russian(run):
    shown = run("score", "--help").out
    assert shown.startswith("Вызов: logrobot score [OPTIONS] CONTEST PATH...\n")
    assert not any(word in shown for word in ("Options", "Arguments", "required", "<str>", "Show"))
