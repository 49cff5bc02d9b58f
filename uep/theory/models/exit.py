"""The paper's LP with its constraint held on the whole interval, the limit I_A -> 1 included."""

import numpy as np

from uep.theory.channels import Channel
from uep.theory.maths.arrays import Floats, row_product
from uep.theory.maths.entropy import WEIGHTS, gaussian_entropy, gaussian_spectrum
from uep.theory.maths.roots import last_below
from uep.theory.models.base import Model
from uep.theory.models.linear_tunnel import LinearTunnel
from uep.theory.models.tunnel import ChartTunnel, SmoothTunnel, Tunnel, tunnel_grid
from uep.theory.models.tunnel_model import TunnelModel


class GaussianTunnel(SmoothTunnel, ChartTunnel):
    """The extrinsic channel is Gaussian, with LLR `means`. A last grid point stands for the limit.

    Variable nodes are exact for that input. Check nodes follow from the duality of repetition and
    parity-check codes: I_E = 1 - J(sqrt(d_c - 1) J^-1(1 - I_A)).
    """

    def __init__(self, channel: Channel, d_c: int, d_v_max: int, means: Floats) -> None:
        super().__init__(channel, d_c, d_v_max)
        a_priori = gaussian_entropy(means)
        dual = last_below(
            lambda rows, mean: _gaussian_information(mean) / a_priori[rows] - 1, len(means), 200.0
        )
        allowed = _gaussian_information(dual / (d_c - 1))
        self.a_priori, self.allowed = np.append(a_priori, 0.0), np.append(allowed, 0.0)
        self._weights = np.zeros((d_v_max - 1, len(WEIGHTS), len(means) + 1))
        for others, weights in enumerate(self._weights, start=1):
            weights[:, :-1] = (gaussian_spectrum(others * means) * WEIGHTS).T / allowed
        # In the limit only degree 2 counts, with the channel's Bhattacharyya parameter.
        self._weights[0, 0, -1] = d_c - 1

    def parity_load(self, parity: Floats) -> Floats:
        return row_product(2 / self.d_c * self.channel.spectrum(parity), self._weights[0])

    def info_load(self, degree: int, parity: Floats, info: Floats) -> Floats:
        spectrum = (1 - 2 / self.d_c) * self.channel.spectrum(info)
        return row_product(spectrum, self._weights[degree - 2])


def _gaussian_information(mean: Floats) -> Floats:
    """J, with its series near 0, where 1 - entropy would lose its digits."""
    series = (mean / 4 - mean**2 / 16 + mean**3 / 48) / np.log(2)
    return np.where(mean < 2e-3, series, 1 - gaussian_entropy(mean))


def build(channel: Channel, d_c: int, d_v_max: int, grid_step: float) -> Model:
    def tunnel(size: int) -> Tunnel:
        if channel.only_erases:
            erasures = 1 / (1 + np.exp(tunnel_grid(size, end=7.0)))
            return LinearTunnel(channel, d_c, d_v_max, np.append(erasures, 0.0))
        return GaussianTunnel(channel, d_c, d_v_max, 4 * np.logaddexp(0, tunnel_grid(size, 15.0)))

    return TunnelModel.everywhere(tunnel, d_v_max)
