"""The best check degree for a rate or a noise.

The merit of the best code has one peak over d_c. Each point climbs to its own, and all points that
ask for the same d_c in a round are designed together.
"""

from collections.abc import Callable, Generator
from contextlib import suppress
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from uep.theory.maths.arrays import Floats, Ints

Designer: TypeAlias = Callable[[int, Ints], tuple[Floats, Floats]]
"""From a d_c and the numbers of some points to their shares and merits; NaN without a code."""
Climb: TypeAlias = Generator[int, float, None]
"""Yields a d_c, and is sent its merit."""

_FLAT = 3e-4
"""A peak that can rise by no more than this part is found."""


@dataclass(frozen=True)
class Chosen:
    d_c: Ints
    """0 without a code."""
    shares: Floats
    merit: Floats


def choose(climbs: list[Climb], design: Designer, width: int) -> Chosen:
    """The best of the codes that each climb asks for. The lowest d_c wins a tie."""
    count = len(climbs)
    best = Chosen(
        np.zeros(count, np.int64), np.full((count, width), np.nan), np.full(count, -np.inf)
    )
    wanted = np.array([next(climb, 0) for climb in climbs], dtype=np.int64)
    while wanted.any():
        d_c = int(wanted[wanted > 0].min())
        rows = np.flatnonzero(wanted == d_c)
        shares, merit = design(d_c, rows)
        wins = (merit > best.merit[rows]) | ((merit == best.merit[rows]) & (d_c < best.d_c[rows]))
        best.d_c[rows[wins]], best.shares[rows[wins]] = d_c, shares[wins]
        best.merit[rows[wins]], wanted[rows] = merit[wins], 0
        for row, value in zip(rows.tolist(), np.nan_to_num(merit).tolist(), strict=True):
            with suppress(StopIteration):
                wanted[row] = climbs[row].send(value)
    return best


def sweep(low: int, high: int) -> Climb:
    for d_c in range(low, high + 1):  # noqa: UP028, for a range cannot be sent a merit
        yield d_c


def climb(low: int, high: int, start: int) -> Climb:
    """Step from `start`, by a little and then ever further, until the peak is bracketed.

    Then try where the lines through the neighbours on both sides leave the most room above the
    best so far. No code, a merit of 0, means that d_c is too high.
    """
    seen: dict[int, float] = {}
    d_c: int | None = min(max(start, low), high)
    step = max(1, round(0.03 * start))
    while d_c is not None and low <= high:
        seen[d_c] = yield d_c
        tried = sorted(seen)
        peak = max(tried, key=lambda degree: (seen[degree], -degree))
        if peak == tried[-1] < high and seen[peak]:
            d_c = min(peak + max(step, peak - start), high)
        elif peak == tried[0] > low:
            d_c = max(peak - max(step, start - peak), low)
        else:
            d_c = _most_promising(seen, peak)


def _most_promising(seen: dict[int, float], peak: int) -> int | None:
    """The untried d_c beside the peak at which a concave merit could be highest, if worth a try."""
    tried = sorted(seen)
    place, found, bar = tried.index(peak), None, seen[peak] * (1 + _FLAT)

    def line(first: int, degrees: Ints) -> Floats:
        """Through two tried neighbours; no bound where there are not two with a code."""
        ends = tried[max(first, 0) : first + 2]
        if len(ends) < 2 or not all(seen[end] for end in ends):
            return np.full(len(degrees), np.inf)
        a, b = ends
        return seen[a] + (degrees - a) * (seen[b] - seen[a]) / (b - a)

    for gap in range(max(place - 1, 0), min(place + 1, len(tried) - 1)):
        degrees = np.arange(tried[gap] + 1, tried[gap + 1])
        bound = np.minimum(line(gap - 1, degrees), line(gap + 1, degrees))
        ties_lower = gap < place and seen[peak] == seen[tried[min(place + 1, len(tried) - 1)]]
        if len(degrees) and (bound.max() > bar or ties_lower):
            # Stay off the ends of the gap, so that it shrinks whatever the outcome.
            margin = len(degrees) // 3
            found = int(degrees[np.clip(bound.argmax(), margin, len(degrees) - 1 - margin)])
            bar = bound.max()
    return found if seen[peak] else None
