"""Convergence conditions that are linear in the degree distribution."""

from abc import ABC, abstractmethod

import numpy as np

from uep.channels import Channel
from uep.design import programs
from uep.maths.arrays import Array, Floats, Ints, floats, row_product
from uep.maths.degrees import adjacent_degrees
from uep.maths.roots import last_below

_MAX_ROUNDS = 60


def tunnel_grid(size: int, end: float) -> Floats:
    """Log-odds of the a-priori information, up to `end`, densest where tunnels are narrowest."""
    centre, spread = -0.5, 2.0
    first, last = np.arcsinh((floats([-12.0, end]) - centre) / spread)
    return centre + spread * np.sinh(np.linspace(first, last, size))


class Tunnel(ABC):
    """The gap between the two EXIT curves, at the points of a grid.

    The *load* at a point is the entropy that the variable nodes send over the most that the check
    nodes can take. A code decodes if no load passes 1. Arrays have one row per code. Where a
    method's `parity` is None, parity bits see the same noise as information bits.
    """

    def __init__(self, channel: Channel, d_c: int, d_v_max: int) -> None:
        self.channel, self.d_c, self.d_v_max = channel, d_c, d_v_max

    @abstractmethod
    def parity_load(self, parity: Floats) -> Floats:
        """The load of the parity nodes at each grid point."""

    @abstractmethod
    def info_load(self, degree: int, parity: Floats, info: Floats) -> Floats:
        """The load of the information nodes at each grid point, if all had this degree."""

    def loads(self, parity: Floats | None, info: Floats) -> Floats:
        """The coefficients of the design LPs."""
        parity = info if parity is None else parity
        columns = [self.info_load(degree, parity, info) for degree in range(2, self.d_v_max + 1)]
        return np.stack(columns, axis=-1) + self.parity_load(parity)[..., None]

    def code_load(self, shares: Floats, parity: Floats | None, info: Floats) -> Floats:
        parity = info if parity is None else parity
        return self._add_info(self.parity_load(parity), shares, parity, info)

    def _add_info(self, total: Floats, shares: Floats, parity: Floats, info: Floats) -> Floats:
        for column in np.flatnonzero(shares.any(axis=0)).tolist():
            total = total + shares[:, column, None] * self.info_load(column + 2, parity, info)
        return total

    def threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        """The highest information noise at which each code decodes; NaN if there is none."""
        base = None if parity is None else self.parity_load(parity)

        def excess(rows: Ints, noise: Floats) -> Floats:
            if base is None or parity is None:
                return self.code_load(shares[rows], None, noise).max(axis=1) - 1
            return self._add_info(base[rows], shares[rows], parity[rows], noise).max(axis=1) - 1

        return last_below(excess, len(shares), self.channel.max_noise)

    def most_noise(self, per_edge: Floats, parity: Floats | None) -> Floats:
        """The shares of a given rate with the highest threshold.

        Each round linearises the loads in the noise at the current code's threshold, and an LP finds
        the code that can go furthest from there. This is Dinkelbach's method for the least of
        several ratios: thresholds only rise, superlinearly, to the global optimum.
        """
        shares = adjacent_degrees(per_edge, self.d_v_max)
        noise = self.threshold(shares, parity)
        shares[np.isnan(noise)] = np.nan
        rows = np.flatnonzero(noise > 0)
        for _ in range(_MAX_ROUNDS):
            rows = rows[noise[rows] < self.channel.max_noise]
            if not rows.size:
                break
            at, fixed = noise[rows], _pick(parity, rows)
            loads = self.loads(fixed, at)
            lower = self.code_load(shares[rows], fixed, at * (1 - 1e-4))
            slope = np.maximum(((loads @ shares[rows, :, None])[..., 0] - lower) / 1e-4, 1e-4)
            # The noise can grow by the factor 2 - t.
            shares[rows], t = programs.least_excess(loads, 1 - slope, slope, per_edge[rows])
            rows = rows[t < 1 - 1e-7]
            noise[rows] = self.threshold(shares[rows], _pick(parity, rows))
        return shares


class ChartTunnel(Tunnel):
    """A tunnel whose check curve does not depend on the noise, as in the paper's EXIT charts."""

    a_priori: Floats
    """At each grid point, the entropy that the check nodes send: 1 - I_A."""
    allowed: Floats
    """The input entropy at which they do."""


class LinearTunnel(ChartTunnel):
    """Both channels erase, so loads are proportional to the noise and searches have closed forms.

    `erasures` are the extrinsic channel's erasure probabilities; 0 stands for the limit.
    """

    def __init__(self, channel: Channel, d_c: int, d_v_max: int, erasures: Floats) -> None:
        super().__init__(channel, d_c, d_v_max)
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

    def most_noise(self, per_edge: Floats, parity: Floats | None) -> Floats:
        """One LP in the reciprocal of the noise."""
        shares = np.full((len(per_edge), self.d_v_max - 1), np.nan)
        if parity is None:
            rows = np.arange(len(per_edge))
            loads, room = self._info + self._parity, np.ones((len(rows), len(self._parity)))
        else:
            rows = np.flatnonzero(self._has_room(parity))
            loads, room = self._info, self._room(parity[rows])
        stack = np.broadcast_to(loads.T, (len(rows), *loads.T.shape))
        shares[rows], _ = programs.least_excess(stack, np.zeros_like(room), room, per_edge[rows])
        return shares

    def _room(self, parity: Floats) -> Floats:
        room = self.parity_load(-parity)
        room += 1
        return room

    def _has_room(self, parity: Floats) -> Array:
        return parity * self._parity.max() < 1 - 1e-9


def _pick(parity: Floats | None, rows: Ints) -> Floats | None:
    return None if parity is None else parity[rows]
