"""The files beside the pages: tables, protocols and diplomas. One that cannot be made is left out and reported."""

import json
import logging
import re
from collections.abc import Callable
from datetime import date
from functools import cache, partial
from pathlib import Path

from bot.documents import exports
from bot.documents.diplomas import diplomas
from bot.documents.protocol import protocol_pdf, protocol_xlsx
from bot.site.draft import Draft, Files, digest
from bot.site.paths import event_folder
from bot.site.privacy import public, public_stage
from bot.views import StageView
from config.errors import UserError
from config.rules import Contest
from config.texts import Language, Text
from scoring.results import Entry

Diplomas = dict[tuple[str, str | None, int], str]  # paths by call, group and the prize's index

_log = logging.getLogger(__name__)


def json_file(data: object) -> bytes:
    return _utf8(json.dumps(data, ensure_ascii=False, indent=1))


def _utf8(text: str) -> bytes:
    return text.encode("utf-8", "replace")


def _forum_file(text: str) -> bytes:
    """Hosts send a text file with no charset, and without the BOM a browser would garble the Cyrillic."""
    return _utf8(f"\ufeff{text}")


def _results_json(view: StageView, _: Language) -> bytes:
    assert view.results
    return json_file(exports.results_json(view.results, view.state))


_Maker = Callable[[StageView, Language], bytes]
_RECEIPT_FILES: dict[str, _Maker] = {
    "receipts.csv": exports.receipts_csv,
    "receipts.bbcode.txt": lambda view, language: _forum_file(exports.receipts_bbcode(view, language)),
    "receipts.json": lambda view, _: json_file(exports.receipts_json(view.receipts)),
}
_RESULT_FILES: dict[str, _Maker] = {
    "protocol.pdf": lambda view, language: protocol_pdf(view, language, public=True),
    "protocol.xlsx": lambda view, language: protocol_xlsx(view, language, public=True),
    "results.csv": exports.results_csv,
    "results.bbcode.txt": lambda view, language: _forum_file(exports.results_bbcode(view, language)),
    "results.json": _results_json,
}


class Downloads:
    def __init__(self, draft: Draft, language: Language, template: Path | None) -> None:
        self.faults: list[Text] = []
        self._draft = draft
        self._language: Language = language
        self._template = template
        self._template_key = _template_key(template) if template else ""

    def of_stage(self, view: StageView, version: object) -> list[str]:
        """Adds the stage's tables and protocols, and returns the names of those that were made."""
        folder = event_folder(view.contest.name, view.stage.day)
        shown = cache(lambda: public_stage(view))
        makers = (_RESULT_FILES if view.results else {}) | _RECEIPT_FILES

        def make(name: str) -> Files:
            return [(f"{folder}/{name}", makers[name](shown(), self._language))]

        return [name for name in makers if self._try(f"{folder}/{name}", version, partial(make, name))]

    def diplomas(self, contest: Contest, when: date | str, entries: list[Entry]) -> Diplomas:
        folder = f"{event_folder(contest.name, when)}/diplomas"

        def make(entry: Entry) -> Files:
            made = diplomas(contest, when, public(entry), self._language, self._template)
            return [(f"{folder}/{name}", content) for name, content in made]

        found: Diplomas = {}
        rules_key = digest(contest.text, self._template_key)
        for entry in entries:
            if printed := [at for at, prize in enumerate(entry.prizes) if prize.kind in ("diploma", "certificate")]:
                part = f"{folder}/{entry.call} {entry.group}"  # over a period one call can win in two groups
                made = self._try(part, (rules_key, entry), partial(make, entry))
                found |= {(entry.call, entry.group, at): path for at, path in zip(printed, made, strict=False)}
        return found

    def _try(self, part: str, source: object, make: Callable[[], Files]) -> list[str]:
        try:
            return self._draft.part(part, (self._language, source), partial(_guarded, part, make))
        except UserError as error:
            if error.text not in self.faults:  # a broken template fails every diploma in the same words
                self.faults.append(error.text)
            return []


def _guarded(part: str, make: Callable[[], Files]) -> Files:
    """Any fault in making a document is that document's alone; a fault in writing it fails the build."""
    try:
        return make()
    except UserError:
        raise
    except Exception as error:
        _log.debug("Could not make %s", part, exc_info=True)
        raise UserError("site.document_failed", name=part, error=f"{type(error).__name__}: {error}") from error


def _template_key(template: Path) -> str:
    """Changes with the template and with the pictures and other files that it names."""
    source = _content(template)
    named = re.findall(r'"/?([^"\n\0]{1,200}\.\w{2,5})"', source.decode("utf-8", "replace"))
    return digest(template.name, source, [_content(template.parent / name) for name in named])


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""
