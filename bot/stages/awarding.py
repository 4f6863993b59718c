"""What leaves once results are final: diplomas to entrants, and protocols and standings to organizers."""

import hashlib
from datetime import date
from pathlib import Path

from bot.channels.base import File
from bot.documents.plain import results_text
from bot.documents.words import period_name, prize_name
from bot.robot import Robot
from bot.site.paths import period_path
from bot.stages.wording import bulleted, paragraphs, stage_title
from bot.store import letters, reports, stages
from bot.store.letters import Letter
from bot.views import ContestView, StageView
from config.rules import Contest
from scoring.results import Entry, PeriodResults


def send_awards(robot: Robot, view: ContestView) -> None:
    """Each letter's key holds what it says, so it goes again only when that has changed."""
    for stage in view.stages:
        if stage.state == "final" and stage.results:
            title = stage_title(stage.contest.rules, stage.stage).render(robot.language)
            _send_protocol(robot, stage, title, stage.results.entries)
            _send_diplomas(robot, stage.contest, stage.stage.day, title, stage.results.entries, [stage.stage.day])
    for period in view.periods:
        if period.final:
            results = period.results
            contest = next(stage.contest for stage in view.stages if stage.stage.day == results.days[-1])
            title = f"{contest.rules.title}, {period_name(results.period, robot.language)}"
            entries = [row.entry for row in results.entries]
            _send_standings(robot, contest, results, title, entries)
            _send_diplomas(robot, contest, results.period, title, entries, results.days)


def template_path(robot: Robot) -> Path | None:
    name = robot.settings.publish.diploma_template
    return robot.home / name if name else None


def _send_protocol(robot: Robot, view: StageView, title: str, entries: list[Entry]) -> None:
    name = f"{view.contest.name}-{view.stage.day}"
    key = f"protocol:{name}:{_digest(entries)}"
    if not robot.organizers or robot.store.fact(key):
        return
    from bot.documents.protocol import protocol_pdf, protocol_xlsx

    files = (
        File(f"{name}.pdf", protocol_pdf(view, robot.language, public=False)),
        File(f"{name}.xlsx", protocol_xlsx(view, robot.language, public=False)),
    )
    subject = robot.say("stage.protocol_subject", stage=title)
    text = paragraphs(subject, robot.say("stage.protocol_attached"), _prize_list(robot, entries))
    _tell_organizers(robot, key, Letter("award", subject, text, subject, files))


def _send_standings(robot: Robot, contest: Contest, results: PeriodResults, title: str, entries: list[Entry]) -> None:
    key = f"standings:{contest.name}:{results.period}:{_digest(entries)}"
    if robot.store.fact(key):
        return
    subject = robot.say("stage.results_subject", stage=title)
    text = paragraphs(
        subject,
        results_text(contest.rules, entries, robot.language),
        _prize_list(robot, entries),
        robot.site_link(period_path(contest.name, results.period)),
    )
    _tell_organizers(robot, key, Letter("list", subject, text, subject))


def _tell_organizers(robot: Robot, key: str, letter: Letter) -> None:
    """Notes the key too, or a newly added organizer would get the protocols of every past year."""
    with robot.store.transaction():
        robot.tell_organizers(key, letter)
        robot.store.set_fact(key, robot.now)


def _send_diplomas(
    robot: Robot, contest: Contest, when: date | str, title: str, entries: list[Entry], days: list[date]
) -> None:
    for entry in entries:
        key = f"award:{contest.name}:{when}:{entry.call}:{entry.group}:{_digest([entry])}"
        if not entry.prizes or letters.is_queued(robot.store, key):
            continue
        rows = (stages.find(robot.store, contest.name, day) for day in reversed(days))
        contact = next(filter(None, (reports.contact_of(robot.store, entry.call, row.id) for row in rows if row)), None)
        if not contact:
            continue
        from bot.documents.diplomas import diplomas

        files = tuple(File(*made) for made in diplomas(contest, when, entry, robot.language, template_path(robot)))
        prizes = [prize_name(prize, robot.language) for prize in entry.prizes]
        text = robot.say("stage.award", call=entry.call, title=title, prizes=prizes)
        subject = robot.say("stage.award_subject", call=entry.call, title=title)
        short = robot.say("stage.award_short", call=entry.call, prizes=prizes)
        robot.send(key, contact.contact, Letter("award", subject, text, short, files), contact.via)


def _prize_list(robot: Robot, entries: list[Entry]) -> str | None:
    lines = [
        f"{entry.call} ({entry.group}): {', '.join(prize_name(prize, robot.language) for prize in entry.prizes)}"
        for entry in entries
        if entry.prizes
    ]
    return bulleted(robot, "stage.prizes", lines)


def _digest(entries: list[Entry]) -> str:
    shown = [
        (e.call, e.status, e.place, e.score, e.name, [(p.kind, p.place, p.title) for p in e.prizes]) for e in entries
    ]
    return hashlib.sha256(repr(shown).encode()).hexdigest()[:16]
