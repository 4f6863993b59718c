from datetime import UTC, datetime
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from config.errors import UserError
from parsers.chat_export import ChatMessage, read_chat_export
from tests.support.wrappings import JPEG, zipped

ZONE = ZoneInfo("Asia/Yekaterinburg")
SENT = datetime(2019, 12, 14, 17, 5, tzinfo=UTC)
ANDROID, IOS = "14.12.2019, 22:05 - ", "[14.12.2019, 22:05:00] "


def read(text, **options):
    return read_chat_export("chat.txt", text.encode() if isinstance(text, str) else text, ZONE, **options)


def refusal(text, **options):
    with pytest.raises(UserError) as error:
        read(text, **options)
    assert "chat.txt" in error.value.text.render("ru")
    return error.value.text.key


@pytest.mark.parametrize(
    "stamp",
    [
        ANDROID,
        IOS,
        "14.12.19 22:05 - ",
        "14.12.2019, 10:05 вечера - ",
        "12/14/19, 10:05\u202fPM - ",
        "14/12/2019, 10:05 p.m. - ",
        "2019-12-14, 22:05 - ",
        "\ufeff\u200e[12/14/19, 10:05:00\u202fPM] ",
    ],
)
def test_each_phone_and_locale(stamp):
    messages = read(f"{stamp}Иван R1ZZZ: R1ZZZ SO\r\n\r\n144: R2ZZ\r\n{stamp}\u202a+7 900 000-00-01\u202c: 73\r\n")
    assert messages == [
        ChatMessage("Иван R1ZZZ", SENT, "R1ZZZ SO\n\n144: R2ZZ"),
        ChatMessage("+7 900 000-00-01", SENT, "73"),
    ]


def test_any_space_may_part_a_stamp():
    assert read(f"{ANDROID}A: text".replace(" ", "\u00a0")) == [ChatMessage("A", SENT, "text")]


def test_noon_and_midnight():
    messages = read("12/14/19, 12:05 AM - A: x\n12/14/19, 12:05 PM - A: x")
    assert [message.sent_at.astimezone(ZONE).hour for message in messages] == [0, 12]


@pytest.mark.parametrize(
    "line",
    [
        ANDROID + "Сообщения и звонки защищены сквозным шифрованием.",
        ANDROID + 'Иван изменил(-а) тему с "УКВ" на "УКВ: декабрь"',
        ANDROID + 'Ivan created group "VHF: reports"',
        ANDROID + "Иван: Данное сообщение удалено",
        ANDROID + "Ivan: This message was deleted",
        ANDROID + "Ivan: null",
        IOS + "Club: \u200eMessages and calls are end-to-end encrypted.",
        IOS + "Иван: \u200eПропущенный аудиозвонок",
    ],
)
def test_what_nobody_wrote_is_dropped(line):
    assert read(line) == []


@pytest.mark.parametrize("mark", ["<This message was edited>", "\u200e<Сообщение изменено>"])
def test_an_edit(mark):
    assert read(f"{ANDROID}A: R1ZZZ SO {mark}") == [ChatMessage("A", SENT, "R1ZZZ SO", edited=True)]


@pytest.mark.parametrize(
    "line",
    [
        ANDROID + "A: <Media omitted>",
        ANDROID + "A: <Без медиафайлов>",
        ANDROID + "A: a.log (file attached)",
        IOS + "A: \u200eimage omitted",
        IOS + "A: a.log \u200eдокумент отсутствует",
    ],
)
def test_media_left_out(line):
    assert read(line) == [ChatMessage("A", SENT, "", media=True)]


@pytest.mark.parametrize(
    ("chat_name", "start", "mark"),
    [
        ("Чат WhatsApp с Клуб.txt", ANDROID, "\u200e{0} (файл добавлен)\n{0}"),
        ("renamed.txt", ANDROID, "{0} (file attached)"),
        ("_chat.txt", "\u200e" + IOS, "{0} • \u200e1 page \u200e<attached: {0}>"),
    ],
)
def test_a_zip_with_attachments(chat_name, start, mark):
    chat = f"{start}A: {mark.format('Отчёт.txt')}\nмой лог\n{start}B: {mark.format('IMG-1.jpg')}\n"
    assert read(zipped({"Отчёт.txt": b"log", "IMG-1.jpg": JPEG, chat_name: chat})) == [
        ChatMessage("A", SENT, "мой лог", (("Отчёт.txt", b"log"),)),
        ChatMessage("B", SENT, "", media=True),
    ]


def test_a_pasted_stamp_stays_in_its_message():
    [message] = read(f"{ANDROID}A: see\n{IOS}B: x\n45.13.2019, 22:05 - C: y")
    assert message.text.count("\n") == 2


def chat(*days):
    return "".join(f"{day}, 12:00 - A: x\n" for day in days)


@pytest.mark.parametrize(
    ("days", "day_first", "months"),
    [
        (["01.02.19"], None, [2]),
        (["1/2/19", "13/2/19"], None, [2, 2]),
        (["1/2/19", "1/13/19"], None, [1, 1]),
        (["5/1/19", "2/3/19"], None, [1, 3]),
        (["3/3/19"], None, [3]),
        (["1/2/19"], True, [2]),
        (["1/2/19"], False, [1]),
    ],
)
def test_the_order_of_day_and_month(days, day_first, months):
    assert [message.sent_at.month for message in read(chat(*days), day_first=day_first)] == months


def test_what_cannot_be_read_is_explained():
    assert refusal(chat("1/2/19", "1/3/19")) == "unpacking.chat_dates_ambiguous"
    assert refusal(chat("13/2/19"), day_first=False) == "unpacking.chat_dates_impossible"
    assert refusal("R1ZZZ SO") == refusal(zipped({"a.txt": "x"})) == "unpacking.not_a_chat"
    assert refusal(zipped({"_chat.txt": chat("3/3/19")})[:-9]) == "unpacking.chat_unreadable"


@given(
    st.lists(st.text("R1Zя:- \n", min_size=1).map(str.strip).filter(bool), min_size=1), st.sampled_from([ANDROID, IOS])
)
def test_messages_come_back_as_written(texts, stamp):
    assert [message.text for message in read("".join(f"{stamp}A: {text}\n" for text in texts))] == texts
