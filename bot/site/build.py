"""Building the whole site."""

from collections.abc import Sequence
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from bot.site.calls import add_calls
from bot.site.contests import add_contests
from bot.site.downloads import Downloads
from bot.site.draft import Draft
from bot.site.pages import pages_for
from bot.site.paths import FOLDER
from bot.site.periods import add_period
from bot.site.privacy import embargoed
from bot.site.rendering import stylesheet
from bot.site.stages import add_stage
from bot.site.swap import replacing
from bot.views import ContestView, StageView
from config.settings import Settings
from config.texts import Text


def build_site(home: Path, settings: Settings, contests: Sequence[ContestView], now: datetime) -> list[Text]:
    """Replaces home/site, or raises and leaves it as it was.

    Returns why any protocol or diploma is left out. The next build tries those again.
    """
    contests = [replace(view, stages=[embargoed(stage) for stage in view.stages]) for view in contests]
    template = settings.publish.diploma_template
    pages = pages_for(settings.language, settings.club)
    with replacing(home / FOLDER) as folder:
        draft = Draft(folder, home / FOLDER)
        downloads = Downloads(draft, settings.language, home / template if template else None)
        draft.put("style.css", stylesheet())
        for view in contests:
            for stage in view.stages:
                add_stage(draft, pages, downloads, stage, _protest_form(settings, stage, now))
            for period in view.periods:
                add_period(draft, pages, downloads, view, period)
        add_calls(draft, pages, contests)
        add_contests(draft, pages, contests, now, settings.publish.show_contacts)
        draft.finish()
    return downloads.faults


def _protest_form(settings: Settings, view: StageView, now: datetime) -> str | None:
    taken = view.state == "protests" and view.protests_until and now <= view.protests_until
    return f"{settings.web.url}/protest" if settings.web and taken else None
