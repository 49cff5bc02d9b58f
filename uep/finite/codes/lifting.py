"""Lifting: each edge of a base matrix becomes a permutation between two blocks of Z nodes.

A lift is held as `targets`, of shape (base edges, Z): along base edge e, check k of its row meets
bit `targets[e, k]` of its column. Base edges are numbered row by row, parallel ones side by side.
"""

import numpy as np
from scipy import sparse

from uep.errors import InputError
from uep.finite.codes.matrix import Matrix, from_edges
from uep.theory.maths.arrays import Array, Ints
from uep.theory.maths.draws import Draws

_MOST_ROUNDS = 60
"""Of swaps that remove 4-cycles."""
_MIXING_ROUNDS = 8
"""Of swaps among parallel edges, for each edge of the largest bundle."""


def lift_by_shifts(base: Matrix, shifts: Ints, size: int) -> Matrix:
    """Lift each base edge to a circulant, which puts row k's one in column (k + shift) mod Z."""
    return _lift(base, (np.arange(size) + shifts[:, None]) % size)


def lift_at_random(base: Matrix, size: int, seed: int) -> Matrix:
    """Lift each base edge to a random permutation, without double edges.

    Edges that lie on a 4-cycle are swapped with random others until none is left, for a limited
    number of rounds. Then the lift with the fewest is returned, though one with none may exist.
    """
    if size < base.max():
        raise InputError(f"the length is too short: {base.max()} parallel edges need that lifting")
    lift = _RandomLift(base, size, Draws(seed))
    lift.mix_parallel_edges()
    fewest = np.inf
    best_targets = lift.targets
    for _ in range(_MOST_ROUNDS):
        edges, checks = lift.on_four_cycles()
        if len(edges) < fewest:
            fewest = len(edges)
            best_targets = lift.targets.copy()
        is_hopeless = len(edges) > lift.targets.size / 2
        if not len(edges) or is_hopeless:
            break
        lift.swap(edges, checks)
    return _lift(base, best_targets)


class _RandomLift:
    """A random lift that is being improved. A *bundle* is the parallel edges of one base entry."""

    def __init__(self, base: Matrix, size: int, draws: Draws) -> None:
        self._base = base
        self._size = size
        self._draws = draws
        self._bundle_of_edge = np.repeat(np.arange(base.nnz), base.data)
        # A bundle starts as different shifts between two random orders, so no edge is double.
        bit_orders = np.array([draws.shuffled(np.arange(size)) for _ in range(base.nnz)])
        shifts = np.concatenate([draws.sample(size, count) for count in base.data.tolist()])
        check_orders = np.array([draws.shuffled(order) for order in bit_orders])
        shifted = (check_orders[self._bundle_of_edge] + shifts[:, None]) % size
        self.targets = bit_orders[self._bundle_of_edge[:, None], shifted]

    def mix_parallel_edges(self) -> None:
        """Swap at random within the bundles, until they have lost the regularity of shifts."""
        parallel = np.flatnonzero(self._base.data[self._bundle_of_edge] > 1)
        if not len(parallel):
            return
        largest_bundle = int(self._base.max())
        swaps = len(parallel) * self._size // largest_bundle // 2 + 1
        for _ in range(_MIXING_ROUNDS * largest_bundle):
            edges = parallel[self._draws.integers(len(parallel), swaps)]
            self.swap(edges, self._draws.integers(self._size, swaps))

    def on_four_cycles(self) -> tuple[Ints, Ints]:
        """Return the places in `targets` of one edge for each two checks that share two bits."""
        matrix = _lift(self._base, self.targets)
        n = matrix.shape[1]
        pairs = sparse.triu(matrix @ matrix.T > 1, k=1).tocoo()
        shared_bits = matrix[pairs.row].multiply(matrix[pairs.col]).tocsr()
        first_or_second = self._draws.integers(2, pairs.nnz)
        chosen_bits = shared_bits.indices[shared_bits.indptr[:-1] + first_or_second]
        chosen = pairs.row.astype(np.int64) * n + chosen_bits
        all_checks, all_bits = _ends(self._base, self.targets)
        edges, checks = np.nonzero(np.isin(all_checks * n + all_bits, chosen))
        return edges, checks

    def swap(self, edges: Ints, checks: Ints) -> None:
        """Swap each `targets[edge, check]` with the target of a random check on the same edge.

        All swaps are made at once. Left out are those that would make a double edge, and those
        that touch a check which an earlier swap in the same bundle touches.
        """
        others = self._draws.integers(self._size, len(checks))
        bits = self.targets[edges, checks]
        other_bits = self.targets[edges, others]
        is_allowed = (
            self._is_first_to_touch(edges, checks, others)
            & ~self._is_joined(edges, checks, other_bits)
            & ~self._is_joined(edges, others, bits)
        )
        self.targets[edges[is_allowed], checks[is_allowed]] = other_bits[is_allowed]
        self.targets[edges[is_allowed], others[is_allowed]] = bits[is_allowed]

    def _is_first_to_touch(self, edges: Ints, checks: Ints, others: Ints) -> Array:
        touched = np.column_stack([checks, others]) + self._bundle_of_edge[edges, None] * self._size
        is_first = np.zeros(touched.size, dtype=bool)
        is_first[np.unique(touched, return_index=True)[1]] = True
        return is_first[0::2] & is_first[1::2]

    def _is_joined(self, edges: Ints, checks: Ints, bits: Ints) -> Array:
        """Whether some edge of the same bundle already joins each check to each bit."""
        bundles = self._bundle_of_edge[edges]
        first_edges = self._bundle_of_edge.searchsorted(bundles)
        last_edges = first_edges + self._base.data[bundles] - 1
        is_joined = np.zeros(len(edges), dtype=bool)
        for offset in range(self._base.data.max()):
            siblings = np.minimum(first_edges + offset, last_edges)
            is_joined |= self.targets[siblings, checks] == bits
        return is_joined


def _ends(base: Matrix, targets: Ints) -> tuple[Ints, Ints]:
    """Return the check and the bit of each lifted edge, both in the shape of `targets`."""
    size = targets.shape[1]
    entries = base.tocoo()
    rows = np.repeat(entries.row.astype(np.int64), entries.data)
    columns = np.repeat(entries.col.astype(np.int64), entries.data)
    return rows[:, None] * size + np.arange(size), columns[:, None] * size + targets


def _lift(base: Matrix, targets: Ints) -> Matrix:
    rows, columns = base.shape
    size = targets.shape[1]
    checks, bits = _ends(base, targets)
    return from_edges(checks.ravel(), bits.ravel(), (rows * size, columns * size))
