"""The frame loop that message-passing decoders share.

Frames sit side by side in the innermost axis, the *lanes*, and a lane that finishes takes the next
frame. No frame's arithmetic depends on another's.
"""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np

from uep.finite.decoders.base import Graph
from uep.finite.decoders.vectors import LANES, constant, fetch, if_less, load, store
from uep.theory.maths.arrays import Array
from uep.theory.maths.jit import helper, leaf, template


class Work(NamedTuple):
    """Tables with a column for each lane."""

    channel: Array
    """Empty under the layered schedule, which needs it only at the start."""
    belief: Array
    message: Array
    held: Array
    """With `before`, room for the edges of one check."""
    before: Array
    fresh: Array
    """One row, positive where a frame has just begun, so that its lane's messages are stale."""


def work_for(graph: Graph, lanes: int, beliefs: Any, messages: Any, layered: bool) -> Work:
    n, edges = len(graph.variable_starts) - 1, len(graph.edge_at)
    largest = int(np.diff(graph.check_starts).max())
    tables = [_aligned(rows, lanes, beliefs) for rows in (0 if layered else n, n)]
    return Work(
        *tables, *(_aligned(rows, lanes, messages) for rows in (edges, largest, largest, 1))
    )


def _aligned(rows: int, lanes: int, dtype: Any) -> Array:
    """An array of ones whose rows start on cache lines."""
    memory = np.ones(rows * lanes + 64, dtype=dtype)
    start = -memory.ctypes.data % 64 // memory.itemsize
    return memory[start : start + rows * lanes].reshape(rows, lanes)


@leaf
def fetch_ahead(table: Array, rows: Array, position: int) -> None:
    """Rows are visited in the graph's order, which the processor cannot foresee."""
    fetch(table, rows[np.uint64(min(position + 8, len(rows) - 1))])


@helper
def codewords(graph: Graph, belief: Array, low: Any, high: Any) -> Array:
    """Per lane, whether each bit is under `low` (a one) or over `high`, and all checks hold."""
    zero, one = constant(belief, 0), constant(belief, 1)
    under, over, fine = constant(belief, low), constant(belief, high), one
    result = np.zeros((1, LANES), belief.dtype)
    for check in range(len(graph.check_starts) - 1):
        even = one
        for edge in range(graph.check_starts[check], graph.check_starts[check + 1]):
            fetch_ahead(belief, graph.variable_at, edge)
            even = if_less(load(belief, graph.variable_at[edge]), under, one - even, even)
        fine = if_less(even, fine, even, fine)
        if check & 255 == 255:
            store(result, 0, fine)
            if not result.any():
                return result[0] > 0
    for variable in range(len(belief)):
        value = load(belief, variable)
        fine = if_less(value, under, fine, if_less(over, value, fine, zero))
    store(result, 0, fine)
    return result[0] > 0


@leaf
def _exchange(frames: Array, work: Work, lanes: Array, done: Array, begun: Array) -> None:
    """Copy these lanes' beliefs out to the frames `done`, and the frames `begun` in; -1 for none.

    A stretch of rows at a time, so that it stays in the cache for all the lanes.
    """
    n = np.uint64(frames.shape[1])
    for first in range(np.uint64(0), n, np.uint64(96)):
        last = min(first + np.uint64(96), n)
        for index in range(len(lanes)):
            lane = np.uint64(lanes[index])
            old = np.uint64(done[index])
            new = np.uint64(begun[index])
            if done[index] >= 0:
                for variable in range(first, last):
                    frames[old, variable] = work.belief[variable, lane]
            if begun[index] >= 0:
                for variable in range(first, last):
                    work.belief[variable, lane] = frames[new, variable]
                for variable in range(first, last if len(work.channel) else first):
                    work.channel[variable, lane] = frames[new, variable]


@template
def run_frames(
    iterate: Callable[[Graph, Work, Any], Array],
    graph: Graph,
    work: Work,
    settings: Any,
    frames: Array,
    iterations: int,
) -> Array:
    """Replace each frame's channel values by its beliefs; returns the iterations that it took.

    `iterate` does one iteration, and says which lanes then hold a codeword.
    """
    count, lanes = len(frames), work.belief.shape[1]
    used, frame_in = np.zeros(count, dtype=np.int64), np.full(lanes, -1)
    started, free = 0, np.arange(lanes)
    while True:
        begun = np.arange(started, started + len(free))
        begun[begun >= count] = -1
        _exchange(frames, work, free, frame_in[free], begun)
        frame_in[free], started = begun, started + len(free)
        if frame_in.max() < 0:
            return used
        work.fresh[:] = 0
        for lane in free:
            work.fresh[0, lane] = 1
        solved = iterate(graph, work, settings)
        used[frame_in[frame_in >= 0]] += 1
        free = np.flatnonzero((frame_in >= 0) & (solved | (used[frame_in] >= iterations)))
