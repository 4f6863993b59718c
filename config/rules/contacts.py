"""What makes a QSO count."""

from typing import Annotated, Literal

from pydantic import Field

from config.rules.values import Band, Count, FieldName, Mode, Percent, Positive, Scope
from config.schema import Section


class ExchangeField(Section):
    """One part of the exchange. `previous_serial` is the serial last received."""

    kind: Literal["rst", "serial", "previous_serial", "age", "locator", "number", "text"]
    name: FieldName = ""  # for multipliers and bonuses to refer to; by default the kind
    checked: bool = True  # whether a difference from the partner's copy costs the QSO
    first: Literal["zero", "locator"] = "zero"  # what `previous_serial` holds in the first QSO


class Segment(Section):
    from_khz: float
    below_khz: float
    modes: tuple[Mode, ...] = ()  # none means any

    def __contains__(self, khz: float) -> bool:
        return self.from_khz <= khz < self.below_khz


class Qsos(Section):
    bands: Annotated[tuple[Band, ...], Field(min_length=1)]
    modes: tuple[Mode, ...] = ()  # none means any
    exchange: tuple[ExchangeField, ...] = ()
    serials: Literal["through", "per_band"] = "through"
    allowed_segments: tuple[Segment, ...] = ()  # where a band and mode have any, other frequencies are out of band
    forbidden_segments: tuple[Segment, ...] = ()
    channels_khz: tuple[float, ...] = ()  # a stated frequency off these is a warning
    warn_moving: bool = False  # of /M, /MM and /AM


class Repeats(Section):
    once_per: tuple[Scope, ...] = ("band",)  # none sets no such limit
    gap_minutes: Count = 0  # since the last counted QSO with the same station
    gap_per: tuple[Scope, ...] = ("stage",)
    other_call_ends_gap: bool = False


class CrossCheck(Section):
    enabled: bool = True  # without it every line is taken on trust
    tolerance_minutes: Count = 3
    error_costs: Literal["both", "copier"] = "both"
    own_error_percent: Percent = 0  # of the points, for a QSO that one miscopied
    no_log_percent: Percent = 0  # of the points, for a partner who sent no log
    no_log_mentions: Positive | None = None  # in so many logs an absent call is listed, and only then earns that share


class Observers(Section):
    two_sided_points: Count = 1
    one_sided_points: Count = 1
    scores_once: Literal["pair", "call"] = "pair"  # per tour per band
    max_unscored_per_tour: Count | None = None  # one-sided observations in which a call is the side with no point
