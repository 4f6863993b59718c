"""Short ways to read a text under a shipped contest's rules."""

from functools import cache
from pathlib import Path

import pytest

from config.rules import load_contest
from parsers.reading import read_document, read_parcel
from parsers.records import Document, Parcel

ROOT = Path(__file__).parents[2]
LISTS, CLAIMS = "sverdlovsk-vhf", "perm-minitest"
JUNIOR, VOLGOGRAD, PRIMORYE = "srr-jr-region", "volgograd-vhf", "primorye-field-day"


@cache
def rules_of(contest):
    return load_contest(contest, ROOT).rules if contest else None


def rules_with(contest, **sections):
    """A contest's rules with some keys changed, as in `reports={"formats": ("edi",)}`."""
    rules = rules_of(contest)
    return rules.model_copy(
        update={name: getattr(rules, name).model_copy(update=keys) for name, keys in sections.items()}
    )


def read(text, contest=None, origin="body", **options):
    rules = rules_of(contest) if isinstance(contest, str) else contest
    return read_document(Document("report", text, origin), rules, **options)


def read_mail(subject, body, contest, files=(), refused=()):
    texts = [Document("mail", subject, "subject"), Document("mail", body, "body")]
    documents = [*(one for one in texts if one.text), *(Document(f"{n}.txt", text) for n, text in enumerate(files))]
    return read_parcel(Parcel(documents, list(refused)), rules_of(contest))


def only(reading):
    assert [refusal.reason.render("en") for refusal in reading.refused] == []
    (report,) = reading.reports
    return report


def refusal_of(reading):
    """Whether the only refusal was an attempt at a report, and its reason in English."""
    assert reading.reports == []
    (refusal,) = reading.refused
    assert refusal.reason.render("ru")
    return refusal.attempted, refusal.reason.render("en")


def listed(report):
    return " ".join(f"{qso.band}-{qso.call}" for qso in report.qsos)


def problems(report):
    assert all(problem.message.render(language) for problem in report.problems for language in ("ru", "en"))
    return [(problem.line, problem.message.key.removeprefix("parsers.")) for problem in report.problems]


def shared(path):
    if not (found := ROOT.parent / "shared" / path).exists():
        pytest.skip(f"{path} is absent")
    return found
