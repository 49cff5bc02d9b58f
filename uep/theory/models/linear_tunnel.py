"""The EXIT tunnel of the erasure channel, in which searches have closed forms."""

import numpy as np

from uep.theory.maths.arrays import Array, Floats, row_product
from uep.theory.models import programs
from uep.theory.models.base import Family
from uep.theory.models.tunnel import ChartTunnel


class LinearTunnel(ChartTunnel):
    """Both channels erase, so loads are proportional to the noise.

    `erasures` are the extrinsic channel's erasure probabilities; 0 stands for the limit.
    """

    def __init__(self, family: Family, erasures: Floats) -> None:
        super().__init__(family)
        d_c, d_v_max = family.d_c, family.d_v_max
        self.a_priori, self.allowed = erasures, -np.expm1(np.log1p(-erasures) / (d_c - 1))
        limit = np.full_like(erasures, d_c - 1)
        ratio = np.divide(erasures, self.allowed, out=limit, where=erasures > 0)
        self._parity = 2 / d_c * ratio
        self._info = (1 - 2 / d_c) * ratio * erasures ** np.arange(d_v_max - 1)[:, None]

    def parity_load(self, parity: Floats) -> Floats:
        return parity[:, None] * self._parity

    def info_load(self, degree: int, parity: Floats, info: Floats) -> Floats:
        return info[:, None] * self._info[degree - 2]

    def threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        load = row_product(shares, self._info)
        if parity is None:
            load += self._parity
            return np.minimum(1 / load.max(axis=1), 1.0)
        room = self._room(parity)
        with np.errstate(divide="ignore", invalid="ignore"):
            load /= room
            best = np.minimum(1 / load.max(axis=1), 1.0)
        return np.where(self._has_room(parity), best, np.nan)

    def most_noise(self, per_edge: Floats, parity: Floats | None, gap: float = 0.0) -> Floats:
        """One LP in the reciprocal of the noise."""
        shares = np.full((len(per_edge), self.d_v_max - 1), np.nan)
        if parity is None:
            rows = np.arange(len(per_edge))
            loads, room = self._info + self._parity, np.ones((len(rows), len(self._parity)))
        else:
            rows = np.flatnonzero(self._has_room(parity))
            loads, room = self._info, self._room(parity[rows])
        stack = np.broadcast_to(loads.T, (len(rows), *loads.T.shape))
        shares[rows], _ = programs.least_excess(
            self.d_v_min, stack, np.zeros_like(room), room, per_edge[rows]
        )
        return shares

    def _room(self, parity: Floats) -> Floats:
        room = self.parity_load(-parity)
        room += 1
        return room

    def _has_room(self, parity: Floats) -> Array:
        return parity * self._parity.max() < 1 - 1e-9
