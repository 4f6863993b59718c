"""The words of a receipt."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from bot.intake.admission import Admitted
from bot.stages.wording import both_times, stage_title
from config.calendar import Stage
from config.rules import Rules
from config.texts import Language, Text
from parsers.records import Problem, Refusal
from scoring.review import Review

_MOST_PROBLEMS = 40
_MOST_REFUSALS = 10
_LONGEST_QUOTE = 200
_UNNAMED = ("message", "message.eml")  # our own names for what the sender typed


def receipt(admitted: Admitted, language: Language, *, show_code: bool) -> str:
    row, dossier = admitted.row, admitted.dossier
    details = _understood(dossier.rules, dossier.stage, row.call, admitted.review)
    received = Text("receipt.received", at=both_times(dossier.rules, row.received_at))
    closing = list(_closing(admitted, show_code))
    return _joined(
        [list(_shrinkage(admitted)), list(_opening(admitted)), [*details, received]],
        admitted.review.problems,
        closing,
        language,
    )


def preview(rules: Rules | None, stage: Stage | None, call: str, review: Review, language: Language) -> str:
    """What a receipt would say of the report itself, with nothing stored."""
    due = [Text("receipt.deadline", deadline=both_times(rules, stage.deadline))] if rules and stage else []
    return _joined([_understood(rules, stage, call, review)], review.problems, due, language)


def deadline(rules: Rules, stage: Stage, moment: datetime) -> Text:
    """What someone who writes at `moment` may still send, and by when."""
    if moment <= stage.deadline:
        return Text("receipt.deadline", deadline=both_times(rules, stage.deadline))
    if moment > stage.last_deadline:
        return Text("receipt.late_why", deadline=both_times(rules, stage.deadline))
    ended, last = (both_times(rules, each) for each in (stage.deadline, stage.last_deadline))
    return Text("receipt.only_checklogs", ended=ended, deadline=last)


def short_receipt(admitted: Admitted, language: Language) -> str:
    row, problems = admitted.row, len(admitted.review.problems)
    parts = [Text(f"receipt.short_{row.status}", call=row.call, day=f"{admitted.dossier.stage.day:%d.%m}")]
    if row.status in ("accepted", "checklog"):
        parts += [Text("receipt.short_score", score=row.claimed_score or 0)]
        parts += [Text("receipt.short_problems", count=problems)] if problems else []
        parts += [Text("receipt.short_code", code=row.code)]
    return " ".join(part.render(language) for part in parts)


def _headline(admitted: Admitted) -> Text:
    row = admitted.row
    own_checklog = row.status == "checklog" and row.received_at <= admitted.dossier.stage.deadline
    return Text("receipt.own_checklog" if own_checklog else f"receipt.is_{row.status}", call=row.call)


def refusal_lines(refused: Sequence[Refusal], language: Language) -> str:
    lines = [
        Text(
            "receipt.refused_text" if each.source in _UNNAMED else "receipt.refusal",
            source=each.source,
            reason=each.reason,
        )
        for each in refused[:_MOST_REFUSALS]
    ]
    if len(refused) > _MOST_REFUSALS:
        lines.append(Text("receipt.more", count=len(refused) - _MOST_REFUSALS))
    return "\n".join(line.render(language) for line in lines)


def _understood(rules: Rules | None, stage: Stage | None, call: str, review: Review) -> list[Text]:
    lines = []
    if rules:
        lines.append(Text("receipt.contest", title=stage_title(rules, stage) if stage else rules.title))
    lines.append(Text("receipt.call", call=f"{call} ({review.name})" if review.name else call))
    if review.group:
        key = "receipt.group_and_zone" if review.zone else "receipt.group"
        lines.append(Text(key, group=review.group, zone=review.zone))
    if review.by_band:
        bands = [Text("receipt.band", band=band, count=count) for band, count in review.by_band.items()]
        if unread := (review.claimed_qsos or 0) - sum(review.by_band.values()):
            bands.append(Text("receipt.unread", count=unread))
        lines.append(Text("receipt.qsos_by_band", count=review.claimed_qsos, bands=bands))
    elif review.claimed_qsos is not None:
        lines.append(Text("receipt.qsos", count=review.claimed_qsos))
    if review.claimed_score is not None:
        lines.append(Text("receipt.claimed", score=review.claimed_score))
    return lines


def _joined(blocks: list[list[Text]], problems: list[Problem], closing: list[Text], language: Language) -> str:
    every = [*blocks, list(_problems(problems)), closing]
    return "\n\n".join("\n".join(line.render(language) for line in block) for block in every if block)


def _shrinkage(admitted: Admitted) -> Iterator[Text]:
    """A new report replaces the old one whole, which someone who sent only an addition must learn first."""
    row = admitted.row
    dropped = [band for old in admitted.replaced for band in old.bands.split() if band not in row.bands.split()]
    before = sum(old.qsos or 0 for old in admitted.replaced)
    if dropped and row.format != "claim":
        yield Text("receipt.band_dropped", bands=dropped)
    elif row.qsos is not None and before - row.qsos >= max(2, before // 5):
        yield Text("receipt.fewer_qsos", before=before, now=row.qsos)


def _opening(admitted: Admitted) -> Iterator[Text]:
    row, rules, stage = admitted.row, admitted.dossier.rules, admitted.dossier.stage
    yield _headline(admitted)
    if row.status == "late":
        yield Text("receipt.late_why", deadline=both_times(rules, stage.deadline))
        yield Text("receipt.late_earlier_stands" if admitted.others else "receipt.late_judge")
    elif row.status == "held":
        yield Text("receipt.held_why")
    elif row.status == "superseded":
        yield Text(f"receipt.superseded_{rules.reports.keep}")
    elif admitted.replaced:
        key = "receipt.replaces_band" if row.part else "receipt.replaces"
        yield Text(key, at=both_times(rules, admitted.replaced[-1].received_at), band=row.part)
    elif admitted.others:
        yield Text("receipt.joins", bands=[other.part for other in admitted.others])
    else:
        yield Text("receipt.first")


def _problems(problems: list[Problem]) -> Iterator[Text]:
    yield Text("receipt.problems" if problems else "receipt.no_problems")
    errors_first = sorted(problems, key=lambda problem: problem.severity != "error")
    for problem in errors_first[:_MOST_PROBLEMS]:
        place = "line" if problem.line else "whole"
        yield Text(f"receipt.problem_{problem.severity}_{place}", line=problem.line, message=problem.message)
        if problem.quote:
            yield Text("receipt.quote", quote=" ".join(problem.quote.split())[:_LONGEST_QUOTE])
    if len(problems) > _MOST_PROBLEMS:
        yield Text("receipt.more", count=len(problems) - _MOST_PROBLEMS)


def _closing(admitted: Admitted, show_code: bool) -> Iterator[Text]:
    row, rules, stage = admitted.row, admitted.dossier.rules, admitted.dossier.stage
    if row.received_at <= stage.deadline and rules.reports.keep == "last":
        yield Text("receipt.resend", deadline=both_times(rules, stage.deadline))
    elif row.status != "late":
        yield deadline(rules, stage, row.received_at)
    if row.status not in ("held", "late"):
        yield Text("receipt.code", code=row.code) if show_code else Text("receipt.code_in_private")
