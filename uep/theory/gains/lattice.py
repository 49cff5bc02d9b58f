"""The searches that give the paper's tables, in steps that were inferred from those tables."""

import numpy as np

from uep.theory.gains.search import Codes, Search
from uep.theory.maths.arrays import Floats, chunks

_PAIR_STEP = 0.001
_UNIFORM_STEP = 0.0001
_SLACK = 1e-6
"""In steps: a value this close to a multiple of the step counts as that multiple."""
_PAIRS_AT_ONCE = 2000


class Lattice(Search):
    """Tries pairs in steps of 0.001, and rounds uniform thresholds down to 0.0001."""

    def uniform_threshold(self, shares: Floats) -> Floats:
        """Return the rounded threshold, or the exact one where rounding would leave nothing."""
        exact = self.model.search_threshold(shares, None)
        rounded = _round_down(exact, _UNIFORM_STEP)
        return np.where(rounded > 0, rounded, exact)

    def info_threshold(self, shares: Floats, uniform: Floats, parity: Floats) -> Floats:
        """Return the threshold, rounded down to whole steps from the uniform threshold."""
        threshold = self.model.search_threshold(shares, parity)
        return uniform + _round_down(threshold - uniform, _PAIR_STEP)

    def _best_unequal_pair(self, codes: Codes) -> tuple[Floats, Floats]:
        """Try each multiple of the step as the parity noise, up to the uniform threshold.

        The pairs of all codes are in one flat list, code by code, and `code` says whose each is.
        """
        first_step = np.ceil(codes.lowest_parity / _PAIR_STEP - _SLACK)
        last_step = np.floor(self.model.search_threshold(codes.shares, None) / _PAIR_STEP + _SLACK)
        pair_counts = np.maximum(last_step - first_step + 1, 1).astype(np.int64)
        first_pairs = np.cumsum(pair_counts) - pair_counts
        code = np.repeat(np.arange(len(pair_counts)), pair_counts)
        parity = _PAIR_STEP * (first_step[code] + np.arange(len(code)) - first_pairs[code])

        info = np.empty_like(parity)
        for part in chunks(len(code), _PAIRS_AT_ONCE):
            rows = code[part]
            info[part] = self.info_threshold(codes.shares[rows], codes.uniform[rows], parity[part])

        average = self.model.channel.average(codes.rate[code], parity, info)
        score = np.where(parity <= info + 1e-12, np.round(average, 12), 0.0)
        # Sorting by code, and then by falling score, puts each code's best pair first.
        best = np.lexsort((-score, code))[first_pairs]
        return parity[best], info[best]


def _round_down(values: Floats, step: float) -> Floats:
    return step * np.floor(values / step + _SLACK)
