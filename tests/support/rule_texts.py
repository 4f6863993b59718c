"""The smallest rule file, and changes to it."""

from config.rules import parse_contest

_TABLES = {
    "schedule": 'dates = [2030-01-05]\nperiods = [{ start = "10:00", last_minute = "11:59" }]',
    "deadlines": "reports = { days = 5 }",
    "qsos": 'bands = ["144", "430"]',
    "groups": 'name = "A"',
    "points": "points = 1",
}


def rule_text(more="", **tables):
    """`tables` replace the bodies of the required tables; `more` goes at the end."""
    headers = {name: f"[[{name}]]" if name in ("groups", "points") else f"[{name}]" for name in _TABLES}
    body = "".join(f"{headers[name]}\n{keys}\n" for name, keys in (_TABLES | tables).items())
    return f'title = "Cup"\n{body}{more}\n'


def small_contest(more="", **tables):
    return parse_contest("cup", rule_text(more, **tables))
