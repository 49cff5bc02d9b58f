"""The ensemble that a code belongs to: its protograph if it has one, or else its degrees."""

from dataclasses import dataclass

import numpy as np

from uep.errors import InputError
from uep.finite.code import Code
from uep.finite.matrix import Matrix, from_edges
from uep.theory.evolution.ensemble import Ensemble, Nodes
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Ints

MAX_TYPES = 5000
_LONG_CHAIN = 16
_PARITY, _INFO, _PUNCTURED = 0, 1, 2


@dataclass(frozen=True)
class Found:
    ensemble: Ensemble
    kind: str
    warnings: list[str]

    def with_warnings(self, first: list[str]) -> "Found":
        return Found(self.ensemble, self.kind, [*first, *self.warnings])


def ensemble_of(code: Code, unequal: bool, wanted: str | None = None) -> Found:
    """Under uniform noise only the matrix's own shape counts, and not what an option names."""
    plan = code.blueprint
    parity = code.by_column(code.is_parity) if unequal else code.shape_parity
    matrix = plan.base[np.flatnonzero(np.diff(plan.base.indptr))]
    if not (weights := matrix.sum(axis=0)).all():
        raise InputError(
            f"column {weights.argmin() + 1} has weight 0: its errors never vanish, "
            "so there is no threshold"
        )
    matrix = matrix if plan.is_base else _closed(matrix, parity)
    is_parity = np.zeros(len(weights), dtype=bool) if parity is None else parity
    punctured = _PUNCTURED * code.by_column(code.punctured)
    roles = np.where(is_parity, _PARITY, _INFO) + punctured
    classes = None if wanted == "degrees" else _classes(matrix, roles)
    if classes and (plan.is_base or wanted or _is_structure(*classes)):
        return Found(_protograph(matrix, roles, *classes), "protograph", [])
    if wanted == "protograph":
        raise InputError(f"the protograph has more than the limit of {MAX_TYPES:,} kinds of edge")
    # The checks of an accumulator all have two parity edges, which its threshold must know.
    if not unequal and (parity is None or (weights[parity] > 2).any()):
        roles = _INFO + punctured
    note = (
        "No protograph was found, so the threshold is that of a long random code with these "
        "degrees. It does not see any other structure."
    )
    return Found(_degrees(matrix, roles), "degrees", [] if wanted else [note])


def _is_structure(check_class: Ints, bit_class: Ints) -> bool:
    """A random matrix falls apart into single nodes or, if it is regular, not at all."""
    sizes = np.concatenate([np.bincount(check_class), np.bincount(bit_class)])
    return bool(len(sizes) > 2 and sizes.min() > 1)


def _closed(matrix: Matrix, parity: Array | None) -> Matrix:
    """With a staircase closed into a ring: in a long one, the end does not count."""
    ends = np.flatnonzero(matrix.sum(axis=0) == 1)
    if len(ends) != 1 or not (
        matrix.shape[0] >= _LONG_CHAIN or (parity is not None and parity[ends])
    ):
        return matrix
    edges = matrix.sum(axis=1) if parity is None else matrix @ parity.astype(np.int64)
    return matrix + from_edges(edges.argmin(keepdims=True), ends, matrix.shape)


def _classes(matrix: Matrix, roles: Ints) -> tuple[Ints, Ints] | None:
    """Colour refinement: split checks and bits by their neighbours' classes until none splits.

    A colour is a hash of a node's surroundings, so the classes and their order do not depend on the
    order of rows and columns. None if there are too many.
    """
    edges = matrix.astype(np.uint64)
    bits, count = ids.extend(ids.text_id("bit"), roles), 0
    while count <= MAX_TYPES:
        checks = ids.scramble(edges @ bits)
        bits = ids.scramble(ids.scramble(bits) + edges.T @ checks)
        check_class, bit_class = (
            np.unique(side, return_inverse=True)[1] for side in (checks, bits)
        )
        if count == (count := int(check_class.max() + bit_class.max()) + 2):
            entries = matrix.tocoo()
            types = np.unique(check_class[entries.row] * count + bit_class[entries.col])
            ordered = np.unique(roles * count + bit_class, return_inverse=True)[1]
            return (check_class, ordered) if len(types) <= MAX_TYPES else None
    return None


def _protograph(matrix: Matrix, roles: Ints, check_class: Ints, bit_class: Ints) -> Ensemble:
    """An edge type for each pair of classes that has edges."""
    entries = matrix.tocoo()
    sizes = [np.bincount(side) for side in (bit_class, check_class)]
    pairs = bit_class[entries.col] * len(sizes[1]) + check_class[entries.row]
    types, place = np.unique(pairs, return_inverse=True)
    edges, sides = np.bincount(place, entries.data).astype(np.int64), []
    for kind, size in zip(np.divmod(types, len(sizes[1])), sizes, strict=True):
        order = np.argsort(kind, kind="stable")
        sides.append(Nodes(kind[order], order, (edges // size[kind])[order], size / len(roles)))
    first = np.unique(bit_class, return_index=True)[1]
    return _with_roles(sides[0], sides[1], roles[first][sides[0].kind])


def _degrees(matrix: Matrix, roles: Ints) -> Ensemble:
    """An edge type for each role, and a kind of node for each combination of degrees."""
    present, edge_type = np.unique(roles, return_inverse=True)
    member = np.eye(len(present), dtype=np.int64)[edge_type]
    sides = []
    for table in (member * matrix.sum(axis=0)[:, None], matrix @ member):
        kinds, counts = np.unique(table, axis=0, return_counts=True)
        sides.append(Nodes.of(kinds, counts / len(roles)))
    return _with_roles(sides[0], sides[1], present)


def _with_roles(variables: Nodes, checks: Nodes, roles: Ints) -> Ensemble:
    return Ensemble(variables, checks, roles % _PUNCTURED == _PARITY, roles >= _PUNCTURED)
