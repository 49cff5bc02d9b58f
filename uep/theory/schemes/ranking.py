"""Ranking candidates by figures with intervals: the one rule for schemes and for decoders.

A candidate loses only if another is surely better, so one whose figure is unknown never loses.
Those that remain lead. If there are several, they are tied, unless one of them has only bounds:
then more work could separate them, and the ranking is undecided.
"""

import math
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

RATE_TOLERANCE = 0.001
"""How far apart two overall rates can be through the tolerances of design and search alone."""
NOISE_TOLERANCE = 0.005
"""The same for two thresholds, as a share of the threshold."""
STANDARD_ERRORS = 1.96
"""The half-width of a 95 % interval."""

Measure = Literal["overall_rate", "noise"]
"""What a comparison finds: the highest overall rate at a noise, or the threshold at a rate."""
Row = Mapping[str, Any]


def tolerance_of(measure: Measure, value: float) -> float:
    """Return the difference between two figures near `value` that means nothing."""
    return RATE_TOLERANCE if measure == "overall_rate" else NOISE_TOLERANCE * value


class Figure(NamedTuple):
    """An overall rate or a tolerated noise, and the ends of its 95 % interval. More is better.

    A search that found only bounds has no `value`, and its `high` may be infinite.
    """

    value: float | None
    low: float
    high: float

    @classmethod
    def asymptotic(cls, measure: Measure, value: float, standard_error: float = 0.0) -> "Figure":
        """Return the figure of a threshold or design: its sampling error, and half the tolerance.

        >>> figure = Figure.asymptotic("overall_rate", 0.8)
        >>> round(figure.low, 4), round(figure.high, 4)
        (0.7995, 0.8005)
        """
        half_width = STANDARD_ERRORS * standard_error + tolerance_of(measure, value) / 2
        return cls(value, value - half_width, value + half_width)

    @classmethod
    def simulated(cls, point: Row) -> "Figure":
        """Return the noise at the target FER, or its bounds, from a row of operating points."""
        low = number_in(point, "info_noise_low") or 0.0
        high = number_in(point, "info_noise_high") or math.inf
        if point.get("status") == "at_range_end":  # there is no more noise to tolerate
            high = low
        return cls(number_in(point, "info_noise"), low, high)

    @property
    def rank(self) -> float:
        """What candidates are ordered by: the value or, if there is none, the lower bound."""
        return self.low if self.value is None else self.value

    @property
    def is_open(self) -> bool:
        """Whether it has only bounds, between which more work could place it."""
        return self.value is None and self.low < self.high

    def times(self, factor: float) -> "Figure":
        """Return the figure with its value and both ends multiplied."""
        return Figure(self.value and factor * self.value, factor * self.low, factor * self.high)

    def widened(self, share: float) -> "Figure":
        """Return the figure with a further, independent standard error of this share of it."""
        if self.value is None:
            margin = STANDARD_ERRORS * share
            return Figure(None, self.low / (1 + margin), self.high * (1 + margin))
        margin = STANDARD_ERRORS * share * self.value
        below = math.hypot(self.value - self.low, margin)
        above = math.hypot(self.high - self.value, margin)
        return Figure(self.value, max(self.value - below, 0.0), self.value + above)


UNKNOWN = Figure(None, 0.0, math.inf)


class Ranking(NamedTuple):
    """Who leads or, if that is undecided, who stands in the way."""

    leaders: tuple[str, ...]
    """The highest first; of equal ones, the earlier. Several are a tie. Empty if undecided."""
    unranked: tuple[str, ...] = ()
    """Those whose open figures leave it undecided."""


def ranking_of(figures: Mapping[str, Figure]) -> Ranking:
    """Rank candidates, which are given by name.

    >>> ranking_of({"a": Figure(5, 4, 6), "b": Figure(6, 5.5, 7), "c": Figure(None, 0, 3)})
    Ranking(leaders=('b', 'a'), unranked=())
    >>> ranking_of({"a": Figure(5, 4, 6), "b": UNKNOWN})
    Ranking(leaders=(), unranked=('b',))
    """
    surely_reached = max((figure.low for figure in figures.values()), default=0.0)
    leaders = [name for name, figure in figures.items() if figure.high >= surely_reached]
    unranked = tuple(name for name in leaders if figures[name].is_open)
    leads_by_its_bound = len(leaders) == 1 and surely_reached > 0
    if unranked and not leads_by_its_bound:
        return Ranking((), unranked)
    return Ranking(tuple(sorted(leaders, key=lambda name: -figures[name].rank)))


def number_in(row: Row, column: str) -> float | None:
    """Return a column's value, or None if it is null, NaN or absent."""
    value = row.get(column)
    return None if value is None or math.isnan(value) else float(value)
