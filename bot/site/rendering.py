"""Templates and the stylesheet, shared with the upload page and the judge's desk."""

from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined

from config.texts import Language, Text, written


def environment(language: Language, package: str) -> Environment:
    """For the templates/ folder of `package`.

    Templates get `language`, `t(key, **values)`, and `written` both as a function and as a filter.
    """

    def phrase(key: str, /, **values: object) -> str:
        return Text(key, **values).render(language)

    def in_words(value: object) -> str:
        return "" if value is None else written(value, language)

    made = Environment(
        loader=PackageLoader(package),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    made.globals.update(language=language, t=phrase, written=in_words)
    made.filters["written"] = in_words
    return made


def stylesheet() -> bytes:
    return files("bot.site").joinpath("static/style.css").read_bytes()
