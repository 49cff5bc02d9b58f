"""Code ensembles as multi-edge-type graphs (Richardson and Urbanke, Modern Coding Theory, ch. 7).

All edges of one *type* carry the same density. An ordinary (lambda, rho) ensemble has one type, a
repeat-accumulate code has two, and a protograph has one for each nonzero entry of its base matrix.

Nodes are of one *kind* if they have the same number of edges of each type. A *socket* is a kind of
node together with one of its edge types. The checks of a repeat-accumulate code with d_c = 6 are
of one kind with two sockets: 2 parity edges, and 4 information edges. (In the book a socket is the
end of a single edge; here it is all such ends of one type at one kind of node.)
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal, NamedTuple

import numpy as np

from uep.theory.maths.arrays import Array, Floats, Ints, floats

SLICES = 4
"""The parts in which the layered schedule takes a block row with parallel edges; see `layers`."""


@dataclass(frozen=True, eq=False)
class Nodes:
    """One side of the Tanner graph: the variable nodes, or the check nodes.

    Attributes
    ----------
    kind, edge_type, count : shape (sockets,)
        Each node of `kind[s]` has `count[s]` edges of `edge_type[s]`. Sorted by kind.
    amounts : shape (kinds,)
        How many nodes of each kind there are, in any unit that both sides share.

    Examples
    --------
    Checks with 2 edges of type 0 and 4 of type 1. If those carry the values 10 and 1:

    >>> checks = Nodes.of(np.array([[2, 4]]), amounts=np.ones(1))
    >>> checks.sum_over_edges(np.array([10, 1])).tolist()
    [24.0]
    >>> checks.sum_over_other_edges(np.array([10, 1])).tolist()
    [14.0, 23.0]
    """

    kind: Ints
    edge_type: Ints
    count: Ints
    amounts: Floats

    @classmethod
    def of(cls, edge_counts: Array, amounts: Floats) -> "Nodes":
        """Return the nodes that have `edge_counts[kind, type]` edges of each type."""
        kind, edge_type = np.nonzero(edge_counts)
        count = edge_counts[kind, edge_type].astype(np.int64)
        return cls(kind, edge_type.copy(), count, amounts)

    @cached_property
    def edge_share(self) -> Floats:
        """For each socket, the share of its type's edges that end there.

        With one edge type, these are the coefficients of lambda or rho.
        """
        edges = self.amounts[self.kind] * self.count
        edges_by_type = np.bincount(self.edge_type, edges)
        return edges / edges_by_type[self.edge_type]

    def sum_over_edges(self, by_type: Array) -> Array:
        """For each kind, sum a value that is given by edge type over all edges of one node."""
        terms = self.count * by_type[self.edge_type]
        return np.bincount(self.kind, terms, minlength=len(self.amounts))

    def sum_over_other_edges(self, by_type: Array) -> Array:
        """For each socket, that sum without one edge of the socket: the extrinsic sum."""
        return self.sum_over_edges(by_type)[self.kind] - by_type[self.edge_type]

    def at_all_sockets(self, holds: Array) -> Array:
        """For each edge type, whether `holds`, given by socket, is true at all of its sockets."""
        return np.bincount(self.edge_type, ~holds) == 0

    def coupling(self, outgoing: Ints, incoming: Ints) -> Floats:
        """Return the mean numbers of other edges that an edge meets at its node.

        Entry [a, b] is for an edge of type `outgoing[a]`, and counts edges of type `incoming[b]`.
        With one edge type it is lambda'(1) or rho'(1).
        """
        share_of_kind = self._by_kind(self.edge_share, outgoing)
        edges_of_kind = self._by_kind(self.count, incoming)
        itself = outgoing[:, None] == incoming
        return np.maximum(share_of_kind.T @ edges_of_kind - itself, 0.0)

    def _by_kind(self, by_socket: Array, edge_types: Ints) -> Floats:
        """Spread values by socket into a table of shape (kinds, len(edge_types))."""
        table = np.zeros((len(self.amounts), len(edge_types)))
        sockets, columns = np.nonzero(self.edge_type[:, None] == edge_types)
        table[self.kind[sockets], columns] = by_socket[sockets]
        return table


class Layers(NamedTuple):
    """A code's protograph, with its checks told apart by when the layered schedule visits them."""

    ensemble: "Ensemble"
    """Each of its edge types joins one kind of bit to one kind of check."""
    types: list[Ints]
    """The rising edge types of each layer, in the order of decoding."""

    @property
    def slices(self) -> list[int]:
        """The parts in which each layer is updated: `SLICES` with parallel edges, or else 1."""
        bits = self.ensemble.variables
        parallel = bits.edge_type[bits.count > 1]
        return [SLICES if np.isin(types, parallel).any() else 1 for types in self.types]


NoLayers = Literal["only_degrees", "no_block_rows", "too_many_types"]
"""Why an ensemble has no `Layers`."""


@dataclass(frozen=True, eq=False)
class Ensemble:
    """The long random codes that have these nodes.

    Attributes
    ----------
    variables, checks
        The two sides of the graph.
    parity, punctured : boolean masks over the edge types
        Whether an edge type ends at parity bits, and whether it ends at bits that are not sent.
    kept : a number, or one for each edge type
        The share of the information bits that are not shortened. The decoder knows the others.
        All edge types of one kind of bit must have the same value. Values at parity types are
        ignored; `kept_by_type` fills those in.
    find_layers
        For the ensemble of a given code, finds its `layers`. Few thresholds need them.

    Examples
    --------
    >>> regular = Ensemble.of(parity_degrees={}, info_degrees={3: 1}, checks={(0, 6): 1})
    >>> regular.type_count, regular.rate
    (1, 0.5)
    """

    variables: Nodes
    checks: Nodes
    parity: Array
    punctured: Array
    kept: float | Floats = 1.0
    find_layers: Callable[[], Layers | NoLayers] | None = None

    @classmethod
    def accumulator(cls, d_c: int, shares: Floats) -> "Ensemble":
        """Return a repeat-accumulate ensemble: parity bits of degree 2, and two at each check.

        `shares[i]` is the share of the information edges that end at bits of degree i + 2. Edge
        type 0 is parity, and type 1 information.
        """
        info = {degree: share for degree, share in enumerate(shares.tolist(), start=2) if share > 0}
        return cls.of(parity_degrees={2: 1}, info_degrees=info, checks={(2, d_c - 2): 1})

    @classmethod
    def of(
        cls,
        parity_degrees: Mapping[int, float],
        info_degrees: Mapping[int, float],
        checks: Mapping[tuple[int, int], float],
    ) -> "Ensemble":
        """Return the ensemble with an edge type for parity bits and one for information bits.

        Parameters
        ----------
        parity_degrees, info_degrees
            From a degree to the amount of that class's edges that end at bits of this degree. Each
            is normalised by itself. Without parity degrees, there is only one edge type.
        checks
            From (parity edges, information edges) to the amount of such checks.
        """
        is_present = np.array([bool(parity_degrees), True])
        distributions = [parity_degrees, info_degrees] if parity_degrees else [info_degrees]
        check_edges = np.array(list(checks))[:, is_present]
        check_amounts = floats(list(checks.values()))
        edges_by_type = check_amounts @ check_edges

        edge_types, degrees, amounts = [], [], []
        for edge_type, distribution in enumerate(distributions):
            total = sum(distribution.values())
            for degree in sorted(distribution):
                edges = edges_by_type[edge_type] * distribution[degree] / total
                edge_types.append(edge_type)
                degrees.append(degree)
                amounts.append(edges / degree)
        kinds = np.arange(len(degrees))
        return cls(
            variables=Nodes(kinds, np.array(edge_types), np.array(degrees), floats(amounts)),
            checks=Nodes.of(check_edges, check_amounts),
            parity=np.array([True, False])[is_present],
            punctured=np.zeros(len(distributions), dtype=bool),
        )

    def shortened(self, kept: float | Floats) -> "Ensemble":
        """Return the ensemble shortened to the share `kept` of its information bits."""
        return replace(self, kept=kept)

    @cached_property
    def layers(self) -> Layers | NoLayers:
        """The same codes as the layered schedule sees them, or the reason why that is unknown."""
        layers = self.find_layers() if self.find_layers else "only_degrees"
        if isinstance(layers, Layers) and np.ndim(self.kept) == 0:
            return layers._replace(ensemble=layers.ensemble.shortened(self.kept))
        return layers  # shares that differ between the edge types were known to `find_layers`

    @property
    def type_count(self) -> int:
        """The number of edge types."""
        return len(self.parity)

    @cached_property
    def kept_by_type(self) -> Floats:
        """The share of each edge type's bits that are not shortened, as a column."""
        return np.where(self.parity, 1.0, self.kept)[:, None]

    @cached_property
    def degrees(self) -> Array:
        """The degree of each kind of bit."""
        return self.variables.sum_over_edges(np.ones(self.type_count))

    @cached_property
    def type_of_kind(self) -> Ints:
        """One edge type for each kind of bit. Indexing by it turns values by type into by kind."""
        _, first_sockets = np.unique(self.variables.kind, return_index=True)
        return self.variables.edge_type[first_sockets]

    @cached_property
    def kept_amounts(self) -> Floats:
        """The amount of each kind of bit that shortening leaves."""
        return self.variables.amounts * self.kept_by_type[self.type_of_kind, 0]

    @cached_property
    def error_weights(self) -> Floats:
        """The weight of each kind of bit in the error rate of the kept information bits.

        If no bits are marked as parity, those of degree 1 are taken to be parity.
        """
        is_info = ~self.parity[self.type_of_kind]
        if is_info.all() and (self.degrees > 1).any():
            is_info = self.degrees > 1
        amounts = is_info * self.kept_amounts
        return amounts / max(amounts.sum(), 1e-300)

    @property
    def rate(self) -> float:
        """The design rate before any shortening: bits less checks, over sent bits."""
        bits = self.variables.amounts
        sent = bits[~self.punctured[self.type_of_kind]].sum()
        return float((bits.sum() - self.checks.amounts.sum()) / sent)

    def by_edge_type(
        self, parity: Array | float, info: Array | float, punctured: Array | float
    ) -> Array:
        """Give each edge type the value, or the row, of its class of bits. Types are axis 0."""
        choices = np.stack(np.broadcast_arrays(info, parity, punctured))
        return choices[np.where(self.punctured, 2, self.parity)]
