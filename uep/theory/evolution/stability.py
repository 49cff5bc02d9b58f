"""Whether sum-product decoding can end without errors, and whether rare errors die out."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from uep.theory.evolution.ensemble import Ensemble
from uep.theory.maths.arrays import Array, Floats


@dataclass(frozen=True)
class Vanishing:
    """The edge types whose messages and replies are free of errors once decoding has succeeded.

    A reply is if all the check's other messages are, and a message is if any other reply is. So a
    bit of degree 1 never sends a clean message, though it may be told one.
    """

    messages: Array
    replies: Array

    @classmethod
    def of(cls, ensemble: Ensemble, perfect_parity: bool) -> "Vanishing":
        bits, checks = ensemble.variables, ensemble.checks
        known = ensemble.by_edge(perfect_parity, False, False)
        messages = np.ones(ensemble.types, dtype=bool)
        while True:
            replies = checks.everywhere(checks.others(1 - messages) == 0)
            fewer = known | bits.everywhere(bits.others(1 * replies) > 0)
            if (fewer == messages).all():
                return cls(messages, replies)
            messages = fewer

    def corrects(self, ensemble: Ensemble) -> bool:
        """Whether every information bit is told a clean reply."""
        return bool(ensemble.variables.sums(1 * self.replies)[ensemble.counted > 0].all())


def growth(ensemble: Ensemble, vanishing: Vanishing) -> Callable[[Floats, Floats], float]:
    """The factor by which an iteration multiplies rare errors; decoding is stable below 1.

    It is a function of the Bhattacharyya parameters of each type's channel and of the replies that
    do not vanish. These multiply at a bit and, while small, add at a check. So only a bit with
    exactly one other vanishing reply passes errors on in first order, and the factor is the
    spectral radius of (its channel times its lasting replies) times (the checks' coupling).
    """
    bits, clean = ensemble.variables, 1 * vanishing.replies
    linear = (bits.others(clean) == 1) & vanishing.messages[bits.edge]
    source = bits.others(clean * np.arange(ensemble.types))[linear].astype(np.int64)
    types, row = np.unique(bits.edge[linear], return_inverse=True)
    coupling = ensemble.checks.coupling(source, types)

    def factor(channels: Floats, lasting: Floats) -> float:
        side = bits.others(np.where(clean, 0.0, np.log(np.maximum(lasting, 1e-300))))
        gains = (bits.share * channels[bits.edge] * np.exp(side))[linear]
        matrix = np.zeros((len(types), len(types)))
        np.add.at(matrix, row, gains[:, None] * coupling)
        return spectral_radius(matrix)

    return factor


def spectral_radius(matrix: Floats) -> float:
    return float(np.abs(np.linalg.eigvals(matrix)).max(initial=0.0))


def stable_to(factor: Callable[[float], float], top: float) -> float:
    """The highest noise up to `top` at which a growing `factor` is under 1; 0 if there is none."""
    if factor(0.0) >= 1 - 1e-12:
        return 0.0
    if factor(top) <= 1:
        return top
    from scipy.optimize import brentq  # slow to import

    # Bhattacharyya parameters are nearer linear in the root of the noise.
    root = brentq(
        lambda x: factor(min(x * x, top)) - 1, 0.0, np.sqrt(top) * (1 + 1e-15), xtol=1e-14
    )
    return min(float(root) ** 2, top)


def accumulator_growth(d_c: int, parity: Floats, info: Floats) -> Floats:
    """B2 (k - 1 + 2 k B1 / (1 - B1)), with k = d_c - 2 and Bhattacharyya parameters B1 and B2.

    The accumulator is stable if this, times the share of degree 2, is below 1.
    """
    return info * (d_c - 3 + 2 * (d_c - 2) * parity / np.maximum(1 - parity, 1e-9))
