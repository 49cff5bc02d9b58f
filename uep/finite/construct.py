"""From a design to a parity-check matrix H = [staircase | information part]."""

import numpy as np

from uep.errors import InputError
from uep.finite.matrix import Matrix, from_edges
from uep.finite.placement import Graph, place
from uep.theory.maths.arrays import Floats, Ints
from uep.theory.maths.degrees import degrees_of, message_bits


def node_degrees(shares: Floats, k: int) -> Ints:
    """The degrees of `k` information nodes, by largest remainders: 2s first, then falling."""
    wanted = shares / degrees_of(shares)
    wanted *= k / wanted.sum()
    counts = np.floor(wanted).astype(np.int64)
    counts[np.argsort(counts - wanted, kind="stable")[: k - counts.sum()]] += 1
    order = np.append(0, np.arange(len(shares) - 1, 0, -1))
    return np.repeat(order + 2, counts[order])


def construct(d_c: int, shares: Floats, length: int, seed: int) -> Matrix:
    """A matrix of the design's rate and degrees, as far as integers allow.

    Information edges that rounding adds or removes are spread evenly, one to a check.
    """
    k = message_bits(shares, d_c, length)
    m = length - k
    degrees = node_degrees(shares, k)
    too_short = InputError(
        f"length {length} is too short for a code of these degrees with d_c {d_c}"
    )
    if k < 1 or degrees.max() > m:
        raise too_short
    sockets = np.arange(degrees.sum()) * m // degrees.sum()
    graph = Graph(
        checks_of=np.full((k, degrees.max()), -1, dtype=np.int32),
        nodes_of=np.full((m, np.bincount(sockets).max()), -1, dtype=np.int32),
    )
    if not place(graph, degrees, sockets, np.random.default_rng(seed)):
        raise too_short
    nodes, slots = np.nonzero(graph.checks_of >= 0)
    steps = np.arange(m)
    checks = np.concatenate([steps, steps[1:], graph.checks_of[nodes, slots]])
    return from_edges(checks, np.concatenate([steps, steps[:-1], m + nodes]), (m, length))
