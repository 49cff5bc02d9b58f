"""Quantised density evolution of one ensemble on one channel."""

import numpy as np

from uep.theory.channels import Channel
from uep.theory.evolution import kernels
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.quantiser import Quantiser
from uep.theory.maths.arrays import Floats, Watch, row_product

TOLERANCE = 2e-5
"""The relative width at which a bisection ends."""


class Evolution:
    """A `parity` noise of None means that parity bits see the same noise as information bits."""

    def __init__(self, ensemble: Ensemble, channel: Channel, quantiser: Quantiser) -> None:
        self._channel, self._quantiser = channel, quantiser
        self._graph = kernels.Graph(
            ensemble.parity,
            ensemble.info,
            ensemble.checks,
            ensemble.edge_weights,
            ensemble.coupling,
        )

    def decodes(self, parity: float | None, info: float, state: Floats | None = None) -> bool:
        """Whether errors vanish. A given `state` is the starting point, and is left at the last."""
        state = self.no_knowledge() if state is None else state
        channels, tables = self.channel_spectra(parity, info), self._quantiser.tables
        return kernels.converges(state, channels, self._graph, tables, TOLERANCE / 20)

    def threshold(
        self, parity: float | None, stable_to: float, watch: Watch | None = None
    ) -> float:
        """The highest noise up to `stable_to` that was seen to decode, by bisection.

        A run that fails ends at a fixed point, from which every run at less noise may start.
        """
        stuck = self.no_knowledge()
        low, high = 0.0, stable_to
        noise = high if high == self._channel.max_noise else high * (1 - TOLERANCE / 2)
        while high - low > TOLERANCE * high and high > 1e-12:
            state = stuck.copy()
            if self.decodes(parity, noise, state):
                low = noise
            else:
                high, stuck = noise, state
            noise = (low + high) / 2
            if watch:
                watch(np.log(max(1 - low / high, TOLERANCE)) / np.log(TOLERANCE))
        return low

    def replies_at(
        self, levels: Floats, states: Floats, parity: float | None, info: float, rounds: int
    ) -> Floats:
        """See `kernels.settle`."""
        channels, tables = self.channel_spectra(parity, info), self._quantiser.tables
        return kernels.settle(states, levels, channels, self._graph, tables, rounds)

    def no_knowledge(self) -> Floats:
        state = np.zeros((2, len(self._quantiser.tables.entropy)))
        state[:, 0] = 1
        return state

    def channel_spectra(self, parity: float | None, info: float) -> Floats:
        noises = (info if parity is None else parity, info)
        densities = np.stack([self._quantiser.density(self._channel, noise) for noise in noises])
        return row_product(densities[:, :-1], self._quantiser.tables.forward)
