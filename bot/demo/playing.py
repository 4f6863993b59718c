"""Plays the script through a real robot, whose clock jumps from one step to the next."""

import json
import socket
from datetime import datetime, timedelta
from email import policy
from email.message import EmailMessage
from pathlib import Path
from time import monotonic

from bot.channels.addresses import kind_of
from bot.channels.base import File, Incoming
from bot.demo.script import Arrival, Ruling, Script
from bot.desk.deciding import decide
from bot.desk.requests import Request
from bot.intake.handing import hand_in
from bot.intake.queue import read_new
from bot.robot import Robot
from bot.running.polling import StoreInbox, configured_channels, enrol, poll
from bot.running.rounds import do_what_is_due, run_round
from bot.running.sending import send_waiting
from bot.stages import dossier as dossiers
from bot.store import messages, stages
from config.texts import Language, Text
from config.web_settings import Web


def settings_text(script: Script, language: Language, *, web: bool) -> str:
    """No channel is set, so every letter goes to outbox/."""
    values = {
        "contests": script.contests,
        "organizers": ["judge@example.org"],
        "club": Text("demo.club").render(language),
        "language": language,
        "keep_backups": 0,
    }
    keys = "".join(f"{key} = {json.dumps(value, ensure_ascii=False)}\n" for key, value in values.items())
    return f"{keys}\n[web]\nport = {_free_port()}\n" if web else keys


def _free_port() -> int:
    """Not the usual one, which a real robot on this machine may want."""
    with socket.create_server((Web().host, 0)) as listener:
        return int(listener.getsockname()[1])


class Player:
    def __init__(self, home: Path, script: Script) -> None:
        self._script = script
        self._now = script.steps[0].at
        self._ended: float | None = None
        self.robot = Robot(home, self._clock)
        self.channels = configured_channels(self.robot)
        enrol(self.robot, self.channels)

    def play(self, step: Arrival | Ruling) -> str:
        """Returns what the robot says to it."""
        self._live_until(step.at)
        if isinstance(step, Ruling):
            details = step.model_dump(exclude={"at", "decision"})
            return decide(self.robot, Request(step.decision, self.robot.say("demo.judge"), **details)).what
        if not step.sender:
            return hand_in(self.robot, "web", step.text, step.files).answer
        kind = kind_of(step.sender)
        number = messages.add(self.robot.store, kind, kind, self._incoming(step), step.at)
        read_new(self.robot)
        message = messages.get(self.robot.store, number or 0)
        assert message is not None
        return message.answer

    def finish(self) -> None:
        """Publishes the site and sends the awards. From then on the clock runs as any other."""
        self._live_until(self._script.ends)
        run_round(self.robot, self.channels)
        self._ended = monotonic()

    def _clock(self) -> datetime:
        return self._now + timedelta(seconds=monotonic() - self._ended if self._ended else 0)

    def _live_until(self, moment: datetime) -> None:
        """Stops after each deadline on the way, as a robot left running would judge then."""
        robot = self.robot
        deadlines = [dossiers.load(robot, row).stage.last_deadline for row in stages.unfinished(robot.store)]
        passed = sorted(at + timedelta(seconds=1) for at in deadlines if self._now <= at < moment)
        for stop in [*passed, moment]:
            self._now = stop
            for channel in self.channels:
                poll(robot, channel, StoreInbox(robot, channel))
                do_what_is_due(robot)
                send_waiting(robot, channel, self.channels)

    def _incoming(self, step: Arrival) -> Incoming:
        key = f"{step.at:%Y%m%d%H%M%S}"
        if kind_of(step.sender) != "email":
            return Incoming(
                key, step.at, step.sender, chat=step.sender, text=step.text, files=step.files, for_robot=True
            )
        mail = EmailMessage(policy.SMTP)
        mail["From"], mail["To"], mail["Message-ID"] = step.sender, "robot@example.org", f"<{key}@example.org>"
        mail["Subject"] = step.subject or Path(step.file).stem or step.text.split()[0].rstrip(":")
        mail.set_content(step.text)
        for file in step.files:
            mail.add_attachment(file.content, "application", "octet-stream", filename=file.name)
        return Incoming(key, step.at, files=(File("message.eml", mail.as_bytes()),))
