"""The words that people put around a report, by what they mean to its reader."""

import regex

_MEANINGS = {
    "and": r"и|and",
    "none": r"нет|нету|ничего|никого|пусто|без|ноль|none|nil|no",
    "qsos": r"(?:радио)?связ(?:ь|и|ей|ям|ями)|св|qsos?|ку?со|contacts?|sv(?:[yj]az\w*)?",
    "partners": r"""кор+(?:еспондент\w*)?|позывных|(?:радио)?станци(?:[йия]|ями)|множител\w+|участник(?:а|ов|ами)
        |человек|mults?|stations?|correspondents?|calls|[kc]or+""",
    "equals": r"равно",
    "score": r"итого?|итоги|результат\w*|рез|очк(?:о|а|и|ов)|балл\w*|сумма|itogo?|score|result|points?|pts|total",
    "report": r"отчет\w*|лог|log|report",
    "thanks": r"спасибо|спс|благодарю|tnx|tks|thanks?|thx",
    "farewell": r"уважением|наилучшими|regards|de|отправлено|sent|свидания|встречи|удачи",
    "contact": r"тел|телефон|моб|сот|ул|tel|phone",
    "place": r"в|во|на|к|on|at",
    "filler": r"""
        а|за|из|от|по|с|со|у|я|мой|мои|моя|меня|это|вот|еще|также|тоже|плюс|всего|всем|вам|был[аио]?
        |добр(?:ый|ое|ого|ой)|день|дня|вечер|вечера|утро|ночи|здравствуйте|привет|приветствую|уважаем\w+|коллеги
        |позывной|групп[аеы]|подгрупп[аеы]|зачетная|категория|диапазон\w*|частот[аеы]|мгц|fm|чм|этап\w*|тест|шт|укв|только
        |провел[аи]?|проведен[оы]|(?:от|с)?работал[аи]?|разных|разными|забыла?|добавьте|добавить|дополнение
        |исправленный|исправление|примите|пожалуйста|высылаю|направляю|отправляю|ps|fwd?
        |hi|hello|dear|my|with|from|call|callsign|group|band|mhz|worked|also
    """,
}
_WORD = regex.compile("|".join(f"(?P<{meaning}>{words})" for meaning, words in _MEANINGS.items()), regex.VERBOSE)


def meaning(word: str) -> str:
    """One of the meanings above, or "word"."""
    match = _WORD.fullmatch(word[:40].lower().replace("ё", "е"), timeout=1)
    return (match and match.lastgroup) or "word"
