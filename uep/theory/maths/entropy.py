"""Entropies in bits of a binary symbol seen through symmetric channels.

The *spectrum* of a channel with log-likelihood ratio L is E[exp(-L/2) cos(wL)]. Spectra of
independent observations multiply, the value at w = 0 is the Bhattacharyya parameter, and

    H = 1/(2 ln 2) * integral over w >= 0 of spectrum(w) / ((1/4 + w^2) cosh(pi w)).

The integrand is analytic and decays fast, so 64 trapezoids give H to about 1e-10.
"""

import numpy as np
from numpy.typing import ArrayLike

from uep.theory.maths.arrays import Floats, floats

_STEP = 0.1
FREQUENCIES = _STEP * np.arange(64, dtype=np.float64)
WEIGHTS = _STEP / (2 * np.log(2) * (0.25 + FREQUENCIES**2) * np.cosh(np.pi * FREQUENCIES))
WEIGHTS[0] /= 2
WEIGHTS /= WEIGHTS.sum()  # a channel that tells nothing leaves exactly one bit


def binary_entropy(p: ArrayLike) -> Floats:
    """H(p), accurate for tiny p.

    >>> binary_entropy([0, 0.5]).tolist()
    [0.0, 1.0]
    """
    p = np.minimum(floats(p), 1 - floats(p))
    return -(p * np.log(np.where(p > 0, p, 1.0)) + (1 - p) * np.log1p(-p)) / np.log(2) + 0.0


def gaussian_spectrum(mean: ArrayLike, frequencies: Floats = FREQUENCIES) -> Floats:
    """The spectrum of an LLR distributed as N(mean, 2 mean), along a new last axis."""
    exponent = floats(mean)[..., None] * (0.25 + frequencies**2)
    return np.where(exponent > 200, 0.0, np.exp(-np.minimum(exponent, 200)))


def spectrum_entropy(spectrum: Floats) -> Floats:
    return (spectrum * WEIGHTS).sum(axis=-1)


def gaussian_entropy(mean: ArrayLike) -> Floats:
    """1 - J, for ten Brink's J function taken at the LLR's mean."""
    return spectrum_entropy(gaussian_spectrum(mean))
