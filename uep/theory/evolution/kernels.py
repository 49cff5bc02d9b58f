"""The inner loops of sum-product density evolution.

A *state* is the spectrum of the variable nodes' messages, with a row for each edge type.
"""

from typing import NamedTuple

import numpy as np

from uep.theory.evolution.nodes import Side, combine
from uep.theory.evolution.quantiser import Tables
from uep.theory.maths.arrays import Array, Floats
from uep.theory.maths.jit import kernel, leaf

_NEGLIGIBLE = 1e-60
"""Smaller entries are set to 0, since subnormal numbers are slow."""


class Graph(NamedTuple):
    bits: Side
    checks: Side
    tables: Tables
    doubts: Floats
    answers: Floats
    """The check nodes' replies as doubts."""
    replies: Floats
    """The same as spectra."""


class Bound(NamedTuple):
    """What `_must_vanish` needs: the graph for single numbers, and which types can vanish."""

    bits: Side
    checks: Side
    messages: Array
    replies: Array
    room: Floats


@leaf
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@leaf
def _transform(rows: Floats, matrix: Floats, out: Floats) -> None:
    """`rows @ matrix`, eight terms at a time: sizes are 1 or multiples of 8."""
    height, width = matrix.shape
    for row in range(len(rows)):
        for j in range(width):
            out[row, j] = rows[row, 0] if height == 1 else 0.0
        for block in range(height // 8):
            i = 8 * block
            a, b, c, d = rows[row, i], rows[row, i + 1], rows[row, i + 2], rows[row, i + 3]
            e, f, g, h = rows[row, i + 4], rows[row, i + 5], rows[row, i + 6], rows[row, i + 7]
            for j in range(width):
                low = a * matrix[i, j] + b * matrix[i + 1, j]
                low += c * matrix[i + 2, j] + d * matrix[i + 3, j]
                high = e * matrix[i + 4, j] + f * matrix[i + 5, j]
                high += g * matrix[i + 6, j] + h * matrix[i + 7, j]
                out[row, j] += low + high


@leaf
def _confine(replies: Floats) -> None:
    """No entry of a spectrum passes the first, nor that 1.

    A check of high degree magnifies the errors of the fit, and a bit then raises them to a power.
    """
    for edge in range(len(replies)):
        most = min(abs(replies[edge, 0]), 1.0)
        for i in range(replies.shape[1]):
            replies[edge, i] = min(max(replies[edge, i], -most), most)


@leaf
def _pass_round(state: Floats, graph: Graph) -> None:
    """Through the checks and back: `state` becomes the product of each bit's other replies."""
    _transform(state, graph.tables.to_doubts, graph.doubts)
    combine(graph.checks, graph.doubts, graph.answers, True)
    _transform(graph.answers, graph.tables.to_spectrum, graph.replies)
    _confine(graph.replies)
    combine(graph.bits, graph.replies, state, False)


@leaf
def _add_channels(state: Floats, channels: Floats) -> None:
    """No entry of a spectrum passes the first. Holding to that keeps errors of the fit small."""
    for edge in range(len(state)):
        most = abs(state[edge, 0] * channels[edge, 0])
        for i in range(state.shape[1]):
            value = min(max(state[edge, i] * channels[edge, i], -most), most)
            state[edge, i] = value if abs(value) > _NEGLIGIBLE else 0.0


@leaf
def _must_vanish(state: Floats, channels: Floats, graph: Graph, bound: Bound) -> bool:
    """Whether the Bhattacharyya parameters b of the vanishing types must fall to zero from here.

    They multiply at bits and at most add at checks. That bounds an iteration by a polynomial G
    with positive terms and no constant, so G(b) < b proves that they fall geometrically.
    """
    checks, sums, next_round = bound.checks, bound.room[0], bound.room[1]
    for edge in range(len(state)):
        sums[edge, 0] = 0.0 if bound.replies[edge] else graph.replies[edge, 0]
    for kind in range(len(checks.total)):
        first, last = checks.starts[kind], checks.starts[kind + 1]
        for own in range(first, last):
            if bound.replies[checks.edge[own]]:
                for other in range(first, last):
                    others = checks.counts[other] - (other == own)
                    term = checks.share[own] * others * state[checks.edge[other], 0]
                    sums[checks.edge[own], 0] += term
    combine(bound.bits, sums, next_round, False)
    for edge in range(len(state)):
        most = max(state[edge, 0] * (1 - 1e-9), 1e-30)
        if bound.messages[edge] and not next_round[edge, 0] * channels[edge, 0] <= most:
            return False
    return True


@kernel
def converges(
    state: Floats, channels: Floats, graph: Graph, bound: Bound, stall: float, errors: Floats
) -> bool:
    """Iterate `state` in place until success is certain, or no type improves by `stall`.

    If `errors` has rows, success is instead that they, times the bits' replies, sum to under 1.
    """
    best, iteration = np.full(len(state), np.inf), 0
    while True:
        _pass_round(state, graph)
        _add_channels(state, channels)
        iteration += 1
        if iteration % 4 and iteration > 8:
            continue
        if len(errors):
            if _dot(errors.ravel(), graph.bits.total.ravel()) < 1:
                return True
        elif _must_vanish(state, channels, graph, bound):
            return True
        improved = False
        for edge in range(len(state)):
            # The odds B / (1 - B) show progress near both ends.
            odds = max(state[edge, 0], 1e-40) / max(1 - state[edge, 0], 1e-8)
            improved |= odds < best[edge] * (1 - stall)
            best[edge] = min(best[edge], odds)
        if not improved:
            return False


@leaf
def _hold(state: Floats, edge: int, has: float, level: float) -> None:
    """Mix in perfect or erased messages, so that a measure that `has` one value has `level`."""
    keep = level / has if has > level else (1 - level) / max(1 - has, 1e-300)
    for i in range(state.shape[1]):
        state[edge, i] = keep * state[edge, i] + (0.0 if has > level else 1 - keep)


@leaf
def _blend(state: Floats, other: Floats, part: float) -> None:
    for edge in range(len(state)):
        for i in range(state.shape[1]):
            state[edge, i] += part * (other[edge, i] - state[edge, i])


@kernel
def settle(states: Floats, levels: Floats, channels: Floats, graph: Graph, rounds: int) -> Floats:
    """Iterate each state with the messages of its last edge type held at one entropy of `levels`.

    Returns the spectra of the last replies on that type. Where no mixing is needed to hold the
    entropy, the state is a true fixed point.
    """
    result, last = np.empty((len(levels), channels.shape[1])), len(channels) - 1
    earlier = np.zeros_like(channels)
    for index in range(len(levels)):
        state = states[index]
        for _ in range(rounds):
            _blend(earlier, state, 1.0)
            _hold(state, last, _dot(state[last], graph.tables.entropy), levels[index])
            _pass_round(state, graph)
            _add_channels(state, channels)
            _blend(state, earlier, 0.3)  # at high degrees, the shape of the messages would swing
        result[index] = graph.replies[last]
    return result


class Dial(NamedTuple):
    """A channel's spectra at closely spaced noises, between which kernels interpolate."""

    noises: Floats
    bhattacharyya: Floats
    entropy: Floats
    spectra: Floats


@kernel
def fixed_point(
    state: Floats,
    channels: Floats,
    weights: Floats,
    level: float,
    dial: Dial,
    graph: Graph,
    tolerance: float,
) -> float:
    """The noise at which a fixed point has the mean Bhattacharyya parameter `level`.

    The mean is by `weights`, over the edge types that see the unknown noise. Each iteration sets
    that noise so that the mean is met. If the noise does not settle, the result is minus the
    lowest that it swings to.
    """
    previous, lowest, calm, top = np.inf, np.inf, 0, len(dial.noises) - 1
    earlier = np.zeros_like(state)
    for iteration in range(200):
        _blend(earlier, state, 1.0)
        _pass_round(state, graph)
        mean = 0.0
        for edge in range(len(state)):
            mean += weights[edge] * state[edge, 0]
        wanted = level / max(mean, 1e-300)
        above = min(max(int(np.searchsorted(dial.bhattacharyya, wanted)), 1), top)
        low, high = dial.bhattacharyya[above - 1], dial.bhattacharyya[above]
        part = min((wanted - low) / (high - low), 1.0)
        for edge in range(len(state)):
            for i in range(state.shape[1] if weights[edge] else 0):
                below = dial.spectra[above - 1, i]
                channels[edge, i] = below + part * (dial.spectra[above, i] - below)
        _add_channels(state, channels)
        for edge in range(len(state) if wanted > high else 0):  # no noise is high enough
            if weights[edge]:
                _hold(state, edge, mean * high, level)
        if iteration > 4:  # slow to settle: most likely it swings, so damp it
            _blend(state, earlier, 0.3 if iteration < 20 else 0.65)
        calm = calm + 1 if abs(wanted - previous) < tolerance * wanted else 0
        previous = wanted
        noise = float(dial.noises[above - 1] * (1 - part) + dial.noises[above] * part)
        if calm == 2:
            return noise
        lowest = min(lowest, noise) if iteration > 100 else noise
    return -lowest
