"""Tries everything that the settings name, without taking or sending a message."""

from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from functools import partial
from typing import Literal

from bot.channels.addresses import kind_of
from bot.channels.base import Channel, ChannelError
from bot.robot import Robot
from bot.running.logs import blank_secrets
from bot.running.polling import configured_channels
from bot.site.upload import check_upload
from config.calendar import next_stages, open_stages
from config.errors import UserError
from config.rules import Contest, shipped_names
from config.texts import Text


@dataclass(frozen=True, slots=True)
class Finding:
    mark: Literal["✓", "!", "✗"]  # "!" works, but hardly as the organizer meant
    part: str
    text: str


def examine(robot: Robot) -> list[Finding]:
    findings = [Finding("✗", name, fault.text.render(robot.language)) for name, fault in robot.rulebook.faults.items()]
    try:
        configured = configured_channels(robot)
    except UserError as error:
        return [*findings, Finding("✗", robot.say("robot.channels"), error.text.render(robot.language))]
    findings += [finding for contest in robot.contests.values() for finding in _contest(robot, contest, configured)]
    checks: dict[str, Callable[[], list[Text]]] = {channel.name: channel.check for channel in configured}
    checks["publish"] = partial(check_upload, robot.home, robot.settings.publish)
    with ThreadPoolExecutor(len(checks)) as pool:
        findings += [finding for found in pool.map(partial(_try, robot), checks, checks.values()) for finding in found]
    findings += _web(robot)
    kinds = {channel.kind for channel in configured if channel.can_send}
    unreachable = [address for address in robot.organizers if kind_of(address) not in kinds]
    if unreachable or not robot.organizers:
        key = "robot.organizers_unreachable" if unreachable else "robot.no_organizers"
        findings.append(Finding("!", "organizers", robot.say(key, addresses=unreachable)))
    return findings


def _web(robot: Robot) -> Iterator[Finding]:
    if not (web := robot.settings.web):
        return
    yield Finding("✓", "web", robot.say("web.doctor_address" if web.public_url else "web.doctor_local", url=web.url))
    if web.url.startswith("https:") and not web.trust_proxy:
        yield Finding("!", "web", robot.say("web.doctor_proxy"))
    if not robot.store.value("SELECT 1 FROM judges"):
        yield Finding("!", "web", robot.say("web.no_judges"))


def _try(robot: Robot, part: str, check: Callable[[], list[Text]]) -> list[Finding]:
    try:
        return [Finding("✓", part, text.render(robot.language)) for text in check()]
    except (ChannelError, UserError) as error:
        return [Finding("✗", part, blank_secrets(error.text.render(robot.language)))]


def _contest(robot: Robot, contest: Contest, configured: list[Channel]) -> list[Finding]:
    rules = contest.rules
    if taking := open_stages(rules, robot.now):
        when = robot.say("robot.taking_reports", day=taking[-1].day, deadline=taking[-1].last_deadline)
    elif ahead := next_stages(rules, robot.now, 1):
        when = robot.say("robot.next_stage", start=ahead[0].start)
    else:
        key = "robot.no_stage_ahead" if contest.name in shipped_names() else "robot.no_date_ahead"
        return [Finding("!", contest.name, robot.say(key, contest=contest.name))]
    kinds = {channel.kind for channel in configured} | ({"web"} if robot.settings.web else set())
    if kinds.isdisjoint(rules.reports.channels):
        return [Finding("!", contest.name, f"{when} {robot.say('robot.only_inbox', channels=rules.reports.channels)}")]
    return [Finding("✓", contest.name, when)]
