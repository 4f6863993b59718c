"""Why each line got its points, or whose error it was."""

from collections.abc import Iterator

from config.calendar import Stage
from config.rules.outcome import Points
from config.texts import Language, Text
from parsers.records import Qso
from scoring.crosscheck import CrossChecked
from scoring.exchange import value_at
from scoring.logs import COUNTED, UNPAIRED, Log
from scoring.observers import Side
from scoring.own_faults import own_fault
from scoring.points import Price, tidy
from scoring.results import Line, PartnerLoss
from scoring.sheets import MISCOPIED, Scorer, Sheet
from scoring.tours import moment_of
from scoring.wording import duration, grounds, subject_name, time_of

_THROUGH_PARTNER = frozenset(
    {"not_in_log", "partner_busted_exchange", "partner_busted_call", "band_mismatch", "mode_mismatch", "time_mismatch"}
)


class Reasons:
    def __init__(self, scorer: Scorer, stage: Stage, checked: CrossChecked, language: Language) -> None:
        self._scorer, self._stage, self._checked, self._rules = scorer, stage, checked, scorer.rules
        self._language: Language = language
        self._said: dict[object, str] = {}

    def lines(self, log: Log, sheet: Sheet) -> list[Line]:
        return [self._line(log, sheet, index) for index in range(log.claimed)]

    def losses(self, log: Log, sheet: Sheet) -> Iterator[tuple[str, PartnerLoss]]:
        """The QSOs that `log` lost through others, each with the call of that other."""
        for index in log.loose:
            if index < log.claimed and sheet.verdicts[index] in _THROUGH_PARTNER:
                qso, theirs = log.qsos[index], self._partners_line(log, index)
                reason = self._pairing(log, index).render(self._language)
                yield log.partner(index), PartnerLoss(log.call, qso.text, theirs.text if theirs else None, reason)

    def _line(self, log: Log, sheet: Sheet, index: int) -> Line:
        qso, observation, price, locator = log.qsos[index], sheet.observations.get(index), Price(0), None
        shown = [side.shown for side in observation.sides] if observation else [self._partners_line(log, index)]
        if not log.report.observer:
            price = self._scorer.tariff.price(log, log.worked(index))
            locator = (
                self._scorer.tariff.partner_locator(log.worked(index)) if self._scorer.tariff.by_distance else None
            )
        sentences = [*self._verdict(log, sheet, index), *self._earnings(log, sheet, index, price)]
        return Line(
            number=index + 1,
            line=qso.line,
            text=qso.text,
            call=qso.call,
            band=qso.band,
            verdict=sheet.verdicts[index],
            points=tidy(sheet.points[index]),
            reason=" ".join(map(self._say, sentences)),
            partner_text="\n".join(line.text for line in shown if line) or None,
            other=qso.other if log.report.observer else None,
            time=moment_of(qso.minute),
            locator=locator,
            km=price.km,
        )

    def _say(self, text: Text) -> str:
        """Most lines say the same few things, and putting a text into words is slow."""
        key = (text.key, *text.values.values())
        if not all(isinstance(part, str | int) for part in key):
            return text.render(self._language)
        if key not in self._said:
            self._said[key] = text.render(self._language)
        return self._said[key]

    def _partners_line(self, log: Log, index: int) -> Qso | None:
        if not log.mates or log.mates[index] == UNPAIRED:
            return None
        return self._checked.stations[log.partner(index)].qsos[log.mates[index]]

    def _verdict(self, log: Log, sheet: Sheet, index: int) -> list[Text]:
        if ruling := log.line_rulings.get(index):
            return [Text("lines.struck" if ruling.kind == "strike" else "lines.credited", why=grounds(ruling))]
        if observation := sheet.observations.get(index):
            return [self._side(side) for side in observation.sides]
        if fault := own_fault(self._scorer, self._stage, log, sheet, index):
            return [fault]
        if sheet.verdicts[index] == "not_admitted":
            return [Text("lines.not_admitted", call=log.partner(index) if log.admitted else log.call)]
        if not self._rules.crosscheck.enabled:
            return [Text("lines.on_trust")]
        if sheet.verdicts[index] == "ok" and log.paired[index] != "ok":
            return [self._pairing(log, index), Text("lines.only_copier_loses")]
        if sheet.verdicts[index] in ("partner_busted_exchange", "partner_busted_call"):
            return [self._pairing(log, index), Text("lines.both_lose")]
        return [self._pairing(log, index)]

    def _pairing(self, log: Log, index: int) -> Text:
        """Names both stations, so that it reads the same in either one's report."""
        ours, theirs, verdict = log.qsos[index], self._partners_line(log, index), log.paired[index]
        if verdict == "ok":
            return Text("lines.confirmed", partner=log.partner(index))
        calls = {"own": log.call, "partner": log.partner(index)}
        if theirs is None:
            return self._no_log(ours.call) if verdict == "no_log" else Text("lines.not_in_log", band=ours.band, **calls)
        match verdict:
            case "band_mismatch":
                return Text("lines.band_mismatch", ours=ours.band or "?", theirs=theirs.band or "?", **calls)
            case "mode_mismatch":
                return Text("lines.mode_mismatch", ours=ours.mode, theirs=theirs.mode, **calls)
            case "time_mismatch":
                limit = duration(self._rules.crosscheck.tolerance_minutes)
                return Text("lines.time_mismatch", ours=time_of(ours), theirs=time_of(theirs), limit=limit, **calls)
            case "busted_call":
                return Text("lines.busted_call", copier=log.call, written=ours.call, meant=calls["partner"])
            case "partner_busted_call":
                return Text("lines.busted_call", copier=calls["partner"], written=theirs.call, meant=log.call)
            case "busted_exchange":
                return self._miscopy(log.call, ours, calls["partner"], theirs)
        return self._miscopy(calls["partner"], theirs, log.call, ours)

    def _no_log(self, call: str) -> Text:
        options, mentions = self._rules.crosscheck, self._checked.mentions[call]
        if not options.no_log_percent or not options.no_log_mentions:
            return Text("lines.no_log", call=call)
        return Text("lines.no_log_mentioned", call=call, mentions=mentions, needed=options.no_log_mentions)

    def _miscopy(self, copier: str, copy: Qso, sender: str, original: Qso) -> Text:
        if not copy.received:
            return Text("lines.exchange_unreadable", copier=copier)
        differences = []
        for position, field in enumerate(self._rules.qsos.exchange):
            copied, sent = value_at(copy.received, position), value_at(original.sent, position)
            if field.checked and copied != sent:
                name = (
                    field.name if field.name and field.kind in ("number", "text") else Text(f"lines.field_{field.kind}")
                )
                both = Text("lines.difference", field=name, copied=copied or "—", sent=sent or "—")
                differences.append(name if field.kind == "age" else both)
        return Text("lines.busted_exchange", copier=copier, sender=sender, differences=differences)

    def _side(self, side: Side) -> Text:
        limit = self._rules.observers.max_unscored_per_tour or 0
        return Text(f"lines.heard_{side.finding}", call=side.heard.call, other=side.heard.other, limit=limit)

    def _earnings(self, log: Log, sheet: Sheet, index: int, price: Price) -> Iterator[Text]:
        verdict, points, options = sheet.verdicts[index], tidy(sheet.points[index]), self._rules.crosscheck
        if verdict not in COUNTED and not points:
            return
        if price.km is not None:
            yield self._distance(price)
        elif self._scorer.tariff.by_distance and not log.report.observer:
            yield Text("lines.no_locator", call=log.partner(index) if log.place.locator else log.call)
        if conditions := _conditions(price.row, log.qsos[index]) if price.row else []:
            yield Text("lines.rate", conditions=conditions, points=tidy(price.points))
        elif not price.row and not log.report.observer:
            yield Text("lines.no_rate")
        share = options.own_error_percent if verdict in MISCOPIED else options.no_log_percent
        if verdict != "ok" and share < 100:
            yield Text("lines.part_earned", percent=share, full=tidy(price.points), points=points)
        elif not conditions:
            yield Text("lines.earned", points=points)

    def _distance(self, price: Price) -> Text:
        if price.row and price.row.per_km:
            return Text("lines.distance_rate", km=price.km, per_km=tidy(price.row.per_km))
        return Text("lines.distance", km=price.km)


def _conditions(row: Points, qso: Qso) -> list[Text]:
    """What made this row of the points table apply."""
    conditions = [Text("lines.if_band", band=qso.band)] if row.bands else []
    if row.modes:
        conditions.append(Text("lines.if_mode", mode=qso.mode))
    if row.partner_subjects:
        conditions.append(Text("lines.if_subject", subjects=list(map(subject_name, row.partner_subjects))))
    if row.partner_outside_subjects:
        conditions.append(Text("lines.if_outside", subjects=list(map(subject_name, row.partner_outside_subjects))))
    if row.partner:
        conditions.append(Text(f"lines.if_{row.partner}"))
    return conditions
