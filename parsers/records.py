"""What the parsers return."""

from dataclasses import dataclass, field
from typing import Literal

from config.rules.values import Format
from config.texts import Text


@dataclass(slots=True)
class Qso:
    """One claimed contact. There may be millions, so equal values share their objects; nothing changes one."""

    line: int
    text: str  # as written; for a list of calls, the band and the call
    call: str  # the partner, or the first station that an observer heard; "" if unreadable
    band: str  # of config.bands.BANDS; "" if unreadable
    minute: int | None = None  # minutes since 1970 UTC; None where the format has no times
    mode: str = ""  # of config.bands.MODES; "" where none is stated
    khz: float | None = None  # None where only the band is named
    # One value for each field of the rules' exchange, with numbers stripped of leading zeros and letters `latin`.
    # For an observer, `sent` is what `call` sent and `received` is what `other` sent; a side not copied is ().
    sent: tuple[str, ...] = ()
    received: tuple[str, ...] = ()
    other: str = ""  # the second station that an observer heard
    kind: Literal["qso", "x_qso", "unreadable"] = "qso"  # an unreadable line keeps whatever could be read


@dataclass(frozen=True, slots=True)
class Problem:
    severity: Literal["error", "warning"]  # an error costs its line; a warning costs nothing
    line: int | None
    message: Text  # says what is wrong and how to mend it
    quote: str = ""  # the line as written


@dataclass(frozen=True, slots=True)
class Operator:
    surname: str = ""
    first_name: str = ""
    patronymic: str = ""
    birth_year: int | None = None
    rank: str = ""
    call: str = ""
    licence_category: int | None = None
    coach: bool = False

    @property
    def name(self) -> str:
        return " ".join(part for part in (self.surname, self.first_name, self.patronymic) if part)


@dataclass(frozen=True, slots=True)
class Claim:
    """A self-reported result. A bare result has no QSOs and no correspondents."""

    score: int
    qsos: int | None = None
    correspondents: int | None = None


@dataclass(slots=True)
class Report:
    source: str  # the name of its document
    format: Format
    call: str
    text: str = ""  # reading this again under the same rules gives this report again, line numbers included
    group: str | None = None  # a free-text report's group, by its name in the rules; a log's is in `header`
    # Cabrillo 3 tags in upper case; repeated ones are joined by a newline. EDI keys are put under the same tags:
    # TName CONTEST, PSect CATEGORY, PWWLo GRID-LOCATOR, PBand CATEGORY-BAND, RName NAME, PClub CLUB, CToSc
    # CLAIMED-SCORE. An EDI report is one band's file.
    header: dict[str, str] = field(default_factory=dict)
    operators: list[Operator] = field(default_factory=list)
    observer: bool = False
    in_body: bool = False  # typed or pasted, not sent as a file
    qsos: list[Qso] = field(default_factory=list)
    claim: Claim | None = None
    problems: list[Problem] = field(default_factory=list)


@dataclass(frozen=True, slots=True)
class Refusal:
    source: str
    reason: Text  # says what it is and what to send
    # True when it was surely meant as a report (a log with no call, ADIF, an impossible claim), so that its sender
    # is answered even on a shared mailbox. False for what anyone might send (a letter, a photo, a PDF).
    attempted: bool = False


@dataclass(frozen=True, slots=True)
class Document:
    """One text found in a message."""

    name: str
    text: str
    origin: Literal["file", "body", "subject"] = "file"


@dataclass(frozen=True, slots=True)
class MailHeaders:
    sender: str = ""  # the bare address in lower case; "" if there is none that can be answered
    sender_name: str = ""
    subject: str = ""
    message_id: str = ""  # with its angle brackets; "" if absent or malformed
    references: tuple[str, ...] = ()  # of References and In-Reply-To, oldest first
    automatic: bool = False  # a bounce, a vacation reply, a list or another robot: never to be answered
    bounce: str | None = None  # for a bounce, the failed address and the server's words
    bounced_ids: tuple[str, ...] = ()  # the Message-IDs that a bounce quotes


@dataclass(slots=True)
class Parcel:
    """A message with its mail, archives and office files opened."""

    documents: list[Document] = field(default_factory=list)
    refused: list[Refusal] = field(default_factory=list)  # what cannot be text: photos, PDFs, anything past a limit
    mail: MailHeaders | None = None  # of the outermost mail


@dataclass(slots=True)
class Reading:
    reports: list[Report] = field(default_factory=list)
    refused: list[Refusal] = field(default_factory=list)
