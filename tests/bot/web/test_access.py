import io
import sys
from datetime import timedelta

import pytest

from bot.running.backup import back_up, restore
from bot.web import judges
from tests.support.home import Home, settings
from tests.support.web import JUDGE_NAME, PASSWORD, Visitor, add_judge

VALUES = {"stage": "sverdlovsk-vhf@2019-12-14", "call": "R8CR", "kind": "reject", "suffix": "pdf"}
DESK = "Что ждёт судью"


@pytest.fixture
def home(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf", more="[web]"))
    home.receive("R8CR-SO: 144-RV9CQ")
    add_judge(home)
    return home


def desk_routes(app):
    """Every method of every route that the desk's modules add, whatever its address."""
    urls = app.url_map.bind("localhost")
    return [
        (method, urls.build(rule.endpoint, {name: VALUES.get(name, 1) for name in rule.arguments}, method))
        for rule in app.url_map.iter_rules()
        if app.view_functions[rule.endpoint].__module__.startswith("bot.web.desk")
        for method in rule.methods
    ]


def test_every_desk_route_refuses_a_stranger_even_with_a_good_csrf_token(home):
    stranger = Visitor(home).open("/desk")
    data = {"csrf": stranger.typed("csrf"), "why": "Так"}
    routes = [route for route in desk_routes(stranger.app) if route[1] != "/desk/sign-in"]
    assert len({address for _, address in routes}) >= 12
    for method, address in routes:
        answer = stranger.client.open(address, method=method, data=data, query_string={"target": 1})
        assert (answer.status_code, answer.location.partition("?")[0]) == (303, "/desk/sign-in"), address
    assert home.statuses("2019-12-14") == [("R8CR", "accepted")]


def test_every_post_needs_this_sessions_csrf_token(home):
    judge = Visitor(home).sign_in()
    anothers = Visitor(home, judge.app).sign_in().fill("footer form")[1]["csrf"]
    posts = [address for method, address in desk_routes(judge.app) if method == "POST"]
    assert len(posts) == 4
    for address in posts:
        for token in ("", "ж", anothers):
            assert judge.post(f"{address}?target=1", {"csrf": token, "why": "Так"}).status == 403
    assert home.statuses("2019-12-14") == [("R8CR", "accepted")]


def test_attempts_are_limited_and_only_failures_count(home):
    visitor = Visitor(home)
    for _ in range(3):
        visitor.sign_in().submit("footer form")
    assert [visitor.submit(login="r1abc", password="guess").status for _ in range(11)] == [400] * 10 + [429]
    assert "Слишком много неудачных попыток" in visitor.submit(password=PASSWORD).text
    assert DESK in Visitor(home, visitor.app, REMOTE_ADDR="192.0.2.1").sign_in(" R1ABC").text
    home.now += timedelta(minutes=15)
    assert DESK in visitor.submit(password=PASSWORD).text


def test_guessing_from_many_addresses_is_limited_too(home):
    visitor = Visitor(home).open("/desk")
    for number in range(31):
        visitor.client.environ_base["REMOTE_ADDR"] = f"192.0.2.{number}"
        assert visitor.submit(login="r1abc", password="guess").status == (400 if number < 30 else 429)


@pytest.mark.parametrize("end", ["sign out", "removal", "age"])
def test_a_session_ends(home, end):
    judge = Visitor(home).sign_in()
    token = judge.client.get_cookie("logrobot_desk", path="/desk").value
    if end == "sign out":
        judge.submit("footer form")
    elif end == "removal":
        judges.remove(home.store, "r1abc")
        add_judge(home)
    else:
        home.now += judges.SESSION + timedelta(seconds=1)
    judge.client.set_cookie("logrobot_desk", token, path="/desk")
    assert judge.open("/desk").path == "/desk/sign-in"


@pytest.mark.parametrize(
    ("wanted", "landing"),
    [("/desk/messages/1", "/desk/messages/1"), ("//example.org/desk/", "/desk"), ("/desk/%0Ax", "/desk")],
)
def test_signing_in_leads_only_into_the_desk(home, wanted, landing):
    visitor = Visitor(home).open(f"/desk/sign-in?next={wanted}")
    address, data = visitor.fill(login="r1abc", password=PASSWORD)
    assert visitor.client.post(address, data=data).location == landing


def test_the_cookie_is_new_at_sign_in_and_guarded(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf", more='[web]\npublic_url = "https://robot.example.org"'))
    add_judge(home)
    visitor = Visitor(home).open("/desk")
    before = visitor.client.get_cookie("logrobot_desk", path="/desk").value
    headers = visitor.sign_in().response.headers
    cookie = visitor.client.get_cookie("logrobot_desk", path="/desk")
    assert (cookie.value != before, cookie.secure, cookie.http_only, cookie.same_site) == (True, True, True, "Lax")
    assert cookie.value not in "".join(home.store.db.conn.iterdump())
    assert headers["Cache-Control"] == "no-store"
    assert {"default-src 'none'", "frame-ancestors 'none'"} <= set(headers["Content-Security-Policy"].split("; "))


def test_the_judge_command_and_a_backup(home, run, monkeypatch, tmp_path_factory):
    def judge(*arguments, password=""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(f"{password}\r\n".encode())))
        return run("judge", *arguments, "--home", home.path)

    signed_in = Visitor(home).sign_in()
    assert "слишком короткий" in judge("add", "r1abc", password="короткий").err
    assert "адрес почты" in judge("add", "judge@example.org", password="другой пароль").err
    assert "изменён" in judge("add", "R1ABC", password="другой пароль").out
    assert signed_in.open("/desk").path == "/desk/sign-in"
    assert "другой пароль" not in "".join(home.store.db.conn.iterdump())
    assert judge("list").out == f"r1abc\t{JUDGE_NAME}\n"

    elsewhere = tmp_path_factory.mktemp("restored")
    back_up(home.robot, home.path / "copy.zip")
    restore(home.path / "copy.zip", elsewhere)
    restored = Home(elsewhere, settings("sverdlovsk-vhf"))
    assert DESK in Visitor(restored).sign_in(password="другой пароль").text

    assert [judge("remove", "R1ABC").code for _ in range(2)] == [0, 2]
    assert "Судей пока нет" in judge("list").out
    assert "Неверный логин или пароль" in signed_in.sign_in(password="другой пароль").text
