"""The inner loops of quantised density evolution.

A *state* is two densities: of the messages from parity nodes (0) and from information nodes (1).
"""

from typing import NamedTuple

import numpy as np

from uep.theory.evolution.quantiser import Tables
from uep.theory.maths.arrays import Floats, Ints
from uep.theory.maths.jit import helper, kernel


class Graph(NamedTuple):
    """An ensemble in the form that kernels take; see `Ensemble` for the fields."""

    parity: Floats
    info: Floats
    checks: Ints
    edge_weights: Floats
    coupling: Floats


@helper
def _dot(a: Floats, b: Floats) -> float:
    total = 0.0
    for i in range(len(a)):
        total += a[i] * b[i]
    return total


@helper
def _transform(vector: Floats, matrix: Floats, out: Floats) -> None:
    out[:] = 0.0
    for i in range(matrix.shape[0]):
        value, row = vector[i], matrix[i]
        for j in range(len(row)):
            out[j] += value * row[j]


@helper
def _check_pair(a: Floats, b: Floats, tables: Tables) -> Floats:
    """The output of a check node with two inputs.

    For a fixed smaller magnitude, the output stays in one bin over long runs of the larger one, so
    a run is summed in registers.
    """
    size = len(a)
    out = np.zeros(size)
    targets, spread = tables.target, tables.spread
    for i in range(size):
        j, own_a, own_b = size - 1, a[i], b[i]
        while j >= i:
            target, first, second, third = targets[i, j], 0.0, 0.0, 0.0
            while j >= i and targets[i, j] == target:
                at = np.uint64(j)  # unsigned indices spare the test for a negative one
                mass = own_a * b[at] + own_b * a[at] if j > i else own_a * own_b
                first += mass * spread[i, at, 0]
                second += mass * spread[i, at, 1]
                third += mass * spread[i, at, 2]
                j -= 1
            out[target] += first
            out[target + 1] += second
            out[target + 2] += third
    return out


@helper
def _check_power(start: Floats, density: Floats, count: int, tables: Tables) -> Floats:
    """The output of a check node with the input `start` and `count` inputs `density`."""
    while count > 0:
        if count & 1:
            perfect = start[-1] == 1.0
            start = density if perfect else _check_pair(start, density, tables)
        count >>= 1
        if count:
            density = _check_pair(density, density, tables)
    return start


@helper
def _checks(state: Floats, graph: Graph, tables: Tables) -> Floats:
    """The spectra of the check nodes' replies to parity and to information nodes."""
    replies = np.zeros_like(state)
    running, done = np.zeros(state.shape[1]), 0
    running[-1] = 1.0
    for kind in range(len(graph.checks)):
        parity, info = graph.checks[kind, 0], graph.checks[kind, 1]
        running = _check_power(running, state[1], max(info - 1, 0) - done, tables)
        done = max(info - 1, 0)
        shared = _check_power(running, state[0], max(parity - 1, 0), tables)
        if parity:
            reply = _check_power(shared, state[1], min(info, 1), tables)
            replies[0] += graph.edge_weights[0, kind] * reply
        if info:
            reply = _check_power(shared, state[0], min(parity, 1), tables)
            replies[1] += graph.edge_weights[1, kind] * reply
    spectra = np.empty((2, state.shape[1] - 1))
    for side in range(2):
        _transform(replies[side], tables.forward, spectra[side])
    return spectra


@helper
def _variables(
    state: Floats, replies: Floats, channels: Floats, graph: Graph, tables: Tables
) -> None:
    """Overwrite `state` with the variable nodes' next messages."""
    for side, polynomial in enumerate((graph.parity, graph.info)):
        spectrum, reply = np.zeros(replies.shape[1]), replies[side]
        for coefficient in polynomial[::-1]:
            for i in range(len(reply)):
                spectrum[i] = spectrum[i] * reply[i] + coefficient
        _transform(spectrum * channels[side], tables.backward, state[side])
        state[side, -1] = 1.0 - state[side].sum()


@helper
def _bound_contracts(replies: Floats, channels: Floats, graph: Graph) -> bool:
    """Whether Bhattacharyya parameters must fall to zero from here.

    They multiply at variable nodes and at most add at check nodes, and never rise again, so
    the iteration is bounded by a linear map. This is the test of its spectral radius.
    """
    gains = np.zeros(2)
    for side, polynomial in enumerate((graph.parity, graph.info)):
        for coefficient in polynomial[:0:-1]:
            gains[side] = gains[side] * replies[side, 0] + coefficient
        gains[side] *= channels[side, 0]
    own_parity = 1 - gains[0] * graph.coupling[0, 0]
    own_info = 1 - gains[1] * graph.coupling[1, 1]
    across = gains[0] * gains[1] * graph.coupling[0, 1] * graph.coupling[1, 0]
    return bool(own_parity > 0 and own_info > 0 and own_parity * own_info > across)


@helper
def _odds(density: Floats, tables: Tables) -> float:
    """B / (1 - B): a measure of doubt that shows progress near both ends."""
    bhattacharyya = _dot(density, tables.bhattacharyya)
    return max(bhattacharyya, 1e-14) / max(1 - bhattacharyya, 1e-12)


@kernel
def converges(state: Floats, channels: Floats, graph: Graph, tables: Tables, stall: float) -> bool:
    """Iterate `state` in place until success is certain, or it improves by less than `stall`."""
    parity = info = np.inf
    while True:
        replies = _checks(state, graph, tables)
        if _bound_contracts(replies, channels, graph):
            return True
        _variables(state, replies, channels, graph, tables)
        new_parity, new_info = _odds(state[0], tables), _odds(state[1], tables)
        if not (new_parity < parity * (1 - stall) or new_info < info * (1 - stall)):
            return False
        parity, info = min(parity, new_parity), min(info, new_info)


@kernel
def settle(
    states: Floats, levels: Floats, channels: Floats, graph: Graph, tables: Tables, rounds: int
) -> Floats:
    """Iterate each state with its information messages held at one entropy of `levels`.

    Returns the spectra of the last replies to the information nodes. The entropy is held by mixing
    in erased or perfect messages, so where no mixing is needed the state is a true fixed point.
    """
    result = np.empty((len(levels), channels.shape[1]))
    for index in range(len(levels)):
        state, level = states[index], levels[index]
        for _ in range(rounds):
            entropy = _dot(state[1], tables.entropy)
            keep = level / entropy if entropy > level else (1 - level) / (1 - entropy)
            state[1] *= keep
            state[1, -1 if entropy > level else 0] += 1 - keep
            replies = _checks(state, graph, tables)
            _variables(state, replies, channels, graph, tables)
            result[index] = replies[1]
    return result
