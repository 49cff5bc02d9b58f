"""Erasure decoding, 64 frames at a time in the bits of a word."""

import numpy as np

from uep.finite.matrix import Matrix
from uep.theory.maths.arrays import Array, chunks
from uep.theory.maths.jit import kernel

_NONE = np.uint64(0)


class Peeling:
    """An iteration visits the checks in order, and each fills its erasure if it has just one."""

    def __init__(self, matrix: Matrix) -> None:
        self._starts, self._variables = (
            a.astype(np.uint32) for a in (matrix.indptr, matrix.indices)
        )

    def decode(self, llrs: Array, iterations: int) -> Array:
        """The sign of each bit's LLR: 1 for a zero, -1 for a one, and 0 if still erased."""
        signs = np.sign(llrs).astype(np.int8, order="C")
        for part in chunks(len(signs), 64):
            _peel(self._starts, self._variables, signs[part], iterations)
        return signs


@kernel
def _peel(starts: Array, variables: Array, signs: Array, iterations: int) -> None:
    frames, n = signs.shape
    erased, ones = np.zeros(n, dtype=np.uint64), np.zeros(n, dtype=np.uint64)
    for frame in range(frames):
        for variable in range(n):
            erased[variable] |= np.uint64(signs[frame, variable] == 0) << np.uint64(frame)
            ones[variable] |= np.uint64(signs[frame, variable] < 0) << np.uint64(frame)
    for _ in range(iterations):
        progress = False
        for check in range(len(starts) - 1):
            members = variables[starts[check] : starts[check + 1]]
            some, several, total = _NONE, _NONE, _NONE
            for member in members:
                several = several | (some & erased[member])
                some = some | erased[member]
                total = total ^ ones[member]
            single = some & ~several
            if single:
                progress = True
                for member in members:
                    ones[member] |= erased[member] & single & total
                    erased[member] &= ~single
        if not progress:
            break
    for frame in range(frames):
        bit = np.uint64(1) << np.uint64(frame)
        for variable in range(n):
            sign = -1 if ones[variable] & bit else 1
            signs[frame, variable] = 0 if erased[variable] & bit else sign
