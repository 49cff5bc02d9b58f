"""Exact density evolution on the erasure channel."""

import numpy as np
from numpy.polynomial.polynomial import polyval

from uep.theory.evolution.ensemble import Ensemble
from uep.theory.maths.arrays import Floats, floats
from uep.theory.maths.roots import last_below

_ERASURES = 1 / (1 + np.exp(np.linspace(14, -14, 2801)))


def accumulator_reply(d_c: int, parity_noise: Floats, erased: Floats) -> Floats:
    """`check_reply` in closed form, for the accumulator."""
    known = np.log1p(-erased)
    with np.errstate(divide="ignore"):
        odds = parity_noise / (1 - parity_noise) * -np.expm1((d_c - 2) * known)
    return -np.expm1((d_c - 3) * known - 2 * np.log1p(odds))


def check_reply(ensemble: Ensemble, parity_noise: float, erased: Floats) -> Floats:
    """The erasure rate from checks to information nodes, once parity messages have settled.

    `erased` is the rate in the other direction.
    """
    if ensemble.parity.tolist() == [0, 1] and ensemble.checks[:, 0].tolist() == [2]:
        return accumulator_reply(int(ensemble.checks.sum()), floats(parity_noise), erased)

    def reply(edge_type: int, parity: Floats) -> Floats:
        others = np.maximum(ensemble.checks - np.eye(2)[edge_type], 0)
        known = others @ np.log1p(-np.minimum([parity, erased], 1 - 1e-16))
        return floats(ensemble.edge_weights[edge_type] @ -np.expm1(known))

    parity = np.full_like(erased, parity_noise)
    for _ in range(5000):
        previous = parity
        parity = floats(parity_noise * polyval(reply(0, parity), ensemble.parity))
        if (previous - parity <= 1e-11 * erased).all():
            break
    return reply(1, parity)


def erasure_threshold(ensemble: Ensemble, parity_noise: float | None, stable_to: float) -> float:
    """The highest noise up to `stable_to` at which the recursion has no fixed point but zero."""

    def worst_ratio(parity: float) -> float:
        erased = _ERASURES
        for _ in range(2):  # the second pass is a thousand times finer, around the first's peak
            ratio = polyval(check_reply(ensemble, parity, erased), ensemble.info) / erased
            peak = int(ratio.argmax())
            erased = np.linspace(erased[max(peak - 1, 0)], erased[: peak + 2][-1], 2001)
        return float(ratio.max())

    if parity_noise is not None:
        return min(stable_to, 1 / worst_ratio(parity_noise))
    limit = last_below(lambda _, q: floats([q[0] * worst_ratio(q[0]) - 1]), 1, stable_to)
    return float(limit[0])
