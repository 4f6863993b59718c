"""Takes the reports in a message, answers its sender, and tells whoever else must know."""

from bot.documents.words import channel_name
from bot.intake import receipt
from bot.intake.admission import Admitted, admit
from bot.intake.answering import answer, sender_words
from bot.intake.continuations import continued
from bot.intake.envelope import Envelope
from bot.intake.outcome import Outcome
from bot.intake.routing import Placement, Routing, route
from bot.robot import Robot
from bot.stages import dossier as dossiers
from bot.stages.wording import both_times, paragraphs
from bot.store import reports
from bot.store.letters import Letter
from config.calendar import next_stages
from config.rules import Contest


def find_reports(robot: Robot, envelope: Envelope) -> Routing:
    message = envelope.message
    joined = continued(robot, envelope)
    parcel, contest, day = joined or (envelope.parcel, message.contest, message.day)

    def known_group(contest: Contest, call: str) -> str | None:
        """The group that this sender gave for the call before, in this contest."""
        for row in reports.latest_of_call(robot.store, call):
            his = envelope.trusted or row.code in envelope.codes or (row.sender and row.sender == envelope.sender)
            if his and dossiers.by_id(robot, row.stage_id).contest.name == contest.name:
                return row.group_name
        return None

    return route(robot, parcel, envelope.received_at, contest=contest, day=day, known_group=known_group)


def take_reports(robot: Robot, envelope: Envelope, routing: Routing) -> Outcome:
    texts, shorts, turned_away = [], [], []
    for placement in routing.placed:
        if reason := why_not_taken(robot, placement, envelope.message.kind, envelope):
            turned_away.append(reason)
            continue
        admitted = admit(robot, envelope, placement)
        show_code = not envelope.in_group
        texts.append(receipt.receipt(admitted, robot.language, show_code=show_code))
        shorts.append(receipt.short_receipt(admitted, robot.language))
        _tell_others(robot, envelope, admitted)
    if unread := [refusal for refusal in routing.refused if refusal.attempted]:
        turned_away.append(f"{robot.say('receipt.also_refused')}\n{receipt.refusal_lines(unread, robot.language)}")
    outcome = Outcome("refused", "\n".join(turned_away)) if turned_away else Outcome("done")
    questions = []
    if routing.doubts:
        outcome, question = _ask(robot, envelope, routing.doubts)
        questions.append(question)
    text = "\n\n———\n\n".join([*texts, *turned_away, *questions])
    answer(robot, envelope, text, short=" ".join(shorts), purpose="receipt")
    return outcome


def why_not_taken(robot: Robot, placement: Placement, kind: str, envelope: Envelope | None = None) -> str | None:
    rules, call = placement.contest.rules, placement.report.call
    moment = envelope.received_at if envelope else robot.now
    if placement.stage is None:
        first = next_stages(rules, moment, 1)
        start = both_times(rules, first[0].start) if first else "—"
        return robot.say("receipt.too_early", call=call, title=rules.title, start=start)
    if kind in rules.reports.channels or (envelope and (envelope.trusted or envelope.message.assigned_by)):
        return None
    allowed = [channel_name(each, robot.language) for each in rules.reports.channels]
    upload = robot.web_url if "web" in rules.reports.channels else None
    return paragraphs(
        robot.say("receipt.wrong_channel", call=call, title=rules.title, channel=channel_name(kind, robot.language)),
        robot.say("receipt.upload_here", url=upload) if upload else robot.say("receipt.channels", channels=allowed),
        receipt.deadline(rules, placement.stage, moment).render(robot.language),
    )


def _ask(robot: Robot, envelope: Envelope, doubts: list[list[Placement]]) -> tuple[Outcome, str]:
    contests = {placement.contest.name: placement.contest for options in doubts for placement in options}
    calls = list(dict.fromkeys(options[0].report.call for options in doubts))
    choices = "\n".join(f"{number}. {c.rules.title} ({c.name})" for number, c in enumerate(contests.values(), 1))
    question = robot.say("receipt.which_contest" if envelope.sender else "receipt.judge_will_place", calls=calls)
    note = robot.say("alert.unplaced_note", calls=calls, contests=list(contests))
    return Outcome("unplaced", note, "\n".join(contests), " ".join(calls)), f"{question}\n{choices}"


def _tell_others(robot: Robot, envelope: Envelope, admitted: Admitted) -> None:
    row, dossier = admitted.row, admitted.dossier
    if row.status not in ("held", "late"):
        return
    who = sender_words(robot, envelope)
    text = robot.say(f"alert.report_{row.status}", call=row.call, stage=dossier.title, sender=who, report=row.id)
    robot.alert(f"report:{row.id}", text)
    if row.status == "held" and (owner := reports.contact_of(robot.store, row.call, dossier.id)):
        subject = robot.say("receipt.owner_subject", call=row.call)
        text = robot.say("receipt.owner_warned", call=row.call, stage=dossier.title, code=owner.code)
        key = f"held:{dossier.id}:{row.call}:{robot.now.date()}"
        robot.send(key, owner.contact, Letter("receipt", subject, text, subject), owner.via)
