"""Where increasing functions cross zero, many at a time."""

from collections.abc import Callable

import numpy as np

from uep.theory.maths.arrays import Floats, Ints


def last_below(excess: Callable[[Ints, Floats], Floats], count: int, top: float) -> Floats:
    """For each of `count` increasing functions, the highest x in [0, top] with a value <= 0.

    `excess(rows, x)` evaluates the functions numbered `rows`. The result is NaN for a function
    that is positive, or NaN, at 0.
    """
    from scipy.optimize.elementwise import find_root  # slow to import, and the BEC needs none

    if not count:
        return np.empty(0)
    # Entropies and Bhattacharyya parameters are nearer linear in the root of the noise.
    found = find_root(
        lambda root, rows: excess(rows.astype(np.int64), np.minimum(root * root, top)),
        (0.0, np.nextafter(np.sqrt(top), np.inf)),
        args=(np.arange(count),),
        tolerances={"xrtol": 1e-12, "xatol": 1e-20, "fatol": 1e-15},
    )
    at_top = np.maximum(*found.f_bracket) <= 0
    return np.where(found.success, np.minimum(found.x**2, top), np.where(at_top, top, np.nan))
