"""Reads the file that WhatsApp's "Export chat" makes: Android or iOS, Russian or English, text or ZIP."""

import re
from dataclasses import dataclass
from datetime import UTC, datetime, tzinfo
from itertools import pairwise

from config.decoding import decode
from config.errors import UserError
from parsers.unpacking import kinds
from parsers.unpacking.archives import Zip
from parsers.unpacking.members import Allowance, LimitError, UnreadableError, one_line, shown_name

_STAMP = re.compile(
    r"^[\u200e\u200f]*(?P<bracket>\[)?(?P<first>\d{1,4})(?P<separator>[./-])(?P<second>\d\d?)[./-](?P<third>\d{1,4})"
    r"(?:[^\S\n]?г\.)?,?[^\S\n](?P<hour>\d\d?)[:.](?P<minute>\d\d)(?:[:.](?P<seconds>\d\d))?"
    r"(?:[^\S\n]?(?P<half>[ap]\.?[^\S\n]?m\.?|[дп]п|утра|дня|вечера|ночи))?"
    r"(?(bracket)\]|[^\S\n][-–])[^\S\n]",
    re.IGNORECASE | re.MULTILINE,
)
_AUTHOR = re.compile(r"([^\n]{1,100}?):(?:[^\S\n]|(?=\n)|$)")
# Android's own lines have no author, unless a group's name puts a colon in them.
_NOT_AN_AUTHOR = re.compile(r"\b(?:changed|created|added|измени|созда|добави)[^\"«“]*[\"«“]")
_IOS_OWN_WORDS = "\u200e"  # iOS puts this mark before whatever a person did not type
_DIRECTION_MARKS = re.compile(r"[\u200e\u200f\u202a-\u202e\u2066-\u2069]")
_EDITED = re.compile(r"<(?:This message was edited|(?:Это |Данное )?сообщение (?:было )?изменено)\.?>$", re.IGNORECASE)
_DELETED = re.compile(
    r"(?:This message was deleted|You deleted this message|(?:Это |Данное )?сообщение (?:было )?удалено"
    r"|Вы удалили (?:это|данное) сообщение)(?: by admin.*| админ.*)?\.?|null",
    re.IGNORECASE,
)
# iOS writes a document's title and length before these marks.
_ATTACHED = re.compile(
    r"^(?:.{0,300}?<(?:attached|прикреплено|вложение): ([^<>\n]{1,255})>"
    r"|(.{1,255}) \((?:file attached|файл добавлен|файл прикреплен)\)$)",
    re.IGNORECASE | re.MULTILINE,
)
_OMITTED = re.compile(
    r"^(?:<(?:Media omitted|Без медиафайлов|Медиа отсутствует|Файл пропущен)>|(?:.{0,300} )?"
    r"(?:(?:image|audio|video|video note|sticker|GIF|document|Contact card) omitted"
    r"|(?:изображение|аудио(?:файл)?|видео(?:файл)?|стикер|GIF|документ) (?:отсутствует|не добавлен\w?)))$",
    re.IGNORECASE | re.MULTILINE,
)
_MEDIA_NAME = re.compile(r"\.(?:jpe?g|png|webp|gif|heic|opus|ogg|m4a|mp[34]|aac|amr|mov|3gp)$", re.IGNORECASE)
_CHAT_NAME = re.compile(r"_chat\.txt$|whatsapp.*\.txt$", re.IGNORECASE)


@dataclass(frozen=True, slots=True)
class ChatMessage:
    author: str  # as the judge's phone names him: a contact or a number
    sent_at: datetime  # UTC; Android gives whole minutes
    text: str
    files: tuple[tuple[str, bytes], ...] = ()
    media: bool = False  # it had a photo, a recording, or a file that the export lacks
    edited: bool = False  # the export gives the last text under the first time


def read_chat_export(name: str, raw: bytes, zone: tzinfo, day_first: bool | None = None) -> list[ChatMessage]:
    """What people wrote, in the file's order. `zone` is the phone's. Raises `UserError`."""
    name = shown_name(name)
    if kinds.signature(raw) != "zip":
        return _messages(name, decode(raw), None, zone, day_first)
    try:
        archive = Zip(raw, Allowance(len(raw)))
        return _messages(name, _chat_text(archive), archive, zone, day_first)
    except (UnreadableError, LimitError) as error:
        raise UserError("unpacking.chat_unreadable", name=name) from error


