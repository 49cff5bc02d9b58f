"""A model made of tunnels."""

from collections.abc import Callable

import numpy as np

from uep.theory.maths.arrays import Floats, floats
from uep.theory.models import programs
from uep.theory.models.base import ExitChart, Model
from uep.theory.models.tunnel import ChartTunnel, Tunnel


class TunnelModel(Model):
    """`exact` defines thresholds. `design` and `scout` stand in for it in LPs and searches."""

    def __init__(self, exact: Tunnel, design: Tunnel, scout: Tunnel) -> None:
        super().__init__(exact.family)
        self._exact, self._design, self._scout = exact, design, scout

    @classmethod
    def everywhere(cls, tunnel: Callable[[int], Tunnel], d_v_max: int) -> "TunnelModel":
        """A model whose constraint holds everywhere, given its tunnel for a grid size."""
        size = 192 if d_v_max <= 10 else 384
        coarse = tunnel(size)
        return cls(tunnel(5 * size), coarse, coarse)

    def highest_rate(self, parity: Floats | None, info: Floats) -> Floats:
        return self._exact.highest_rate(parity, info)

    def most_noise(self, per_edge: Floats, parity: Floats | None) -> Floats:
        shares = self._design.most_noise(per_edge, parity)
        if parity is not None:
            # All codes that decode at the end of the channel's range tie.
            end = np.full(len(shares), self.channel.max_noise)
            rows = np.flatnonzero(self._design.code_load(shares, parity, end).max(axis=1) <= 1)
            loads = self._exact.loads(parity[rows], end[rows]) * (1 + 2e-5)
            simplest = programs.simplest(self.family.d_v_min, loads, per_edge[rows])
            shares[rows] = np.where(np.isnan(simplest), shares[rows], simplest)
        return shares

    def threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        return self._exact.threshold(shares, parity)

    def search_threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        return self._scout.threshold(shares, parity)

    def growth(self, shares: Floats, parity: Floats, info: Floats) -> Floats:
        """A chart has a condition of its own: (d_c - 1)((2/d_c) B1 + f_2 B2) <= 1."""
        true, d_c = super().growth(shares, parity, info), self.d_c
        if not isinstance(self._exact, ChartTunnel):
            return true
        first, second = self.channel.bhattacharyya(np.stack([parity, info]))
        charted = (d_c - 1) / d_c * (2 * first + (d_c - 2) * shares[:, 0] * second)
        return np.maximum(true, charted * (shares[:, 0] > 0))

    def exit_chart(self, shares: Floats, parity: float, info: float) -> ExitChart | None:
        tunnel = self._exact
        if not isinstance(tunnel, ChartTunnel):
            return None
        load = tunnel.code_load(shares[None], floats([parity]), floats([info]))[0]
        return ExitChart(1 - tunnel.a_priori, 1 - load * tunnel.allowed, 1 - tunnel.allowed)
