"""Flooding sum-product decoding in float32, without exp or log in the loop.

Variable nodes multiply likelihood ratios. Check nodes combine *doubts* q = 1 - |tanh(L/2)| by
q1 + q2 - q1 q2, which keeps its digits where tanh rounds to 1. Frames sit side by side in the
innermost axis, the *lanes*, so that the loops vectorise, and a lane that finishes takes the next
frame. No frame's arithmetic depends on another's.
"""

from typing import NamedTuple

import numpy as np

from uep.finite.matrix import Matrix
from uep.theory.maths.arrays import Array
from uep.theory.maths.jit import helper, kernel, prefetch

MESSAGE_LIMIT = 26.0
"""The largest LLR that a check node sends."""
BELIEF_LIMIT = 60.0
"""The largest LLR that a bit holds. With the limit above, no float32 under- or overflows."""

_ZERO, _ONE, _TWO = np.float32(0), np.float32(1), np.float32(2)
_LEAST_REPLY, _LEAST_DOUBT = np.float32(2 * np.exp(-MESSAGE_LIMIT)), np.float32(1e-16)
_SUREST = float(np.exp(BELIEF_LIMIT))
_TIE = np.float32(1e-5)


class _Graph(NamedTuple):
    check_starts: Array
    variable_at: Array
    """For each edge, in the order of the checks."""
    variable_starts: Array
    edge_at: Array
    """The edges in the order of the variables."""


class SumProduct:
    def __init__(self, matrix: Matrix) -> None:
        by_variable = np.argsort(matrix.indices, kind="stable")
        parts = (matrix.indptr, matrix.indices, matrix.tocsc().indptr, by_variable)
        self._graph = _Graph(*(part.astype(np.uint32) for part in parts))
        self._largest_check = int(np.diff(matrix.indptr).max())

    def beliefs(self, llrs: Array, iterations: int) -> tuple[Array, Array]:
        """Each bit's final likelihood ratio P(0)/P(1), and the iterations that each frame took."""
        ratios = np.clip(llrs, -BELIEF_LIMIT, BELIEF_LIMIT, dtype=np.float32, order="C")
        np.exp(ratios, out=ratios)
        lanes = 64 if len(llrs) > 32 else 32  # fewer than 32 would not be vectorised
        n, edges = ratios.shape[1], len(self._graph.edge_at)
        shapes = (n, n, edges, self._largest_check, self._largest_check)
        channel, belief, message, doubt, before = (_aligned(rows, lanes) for rows in shapes)
        used = _decode(self._graph, ratios, iterations, channel, belief, message, doubt, before)
        return ratios, used

    def decode(self, llrs: Array, iterations: int) -> Array:
        """The sign of each bit's LLR: 1 for a zero, -1 for a one, and 0 if undecided."""
        ratios, _ = self.beliefs(llrs, iterations)
        return (ratios > _ONE + _TIE).view(np.int8) - (ratios < _ONE - _TIE).view(np.int8)


def _aligned(rows: int, lanes: int) -> Array:
    """An array of ones whose rows start on cache lines."""
    memory = np.ones(rows * lanes + 16, dtype=np.float32)
    start = -memory.ctypes.data % 64 // 4
    return memory[start : start + rows * lanes].reshape(rows, lanes)


@helper
def _fetch_ahead(table: Array, rows: Array, position: int) -> None:
    """Rows are visited in the graph's order, which the processor cannot foresee."""
    row = rows[min(position + 6, len(rows) - 1)]
    for offset in range(0, table.strides[0], 64):
        prefetch(table.ctypes.data + row * table.strides[0] + offset)


