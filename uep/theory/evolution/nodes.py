"""The step that every decoder's density evolution shares: a node combines its other edges.

Each decoder keeps its densities in forms in which that is a product, entry by entry.
"""

from typing import NamedTuple

import numpy as np

from uep.theory.evolution.ensemble import Nodes
from uep.theory.maths.arrays import Array, Floats, Ints
from uep.theory.maths.jit import kernel, leaf


class Side(NamedTuple):
    """`Nodes` in the form that kernels take, with room for their work."""

    starts: Ints
    edge: Ints
    counts: Ints
    share: Floats
    total: Array
    """`[kind]`: afterwards, the combination of all of a node's edges."""
    before: Array
    own: Array
    running: Array
    square: Array


def side_of(nodes: Nodes, width: int, dtype: type = float) -> Side:
    starts = np.searchsorted(nodes.kind, np.arange(len(nodes.amounts) + 1))
    most = int(np.diff(starts).max())
    rows = ((len(nodes.amounts),), (most,), (most,), (), ())
    room: list[Array] = [np.zeros((*shape, width), dtype) for shape in rows]
    return Side(starts, nodes.edge.copy(), nodes.count.copy(), nodes.share, *room)


@leaf
def _join(a: float, b: float, doubts: bool) -> float:
    """The product of two entries or, for doubts, 1 - (1 - a)(1 - b)."""
    return a + b - a * b if doubts else a * b


@leaf
def combine(side: Side, inputs: Array, outputs: Array, doubts: bool) -> None:
    """`outputs[e]` becomes the mean, over the edges of type e, of the product of the other inputs.

    A pass forward and a pass back over a node's sockets make this linear in their number.
    """
    width, neutral = inputs.shape[1], 0.0 if doubts else 1.0
    total, before, own, running, square = side[4:]
    for edge in range(len(outputs)):
        for i in range(width):
            outputs[edge, i] = 0.0
    for kind in range(len(total)):
        first, last = side.starts[kind], side.starts[kind + 1]
        for i in range(width):
            total[kind, i] = running[i] = neutral
        for slot in range(last - first):
            edge, power = side.edge[first + slot], side.counts[first + slot] - 1
            for i in range(width):
                square[i], own[slot, i] = inputs[edge, i], neutral
            while power:  # the socket's other edges, by repeated squaring
                if power & 1:
                    for i in range(width):
                        own[slot, i] = _join(own[slot, i], square[i], doubts)
                power >>= 1
                for i in range(width if power else 0):
                    square[i] = _join(square[i], square[i], doubts)
            for i in range(width):
                so_far = before[slot, i] = _join(total[kind, i], own[slot, i], doubts)
                total[kind, i] = _join(so_far, inputs[edge, i], doubts)
                own[slot, i] = _join(own[slot, i], inputs[edge, i], doubts)
        for slot in range(last - first - 1, -1, -1):
            edge, share = side.edge[first + slot], side.share[first + slot]
            for i in range(width):
                outputs[edge, i] += share * _join(before[slot, i], running[i], doubts)
                running[i] = _join(running[i], own[slot, i], doubts)


@kernel
def multiply(side: Side, inputs: Floats, outputs: Floats) -> None:
    combine(side, inputs, outputs, False)


@kernel
def multiply_complex(side: Side, inputs: Array, outputs: Array) -> None:
    combine(side, inputs, outputs, False)
