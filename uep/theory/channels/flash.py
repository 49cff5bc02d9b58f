"""A Flash cell: ±1 plus Gaussian noise, read at a few levels.

The noise is the raw bit error rate, Q(1 / sigma). Here a cell's value is in units of sigma, so it
has the mean 1 / sigma, its *amplitude*.
"""

from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from uep.theory.channels.base import Channel
from uep.theory.maths.arrays import Floats, floats
from uep.theory.maths.entropy import FREQUENCIES

MOST_READS, DEFAULT_READS = 15, 3
_AMPLITUDES = np.linspace(0.02, 9, 450)


class Flash(Channel):
    """Its read levels are symmetric about 0, and placed for the most mutual information."""

    name = "flash"
    noise_name = "raw bit error rate"
    max_noise = 0.5

    def __init__(self, reads: int) -> None:
        self.reads: int = reads

    def spectrum(self, noise: ArrayLike, frequencies: Floats = FREQUENCIES) -> Floats:
        half = self.reads // 2 + 1
        chances = self._chances(_amplitude(noise))
        wrong, right = chances[..., :half, None], chances[..., : -half - 1 : -1, None]
        terms = 2 * np.sqrt(wrong) * np.sqrt(right) * np.cos(np.log(right / wrong) * frequencies)
        terms[..., -1, :] /= 2 - self.reads % 2  # the erasure is its own mirror image
        return terms.sum(axis=-2)

    def capacity(self, noise: ArrayLike) -> Floats:
        chances = self._chances(_amplitude(noise))
        return 1 - (chances * np.log2(1 + chances[..., ::-1] / chances)).sum(axis=-1)

    def mixture(self, noise: float) -> tuple[Floats, Floats]:
        llrs, chances = self.outcomes(noise)
        magnitudes, place = np.unique(np.abs(llrs), return_inverse=True)
        return magnitudes, floats(np.bincount(place, chances))

    def outcomes(self, noise: float, assumed: float | None = None) -> tuple[Floats, Floats]:
        true, believed = _amplitude(noise), _amplitude(assumed or noise)
        levels = _levels(self.reads, believed) * (true / believed if assumed else 1)
        return _llrs(self._chances(believed)), _between(levels, true)

    def noises_with_llr(self, llrs: Floats) -> Floats:
        from scipy.special import ndtr

        above = _llrs(self._chances(_AMPLITUDES))[..., None] > llrs
        place, outcome, wanted = np.nonzero(above[1:] != above[:-1])
        low, high, rows = _AMPLITUDES[place], _AMPLITUDES[place + 1], np.arange(len(place))
        for _ in range(40):
            middle = (low + high) / 2
            own = _llrs(self._chances(middle))[rows, outcome] > llrs[wanted]
            same = own == above[place, outcome, wanted]
            low, high = np.where(same, middle, low), np.where(same, high, middle)
        return np.sort(ndtr(-low))

    def read_levels(self, noise: float) -> list[float]:
        amplitude = _amplitude(noise)
        return list((np.round(_levels(self.reads, amplitude) / amplitude, 6) + 0.0).tolist())

    def _chances(self, amplitude: Floats) -> Floats:
        return _between(_levels(self.reads, amplitude), amplitude)


def _amplitude(noise: ArrayLike) -> Floats:
    from scipy.special import ndtri  # slow to import, and other channels need none

    return np.maximum(-ndtri(np.maximum(noise, 1e-200)), 1e-12)


def _between(levels: Floats, amplitude: Floats) -> Floats:
    """The chance of each outcome for a zero, along the last axis. The rare ones come first."""
    from scipy.special import ndtr

    below = ndtr(levels - amplitude[..., None])
    chances = np.concatenate([below, np.ones_like(below[..., :1])], axis=-1)
    chances[..., 1:] -= below
    return np.maximum(chances, 1e-300)


def _llrs(chances: Floats) -> Floats:
    logarithms = np.log(chances)
    return logarithms - logarithms[..., ::-1]


def _levels(reads: int, amplitude: Floats) -> Floats:
    """They fall as 1 / amplitude, and so are tabled times a factor that makes up for that."""
    table, last = _table(reads), len(_AMPLITUDES) - 1
    place = np.interp(amplitude, _AMPLITUDES, np.arange(last + 1.0))
    index = np.minimum(place.astype(np.int64), last - 1)
    scaled = table[index] + (place - index)[..., None] * (table[index + 1] - table[index])
    return scaled / np.hypot(1, amplitude)[..., None]


@cache
def _table(reads: int) -> Floats:
    """Lloyd's iteration: a level belongs where both outcomes beside it lose as much information."""
    from scipy.interpolate import CubicSpline

    amplitudes = np.linspace(_AMPLITUDES[0], _AMPLITUDES[-1], 46)
    factor = np.hypot(1, amplitudes)[:, None]
    levels = np.linspace(-2, 2, reads + 2)[1:-1] / factor
    for _ in range(5000):
        llrs = _llrs(_between(levels, amplitudes))
        odds = np.diff(np.logaddexp(0, llrs)) / -np.diff(np.logaddexp(0, -llrs))
        previous, levels = levels, np.log(odds) / (2 * amplitudes[:, None])
        if np.abs(levels - previous).max() < 1e-7:
            break
    return CubicSpline(amplitudes, (levels - levels[:, ::-1]) / 2 * factor)(_AMPLITUDES)
