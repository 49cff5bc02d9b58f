"""Antipodal signals of unit amplitude in white Gaussian noise."""

import numpy as np
from numpy.typing import ArrayLike

from uep.theory.channels.base import Channel
from uep.theory.maths.arrays import Array, Floats, floats
from uep.theory.maths.entropy import gaussian_spectrum

_DEVIATIONS = np.linspace(-12, 8, 1201)
_PROBABILITIES = np.exp(-(_DEVIATIONS**2) / 2) / np.exp(-(_DEVIATIONS**2) / 2).sum()


def _mean_llr(noise: ArrayLike) -> Floats:
    return 2 / np.maximum(floats(noise), 1e-6) ** 2


class Awgn(Channel):
    name = "awgn"
    noise_name = "noise deviation sigma"
    max_noise = 10.0  # Es/N0 = -23 dB, capacity 0.007: searches need an end
    default_parity_noise = 0.32  # a raw error rate of about 0.001
    averaged_power = 2

    def spectrum(self, noise: ArrayLike) -> Floats:
        return gaussian_spectrum(_mean_llr(noise))

    def mixture(self, noise: float) -> tuple[Floats, Floats]:
        mean = _mean_llr(noise)
        return np.abs(mean + np.sqrt(2 * mean) * _DEVIATIONS), _PROBABILITIES

    def receive_zeros(self, noise: Floats, frames: int, rng: np.random.Generator) -> Array:
        mean = _mean_llr(noise).astype(np.float32)
        llr = rng.standard_normal((frames, len(noise)), dtype=np.float32)
        llr *= np.sqrt(2 * mean)
        llr += mean
        return llr

    def noise_at_ebn0(self, decibels: float, rate: float) -> float:
        return float(10 ** (-decibels / 20) / np.sqrt(2 * rate))
