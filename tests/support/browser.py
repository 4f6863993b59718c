"""Headless Chromium for tests. Import both fixtures: `from tests.support.browser import browser, page`."""

import os
import shutil
import threading
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest

from tests.support.loopback import HOST

PHONE = {"width": 360, "height": 740}
DESKTOP = {"width": 1280, "height": 800}

_OFFLINE = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--disable-gpu",
    "--no-first-run",
    "--no-proxy-server",
    f"--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE {HOST}, EXCLUDE localhost",
]


@contextmanager
def launched():
    from playwright.sync_api import sync_playwright

    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)("there is no chromium on PATH")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, args=_OFFLINE)


# Not for the session: while Playwright runs, its event loop bars `asyncio.run` in this thread.
@pytest.fixture(scope="module")
def browser():
    with launched() as chromium:
        yield chromium


@pytest.fixture
def page(browser):
    """A phone-sized page with JavaScript off. A request that would leave this machine is blocked and fails the test."""
    context = browser.new_context(viewport=PHONE, java_script_enabled=False)
    outside = []

    def block(route):
        outside.append(route.request.url)
        route.abort()

    context.route(_is_outside, block)
    yield context.new_page()
    context.close()
    assert not outside, f"the page asked for outside resources: {outside}"


def scrolls_sideways(page):
    return page.evaluate("document.documentElement.scrollWidth > document.documentElement.clientWidth")


@contextmanager
def served(folder):
    """Serves a folder on loopback, and gives its URL."""
    with ThreadingHTTPServer((HOST, 0), partial(_QuietHandler, directory=folder)) as server:
        threading.Thread(target=server.serve_forever, args=(0.02,), daemon=True).start()
        try:
            yield f"http://{HOST}:{server.server_port}"
        finally:
            server.shutdown()


def _is_outside(url):
    parts = urlsplit(url)
    return parts.scheme not in ("file", "data", "about") and parts.hostname not in (HOST, "localhost", "::1")


class _QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass
