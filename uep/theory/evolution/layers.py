"""The layered schedule in density evolution: the checks reply one layer at a time.

A *layer* is a block row of the matrix, or several in a row that share no bit. Its checks hear the
latest replies of all other layers, and nothing from each other. So on a long code, updating the
densities of one layer at a time is exact.

A block row with parallel edges meets a bit more than once, and its later checks do hear its earlier
ones. In a random lift they come in random order. Such a layer is taken in equal *slices*, and
a bit's reply comes from each of them with the same probability. A few slices decode more slowly
than the real decoder, but a threshold depends only on the fixed point at which decoding ends.
"""

from typing import NamedTuple

import numpy as np

from uep.theory.evolution.ensemble import Ensemble, Layers, Nodes
from uep.theory.evolution.nodes import Side, side_of
from uep.theory.evolution.signed import NodeUpdates, check_replies
from uep.theory.maths.arrays import Array, Floats, Ints
from uep.theory.maths.jit import kernel


class _Factors(NamedTuple):
    """Product i multiplies the rows `rows[starts[i] : starts[i + 1]]` of a table of transforms."""

    starts: Ints
    rows: Ints


class _Layer(NamedTuple):
    """One layer's part of the graph. Its arrays have an entry for each of its `types`."""

    types: Ints
    checks: Side
    kept: Floats
    other_replies: _Factors
    """The edge types of a bit's other edges."""
    replies: Array
    """(slices, types, frequencies): the transforms of each slice's latest replies."""


class LayeredDecoding:
    """The replies on each edge type, in one run of the layered decoder.

    Parameters
    ----------
    layers
        The code.
    updates
        Those of `layers.ensemble`.
    channels
        The transform of each edge type's channel density.
    correction
        The checks' scale and offset, as a matrix between the magnitudes.
    """

    def __init__(
        self, layers: Layers, updates: NodeUpdates, channels: Array, correction: Floats
    ) -> None:
        self._updates = updates
        self._channels = channels
        self._correction = correction
        self._replies = np.ones_like(channels)  # all replies start as 0
        self._layers = [
            _layer(layers.ensemble, types, slices, updates.top, channels.shape[1])
            for types, slices in zip(layers.types, layers.slices, strict=True)
        ]

    def iterate(self) -> Array:
        """Update all layers in turn. Return the transform of all replies' sum, by kind of bit."""
        for layer in self._layers:
            channels = self._channels[layer.types]
            for of_slice in layer.replies:
                sums = _products(channels, self._replies, layer.other_replies)
                messages = self._updates.saturated(self._updates.cumulative(sums))
                positive, negative = check_replies(messages, layer.kept, layer.checks)
                of_slice[:] = self._updates.transform(
                    positive @ self._correction, negative @ self._correction
                )
                self._replies[layer.types] = layer.replies.sum(axis=0) / len(layer.replies)
        return self._updates.sums(self._replies)[1]


def _layer(ensemble: Ensemble, types: Ints, slices: int, top: int, frequencies: int) -> _Layer:
    return _Layer(
        types=types,
        checks=side_of(_checks_with(ensemble.checks, types), 2 * top),
        kept=ensemble.kept_by_type[types, 0],
        other_replies=_other_edges(ensemble.variables, types),
        replies=np.ones((slices, len(types), frequencies), complex),
    )


def _checks_with(checks: Nodes, types: Ints) -> Nodes:
    """Return the checks that have these rising edge types, with the types counted from 0 again."""
    sockets = np.isin(checks.edge_type, types)
    kinds, kind = np.unique(checks.kind[sockets], return_inverse=True)
    edge_type = np.searchsorted(types, checks.edge_type[sockets])
    return Nodes(kind, edge_type, checks.count[sockets], checks.amounts[kinds])


def _other_edges(bits: Nodes, types: Ints) -> _Factors:
    """List, for an edge of each of these types, the types of all other edges at its bit."""
    lists = []
    for edge_type in types.tolist():
        is_own = bits.edge_type == edge_type
        at_same_bit = bits.kind == bits.kind[is_own.argmax()]
        lists.append(np.repeat(bits.edge_type, at_same_bit * bits.count - is_own))
    return _Factors(np.cumsum([0, *map(len, lists)]), np.concatenate(lists))


@kernel
def _products(first: Array, table: Array, factors: _Factors) -> Array:
    """Multiply each row of `first` by its factors in `table`."""
    products = first.copy()
    for product in range(len(products)):
        for row in factors.rows[factors.starts[product] : factors.starts[product + 1]]:
            for i in range(products.shape[1]):
                products[product, i] *= table[row, i]
    return products
