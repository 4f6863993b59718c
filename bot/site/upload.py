"""Sending the site to the club's host."""

import shutil
import subprocess
import tempfile
from pathlib import Path

from bot.site.ftp import check_ftp, upload_by_ftp
from bot.site.paths import FOLDER, FRONT_PATH
from config.decoding import decode
from config.errors import UserError
from config.publish_settings import Publish
from config.texts import Text

_QUOTED_CHARACTERS = 1000


def upload_site(home: Path, publish: Publish) -> None:
    """Does nothing unless the settings name a way. Raises `UserError` with the host's own words.

    The site may be swapped meanwhile; the next call then sends the difference.
    """
    if (publish.ftp or publish.command) and not (home / FOLDER / FRONT_PATH).is_file():
        raise UserError("site.not_built", path=home / FOLDER)
    if publish.ftp:
        upload_by_ftp(home, publish.ftp)
    if publish.command:
        _run(home, publish)


def check_upload(home: Path, publish: Publish) -> list[Text]:
    """Says what works, without publishing anything. Raises `UserError` for what does not."""
    found = [check_ftp(home, publish.ftp)] if publish.ftp else []
    if publish.command:
        found.append(Text("site.command_found", program=_program(home, publish.command[0])))
    return found


def _program(home: Path, name: str) -> str:
    """A bare name is looked for on PATH, and a relative path starts from the home folder."""
    if not (found := shutil.which(name if Path(name).name == name else home.absolute() / name)):
        raise UserError("site.no_program", program=name)
    return str(found)


def _run(home: Path, publish: Publish) -> None:
    name, *arguments = publish.command
    site, seconds = str(home.absolute() / FOLDER), publish.command_timeout_seconds
    command = [_program(home, name), *(argument.replace("{site}", site) for argument in arguments)]
    # Into a file, since a pipe that a grandchild such as ssh holds open would outlast the timeout.
    with tempfile.TemporaryFile() as output:
        try:
            code = subprocess.run(
                command, cwd=home, stdin=subprocess.DEVNULL, stdout=output, stderr=output, timeout=seconds
            ).returncode
        except subprocess.TimeoutExpired:
            raise UserError("site.command_hung", program=name, seconds=seconds) from None
        except (OSError, ValueError) as error:
            raise UserError("site.command_not_started", program=name, error=str(error)) from error
        if code:
            output.seek(0)
            words = decode(output.read()).strip()[-_QUOTED_CHARACTERS:]
            raise UserError("site.command_failed", program=name, code=code, words=words)
