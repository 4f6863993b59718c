"""Building a site in a test, and reading it back."""

import io
import zipfile
from datetime import UTC, datetime

from selectolax.lexbor import LexborHTMLParser

from bot.site.build import build_site
from config.settings import Settings
from tests.support.pdf import pdf_pages

NOW = datetime(2020, 1, 12, 9, tzinfo=UTC)


def build(home, contests, now=NOW, **settings):
    """Returns the faults."""
    return build_site(home, Settings(contests=[view.contest.name for view in contests], **settings), contests, now)


def site_files(home):
    site = home / "site"
    return {path.relative_to(site).as_posix(): path.read_bytes() for path in site.rglob("*") if path.is_file()}


def html(home, path):
    return LexborHTMLParser((home / "site" / path).read_text(encoding="utf-8"))


def words(home, path):
    """A page's text, with white space made single spaces."""
    return " ".join(html(home, path).body.text(separator=" ").split())


def readable(name, content):
    """All the text that a published file holds."""
    if name.endswith(".pdf"):
        return " ".join(pdf_pages(content))
    if name.endswith(".xlsx"):
        with zipfile.ZipFile(io.BytesIO(content)) as book:
            return " ".join(book.read(member).decode() for member in book.namelist() if "theme" not in member)
    return content.decode()
