"""Keeping a folder on an FTP host equal to the site."""

import hashlib
import json
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from bot.site.ftp_host import Host, connected
from bot.site.paths import FOLDER, FRONT_PATH
from config.errors import UserError
from config.publish_settings import Ftp
from config.texts import Text

_MANIFEST = "uploaded.json"
_UNSURE = ""  # in place of a digest: the host may hold any version of the file, or none
_SAVE_EVERY = 200
_PROBE = "logrobot-check.txt"


class _Manifest:
    """The files that we put on the host, with their digests."""

    def __init__(self, home: Path, ftp: Ftp) -> None:
        self._path = home / _MANIFEST
        self._target = [ftp.host, ftp.port, ftp.user, ftp.folder]
        self.files: dict[str, str] = {}
        with suppress(FileNotFoundError, ValueError, LookupError, TypeError):
            saved = json.loads(self._path.read_bytes())
            if saved["target"] == self._target:
                self.files = dict(saved["files"])

    def save(self) -> None:
        draft = self._path.with_suffix(".new")
        draft.write_text(json.dumps({"target": self._target, "files": self.files}), encoding="utf-8")
        draft.replace(self._path)


def upload_by_ftp(home: Path, ftp: Ftp) -> None:
    try:
        site, manifest = home / FOLDER, _Manifest(home, ftp)
        digests = {path: _digest(content) for path, content in _read(site, _listing(site))}
        if digests == manifest.files:
            return
        with connected(home, ftp) as host:
            if manifest.files.get(FRONT_PATH) and host.has(FRONT_PATH) is False:  # the host was wiped
                manifest.files = dict.fromkeys(manifest.files, _UNSURE)
            try:
                _send(host, site, [path for path in digests if digests[path] != manifest.files.get(path)], manifest)
                _remove(host, site, sorted(manifest.files.keys() - digests.keys()), manifest)
            finally:
                manifest.save()
    except OSError as error:
        raise UserError("site.upload_local_fault", error=str(error)) from error


def check_ftp(home: Path, ftp: Ftp) -> Text:
    """Only a transfer shows that the data connection and the right to write work, so a probe comes and goes."""
    with connected(home, ftp) as host:
        host.store(_PROBE, b"logrobot\n")
        host.remove(_PROBE)
    return Text("site.ftps_works" if ftp.security == "tls" else "site.ftp_works", host=ftp.host, user=ftp.user)


def _send(host: Host, site: Path, changed: list[str], manifest: _Manifest) -> None:
    # Noted beforehand, so that after a kill the manifest vouches for no file that was touched.
    manifest.files |= dict.fromkeys(changed, _UNSURE)
    manifest.save()
    for count, (path, content) in enumerate(_read(site, sorted(changed, key=_turn)), 1):
        host.store(path, content)
        manifest.files[path] = _digest(content)  # of what went, which after a swap is not what was listed
        if count % _SAVE_EVERY == 0:
            manifest.save()


def _remove(host: Host, site: Path, missing: list[str], manifest: _Manifest) -> None:
    # A listing made during a swap misses files that the site does have.
    gone = [path for path in missing if not (site / path).exists() and (site / FRONT_PATH).exists()]
    manifest.files |= dict.fromkeys(gone, _UNSURE)
    manifest.save()
    for path in gone:
        host.remove(path)
        del manifest.files[path]
    folders = {folder for path in gone for folder in Path(path).parents if not (site / folder).exists()}
    for folder in sorted(folders, reverse=True):
        host.remove_if_empty(folder.as_posix())


def _turn(path: str) -> tuple[bool, bool, int, str]:
    """Files go before the pages that link to them, and the front page last."""
    return path.endswith("index.html"), path.endswith(".html"), -path.count("/"), path


def _listing(site: Path) -> list[str]:
    try:
        return [path.relative_to(site).as_posix() for path in site.rglob("[!.]*") if path.is_file()]
    except FileNotFoundError:  # a folder went in a swap
        return _listing(site) if site.exists() else []


def _read(site: Path, paths: list[str]) -> Iterator[tuple[str, bytes]]:
    for path in paths:
        try:
            content = (site / path).read_bytes()
        except FileNotFoundError:  # it went in a swap
            continue
        yield path, content


def _digest(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:24]
