"""Small contests for tests of judging: QSOs go into both stations' Cabrillo logs, which the real parsers read."""

from collections import defaultdict
from datetime import timedelta

from config.calendar import choose_stage, stages_between
from config.rules import Contest, Rules, load_contest
from parsers.reading import read_parcel
from parsers.unpacking import unpack
from scoring.decisions import Submission
from scoring.judging import judge
from scoring.review import review

A, B, C, D, E = "R3AAA", "R3DBB", "R9CCC", "R4ADD", "R1AEE"  # Moscow, its oblast, Sverdlovsk, Volgograd, Petersburg
PERSON = "Иванов, Иван, Иванович, 2005, 2, , 3"
_BASE = {
    "title": "Test",
    "schedule": {
        "timezone": "UTC+3",
        "dates": ["2024-03-16"],
        "periods": [{"start": "12:00", "last_minute": "13:59"}],
        "tour_minutes": 30,
    },
    "deadlines": {"reports": {"days": 5}},
    "groups": [{"name": "SO"}],
    "qsos": {"bands": ["3.5", "7"], "exchange": [{"kind": "serial"}]},
    "points": [{"points": 1}],
}


def made_up(**sections):
    """Two hours on 3.5 and 7 MHz, serials, a point a QSO; each keyword changes one section of the rule file."""
    merged = {key: _BASE.get(key, {}) | value if isinstance(value, dict) else value for key, value in sections.items()}
    return Contest("test", "", Rules.model_validate(_BASE | merged))


def read(rules, name, content):
    data = content.encode() if isinstance(content, str) else content
    return read_parcel(unpack("", [(name, data)]), rules).reports


def read_folder(rules, folder):
    return [report for path in sorted(folder.iterdir()) for report in read(rules, path.name, path.read_bytes())]


def first_stage(contest):
    repeat = contest.rules.schedule.recurring
    if not repeat:
        return choose_stage(contest, None)
    return stages_between(contest.rules, repeat.since, repeat.since + timedelta(days=400))[0]


def judge_reports(contest, reports, **options):
    """The entries by call."""
    submissions = [each if isinstance(each, Submission) else Submission(each) for each in reports]
    return {entry.call: entry for entry in judge(contest, first_stage(contest), submissions, **options).entries}


def judge_texts(contest, *texts, **options):
    return judge_reports(contest, [each for text in texts for each in read(contest.rules, "log.txt", text)], **options)


def verdicts(entry):
    return [line.verdict for line in entry.lines]


class Air:
    """`exchange` is a pattern of `{serial}`, and of `{own}` for the value that `station` gave."""

    def __init__(self, contest=None, exchange="{serial}", freq="3550", mode="CW", **sections):
        self.contest = load_contest(contest) if contest else made_up(**sections)
        self.stage = first_stage(self.contest)
        self.exchange, self.freq, self.mode = exchange, freq, mode
        self.lines, self.headers, self.own = defaultdict(list), defaultdict(dict), defaultdict(str)

    def station(self, call, own="", **header):
        self.headers[call] |= {tag.upper().replace("_", "-"): value for tag, value in header.items()}
        self.own[call] = own or self.own[call]
        self.lines.setdefault(call, [])
        return self

    def qso(self, minute, one, other, ours=None, theirs=None, **both):
        """`minute` is from the start. `ours` and `theirs` change one log's line, or with False leave it out."""
        sent = {call: self._next_exchange(call) for call in (one, other)}
        for own, call, changes in ((one, other, ours), (other, one, theirs)):
            if changes is not False:
                line = {"minute": minute, "call": call, "sent": sent[own], "received": sent[call]}
                self.line(own, **(line | both | (changes or {})))
        return self

    def line(self, own, minute, call, sent, received, freq=None, mode=None, tag="QSO"):
        time = self.stage.start + timedelta(minutes=minute)
        start = f"{tag}: {freq or self.freq} {mode or self.mode} {time:%Y-%m-%d %H%M}"
        self.lines[own].append(f"{start} {own} {sent} {call} {received}")
        return self

    def alone(self, call, **header):
        """A log whose only QSO is with a station that sent none."""
        return self.station(call, **header).qso(0, call, "R6ZZZ", theirs=False)

    def heard(self, observer, minute, what, freq=None):
        self.station(observer, category_transmitter="SWL")
        time = self.stage.start + timedelta(minutes=minute)
        self.lines[observer].append(f"QSO: {freq or self.freq} {self.mode} {time:%Y-%m-%d %H%M} {what}")
        return self

    def report(self, call, name=None):
        header = {"CALLSIGN": call, "CATEGORY-OPERATOR": "SINGLE-OP", "OPERATORS": PERSON} | self.headers[call]
        tags = [f"{tag}: {each}" for tag, value in header.items() if value for each in value.split("\n")]
        text = "\n".join(["START-OF-LOG: 3.0", *tags, *self.lines[call], "END-OF-LOG:"])
        (report,) = read(self.contest.rules, name or f"{call.replace('/', '_')}.cbr", text)
        return report

    def judge(self, **options):
        return judge_reports(self.contest, [self.report(call) for call in list(self.lines)], **options)

    def review(self, call):
        return review(self.contest.rules, self.stage, self.report(call))

    def warnings(self, call):
        """The keys of the problems that the rules, not the parser, find."""
        keys = [problem.message.key for problem in self.review(call).problems]
        return [key.removeprefix("review.") for key in keys if key.startswith("review.")]

    def _next_exchange(self, call):
        return self.exchange.format(serial=f"{len(self.lines.get(call, ())) + 1:03}", own=self.own[call])
