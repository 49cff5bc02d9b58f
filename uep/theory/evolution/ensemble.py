"""Code ensembles as graphs of edge types.

All edges of one type carry the same density. An ordinary (lambda, rho) ensemble has one type, an
accumulator has two, and a protograph has one for each entry of its base matrix.
"""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from uep.theory.maths.arrays import Array, Floats, Ints, floats


@dataclass(frozen=True)
class Nodes:
    """The variable or the check nodes, by kind.

    A *socket* says that each node of its `kind` has `count` edges of its `edge` type. Sockets are
    in the order of the kinds, and `amounts` say how common each kind is.
    """

    kind: Ints
    edge: Ints
    count: Ints
    amounts: Floats

    @classmethod
    def of(cls, table: Array, amounts: Floats) -> "Nodes":
        """From `table[kind, type]`, the numbers of edges."""
        kind, edge = np.nonzero(table)
        return cls(kind, edge.copy(), table[kind, edge].astype(np.int64), amounts)

    @cached_property
    def share(self) -> Floats:
        """For each socket, the part of its type's edges that end there."""
        edges = self.amounts[self.kind] * self.count
        return edges / np.bincount(self.edge, edges)[self.edge]

    def sums(self, values: Array) -> Array:
        """For each kind, the sum over a node's edges of their types' `values`."""
        return np.bincount(self.kind, self.count * values[self.edge], len(self.amounts))

    def others(self, values: Array) -> Array:
        """For each socket, that sum without one of the socket's own edges."""
        return self.sums(values)[self.kind] - values[self.edge]

    def everywhere(self, holds: Array) -> Array:
        """For each type, whether something holds at all its sockets."""
        return np.bincount(self.edge, ~holds) == 0

    def coupling(self, rows: Ints, columns: Ints) -> Floats:
        """`[a, b]`: the mean number of other edges of type b at the node of an edge of type a."""
        shares, counts = (np.zeros((len(self.amounts), len(ends))) for ends in (rows, columns))
        for table, ends, values in ((shares, rows, self.share), (counts, columns, self.count)):
            sockets, places = np.nonzero(self.edge[:, None] == ends)
            table[self.kind[sockets], places] = values[sockets]
        return np.maximum(shares.T @ counts - (rows[:, None] == columns), 0.0)


@dataclass(frozen=True)
class Ensemble:
    """`parity` and `punctured` say, for each edge type, what bits it ends at."""

    variables: Nodes
    checks: Nodes
    parity: Array
    punctured: Array
    kept: float = 1.0
    """The part of the information bits that shortening leaves. The decoder knows the others."""

    @classmethod
    def accumulator(cls, d_c: int, shares: Floats) -> "Ensemble":
        """Parity nodes of degree 2, and exactly two parity edges at each check."""
        info = {degree: share for degree, share in enumerate(shares.tolist(), start=2) if share > 0}
        return cls.of({2: 1}, info, {(2, d_c - 2): 1})

    @classmethod
    def of(
        cls,
        parity: Mapping[int, float],
        info: Mapping[int, float],
        checks: Mapping[tuple[int, int], float],
    ) -> "Ensemble":
        """From amounts of edges by variable degree, and of checks by their edges of each type."""
        used = np.array([bool(parity), True])
        table, amounts = np.array(list(checks))[:, used], floats(list(checks.values()))
        sides = [side for side in (parity, info) if side]
        kinds = [
            (edge, degree, edges * side[degree] / sum(side.values()) / degree)
            for edge, (side, edges) in enumerate(zip(sides, amounts @ table, strict=True))
            for degree in sorted(side)
        ]
        edge, degree, nodes = map(np.array, zip(*kinds, strict=True))
        variables = Nodes(np.arange(len(kinds)), edge, degree, nodes)
        return cls(variables, Nodes.of(table, amounts), np.array([True, False])[used], ~used[used])

    def shortened(self, kept: float) -> "Ensemble":
        return replace(self, kept=kept)

    @cached_property
    def unknown(self) -> Floats:
        """As a column: for each edge type, the chance that its bit is not known beforehand."""
        return np.where(self.parity, 1.0, self.kept)[:, None]

    @property
    def types(self) -> int:
        return len(self.parity)

    @cached_property
    def degrees(self) -> Array:
        """Of each kind of variable node."""
        return self.variables.sums(np.ones(self.types))

    @cached_property
    def first_edges(self) -> Ints:
        """An edge type of each kind of variable node, which tells its channel."""
        return self.variables.edge[np.unique(self.variables.kind, return_index=True)[1]]

    @cached_property
    def counted(self) -> Floats:
        """The weight of each kind of variable node in the information bits' error rate.

        Where the parity bits are not known, bits of degree 1 are taken to be among them.
        """
        is_info = ~self.parity[self.first_edges]
        if is_info.all() and (self.degrees > 1).any():
            is_info = self.degrees > 1
        return is_info * self.variables.amounts / self.variables.amounts[is_info].sum()

    @property
    def rate(self) -> float:
        """The design rate before any shortening: bits less checks, over sent bits."""
        bits = self.variables.amounts
        sent = bits[~self.punctured[self.first_edges]].sum()
        return float((bits.sum() - self.checks.amounts.sum()) / sent)

    def by_edge(
        self, parity: Array | float, info: Array | float, punctured: float | Array
    ) -> Array:
        """For each edge type, the one of three values or rows that goes with its bits."""
        choices = np.stack(np.broadcast_arrays(info, parity, punctured))
        return choices[np.where(self.punctured, 2, self.parity)]
