"""Arithmetic on the degree distribution of a repeat-accumulate code.

The last axis of a distribution runs over information-node degrees 2, 3, ... *Fractions* are parts
of all edges and sum to 1 - 2/d_c, as in the paper. *Shares* are parts of the information edges and
sum to 1.
"""

import numpy as np
from numpy.typing import ArrayLike

from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, Ints, floats

MAX_D_C = 500
BEST = 0
"""In place of a check degree: the best one."""


def degrees_of(distribution: Floats) -> Floats:
    return np.arange(2.0, distribution.shape[-1] + 2)


def shares_of(distribution: Floats) -> Floats:
    # A running sum, unlike a pairwise one, is not changed by trailing zeros.
    return distribution / distribution.cumsum(axis=-1)[..., -1:]


def fractions_of(shares: Floats, d_c: int | Array) -> Floats:
    """The stored form of a code: solver dust removed, and rounded so that equal codes are equal."""
    return np.round(shares_of(np.where(shares < 1e-9, 0.0, shares)) * (1 - 2 / d_c), 13)


def rate_of(shares: Floats, d_c: int | Array) -> Floats:
    """The design rate, equation 7 of the paper.

    >>> float(rate_of(floats([0, 1]), d_c=5))
    0.5
    """
    bits_per_check = (d_c - 2) * (shares / degrees_of(shares)).sum(axis=-1)
    return bits_per_check / (1 + bits_per_check)


def message_bits(shares: Floats, d_c: int, length: int) -> int:
    return round(length * float(rate_of(np.trim_zeros(shares, "b"), d_c)))


def nodes_per_edge(
    rate: Floats, d_c: int | Array, d_v_min: int | Array, d_v_max: int | Array
) -> Floats:
    """The sum of share / degree that gives `rate`; NaN if no distribution does."""
    wanted = rate / ((1 - rate) * (d_c - 2))
    nearest = np.clip(wanted, 1 / d_v_max, 1 / d_v_min)
    return np.where(np.abs(wanted - nearest) < 1e-9, nearest, np.nan)


def check_degrees(rate: Floats, d_v_min: int, d_v_max: int) -> tuple[Ints, Ints]:
    """The lowest and highest d_c that can give `rate`: d_c - 2 = mean degree x R / (1 - R)."""
    odds = rate / (1 - rate)
    low, high = np.ceil(2 + d_v_min * odds - 1e-9), np.floor(2 + d_v_max * odds + 1e-9)
    return np.maximum(low, 3).astype(np.int64), np.minimum(high, MAX_D_C).astype(np.int64)


def adjacent_degrees(per_edge: Floats, d_v_max: int) -> Floats:
    """The shares that reach a sum of share / degree with at most two neighbouring degrees."""
    inverse = 1 / np.arange(2.0, d_v_max + 1)
    corners = np.eye(d_v_max - 1)
    return np.stack([np.interp(per_edge, inverse[::-1], c[::-1]) for c in corners], axis=-1)


def design_ids(d_c: ArrayLike, fractions: Floats) -> Array:
    """An identifier of each code, whatever channel, model or degree limit led to it."""
    result = np.broadcast_to(ids.extend(ids.text_id("design"), d_c), fractions.shape[:1])
    for degree, column in zip(degrees_of(fractions), fractions.T, strict=True):
        result = np.where(column > 0, ids.extend(result, degree, floats(column)), result)
    return result
