"""The search for method 1's pair over all parity noises."""

import numpy as np

from uep.theory.gains.search import Codes, Search
from uep.theory.maths.arrays import Floats, Ints


class Continuous(Search):
    """A scan of the parity noise, then golden sections around its best value."""

    _SCAN = np.linspace(0, 1, 13) ** 1.5

    def _candidate(self, codes: Codes) -> tuple[Floats, Floats]:
        span = codes.uniform - codes.lowest_parity
        # A costly model's thresholds are too rough for fine steps to tell.
        sections, nudge = (24, 1e-6) if self.model.accuracy < 1e-6 else (10, 2e-3)

        def average(rows: Ints, place: Floats | float) -> Floats:
            parity = codes.lowest_parity[rows] + place * span[rows]
            info = self.model.search_threshold(codes.shares[rows], parity)
            return np.nan_to_num(self.model.channel.average(codes.rate[rows], parity, info))

        rows = np.arange(len(span))
        scan = np.stack([average(rows, place) for place in self._SCAN], axis=1)
        best = scan.argmax(axis=1)
        place = self._SCAN[best]
        # A peak at an end of the scan needs no refining if the average falls away from it.
        inward = np.where(best == 0, nudge, 1 - nudge)
        rows = rows[((place > 0) & (place < 1)) | (average(rows, inward) > scan.max(axis=1))]
        low = self._SCAN[np.maximum(best[rows] - 1, 0)]
        high = self._SCAN[np.minimum(best[rows] + 1, len(self._SCAN) - 1)]
        middle, peak = place[rows], scan[rows, best[rows]]
        for _ in range(sections if rows.size else 0):
            far = np.where(high - middle > middle - low, high, low)
            probe = middle + 0.381966 * (far - middle)
            value = average(rows, probe)
            loser = np.where(value > peak, middle, probe)
            middle, peak = np.where(value > peak, probe, middle), np.maximum(value, peak)
            low = np.where(loser < middle, loser, low)
            high = np.where(loser > middle, loser, high)
        place[rows] = middle
        parity = codes.lowest_parity + place * span
        return parity, np.where(place < 1, self.model.threshold(codes.shares, parity), parity)
