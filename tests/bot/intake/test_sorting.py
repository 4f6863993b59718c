"""What is answered, and what is not."""

import pytest

from bot.channels.base import File, Incoming
from bot.desk.attention import attention
from bot.intake import answering, queue, sorting
from bot.store import messages
from config.explain import how_to_report
from config.rules import shipped_names
from tests.support.home import JUDGE, Home, settings

DAY = "2019-12-14"
REPORT = "R8CR-SO: 144-RV9CQ"
PHOTO = {"photo.jpg": b"\xff\xd8\xff\xe0\x00\x10JFIF\x00" + bytes(100)}


@pytest.fixture
def home(tmp_path):
    return Home(tmp_path, settings(*sorted(shipped_names(), key=lambda name: name != "sverdlovsk-vhf")))


def reply_to(letter):
    return {"subject": letter.subject, "headers": {"In-Reply-To": f"<{letter.uid}@example.org>"}}


@pytest.mark.parametrize(
    "mail",
    [
        {"text": "Привет! В субботу буду на 145.500, зови.\n73! Иван R9CZZ", "subject": "Суббота"},
        {"text": "Счёт за ноябрь", "subject": "Счёт", "files": {"счёт.pdf": b"%PDF-1.7\n" + bytes(100)}},
        {"text": "Смотри, какая антенна", "subject": "Фото с дачи", "files": PHOTO},
        {"text": REPORT, "headers": {"Auto-Submitted": "auto-replied"}},
        {"text": REPORT, "headers": {"List-Id": "<club.example.org>"}},
        {"text": REPORT, "sender": "mailer-daemon@example.org"},
        {"text": "Хочу протестировать антенну. R8CR", "subject": "Антенна"},
        {"text": "Привет, как дела?", "sender": "whatsapp:79000000001"},
        {"text": "", "sender": "whatsapp:79000000001", "fault": "media"},
        {"text": "Всем привет! R9CZ, ты где?", "sender": "telegram:1001", "chat": "telegram:-5", "for_robot": False},
    ],
)
def test_robots_and_unrelated_messages_get_no_answer(home, mail):
    assert home.receive(**mail) is None
    assert home.reports(DAY) == []


def test_thanks_for_a_receipt_get_no_answer_and_a_correction_in_reply_is_a_report(home):
    receipt = home.receive(REPORT, subject="Отчет РС СК 12")
    quote, reply = "\n".join(f"> {line}" for line in receipt.splitlines()), reply_to(home.letters[0])

    assert home.receive(f"Спасибо!\n\n{quote}", **reply) is None
    assert "заменяет" in home.receive(f"{REPORT}, R9CZ\n\n{quote}", **reply)


def test_our_own_example_sent_back_is_not_a_report(home):
    refusal = home.receive("R8CR: 144-RV9CQ")
    example = "\n".join(how_to_report(home.robot.contests["sverdlovsk-vhf"].rules, "ru"))
    home.receive(f"Ваше обращение получено:\n{refusal}\n{example}", **reply_to(home.letters[-2]))
    assert home.reports(DAY) == []


@pytest.mark.parametrize(
    "message",
    [
        {"subject": "Отчет РС СК 12", "files": PHOTO},
        {"subject": "R8CR", "files": PHOTO},
        {"subject": "Отчет РС СК 12", "text": "Работал с Иваном и Петром"},
        {"files": {"R8CR.adi": b"<EOH>\n<CALL:5>RV9CQ <BAND:2>2M <EOR>\n"}},
        {"sender": "telegram:1001", "fault": "media"},
        {"sender": "telegram:1001", "fault": "too_big"},
        {"sender": "whatsapp:79000000001", "fault": "unreadable"},
    ],
)
def test_an_unreadable_report_is_answered_and_shown_to_the_judge(home, message):
    assert home.receive(**message).startswith("Отчёт не принят")
    assert JUDGE in [letter.address for letter in home.letters]
    assert [item.message_id for item in attention(home.robot) if item.topic == "refused"] == [home.message_id]


def test_a_responder_that_changes_its_address_is_stopped_by_the_thread(home):
    home.receive(REPORT)
    answers = 0
    while letter := next((each for each in home.letters if each.reply_to), None):
        answers += 1
        assert answers <= answering.MAX_IN_A_THREAD
        home.receive("R8CR: 144-RV9CQ", f"ticket{answers}@example.org", **reply_to(letter))
    assert answers == answering.MAX_IN_A_THREAD


def test_answers_that_are_not_receipts_are_capped_for_each_sender_and_overall(home, monkeypatch):
    monkeypatch.setattr(answering, "MAX_ANSWERS_BY_MAIL", 12)
    assert sum(bool(home.receive("R8CR: 144-RV9CQ")) for _ in range(12)) == answering.MAX_ANSWERS_TO_AN_ADDRESS
    assert sum(bool(home.receive("R8CR: 144-RV9CQ", f"{number}@example.org")) for number in range(4)) == 2
    assert home.receive(REPORT).startswith("Отчёт R8CR принят")


def test_past_the_limit_a_sender_is_refused_and_others_go_on(home, monkeypatch):
    monkeypatch.setattr(sorting, "MAX_MESSAGES_FROM_A_SENDER", 3)
    answers = [home.receive(REPORT) for _ in range(4)]
    assert ["больше 3 сообщений" in answer for answer in answers] == [False, False, False, True]
    assert "принят." in home.receive("R9CZ-SO: 144-R8CR", "other@example.org")
    assert "заменяет" in home.receive(REPORT, at="2019-12-16 10:00")


