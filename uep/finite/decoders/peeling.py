"""Erasure decoding, 64 frames at a time in the bits of a word."""

import numpy as np

from uep.finite.decoders.base import FrameDecoder
from uep.theory.maths.arrays import Array, chunks
from uep.theory.maths.jit import kernel

_NONE = np.uint64(0)


class Peeling(FrameDecoder):
    """An iteration visits the checks in order, and each fills its erasure if it has just one."""

    def decode(self, llrs: Array, iterations: int) -> tuple[Array, Array]:
        """Only iterations that fill an erasure count."""
        signs, graph = np.sign(llrs).astype(np.int8, order="C"), self.graph
        parts = (signs[part] for part in chunks(len(signs), 64))
        used = [_peel(graph.check_starts, graph.variable_at, part, iterations) for part in parts]
        return signs, np.concatenate(used)


@kernel
def _peel(starts: Array, variables: Array, signs: Array, iterations: int) -> Array:
    frames, n = signs.shape
    erased, ones = np.zeros(n, dtype=np.uint64), np.zeros(n, dtype=np.uint64)
    for frame in range(frames):
        for variable in range(n):
            erased[variable] |= np.uint64(signs[frame, variable] == 0) << np.uint64(frame)
            ones[variable] |= np.uint64(signs[frame, variable] < 0) << np.uint64(frame)
    used = np.zeros(frames, dtype=np.int64)
    for _ in range(iterations):
        progress = _NONE
        for check in range(len(starts) - 1):
            members = variables[starts[check] : starts[check + 1]]
            some, several, total = _NONE, _NONE, _NONE
            for member in members:
                several = several | (some & erased[member])
                some = some | erased[member]
                total = total ^ ones[member]
            single = some & ~several
            if single:
                progress = progress | single
                for member in members:
                    ones[member] |= erased[member] & single & total
                    erased[member] &= ~single
        if not progress:
            break
        for frame in range(frames):
            used[frame] += np.int64((progress >> np.uint64(frame)) & np.uint64(1))
    for frame in range(frames):
        bit = np.uint64(1) << np.uint64(frame)
        for variable in range(n):
            sign = -1 if ones[variable] & bit else 1
            signs[frame, variable] = 0 if erased[variable] & bit else sign
    return used
