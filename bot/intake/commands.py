"""Chat commands: /start, /help, /status, /results, and /list for organizers."""

from bot.documents.plain import results_text
from bot.documents.words import report_status_name, state_name
from bot.intake import receipt
from bot.intake.answering import answer
from bot.intake.envelope import Envelope
from bot.intake.outcome import Outcome
from bot.robot import Robot
from bot.site.paths import stage_path
from bot.stages import dossier as dossiers
from bot.stages.lists import list_text
from bot.stages.wording import both_times, paragraphs, stage_title
from bot.store import reports, stages
from bot.store.reports import ReportRow
from config.calendar import next_stages
from config.explain import how_to_report
from config.rules import Contest

_MOST_LISTED = 10


def obey_command(robot: Robot, envelope: Envelope) -> Outcome | None:
    command, _, argument = envelope.message.text.strip().lower().partition(" ")
    if command in ("/start", "/help"):
        text = help_text(robot, envelope)
    elif command == "/status":
        text = _status(robot, envelope)
    elif command == "/results":
        text = _results(robot, argument.strip())
    elif command == "/list" and envelope.sender in robot.organizers and not envelope.in_group:
        text = _lists(robot)
    else:
        return None
    answer(robot, envelope, text)
    return Outcome("done")


def help_text(robot: Robot, envelope: Envelope) -> str:
    moment = envelope.received_at
    open_first = sorted(robot.contests.values(), key=lambda each: not dossiers.taking_reports(robot, each, moment))
    contests = (_contest_help(robot, contest, envelope) for contest in open_first)
    return paragraphs(
        robot.say("chat.greeting"),
        paragraphs(*contests) or robot.say("chat.nothing_open"),
        robot.say("chat.commands"),
        robot.say("chat.organizer_commands") if envelope.sender in robot.organizers else None,
        None if envelope.in_group else robot.say("chat.your_address", address=envelope.sender),
    )


def _contest_help(robot: Robot, contest: Contest, envelope: Envelope) -> str | None:
    rules = contest.rules
    if stage := dossiers.taking_reports(robot, contest, envelope.received_at):
        due = receipt.deadline(rules, stage, envelope.received_at)
        heading = robot.say("chat.open", stage=stage_title(rules, stage), deadline=due)
    elif ahead := next_stages(rules, envelope.received_at, 1):
        heading = robot.say("chat.ahead", title=rules.title, start=both_times(rules, ahead[0].start))
    else:
        return None
    return "\n".join([heading, *how_to_report(rules, robot.language)])


def _status(robot: Robot, envelope: Envelope) -> str:
    rows = reports.latest_from(robot.store, envelope.sender, envelope.received_at, _MOST_LISTED)
    return paragraphs(*(_report_status(robot, row, envelope.in_group) for row in rows)) or robot.say("chat.no_reports")


def _report_status(robot: Robot, row: ReportRow, in_group: bool) -> str:
    dossier = dossiers.by_id(robot, row.stage_id)
    status = report_status_name(row.status, robot.language)
    at = both_times(dossier.rules, row.received_at)
    text = robot.say("chat.report", call=row.call, stage=dossier.title, status=status, at=at)
    secret = in_group or row.status in ("held", "late")
    return text if secret else f"{text} {robot.say('receipt.short_code', code=row.code)}"


def _results(robot: Robot, wanted: str) -> str:
    tables = []
    for name in [wanted] if wanted in robot.contests else robot.contests:
        row = next((row for row in reversed(stages.of_contest(robot.store, name)) if row.announced_at), None)
        if row and (results := stages.load_results(robot.store, row.id)):
            dossier = dossiers.load(robot, row)
            tables += [
                robot.say("chat.results", stage=dossier.title, state=state_name(row.state, robot.language)),
                results_text(dossier.rules, results.entries, robot.language),
                robot.site_link(stage_path(name, row.day)),
            ]
    return paragraphs(*tables) or robot.say("chat.no_results")


def _lists(robot: Robot) -> str:
    taking = (dossiers.load(robot, row) for row in stages.unfinished(robot.store) if not row.announced_at)
    lists = (paragraphs(dossier.title.render(robot.language), list_text(robot, dossier)) for dossier in taking)
    return paragraphs(*lists) or robot.say("chat.no_lists")
