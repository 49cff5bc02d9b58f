"""Finding a matrix's protograph: the classes of checks and of bits that look alike.

The method is colour refinement, also known as the one-dimensional Weisfeiler-Leman algorithm. Bits
start with a colour for their role. In each round a node's new colour is a hash of its neighbours'
colours, until no class splits any more. All nodes of a class then have the same number of edges to
each other class, so density evolution needs only one density for each pair of classes.
"""

from collections.abc import Iterator
from itertools import islice, pairwise, product
from typing import NamedTuple

import numpy as np

from uep.finite.codes.matrix import Matrix, from_edges
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Ints

MAX_TYPES = 5000
"""The most classes, and the most pairs of classes with edges between them."""
_LONG_STAIRCASE = 16
"""From this many checks on, the open end of a staircase has no bearing on the threshold."""
_MOST_CLOSINGS = 100
"""The most candidates that are tried for the edge that closes a staircase."""


class Classes(NamedTuple):
    """The class of each node. Each side counts its classes from 0."""

    checks: Ints
    bits: Ints

    @property
    def total(self) -> int:
        """The number of classes on both sides together."""
        return int(self.checks.max() + self.bits.max()) + 2


def classes_of(matrix: Matrix, roles: Ints, layers: Ints | None = None) -> Classes | None:
    """Return the classes that split no further, or None if they pass `MAX_TYPES`.

    `roles` has a number for each bit. Bits of different roles are in different classes, and the
    classes are in the order of the roles. `layers` has a number for each check, and keeps checks
    apart in the same way.
    """
    total = 0
    for classes in _refinements(matrix, roles, layers):
        if classes.total > MAX_TYPES:
            return None
        if classes.total == total:
            break
        total = classes.total
    entries = matrix.tocoo()
    edge_types = np.unique(classes.checks[entries.row] * total + classes.bits[entries.col])
    if len(edge_types) > MAX_TYPES:
        return None
    _, bits_by_role = np.unique(roles * total + classes.bits, return_inverse=True)
    return Classes(classes.checks, bits_by_role)


def _refinements(matrix: Matrix, roles: Ints, layers: Ints | None = None) -> Iterator[Classes]:
    """Yield the classes after each round of colour refinement, without end.

    A colour is a 64-bit hash of the sum of the neighbours' colours. So without `layers`, neither
    the classes nor their order depend on the order of the rows and columns.
    """
    edges = matrix.astype(np.uint64)
    bit_colours = ids.extend(ids.text_id("bit"), roles)
    layer_colours = np.uint64(0) if layers is None else ids.extend(ids.text_id("layer"), layers)
    while True:
        check_colours = ids.scramble(layer_colours + edges @ bit_colours)
        bit_colours = ids.scramble(ids.scramble(bit_colours) + edges.T @ check_colours)
        yield Classes(
            checks=np.unique(check_colours, return_inverse=True)[1],
            bits=np.unique(bit_colours, return_inverse=True)[1],
        )


def layers_of(matrix: Matrix) -> Ints:
    """Return the layer of each check, counted from 0 in the order of the rows.

    A layer is a longest run of checks that share no bit, so their order among themselves has no
    effect on decoding. In a lifted matrix those are the block rows. A row of a base matrix that has
    parallel edges is a layer by itself.
    """
    layers = np.zeros(matrix.shape[0], dtype=np.int64)
    last_layer_of_bit = np.full(matrix.shape[1], -1)
    layer = -1
    is_open = False
    for check, (start, stop) in enumerate(pairwise(matrix.indptr.tolist())):
        bits = matrix.indices[start:stop]
        is_simple = matrix.data[start:stop].max() == 1
        if not (is_open and is_simple and last_layer_of_bit[bits].max() < layer):
            layer += 1
        layers[check] = last_layer_of_bit[bits] = layer
        is_open = is_simple
    return layers


def is_structure(classes: Classes | None) -> bool:
    """Whether these are the classes of a lifted protograph.

    A random matrix falls apart into single nodes or, if it is regular, does not split at all.
    """
    if classes is None:
        return False
    smallest = min(np.bincount(side).min() for side in classes)
    return bool(classes.total > 2 and smallest > 1)


def closed(matrix: Matrix, parity: Array | None, roles: Ints) -> Matrix:
    """Return the matrix with its staircase, if it has one, closed into a ring by one more edge.

    The open end would set each node apart by its distance from that end, and hide the protograph.
    `parity` flags the parity bits if they are known, and `roles` is as in `classes_of`.
    """
    weight_one = np.flatnonzero(matrix.sum(axis=0) == 1)
    is_long = matrix.shape[0] >= _LONG_STAIRCASE
    if len(weight_one) == 1 and (is_long or (parity is not None and parity[weight_one[0]])):
        # The first check of a staircase has one parity edge less than the others.
        degrees = matrix.sum(axis=1) if parity is None else matrix @ parity.astype(np.int64)
        return _with_edge(matrix, degrees.argmin(), weight_one[0])
    if is_long and len(weight_one):
        for check, bit in _loose_ends(matrix, roles):
            ring = _with_edge(matrix, check, bit)
            early_rounds = islice(_refinements(ring, roles), 1, 3)  # most candidates fail in these
            if all(map(is_structure, early_rounds)) and is_structure(classes_of(ring, roles)):
                return ring
    return matrix


def _with_edge(matrix: Matrix, check: int, bit: int) -> Matrix:
    return matrix + from_edges(np.array([check]), np.array([bit]), matrix.shape)


def _loose_ends(matrix: Matrix, roles: Ints) -> list[tuple[int, int]]:
    """List the checks and bits that may lack the closing edge of a staircase with an extension.

    ATSC 3.0 has such codes, in which the staircase's last bit has other edges too. That bit and the
    first check are among the first nodes to be alone in their class.
    """
    checks: list[int] = []
    bits: list[int] = []
    for classes in islice(_refinements(matrix, roles), 3):
        checks = checks or _alone_and_one_edge_short(classes.checks, matrix.sum(axis=1))
        bits = bits or _alone_and_one_edge_short(classes.bits, matrix.sum(axis=0))
    return list(product(checks, bits)) if len(checks) * len(bits) <= _MOST_CLOSINGS else []


def _alone_and_one_edge_short(class_of_node: Ints, degrees: Ints) -> list[int]:
    is_alone = np.bincount(class_of_node)[class_of_node] == 1
    return list(np.flatnonzero(is_alone & np.isin(degrees + 1, degrees)).tolist())
