"""A visitor of the robot's web pages, who fills in their real forms through Flask's test client."""

from functools import cache
from io import BytesIO

from selectolax.lexbor import LexborHTMLParser
from werkzeug.datastructures import MultiDict
from werkzeug.security import generate_password_hash

from bot.web.app import create_app

JUDGE_NAME = "Петров П. П."
PASSWORD = "длинный пароль"


def add_judge(home, login="r1abc"):
    """With a hash that is cheap to check."""
    home.store.insert("judges", login=login, name=JUDGE_NAME, password_hash=_cheap_hash())


class Visitor:
    def __init__(self, home, app=None, **environ):
        self.app = app or create_app(home.robot)
        self.client = self.app.test_client()
        self.client.environ_base.update(environ)

    def open(self, address):
        return self._show(self.client.get(address, follow_redirects=True))

    def follow(self, words):
        return self.open(next(a.attributes["href"] for a in self.html.css("a") if a.text().strip() == words))

    def fill(self, form="main form", files=None, **typed):
        """The address and the data that a browser would send."""
        node, data = self.html.css_first(form), MultiDict()
        for each in node.css("input, textarea, select"):
            attributes = each.attributes
            if each.tag == "select":
                option = each.css_first("option[selected]") or each.css_first("option")
                data.add(attributes["name"], option.attributes["value"] or "")
            elif attributes.get("type") not in ("checkbox", "radio", "file") or "checked" in attributes:
                data.add(attributes["name"], attributes.get("value") or each.text())
        assert typed.keys() <= {each.attributes.get("name") for each in node.css("[name]")}
        for name, value in typed.items():
            data[name] = value
        for name, content in (files or {}).items():
            data.add("files", (BytesIO(content), name))
        return node.attributes.get("action") or self.response.request.full_path, data

    def submit(self, form="main form", files=None, **typed):
        return self.post(*self.fill(form, files, **typed))

    def post(self, address, data):
        return self._show(self.client.post(address, data=data, follow_redirects=True))

    def sign_in(self, login="r1abc", password=PASSWORD):
        self.open("/desk")
        return self.submit(login=login, password=password)

    def typed(self, name):
        return self.fill()[1][name]

    @property
    def status(self):
        return self.response.status_code

    @property
    def path(self):
        return self.response.request.path

    @property
    def text(self):
        return " ".join(self.html.css_first("main").text().split())

    def _show(self, response):
        self.response = response
        self.html = LexborHTMLParser(response.text) if response.mimetype == "text/html" else None
        return self


@cache
def _cheap_hash():
    return generate_password_hash(PASSWORD, "pbkdf2:sha256:1")
