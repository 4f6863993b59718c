"""An entry's sum in words, and the judges' decisions about it."""

from collections.abc import Iterator

from config.countries import country_name
from config.rules import Rules
from config.rules.outcome import Multiplier
from config.texts import Language, Text, written
from parsers.records import Claim
from scoring.logs import Log
from scoring.points import tidy
from scoring.totals import Thing, Total
from scoring.wording import detail_names, grounds, offset, subject_name

_CORRECTIONS = ("group", "name", "locator", "subject", "clock", "same_call", "reinstate")


def sum_notes(rules: Rules, log: Log, total: Total, language: Language, *, by_name: bool) -> Iterator[Text]:
    """`by_name` lists every multiplier and bonus, which takes as long as the lines do."""
    if by_name:
        for multiplier, things in zip(rules.multipliers, total.things, strict=False):
            if things:
                names = _names(multiplier, things, language)
                yield Text("scoring.multiplier", kind=_kind(multiplier), count=len(things), names=names)
        for bonus, things in zip(rules.bonuses, total.things[len(rules.multipliers) :], strict=True):
            if things:
                names, points = _names(bonus, things, language), bonus.points * len(things)
                yield Text(
                    "scoring.bonus", kind=_kind(bonus), each=bonus.points, count=len(things), points=points, names=names
                )
    if rules.bonuses:
        bonuses = tidy(total.points - total.qso_points)
        yield Text("scoring.with_bonuses", qso_points=total.qso_points, bonuses=bonuses, points=total.points)
    if total.multiplier is not None:
        yield Text("scoring.product", points=total.points, multiplier=total.multiplier, score=total.before_penalty)
    elif not rules.bonuses:
        yield Text("scoring.sum", points=total.points)
    for penalty, gaps in log.penalties:
        yield Text("scoring.penalty", percent=penalty.percent, details=detail_names(gaps))
    if log.penalties:
        yield Text("scoring.after_penalty", before=total.before_penalty, score=total.score)


def claim_note(claim: Claim) -> Text:
    if claim.qsos is None:
        return Text("scoring.bare_claim", score=claim.score)
    return Text("scoring.claim", qsos=claim.qsos, correspondents=claim.correspondents, score=claim.score)


def ruling_notes(log: Log) -> Iterator[Text]:
    for kind, ruling in log.rulings.items():
        if kind in _CORRECTIONS:
            value = offset(int(ruling.value)) if kind == "clock" else ruling.value
            yield Text(f"scoring.ruled_{kind}", value=value, why=grounds(ruling))


def _kind(multiplier: Multiplier) -> Text:
    return Text(f"scoring.of_{multiplier.of}", field=multiplier.field)


def _names(multiplier: Multiplier, things: set[Thing], language: Language) -> list[str]:
    scopes = [scope for scope in multiplier.per if scope != "stage"]
    names = []
    for thing in things:
        value, *where = thing if isinstance(thing, tuple) else (thing,)
        name = _name(multiplier, str(value), language)
        places = [_scope_name(scope, each) for scope, each in zip(scopes, where, strict=True)]
        names.append(f"{name} ({written(places, language)})" if places else name)
    return sorted(names)


def _name(multiplier: Multiplier, value: str, language: Language) -> str:
    if multiplier.of in ("country", "foreign_country"):
        return country_name(value, language)
    return written(subject_name(value), language) if multiplier.of == "subject" else value


def _scope_name(scope: str, value: object) -> object:
    if scope == "tour":
        return Text("scoring.tour", number=value + 1 if isinstance(value, int) else "?")
    return Text("scoring.band", band=value) if scope == "band" else value
