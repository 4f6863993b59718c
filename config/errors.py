"""The one exception that a person can act on."""

from config.texts import Text


class UserError(Exception):
    """A wrong call or a bad file. Commands print its text and exit 2; pages show it beside the form."""

    def __init__(self, key: str, /, **values: object) -> None:
        super().__init__(key)
        self.text = Text(key, **values)

    def __str__(self) -> str:
        return self.text.render("en")