def _messages(name: str, text: str, archive: Zip | None, zone: tzinfo, day_first: bool | None) -> list[ChatMessage]:
    stamps = _stamps(text)
    if not stamps:
        raise UserError("unpacking.not_a_chat", name=name)
    ends = [stamp.start() for stamp in stamps[1:]] + [len(text)]
    messages = (
        _message(
            text[stamp.end() : end], time.replace(tzinfo=zone).astimezone(UTC), archive, ios=bool(stamp["bracket"])
        )
        for stamp, end, time in zip(stamps, ends, _local_times(name, stamps, day_first), strict=True)
    )
    return [message for message in messages if message]


def _chat_text(archive: Zip) -> str:
    """The chat may have been renamed, and logs sent in it are text files too."""
    names = [name for name in archive.entries if name.lower().endswith(".txt")]
    likeliest_first = sorted(names, key=lambda name: not _CHAT_NAME.search(name))
    texts = (decode(archive.read(archive.entries[name])) for name in likeliest_first)
    return next((text for text in texts if _STAMP.match(text.lstrip())), "")


def _stamps(text: str) -> list[re.Match[str]]:
    """The starts of messages. One in another style than the first, or with no such date, was pasted by a person."""
    stamps = [stamp for stamp in _STAMP.finditer(text) if _local_time(stamp, True) or _local_time(stamp, False)]
    style = ("bracket", "separator")
    return [stamp for stamp in stamps if stamp.group(*style) == stamps[0].group(*style)]


def _local_times(name: str, stamps: list[re.Match[str]], day_first: bool | None) -> list[datetime]:
    readings = []
    for order in (True, False) if day_first is None else (day_first,):
        times = [time for stamp in stamps if (time := _local_time(stamp, order))]
        if len(times) == len(stamps) and times not in readings:
            readings.append(times)
    if not readings:
        raise UserError("unpacking.chat_dates_impossible", name=name)
    if len(readings) > 1:
        readings = [times for times in readings if all((b - a).days >= -1 for a, b in pairwise(times))]
    if len(readings) != 1:
        raise UserError("unpacking.chat_dates_ambiguous", name=name, example=one_line(stamps[-1][0]).strip("[] -–"))
    return readings[0]


def _local_time(stamp: re.Match[str], day_first: bool) -> datetime | None:
    first, second, third = (int(stamp[part]) for part in ("first", "second", "third"))
    if len(stamp["first"]) == 4:
        year, month, day = first, second, third
    elif day_first or stamp["separator"] == ".":  # no locale writes the month first with dots
        day, month, year = first, second, third
    else:
        month, day, year = first, second, third
    year += 2000 * (year < 100)
    try:
        clock = _hour(stamp), int(stamp["minute"]), int(stamp["seconds"] or 0)
        return datetime(year, month, day, *clock) if 2000 <= year < 2100 else None  # noqa: DTZ001
    except ValueError:
        return None


def _hour(stamp: re.Match[str]) -> int:
    hour, half = int(stamp["hour"]), (stamp["half"] or "").lower()
    if not half:
        return hour
    afternoon = half.startswith(("p", "пп", "дня", "вечера")) or (half == "ночи" and 9 <= hour < 12)
    return hour % 12 + 12 * afternoon


def _message(entry: str, sent_at: datetime, archive: Zip | None, *, ios: bool) -> ChatMessage | None:
    author = _AUTHOR.match(entry)
    if not author or _NOT_AN_AUTHOR.search(author[1]):
        return None
    body = entry[author.end() :]
    text, edits = _EDITED.subn("", _DIRECTION_MARKS.sub("", body).strip())
    names = dict.fromkeys(ios_name or android_name for ios_name, android_name in _ATTACHED.findall(text))
    text, omitted = _OMITTED.subn("", _ATTACHED.sub("", text))
    if not (names or omitted) and ((ios and body.startswith(_IOS_OWN_WORDS)) or _DELETED.fullmatch(text)):
        return None
    text = "\n".join(line for line in text.split("\n") if line not in names).strip()  # Android repeats the name
    files = tuple((name, raw) for name in names if archive and (raw := _attachment(archive, name)) is not None)
    media = bool(omitted) or len(files) < len(names)
    if not (text or files or media):
        return None
    return ChatMessage(one_line(author[1]).lstrip("~ "), sent_at, text, files, media, bool(edits))


def _attachment(archive: Zip, name: str) -> bytes | None:
    if name not in archive.entries or _MEDIA_NAME.search(name):
        return None
    try:
        return archive.read(archive.entries[name])
    except UnreadableError:
        return None  # the message is still imported, marked as lacking its file
