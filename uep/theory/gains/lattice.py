"""The searches that give the paper's tables."""

import numpy as np

from uep.theory.gains.search import Codes, Search
from uep.theory.maths.arrays import Floats, chunks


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


def _round_down(values: Floats, step: float) -> Floats:
    return step * np.floor(values / step + 1e-6)
