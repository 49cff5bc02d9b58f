"""The published tables: the paper's LP on a coarse grid, with inferred settings."""

import numpy as np

from uep.theory.channels import Channel
from uep.theory.maths import theorems
from uep.theory.maths.arrays import Floats, floats
from uep.theory.maths.entropy import binary_entropy
from uep.theory.models.base import Model
from uep.theory.models.linear_tunnel import LinearTunnel
from uep.theory.models.tunnel import ChartTunnel
from uep.theory.models.tunnel_model import TunnelModel

_LOWEST_SEARCHED_ERASURE = 0.1


class CrossoverTunnel(ChartTunnel):
    """Theorems 1 and 2: both the channel and the extrinsic channel are BSCs."""

    def __init__(self, channel: Channel, d_c: int, d_v_max: int, crossovers: Floats) -> None:
        super().__init__(channel, d_c, d_v_max)
        self._crossovers = crossovers
        self.a_priori = binary_entropy(crossovers)
        self.allowed = theorems.inverse_check_entropy(d_c, crossovers)

    def parity_load(self, parity: Floats) -> Floats:
        return 2 / self.d_c * self._load(2, parity)

    def info_load(self, degree: int, parity: Floats, info: Floats) -> Floats:
        return (1 - 2 / self.d_c) * self._load(degree, info)

    def _load(self, degree: int, noise: Floats) -> Floats:
        return theorems.variable_entropy(degree, noise[:, None], self._crossovers) / self.allowed


def build(channel: Channel, d_c: int, d_v_max: int, grid_step: float) -> Model:
    grid = floats(grid_step * np.arange(1, np.ceil(channel.max_noise / grid_step - 1e-9)))
    if not channel.only_erases:
        crossover = CrossoverTunnel(channel, d_c, d_v_max, grid)
        return TunnelModel("lattice", crossover, crossover, crossover)
    erasure = LinearTunnel(channel, d_c, d_v_max, grid)
    searched = grid[grid >= _LOWEST_SEARCHED_ERASURE - 1e-12]
    return TunnelModel("lattice", erasure, erasure, LinearTunnel(channel, d_c, d_v_max, searched))
