"""Which thresholds a table of codes needs. A task's id does not depend on the row that asks."""

import numpy as np

from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, records

UNIFORM = -1.0
"""In place of a parity noise: the uniform threshold."""


def threshold_tasks(codes: Array) -> Array:
    """`[code, 0]` is the uniform threshold, and `[code, 1]` that at the row's parity noise."""
    both = np.repeat(codes, 2)
    parity = np.where(np.arange(len(both)) % 2, both["parity_noise"], UNIFORM)
    return records(
        id=ids.extend(both["design"], both["channel"], parity),
        channel=both["channel"],
        d_c=both["d_c"],
        fractions=both["fractions"],
        parity_noise=parity,
    ).reshape(-1, 2)