def test_a_bounce_of_our_letter_is_shown_and_a_persons_is_not(home):
    home.receive(REPORT)

    def bounce(key, message_id):
        mail = (
            "Return-Path: <>\r\nFrom: mailer-daemon@example.org\r\nX-Failed-Recipients: entrant@example.org\r\n"
            f"Subject: Mail failure\r\n\r\n550 no such user\r\n\r\nMessage-ID: <{message_id}>\r\n\r\n{REPORT}\r\n"
        )
        incoming = Incoming(key, home.now, files=(File("message.eml", mail.encode()),))
        messages.add(home.store, "email", "email", incoming, home.now)

    bounce("ours", f"{home.letters[0].uid}@example.org")
    bounce("his", "private@example.org")
    [alert] = [letter for letter in home.tick() if letter.purpose != "list"]
    assert (alert.address, "entrant@example.org" in alert.text) == (JUDGE, True)
    assert len(home.reports(DAY)) == 1


def test_a_report_from_the_robots_own_address_waits_for_the_judge(tmp_path):
    home = Home(
        tmp_path, settings("sverdlovsk-vhf", more='[email]\naddress = "me@example.org"\nimap.host = "127.0.0.1"')
    )
    assert home.receive(REPORT, "me@example.org") is None
    home.decide("assign", DAY, target=home.message_id)
    assert home.statuses(DAY) == [("R8CR", "accepted")]


def test_a_message_that_raises_is_parked_and_read_again_after_an_upgrade(home, monkeypatch):
    home.receive("RV9CQ-SO: 144-R8CR", "rv9cq@example.org")
    with monkeypatch.context() as broken:
        broken.setattr("bot.intake.taking.answer", lambda *_, **__: 1 / 0)
        assert home.receive(REPORT) is None
    assert (home.message.state, len(home.reports(DAY))) == ("parked", 1)
    assert "ZeroDivisionError" in home.letters[0].text
    home.tick("2019-12-20 10:00")
    assert home.state(DAY) == "preliminary"

    assert queue.read_again(home.robot, refused=False) == (1, 0)
    home.tick()
    assert (home.state(DAY), home.entries(DAY)["R8CR"].score) == ("final", 1)


def test_a_message_that_kills_the_process_is_parked_and_its_neighbours_are_not(home, monkeypatch):
    real = queue.sort

    def deadly(robot, envelope):
        if "poison" in envelope.message.text:
            raise SystemExit
        return real(robot, envelope)

    monkeypatch.setattr(queue, "sort", deadly)
    for text in (REPORT, "poison", "R9CZ-SO: 144-R8CR"):
        messages.add(home.store, "telegram", "telegram", Incoming(text, home.now, "telegram:1", text=text), home.now)
    for _ in range(5):
        with pytest.raises(SystemExit):
            queue.read_new(home.robot)
    queue.read_new(home.robot)
    assert home.store.column("SELECT state FROM messages ORDER BY id") == ["done", "parked", "done"]


def test_help_status_and_results(home):
    assert "R9CAA-SO-QRP" in home.receive("/start", "telegram:1001")
    assert "ещё не было" in home.receive("/status", "telegram:1001")
    home.receive(REPORT, "telegram:1001")
    home.receive("RV9CQ-SO: 144-R8CR", "telegram:1002")
    assert home.receive("Спасибо", "telegram:1001") is None
    assert "RV9CQ" not in home.receive("/status", "telegram:1001") + home.receive("/results", "telegram:1001")
    assert "RV9CQ" not in home.receive("/list", "telegram:1001")

    home.tick("2019-12-20 10:00")
    assert "RV9CQ" in home.receive("/results", "telegram:1001")


def test_an_organizer_gets_the_list_on_request(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf", organizers=["telegram:1"]))
    home.receive(REPORT)
    assert "RV9CQ (1)" in home.receive("/list", "telegram:1")


def test_entry_notices_are_acknowledged_and_listed(home):
    assert home.receive("Заявка R4AZZ", at="2020-11-18 18:30", subject="Заявка").startswith("Заявка R4AZZ принята")
    assert "опоздала" in home.receive("", at="2020-11-18 18:31", subject="Заявка UA4BXX")
    [listed] = [letter for letter in home.tick() if letter.purpose == "list"]
    assert listed.text.endswith("Заявки на участие: R4AZZ")
    assert home.tick("2020-12-31 00:00") == []


@pytest.mark.parametrize(
    ("text", "name", "at", "answered"),
    [
        ("Отчёт R9CGG во вложении", "photo.jpg", "2019-12-15 10:00", True),
        ("", "r9cgg.jpg", "2019-12-15 10:00", True),
        ("", "r9cgg.jpg", "2019-12-24 10:00", False),
        ("Это антенна R9CGG", "DSC01A.jpg", "2019-12-15 10:00", False),
    ],
)
def test_a_photo_under_a_plain_subject_is_answered_if_it_is_offered_as_a_report(tmp_path, text, name, at, answered):
    home = Home(tmp_path, settings("sverdlovsk-vhf"))
    answer = home.receive(text, at=at, subject="Добрый день", files={name: PHOTO["photo.jpg"]})
    assert (bool(answer), home.message.state) == (answered, "refused" if answered else "ignored")


def test_past_the_daily_cap_of_alerts_a_case_is_still_on_the_desk(tmp_path):
    home = Home(tmp_path, settings("sverdlovsk-vhf"), "2019-12-21 10:00")
    for number in range(52):
        home.receive("R8CR-SO: 144-R9CZ", f"late{number}@example.org")
    assert home.store.value("SELECT count(*) FROM letters WHERE purpose = 'alert'") == 50
    assert [item.topic for item in attention(home.robot)].count("late") == 52
