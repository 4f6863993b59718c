"""Made-up results to make documents from."""

from datetime import UTC, date, datetime

from bot.views import DecisionRow, ReceiptRow, StageView
from config.calendar import choose_stage
from config.rules import load_contest
from scoring.results import Entry, Person, Prize, StageResults

AWKWARD = ["<i>x</i>", "=1+1", "[url]", "#panic()", "<r>a&b</r>", "{=A1}", '$x$ *y* "z"; @w']
CLUB = "Муниципальное бюджетное учреждение дополнительного образования «Центр детского технического творчества»"
TEAM = [
    Person("Константинопольская Александра Вячеславовна", 2003, "КМС"),
    Person("Образцов Пётр Ильич", 2004, "1"),
    Person("Примерова Анна Олеговна", 2005, "б/р"),
]


def ranked(call, place=1, **fields):
    usual = {"group": "SINGLE-OP", "zone": "1", "claimed_qsos": 9, "counted_qsos": 8, "points": 8, "multiplier": 4}
    return Entry(call, **({"status": "ranked", "place": place, "score": 32, "subject": "MA"} | usual | fields))


def junior_entries():
    coach = "Учителев Семён Семёнович"
    return [
        ranked("R3AZZ", operators=[Person("Тестов Иван Иванович", 2002, "2")], prizes=[Prize("diploma", 1)]),
        ranked("UA1AXX/3", 2, score=30.4, name="Пробная Мария", subject="SP", coach=coach),
        ranked("R3PWW", None, status="unranked", status_reason="Оператор старше предельного возраста."),
        ranked("R9CVV", None, zone="3", subject="HM", status_reason="В таблице меньше четырёх участников."),
        ranked("RK3ATT", group="MULTI-OP", operators=TEAM, coach=coach, prizes=[Prize("diploma", 1), Prize("cup", 1)]),
        ranked("RA3DYY", None, status="disqualified", status_reason="Снято больше 30 % связей."),
        ranked("R3GZZ", None, status="checklog"),
        Entry("R3NZZ", "no_log"),
    ]


def stage_view(entries, contest="srr-jr-region", state="final", day=None):
    contest = load_contest(contest)
    stage = choose_stage(contest, day)
    at = datetime(2019, 2, 16, 17, 5, tzinfo=UTC)
    return StageView(
        contest,
        stage,
        state,
        revision=1,
        receipts=[ReceiptRow("R3AZZ", "SINGLE-OP", "accepted", "web", at, 21, 777)],
        results=StageResults(contest.name, stage.day, entries),
        decisions=[
            DecisionRow(at, "Судьин", "Принят опоздавший отчёт R3AZZ", "сбой сайта"),
            DecisionRow(at, "Судьин", "R3PWW снят с зачёта", "", reversed=True),
        ],
    )


JUNIOR_DAY = date(2019, 2, 16)
