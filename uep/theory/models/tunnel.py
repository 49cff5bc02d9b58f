"""Convergence conditions that are linear in the degree distribution."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import partial

import numpy as np

from uep.theory.maths.arrays import Floats, Ints, floats
from uep.theory.maths.degrees import adjacent_degrees
from uep.theory.maths.roots import last_below
from uep.theory.models import programs
from uep.theory.models.base import Family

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

    def __init__(self, family: Family) -> None:
        self.family, self.channel, self.d_c = family, family.channel, family.d_c
        self.d_v_min, self.d_v_max = family.d_v_min, family.d_v_max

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

    def peak(self, load: Floats) -> Floats:
        """The highest load of each code."""
        return load.max(axis=1)

    def threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        """The highest information noise at which each code decodes; NaN if there is none."""
        return self._threshold(shares, parity, self.peak)

    def _threshold(
        self, shares: Floats, parity: Floats | None, peak: Callable[[Floats], Floats]
    ) -> Floats:
        base = None if parity is None else self.parity_load(parity)

        def excess(rows: Ints, noise: Floats) -> Floats:
            if base is None or parity is None:
                return peak(self.code_load(shares[rows], None, noise)) - 1
            return peak(self._add_info(base[rows], shares[rows], parity[rows], noise)) - 1

        return last_below(excess, len(shares), self.channel.max_noise)

    def highest_rate(self, parity: Floats | None, info: Floats) -> Floats:
        """The paper's LP, tightened by as much as its code overshoots between grid points."""
        loads, limits = self.loads(parity, info), np.ones(len(info))
        shares, rows = programs.highest_rate(self.d_v_min, loads), np.arange(len(info))
        for _ in range(_MAX_ROUNDS):
            peak = self.peak((loads[rows] @ shares[rows, :, None])[..., 0])
            rows, peak = rows[peak > 1 + 1e-10], peak[peak > 1 + 1e-10]
            if not rows.size:
                break
            limits[rows] /= peak
            shares[rows] = programs.highest_rate(self.d_v_min, loads[rows], limits[rows, None])
        return shares

    def most_noise(self, per_edge: Floats, parity: Floats | None, gap: float = 1e-7) -> Floats:
        """The shares of a given rate with the highest threshold.

        Each round linearises the loads in the noise at the current code's threshold, and an LP
        finds the code that can go furthest from there. This is Dinkelbach's method for the least of
        several ratios: thresholds only rise, superlinearly, to the global optimum. It ends once a
        round gains less than `gap`.
        """
        shares, on_grid = adjacent_degrees(per_edge, self.d_v_max), partial(np.max, axis=1)
        noise = self._threshold(shares, parity, on_grid)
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
            shares[rows], t = programs.least_excess(
                self.d_v_min, loads, 1 - slope, slope, per_edge[rows]
            )
            rows = rows[t < 1 - gap]
            noise[rows] = self._threshold(shares[rows], _pick(parity, rows), on_grid)
        return shares


class SmoothTunnel(Tunnel):
    """A tunnel over the whole interval: `tunnel_grid`, and last the limit of perfect knowledge."""

    def peak(self, load: Floats) -> Floats:
        """A parabola through each local maximum finds what lies between the grid points."""
        left, middle, right = load[:, :-3], load[:, 1:-2], load[:, 2:-1]
        summits = np.nonzero((middle > left) & (middle >= right))
        rise, fall = middle[summits] - left[summits], middle[summits] - right[summits]
        highest = load.max(axis=1)
        np.maximum.at(highest, summits[0], middle[summits] + (rise - fall) ** 2 / (rise + fall) / 8)
        return highest


class ChartTunnel(Tunnel):
    """A tunnel whose check curve does not depend on the noise, as in the paper's EXIT charts."""

    a_priori: Floats
    """At each grid point, the entropy that the check nodes send: 1 - I_A."""
    allowed: Floats
    """The input entropy at which they do."""


def _pick(parity: Floats | None, rows: Ints) -> Floats | None:
    return None if parity is None else parity[rows]
