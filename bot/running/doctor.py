"""Tries everything that the settings name, without taking or sending a message."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial

from bot.channels.addresses import kind_of
from bot.channels.base import Channel, ChannelError
from bot.robot import Robot
from bot.running.logs import blank_secrets
from bot.running.polling import configured_channels
from bot.site.upload import check_upload
from config.calendar import next_stages, open_stages
from config.errors import UserError
from config.rules import Contest
from config.texts import Text


@dataclass(frozen=True, slots=True)
class Finding:
    ok: bool
    part: str
    text: str


def examine(robot: Robot) -> list[Finding]:
    findings = [
        Finding(False, name, fault.text.render(robot.language)) for name, fault in robot.rulebook.faults.items()
    ]
    try:
        configured = configured_channels(robot)
    except UserError as error:
        return [*findings, Finding(False, robot.say("robot.channels"), error.text.render(robot.language))]
    findings += [finding for contest in robot.contests.values() for finding in _contest(robot, contest, configured)]
    checks: dict[str, Callable[[], list[Text]]] = {channel.name: channel.check for channel in configured}
    checks["publish"] = partial(check_upload, robot.home, robot.settings.publish)
    with ThreadPoolExecutor(len(checks)) as pool:
        findings += [finding for found in pool.map(partial(_try, robot), checks, checks.values()) for finding in found]
    findings += [Finding(True, "web", text) for text in _web(robot)]
    kinds = {channel.kind for channel in configured if channel.can_send}
    unreachable = [address for address in robot.organizers if kind_of(address) not in kinds]
    if unreachable or not robot.organizers:
        key = "robot.organizers_unreachable" if unreachable else "robot.no_organizers"
        findings.append(Finding(True, "organizers", robot.say(key, addresses=unreachable)))
    return findings


def _web(robot: Robot) -> Iterator[str]:
    if not (web := robot.settings.web):
        return
    yield robot.say("web.doctor_address" if web.public_url else "web.doctor_local", url=web.url)
    if web.url.startswith("https:") and not web.trust_proxy:
        yield robot.say("web.doctor_proxy")
    if not robot.store.value("SELECT 1 FROM judges"):
        yield robot.say("web.no_judges")


def _try(robot: Robot, part: str, check: Callable[[], list[Text]]) -> list[Finding]:
    try:
        return [Finding(True, part, text.render(robot.language)) for text in check()]
    except (ChannelError, UserError) as error:
        return [Finding(False, part, blank_secrets(error.text.render(robot.language)))]


def _contest(robot: Robot, contest: Contest, configured: list[Channel]) -> list[Finding]:
    rules = contest.rules
    if taking := open_stages(rules, robot.now):
        when = robot.say("robot.taking_reports", day=taking[-1].day, deadline=taking[-1].last_deadline)
    elif ahead := next_stages(rules, robot.now, 1):
        when = robot.say("robot.next_stage", start=ahead[0].start)
    else:
        return [Finding(True, contest.name, robot.say("robot.no_stage_ahead", contest=contest.name))]
    kinds = {channel.kind for channel in configured} | ({"web"} if robot.settings.web else set())
    if kinds.isdisjoint(rules.reports.channels):
        when += " " + robot.say("robot.only_inbox", channels=rules.reports.channels)
    return [Finding(True, contest.name, when)]
