"""Reports that list the calls worked on each band."""

from collections.abc import Iterable, Sequence

from config.rules import Rules
from config.texts import Text
from parsers.free_text.drafts import Draft, gather
from parsers.free_text.notes import without_addressee
from parsers.free_text.tokens import Token
from parsers.records import Problem, Refusal, Report
from parsers.spelling import excerpt
from parsers.wanted import refusal

NO_QSOS = Problem("warning", None, Text("parsers.no_qsos"))


def read_call_lists(source: str, text: str, tokens: Sequence[Token], rules: Rules | None) -> list[Report | Refusal]:
    """A report for each station that has lists in the text; nothing for an ordinary letter."""
    lines = text.split("\n")
    announced = any(token.kind in ("marker", "report") for token in tokens)
    letter = not announced and sum(token.kind == "word" for token in tokens) > 2
    drafts = [draft for draft in gather(without_addressee(tokens), lines, rules) if _is_meant(draft, announced, letter)]
    kinds = {"?" if token.text == "?" else token.kind for token in tokens}
    if kinds & {"?", "score"} or ("thanks" in kinds and "marker" not in kinds):
        # A call and a group then sign a letter, or stand in a table, and must not replace a report.
        drafts = [draft for draft in drafts if draft.bands or draft.qsos or draft.bandless or draft.says_none]
    found = [_settle(source, text, lines, draft, rules) for draft in _merged(drafts)]
    if any(isinstance(one, Refusal) for one in found):
        # The lists that could not be placed may be this station's.
        return [one for one in found if isinstance(one, Refusal) or NO_QSOS not in one.problems]
    return found


def has_lists_alone(text: str, tokens: Sequence[Token], rules: Rules) -> bool:
    """Whether the text has bands with their calls, and no station."""
    first, *others = gather(tokens, text.split("\n"), rules)
    return (
        bool(first.bands and first.qsos)
        and _is_meant(first, False, False)
        and not any(draft.qsos or draft.group for draft in others)
    )


def _is_meant(draft: Draft, announced: bool, letter: bool) -> bool:
    """Whether this is a report, good or bad, and not a sentence or a signature that has a call in it."""
    calls = len(draft.qsos) + len(draft.bandless)
    if draft.group and (draft.formal or (draft.headed and calls)):
        return True
    if draft.qsos and draft.group:
        return announced or draft.chatter < calls or (draft.chatter == calls and not letter)
    if draft.qsos and draft.headed:
        return draft.formal or announced or draft.chatter <= calls
    if draft.qsos:
        talk = draft.chatter + (0 if draft.call else draft.remarks)
        return talk < calls - (draft.spoken and not draft.formal)
    if not draft.call or draft.in_signature or draft.chatter > calls:
        return False
    if draft.group:
        return not letter or bool(calls or draft.says_none)
    if draft.says_none and not draft.remarks:
        return bool(draft.bands) or draft.formal or announced
    return bool(calls) and not draft.chatter and (draft.formal or announced or bool(draft.bands))


def _merged(drafts: Iterable[Draft]) -> list[Draft]:
    """One draft for each station, which may have repeated its call before each band, or its whole report."""
    stations: dict[str, Draft] = {}
    listed: dict[str, set[str]] = {}
    for draft in drafts:
        first, seen = stations.setdefault(draft.call, draft), listed.setdefault(draft.call, set())
        if first is not draft:
            if first.group and draft.group and first.group != draft.group and draft.qsos:
                first.problems.append(Problem("warning", draft.line, Text("parsers.two_groups", group=draft.group)))
            if not first.qsos and not first.bandless:
                first.problems, first.chatter, first.remarks = [], draft.chatter, draft.remarks
            first.group = (draft.group or first.group) if draft.qsos else (first.group or draft.group)
            first.qsos += [qso for qso in draft.qsos if qso.text not in seen]
            first.bandless += draft.bandless
            first.problems += draft.problems
            first.says_none |= draft.says_none
        seen.update(qso.text for qso in draft.qsos)
    return list(stations.values())


def _settle(source: str, text: str, lines: Sequence[str], draft: Draft, rules: Rules | None) -> Report | Refusal:
    if not draft.call:
        return refusal(source, Text("parsers.no_station", quote=excerpt(lines[draft.qsos[0].line - 1])), rules)
    if draft.bandless:
        quote = excerpt(lines[draft.bandless[0].line - 1])
        return refusal(source, Text("parsers.no_band", call=draft.bandless[0].value, quote=quote), rules)
    if not any(qso.band for qso in draft.qsos):
        if draft.problems or (not draft.says_none and (draft.chatter or draft.remarks)):
            quote = draft.problems[0].quote if draft.problems else excerpt(lines[draft.line - 1])
            return refusal(source, Text("parsers.no_calls_read", call=draft.call, quote=quote), rules)
        if not draft.says_none:
            draft.problems.append(NO_QSOS)
    return Report(source, "call_list", draft.call, text, draft.group, qsos=draft.qsos, problems=draft.problems)
