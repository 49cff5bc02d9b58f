"""Symmetric densities in the two forms in which nodes act on them entry by entry.

At a variable node *spectra* multiply: S(w) = E[sech(L/2) cos(wL)], as in `maths.entropy`, whose
entry at w = 0 is the Bhattacharyya parameter. At a check node the moments E[tanh(|L|/2)^s]
multiply. They are kept as *doubts*, 1 minus the moment, which hold their digits near certainty.

Both forms are linear in the density, so two matrices lead from one to the other. They are fitted
for LLR magnitudes up to a top. Larger ones fold back under it, which keeps the Bhattacharyya
parameter: nothing saturates, and rare errors grow or die at the analytic rate.
"""

from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from uep.theory.channels import Channel
from uep.theory.maths.arrays import Floats, floats
from uep.theory.maths.entropy import binary_entropy

_STEP = 0.5
_RIDGE = 1e-7


class Tables(NamedTuple):
    to_doubts: Floats
    to_spectrum: Floats
    entropy: Floats
    """Times a spectrum, its entropy."""
    errors: Floats
    """Times a spectrum, its error rate."""


@dataclass(frozen=True)
class Quantiser:
    """`size` frequencies, which resolve as many magnitudes from 0 to `top`.

    On the erasure channel one is enough, and exact: both forms are the erasure probability.
    """

    size: int
    top: float

    @classmethod
    def of(cls, channel: Channel, d_c: float, refine: int = 1) -> "Quantiser":
        """A check of degree d_c heeds magnitudes up to about 2 ln d_c, so the top grows with it."""
        if channel.only_erases:
            return cls(1, 1.0)
        top = max(15.5, 2 * np.log(d_c) + 7.5) + 4 * (refine - 1) ** 0.5
        size = 8 * int(np.ceil((top * refine / _STEP + 1) / 8))
        return cls(size, (size - 1) * _STEP / refine)

    @property
    def tables(self) -> Tables:
        return _tables(self)

    @property
    def frequencies(self) -> Floats:
        return np.pi / self.top * np.arange(self.size, dtype=np.float64)

    def spectrum(self, channel: Channel, noise: ArrayLike) -> Floats:
        return channel.spectrum(noise, self.frequencies)


@cache
def _tables(quantiser: Quantiser) -> Tables:
    if quantiser.size == 1:
        return Tables(np.ones((1, 1)), np.ones((1, 1)), np.ones(1), np.ones(1))
    size, top = quantiser.size, quantiser.top
    powers = _powers(min(size + 8, 8 * int(top / 2)), np.exp(top + 1))

    # Each function below is of a BSC with LLR magnitude L, over its Bhattacharyya parameter.
    def spectra(llr: Floats) -> Floats:
        return np.cos(np.outer(llr, quantiser.frequencies))

    def doubts(llr: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            log_tanh = np.log1p(-2 / (1 + np.exp(llr)))
        return -np.expm1(np.outer(log_tanh, powers)) * np.cosh(llr / 2)[:, None]

    llr = np.linspace(0, top, 6 * size)
    erasure = np.where(llr == 0, 1e4, 1.0)  # a useless message must stay useless
    crossover = 1 / (1 + np.exp(llr))
    measures = np.column_stack([binary_entropy(crossover), crossover]) * np.cosh(llr / 2)[:, None]
    # Doubts are raised to high powers, so their absolute error counts, whatever the magnitude.
    from_spectra = _fit(spectra(llr), erasure / np.cosh(llr / 2))
    entropy, errors = _product(from_spectra, measures).T.copy()
    to_spectrum = _product(_fit(doubts(llr), erasure), spectra(llr))
    return Tables(_product(from_spectra, doubts(llr)), to_spectrum, entropy, errors)


def _fit(basis: Floats, weights: Floats) -> Floats:
    """The matrix that takes a function's values to its coefficients, by damped least squares."""
    scale = np.abs(basis).max(axis=0)
    left, values, right = np.linalg.svd(weights[:, None] * basis / scale, full_matrices=False)
    damped = right.T * (values / (values**2 + _RIDGE**2)) / scale[:, None]
    return _product(damped, left.T * weights)


def _powers(count: int, highest: float) -> Floats:
    """Even exponents: 2, 4, 6, and then a geometric series that ends near `highest`."""
    ratio, steps = highest ** (1 / count), np.arange(count)
    for _ in range(20):
        joint = 1 / np.log(ratio)  # where the series is as steep as the even numbers
        ratio = (highest / (2 * joint)) ** (1 / (count - joint))
    series = np.where(steps + 1 < joint, steps + 1, joint * ratio ** (steps + 1 - joint))
    return floats(2 * np.round(series))


def _product(left: Floats, right: Floats) -> Floats:
    """Without BLAS, whose rounding can depend on the number of threads."""
    return np.ascontiguousarray(np.einsum("ij,jk->ik", left, right))
