"""The real accumulator under the real decoder, by density evolution with two edge types."""

import numpy as np

from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.erasure import accumulator_reply
from uep.theory.evolution.stability import accumulator_growth
from uep.theory.maths.arrays import Array, Floats, floats
from uep.theory.maths.degrees import adjacent_degrees
from uep.theory.models import programs
from uep.theory.models.base import Family, Model
from uep.theory.models.exit import GaussianTunnel
from uep.theory.models.tunnel import SmoothTunnel, tunnel_grid
from uep.theory.models.tunnel_model import TunnelModel


class AccumulatorTunnel(SmoothTunnel):
    """On the erasure channel the parity recursion has a closed form, which leaves one exact LP.

    The grid is over the erasure rate of the information nodes' messages. Its last point is the
    limit, where the constraint is the stability condition.
    """

    def __init__(self, family: Family, size: int) -> None:
        super().__init__(family)
        self._erased = -np.expm1(-np.logaddexp(0, -tunnel_grid(size, end=9.0)) / (self.d_c - 2))

    def parity_load(self, parity: Floats) -> Floats:
        return np.zeros((len(parity), len(self._erased) + 1))

    def info_load(self, degree: int, parity: Floats, info: Floats) -> Floats:
        reply = accumulator_reply(self.d_c, parity[:, None], self._erased)
        limit = accumulator_growth(self.d_c, parity, info) * (degree == 2)
        return np.column_stack([info[:, None] * reply ** (degree - 1) / self._erased, limit])


class QuantisedModel(Model):
    """Any other channel. Designs start from a rough `exit` design, since a bad start stalls.

    Its methods import what they need, because the erasure channel can do without numba.
    """

    accuracy = 2e-5

    def __init__(self, family: Family) -> None:
        super().__init__(family)
        self._start = GaussianTunnel(family, 48)

    def highest_rate(self, parity: Floats | None, info: Floats) -> Floats:
        from uep.theory.models.trajectory import Trajectory

        lowest = self.family.d_v_min
        shares = programs.highest_rate(lowest, self._start.loads(parity, info))
        usual = floats(1 / max(4, lowest))
        shares[np.isnan(shares[:, 0])] = adjacent_degrees(usual, self.family.d_v_max)
        for row, fixed in enumerate(_each(parity, len(shares))):
            shares[row] = Trajectory(self.family, fixed).highest_rate(shares[row], info[row])
        return shares

    def most_noise(self, per_edge: Floats, parity: Floats | None) -> Floats:
        from uep.theory.models.trajectory import Trajectory

        shares = self._start.most_noise(per_edge, parity, gap=0.05)
        lost = np.isnan(shares[:, 0])
        shares[lost] = adjacent_degrees(per_edge[lost], self.family.d_v_max)
        guess = self.threshold(shares, parity)
        for row, fixed in enumerate(_each(parity, len(shares))):
            if guess[row] > 0:
                designer = Trajectory(self.family, fixed)
                shares[row] = designer.most_noise(shares[row], guess[row], per_edge[row])
        return shares

    def threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        from uep.theory.evolution.sum_product import SumProduct

        ensembles = (Ensemble.accumulator(self.d_c, code) for code in shares)
        codes = zip(ensembles, _each(parity, len(shares)), strict=True)
        return floats([SumProduct(code, self.channel, fixed).threshold() for code, fixed in codes])

    def within_capacity(self, shares: Floats, parity: Floats, unequal: bool) -> Array:
        return np.ones(len(shares), dtype=bool)


def _each(parity: Floats | None, count: int) -> list[float | None]:
    return [None] * count if parity is None else list(parity.tolist())


def build(family: Family, grid_step: float) -> Model:
    if not family.channel.only_erases:
        return QuantisedModel(family)
    return TunnelModel.everywhere(lambda size: AccumulatorTunnel(family, size), family.d_v_max)
