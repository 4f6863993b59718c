"""A stage's page and its entrants' UBN pages."""

from bot.site.charts import stage_chart
from bot.site.downloads import Diplomas, Downloads
from bot.site.draft import Draft, Files, digest
from bot.site.maps import entry_map, stage_map
from bot.site.pages import Pages
from bot.site.paths import entry_path, stage_path
from bot.site.privacy import public, public_stage
from bot.views import StageView


def stage_version(view: StageView) -> str:
    """The revision, and enough else to tell apart two databases that have counted to the same one."""
    return digest(view.revision, view.state, view.results is None, len(view.receipts), view.receipts[-1:])


def add_stage(draft: Draft, pages: Pages, downloads: Downloads, view: StageView, protest_form: str | None) -> None:
    version = stage_version(view)
    files = downloads.of_stage(view, version)
    winners = view.results.entries if view.results and view.state == "final" else []
    diplomas = downloads.diplomas(view.contest, view.stage.day, winners)
    draft.part(
        stage_path(view.contest.name, view.stage.day),
        (pages.look, version, files, diplomas, protest_form),
        lambda: _stage_pages(pages, view, files, diplomas, protest_form),
    )


def _stage_pages(
    pages: Pages, view: StageView, files: list[str], diplomas: Diplomas, protest_form: str | None
) -> Files:
    name, day = view.contest.name, view.stage.day
    detail = view.load_detail() if view.load_detail else view.results
    entries = [entry for entry in (detail.entries if detail else []) if entry.status != "no_log"]
    shared = {"view": public_stage(view), "contest": view.contest, "diplomas": diplomas, "protest_form": protest_form}
    chart = stage_chart(view, entries, pages.language)
    yield pages.render(stage_path(name, day), "stage.html", files=files, chart=chart, map=stage_map(entries), **shared)
    for entry in entries:
        path = entry_path(name, day, entry.call)
        yield pages.render(path, "entry.html", entry=public(entry), map=entry_map(entry), **shared)
