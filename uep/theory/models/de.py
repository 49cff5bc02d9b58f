"""The real accumulator under the real decoder, by density evolution with two edge types."""

import numpy as np

from uep.theory.channels import Channel
from uep.theory.evolution.ensemble import Ensemble, accumulator_growth
from uep.theory.evolution.erasure import accumulator_reply
from uep.theory.evolution.quantiser import Quantiser
from uep.theory.evolution.threshold import true_threshold
from uep.theory.maths.arrays import Floats, floats
from uep.theory.maths.degrees import adjacent_degrees
from uep.theory.models import exit as exit_model
from uep.theory.models.base import Model
from uep.theory.models.tunnel import SmoothTunnel, tunnel_grid
from uep.theory.models.tunnel_model import TunnelModel


class AccumulatorTunnel(SmoothTunnel):
    """On the erasure channel the parity recursion has a closed form, which leaves one exact LP.

    The grid is over the erasure rate of the information nodes' messages. Its last point is the
    limit, where the constraint is the stability condition.
    """

    def __init__(self, channel: Channel, d_c: int, d_v_max: int, size: int) -> None:
        super().__init__(channel, d_c, d_v_max)
        self._erased = -np.expm1(-np.logaddexp(0, -tunnel_grid(size, end=9.0)) / (d_c - 2))

    def parity_load(self, parity: Floats) -> Floats:
        return np.zeros((len(parity), len(self._erased) + 1))

    def info_load(self, degree: int, parity: Floats, info: Floats) -> Floats:
        reply = accumulator_reply(self.d_c, parity[:, None], self._erased)
        limit = accumulator_growth(self.d_c, parity, info) * (degree == 2)
        return np.column_stack([info[:, None] * reply ** (degree - 1) / self._erased, limit])


class QuantisedModel(Model):
    """Any other channel. Designs start from the `exit` model's, since a bad start stalls."""

    search = "coarse"

    def __init__(self, channel: Channel, d_c: int, d_v_max: int) -> None:
        super().__init__(channel, d_c, d_v_max)
        self._start = exit_model.build(channel, d_c, d_v_max, 0.0)

    def highest_rate(self, parity: Floats | None, info: Floats) -> Floats:
        from uep.theory.models.trajectory import Trajectory

        shares = self._start.highest_rate(parity, info)
        shares[np.isnan(shares[:, 0])] = adjacent_degrees(floats(0.25), self.d_v_max)
        for row, fixed in enumerate(_each(parity, len(shares))):
            designer = Trajectory(self.channel, self.d_c, fixed)
            shares[row] = designer.highest_rate(shares[row], info[row])
        return shares

    def most_noise(self, per_edge: Floats, parity: Floats | None) -> Floats:
        from uep.theory.models.trajectory import Trajectory

        shares = self._start.most_noise(per_edge, parity)
        lost = np.isnan(shares[:, 0])
        shares[lost] = adjacent_degrees(per_edge[lost], self.d_v_max)
        guess = self._start.search_threshold(shares, None)
        guess = np.fmax(guess, self._start.search_threshold(shares, parity))
        for row, fixed in enumerate(_each(parity, len(shares))):
            designer = Trajectory(self.channel, self.d_c, fixed)
            shares[row] = designer.most_noise(shares[row], guess[row], per_edge[row])
        return shares

    def threshold(self, shares: Floats, parity: Floats | None) -> Floats:
        codes = zip(shares, _each(parity, len(shares)), strict=True)
        return floats([true_threshold(self._ensemble(s), self.channel, p) for s, p in codes])

    def decodes(self, shares: Floats, parity: float, info: float) -> bool:
        from uep.theory.evolution.quantised import Evolution

        return Evolution(self._ensemble(shares), self.channel, Quantiser()).decodes(parity, info)

    def _ensemble(self, shares: Floats) -> Ensemble:
        return Ensemble.accumulator(self.d_c, shares)


def _each(parity: Floats | None, count: int) -> list[float | None]:
    return [None] * count if parity is None else list(parity.tolist())


def build(channel: Channel, d_c: int, d_v_max: int, grid_step: float) -> Model:
    if not channel.only_erases:
        return QuantisedModel(channel, d_c, d_v_max)
    return TunnelModel.everywhere(
        lambda size: AccumulatorTunnel(channel, d_c, d_v_max, size), d_v_max
    )
