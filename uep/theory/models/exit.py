"""The paper's LP with its constraint held on the whole interval, the limit I_A -> 1 included."""

from functools import cache

import numpy as np

from uep.theory.maths.arrays import Floats, row_product
from uep.theory.maths.entropy import WEIGHTS, gaussian_entropy, gaussian_spectrum
from uep.theory.maths.roots import last_below
from uep.theory.models.base import Family, Model
from uep.theory.models.linear_tunnel import LinearTunnel
from uep.theory.models.tunnel import ChartTunnel, SmoothTunnel, Tunnel, tunnel_grid
from uep.theory.models.tunnel_model import TunnelModel


class GaussianTunnel(SmoothTunnel, ChartTunnel):
    """The extrinsic channel is Gaussian, at `size` LLR means. A last point stands for the limit.

    Variable nodes are exact for that input. Check nodes follow from the duality of repetition and
    parity-check codes: I_E = 1 - J(sqrt(d_c - 1) J^-1(1 - I_A)).
    """

    def __init__(self, family: Family, size: int) -> None:
        super().__init__(family)
        d_c, (_, a_priori, dual) = family.d_c, _grid(size)
        allowed = _gaussian_information(dual / (d_c - 1))
        self.a_priori, self.allowed = np.append(a_priori, 0.0), np.append(allowed, 0.0)
        self._size, self._weights = size, cache(self._weights_of)

    def parity_load(self, parity: Floats) -> Floats:
        return self._load(2, 2 / self.d_c * self.channel.parity_side.spectrum(parity))

    def info_load(self, degree: int, parity: Floats, info: Floats) -> Floats:
        return self._load(degree, (1 - 2 / self.d_c) * self.channel.spectrum(info))

    def _load(self, degree: int, spectrum: Floats) -> Floats:
        return row_product(spectrum, self._weights(degree))

    def _weights_of(self, degree: int) -> Floats:
        """From a channel's spectrum to the load of a node at each grid point."""
        weights = np.zeros((len(WEIGHTS), self._size + 1))
        weights[:, :-1] = _entropy_weights(self._size, degree) / self.allowed[:-1]
        # In the limit only degree 2 counts, with the channel's Bhattacharyya parameter.
        weights[0, -1] = (self.d_c - 1) * (degree == 2)
        return weights


@cache
def _grid(size: int) -> tuple[Floats, Floats, Floats]:
    """The LLR means, their entropies, and the means that have those as their information."""
    means = 4 * np.logaddexp(0, tunnel_grid(size, 15.0))
    entropy = gaussian_entropy(means)
    dual = last_below(
        lambda rows, mean: _gaussian_information(mean) / entropy[rows] - 1, size, 200.0
    )
    return means, entropy, dual


@cache
def _entropy_weights(size: int, degree: int) -> Floats:
    return (gaussian_spectrum((degree - 1) * _grid(size)[0]) * WEIGHTS).T


def _gaussian_information(mean: Floats) -> Floats:
    """J, with its series near 0, where 1 - entropy would lose its digits."""
    series = (mean / 4 - mean**2 / 16 + mean**3 / 48) / np.log(2)
    return np.where(mean < 2e-3, series, 1 - gaussian_entropy(mean))


def build(family: Family, grid_step: float) -> Model:
    def tunnel(size: int) -> Tunnel:
        if family.channel.only_erases:
            erasures = 1 / (1 + np.exp(tunnel_grid(size, end=7.0)))
            return LinearTunnel(family, np.append(erasures, 0.0))
        return GaussianTunnel(family, size)

    return TunnelModel.everywhere(tunnel, family.d_v_max)
