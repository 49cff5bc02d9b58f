"""The accumulator on the erasure channel, whose parity recursion has a closed form."""

import numpy as np

from uep.theory.maths.arrays import Floats


def accumulator_reply(d_c: int, parity_noise: Floats, erased: Floats) -> Floats:
    """The erasure rate from checks to information nodes, once parity messages have settled.

    With x the rate in the other direction, q the parity noise and k = d_c - 2, it is
    1 - (1 - x)^(k-1) ((1 - q) / (1 - q (1 - x)^k))^2.
    """
    known = np.log1p(-erased)
    with np.errstate(divide="ignore"):
        odds = parity_noise / (1 - parity_noise) * -np.expm1((d_c - 2) * known)
    return -np.expm1((d_c - 3) * known - 2 * np.log1p(odds))
