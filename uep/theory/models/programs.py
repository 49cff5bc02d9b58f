"""The design LPs, over the shares of information edges by degree.

`loads[p, g, i]` is what degree i + 2 puts on constraint g of program p. A code decodes if its
shares, weighted by these loads, stay at or under 1 on every constraint. Where optima tie, the code
with the lowest mean degree per edge is taken. Degrees under `lowest` get no share.
"""

import numpy as np

from uep.theory.maths.arrays import Floats
from uep.theory.maths.degrees import degrees_of
from uep.theory.models.lp import Programs, solve


def highest_rate(lowest: int, loads: Floats, limits: Floats | float = 1.0) -> Floats:
    """Equation 8 of the paper."""
    return _solve(lowest, -1 / degrees_of(loads), loads, limits, None)


def simplest(lowest: int, loads: Floats, per_edge: Floats) -> Floats:
    """The code of a given rate that the tie rule picks from all that decode."""
    return _solve(lowest, degrees_of(loads), loads, 1.0, per_edge)


def least_excess(
    lowest: int, loads: Floats, limits: Floats, weights: Floats, per_edge: Floats | None
) -> tuple[Floats, Floats]:
    """Minimise t >= 0 with `loads @ shares <= limits + t * weights`. Returns the shares and t."""
    cost = np.append(np.zeros(loads.shape[2]), 1.0)
    solution = _solve(lowest, cost, loads, limits, per_edge, -weights)
    return solution[:, :-1], solution[:, -1]


def _solve(
    lowest: int,
    cost: Floats,
    loads: Floats,
    limits: Floats | float,
    per_edge: Floats | None,
    extra: Floats | None = None,
) -> Floats:
    """Add that shares sum to 1 and, if given, that share / degree sums to `per_edge`."""
    count, height, width = loads.shape
    degrees = degrees_of(loads)
    equalities = 1 if per_edge is None else 2
    rows = np.zeros((count, equalities + height, len(cost)))
    bounds = np.ones(rows.shape[:2])
    rows[:, 0, :width] = 1
    if per_edge is not None:
        rows[:, 1, :width], bounds[:, 1] = 1 / degrees, per_edge
    rows[:, equalities:, :width], bounds[:, equalities:] = loads, limits
    if extra is not None:
        rows[:, equalities:, width] = extra
    tie_cost = np.pad(degrees, (0, len(cost) - width))
    used = slice(lowest - 2, None)
    found = solve(Programs(cost[used], tie_cost[used], rows[..., used], bounds, equalities))
    return np.hstack([np.repeat(0 * found[:, :1], lowest - 2, axis=1) + 0.0, found])
