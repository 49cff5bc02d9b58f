"""The searches behind the gains: method 1's best pair and method 2's uniform threshold.

A pair has parity noise between the given one and the information noise. The uniform pair is always
a candidate, so method 1's gain is never negative.
"""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from uep.theory.maths.arrays import Floats, Ints, chunks, floats
from uep.theory.models import Model


@dataclass(frozen=True)
class Codes:
    """Codes designed for uniform noise, with their thresholds and the given parity noise."""

    shares: Floats
    rate: Floats
    uniform: Floats
    lowest_parity: Floats


class Search(ABC):
    def __init__(self, model: Model) -> None:
        self.model = model

    def best_pair(self, codes: Codes) -> tuple[Floats, Floats]:
        """The parity and information noise with the highest average that each code decodes."""
        parity, info = self._candidate(codes)
        average = self.model.channel.average(codes.rate, parity, info)
        better = (average > codes.uniform * (1 + 1e-9)) & (parity <= info)
        return np.where(better, parity, codes.uniform), np.where(better, info, codes.uniform)

    def uniform_threshold(self, shares: Floats) -> Floats:
        return self.model.threshold(shares, None)

    @abstractmethod
    def _candidate(self, codes: Codes) -> tuple[Floats, Floats]:
        """The best unequal pair found."""


class Continuous(Search):
    """A scan of the parity noise, then golden sections around its best value."""

    _SCAN = np.linspace(0, 1, 13) ** 1.5
    _SECTIONS = 24
    _NUDGE = 1e-6

    def _candidate(self, codes: Codes) -> tuple[Floats, Floats]:
        span = codes.uniform - codes.lowest_parity

        def average(rows: Ints, place: Floats | float) -> Floats:
            parity = codes.lowest_parity[rows] + place * span[rows]
            info = self.model.search_threshold(codes.shares[rows], parity)
            return np.nan_to_num(self.model.channel.average(codes.rate[rows], parity, info))

        rows = np.arange(len(span))
        scan = np.stack([average(rows, place) for place in self._SCAN], axis=1)
        best = scan.argmax(axis=1)
        place = self._SCAN[best]
        # A peak at an end of the scan needs no refining if the average falls away from it.
        inward = np.where(best == 0, self._NUDGE, 1 - self._NUDGE)
        rows = rows[((place > 0) & (place < 1)) | (average(rows, inward) > scan.max(axis=1))]
        low = self._SCAN[np.maximum(best[rows] - 1, 0)]
        high = self._SCAN[np.minimum(best[rows] + 1, len(self._SCAN) - 1)]
        middle, peak = place[rows], scan[rows, best[rows]]
        for _ in range(self._SECTIONS if rows.size else 0):
            far = np.where(high - middle > middle - low, high, low)
            probe = middle + 0.381966 * (far - middle)
            value = average(rows, probe)
            loser = np.where(value > peak, middle, probe)
            middle, peak = np.where(value > peak, probe, middle), np.maximum(value, peak)
            low, high = np.where(loser < middle, loser, low), np.where(loser > middle, loser, high)
        place[rows] = middle
        parity = codes.lowest_parity + place * span
        return parity, np.where(place < 1, self.model.threshold(codes.shares, parity), parity)


class Lattice(Search):
    """The paper's searches: pairs in steps of 0.001, uniform thresholds rounded down to 0.0001."""

    _PAIR_STEP = 0.001
    _UNIFORM_STEP = 0.0001

    def uniform_threshold(self, shares: Floats) -> Floats:
        exact = self.model.search_threshold(shares, None)
        rounded = _round_down(exact, self._UNIFORM_STEP)
        return np.where(rounded > 0, rounded, exact)

    def _candidate(self, codes: Codes) -> tuple[Floats, Floats]:
        step = self._PAIR_STEP
        first = np.ceil(codes.lowest_parity / step - 1e-6)
        last = np.floor(self.model.search_threshold(codes.shares, None) / step + 1e-6)
        counts = np.maximum(last - first + 1, 1).astype(np.int64)
        starts = np.cumsum(counts) - counts
        code = np.repeat(np.arange(len(counts)), counts)
        parity = step * (first[code] + np.arange(len(code)) - starts[code])
        info = np.empty_like(parity)
        for part in chunks(len(code), 2000):
            info[part] = self.model.search_threshold(codes.shares[code[part]], parity[part])
        info = codes.uniform[code] + _round_down(info - codes.uniform[code], step)
        average = self.model.channel.average(codes.rate[code], parity, info)
        score = np.where(parity <= info + 1e-12, np.round(average, 12), 0.0)
        best = np.lexsort((-score, code))[starts]
        return parity[best], info[best]


class Coarse(Search):
    """Sixteen even steps of the parity noise, for a model whose thresholds are costly.

    One run of the decoder tells whether a step can beat the best so far; only then is it measured.
    """

    _STEPS = 16

    def _candidate(self, codes: Codes) -> tuple[Floats, Floats]:
        pairs = [self._scan(codes, row) for row in range(len(codes.rate))]
        parity, info = floats(pairs).reshape(-1, 2).T
        return parity, info

    def _scan(self, codes: Codes, row: int) -> tuple[float, float]:
        channel, shares, rate = self.model.channel, codes.shares[row], codes.rate[row]
        best = codes.uniform[row], codes.uniform[row]
        for parity in np.linspace(codes.lowest_parity[row], best[0], self._STEPS, endpoint=False):
            # A lead within the accuracy of the thresholds is none.
            to_beat = channel.average(rate, *best) * (1 + 1e-4)
            needed = float(channel.info_noise_for(rate, parity, to_beat))
            if needed <= channel.max_noise and self.model.decodes(shares, parity, needed):
                best = parity, self.model.threshold(shares[None], floats([parity]))[0]
        return best


def _round_down(values: Floats, step: float) -> Floats:
    return step * np.floor(values / step + 1e-6)


SEARCHES: dict[str, type[Search]] = {"continuous": Continuous, "lattice": Lattice, "coarse": Coarse}
