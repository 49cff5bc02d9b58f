"""Where increasing functions cross zero, many at a time."""

from collections.abc import Callable

import numpy as np

from uep.maths.arrays import Floats, Ints


def last_below(excess: Callable[[Ints, Floats], Floats], count: int, top: float) -> Floats:
    """For each of `count` increasing functions, the highest x in [0, top] with a value <= 0.

    `excess(rows, x)` evaluates the functions numbered `rows`. The result is NaN for a function
    that is positive, or NaN, at 0.
    """
    from scipy.optimize.elementwise import find_root  # slow to import, and the BEC needs none

    rows = np.arange(count)
    at_zero, at_top = excess(rows, np.zeros(count)), excess(rows, np.full(count, top))
    result = np.where(at_top <= 0, top, np.where(at_zero <= 0, 0.0, np.nan))
    inside = rows[(at_zero < 0) & (at_top > 0)]
    if inside.size:
        # Entropies and Bhattacharyya parameters are nearer linear in the root of the noise.
        found = find_root(
            lambda root, index: excess(index.astype(np.int64), np.minimum(root * root, top)),
            (0.0, np.sqrt(top)),
            args=(inside,),
            tolerances={"xrtol": 1e-12, "xatol": 1e-20, "fatol": 1e-15},
        )
        result[inside] = np.minimum(found.x**2, top)
    return result
