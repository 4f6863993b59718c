"""A stage's protocol, as a workbook to amend and as a PDF to sign. The public copies omit years of birth."""

from dataclasses import asdict

from bot.documents.columns import cell_text
from bot.documents.protocol_form import Section, protocol_form
from bot.documents.protocol_sheet import workbook
from bot.documents.typeset import TEMPLATES, TypesetError, noon_of, typeset
from bot.views import StageView
from config.errors import UserError
from config.texts import Language


def protocol_xlsx(view: StageView, language: Language, *, public: bool) -> bytes:
    return workbook(protocol_form(view, language, public=public), noon_of(view.stage.day))


def protocol_pdf(view: StageView, language: Language, *, public: bool) -> bytes:
    form = protocol_form(view, language, public=public)
    data = {
        "language": language,
        "organizer": form.organizer,
        "heading": form.heading,
        "title": form.title,
        "state": form.state,
        "facts": form.facts,
        "sections": [_section(section, language) for section in form.sections],
        "appendices": [asdict(appendix) for appendix in form.appendices],
        "judges": form.judges,
    }
    try:
        return typeset(TEMPLATES / "protocol.typ", data, view.stage.day)
    except TypesetError as error:
        raise UserError("site.document_failed", name="protocol.pdf", error=str(error)) from error


def _section(section: Section, language: Language) -> dict[str, object]:
    """A row's cells are lists: of one text, or of a text for each operator."""
    rows = [
        {
            "cells": [[cell_text(cell, language) for cell in row.stack(column)] for column in section.columns],
            "remark": row.remark,
        }
        for row in section.rows
    ]
    columns = [asdict(column) for column in section.columns]
    return {"title": section.title, "remark": section.remark, "columns": columns, "rows": rows}