@helper
def _update_checks(
    graph: _Graph, belief: Array, message: Array, fresh: Array, doubt: Array, before: Array
) -> Array:
    """Replace every check's messages. Returns, per lane, whether `belief` is a codeword."""
    lanes = belief.shape[1]
    worst = np.ones(lanes, dtype=np.float32)
    running, sign, parity = np.empty_like(worst), np.empty_like(worst), np.empty_like(worst)
    for check in range(len(graph.check_starts) - 1):
        start, stop = graph.check_starts[check], graph.check_starts[check + 1]
        for lane in range(lanes):
            running[lane], sign[lane], parity[lane] = _ZERO, _ONE, _ONE
        for edge in range(start, stop):
            variable, slot = graph.variable_at[edge], np.uint32(edge - start)
            _fetch_ahead(belief, graph.variable_at, edge)
            for lane in range(lanes):
                total, own = belief[variable, lane], message[edge, lane]
                own = _ONE if fresh[lane] > _ZERO else own
                q = max(_TWO * min(total, own) / (total + own), _LEAST_DOUBT)
                direction = -_ONE if total < own else _ONE
                so_far = running[lane]
                doubt[slot, lane], before[slot, lane] = q * direction, so_far
                running[lane] = so_far + q - so_far * q
                sign[lane] *= direction
                decision = -_ONE if total < _ONE else _ONE
                parity[lane] *= decision if abs(total - _ONE) > _TIE else _ZERO
        for lane in range(lanes):
            running[lane], worst[lane] = _ZERO, min(worst[lane], parity[lane])
        for back in range(stop - start):
            slot = np.uint32(stop - start - 1 - back)
            edge = start + slot
            for lane in range(lanes):
                own, left, right = doubt[slot, lane], before[slot, lane], running[lane]
                q = max(left + right - left * right, _LEAST_REPLY)
                agrees = own * sign[lane] > _ZERO
                message[edge, lane] = (_TWO - q if agrees else q) / (q if agrees else _TWO - q)
                running[lane] = right + abs(own) - right * abs(own)
    return worst > _ZERO


@helper
def _update_variables(graph: _Graph, channel: Array, message: Array, belief: Array) -> None:
    """Multiply in float64, whose range lets strong messages of both signs cancel as they should."""
    lanes = belief.shape[1]
    product = np.empty(lanes)
    for variable in range(len(belief)):
        for lane in range(lanes):
            product[lane] = channel[variable, lane]
        start = graph.variable_starts[variable]
        for position in range(start, graph.variable_starts[variable + 1]):
            edge = graph.edge_at[position]
            _fetch_ahead(message, graph.edge_at, position)
            for lane in range(lanes):
                product[lane] *= message[edge, lane]
            if (position - start) & 3 == 3 and position - start > 16:
                for lane in range(lanes):
                    product[lane] = min(max(product[lane], 1e-260), 1e260)
        for lane in range(lanes):
            belief[variable, lane] = min(max(product[lane], 1 / _SUREST), _SUREST)


@kernel
def _decode(
    graph: _Graph,
    frames: Array,
    iterations: int,
    channel: Array,
    belief: Array,
    message: Array,
    doubt: Array,
    before: Array,
) -> Array:
    """Replace each frame's channel ratios by its beliefs; returns the iterations used."""
    count, n = frames.shape
    lanes = belief.shape[1]
    used = np.zeros(count, dtype=np.int64)
    frame_in = np.full(lanes, -1)
    fresh = np.zeros(lanes, dtype=np.float32)
    started = 0
    while True:
        loading = np.flatnonzero(frame_in < 0)[: count - started]
        frame_in[loading] = np.arange(started, started + len(loading))
        fresh[:] = _ZERO
        fresh[loading] = _ONE
        for variable in range(n if len(loading) else 0):
            for lane in loading:
                belief[variable, lane] = channel[variable, lane] = frames[frame_in[lane], variable]
        started += len(loading)

        solved = _update_checks(graph, belief, message, fresh, doubt, before)
        finished = np.flatnonzero((frame_in >= 0) & (solved | (used[frame_in] >= iterations)))
        for variable in range(n if len(finished) else 0):
            for lane in finished:
                frames[frame_in[lane], variable] = belief[variable, lane]
        frame_in[finished] = -1
        if started == count and frame_in.max() < 0:
            return used
        used[frame_in[frame_in >= 0]] += 1
        _update_variables(graph, channel, message, belief)
