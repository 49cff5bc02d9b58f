"""The ensemble that a code belongs to: its protograph if it has one, or else its degrees."""

from dataclasses import dataclass, field, replace
from functools import cache, partial

import numpy as np

from uep.errors import InputError
from uep.finite.codes.classes import MAX_TYPES, Classes, classes_of, closed, is_structure, layers_of
from uep.finite.codes.code import Code
from uep.finite.codes.matrix import Matrix, without_empty_rows
from uep.notes import Note
from uep.theory.decoders import Decoder
from uep.theory.evolution.ensemble import Ensemble, Layers, Nodes, NoLayers
from uep.theory.maths.arrays import Array, Floats, Ints

# A column's *role* is a sum of these. Columns of different roles never share an edge type.
_INFORMATION = 1
_PUNCTURED = 2
_SHORTENING_STEP = 4
"""Added once for each smaller share of its bits that some other column keeps."""
_NEGLIGIBLE_SHARE = 0.005
"""Of a matrix's columns."""

ROUGH = Note("degrees_say_little")
"""The random code has errors that never vanish, which the code itself may not have."""


@dataclass(frozen=True)
class CodeEnsemble:
    """The ensemble of long codes whose threshold stands for that of a given code."""

    ensemble: Ensemble
    kind: str
    """`protograph` or `degrees`."""
    notes: list[Note] = field(default_factory=list)

    @property
    def is_rough(self) -> bool:
        """Whether the ensemble may lack a threshold that the code has."""
        return ROUGH in self.notes

    def under(self, decoder: Decoder) -> "CodeEnsemble":
        """Return it as this decoder sees it: the layers of a regular matrix are a protograph."""
        if decoder.needs_layers and isinstance(self.ensemble.layers, Layers):
            return CodeEnsemble(self.ensemble, "protograph")
        return self

    def notes_with(self, threshold: float, decoder_notes: list[Note]) -> list[Note]:
        """Return the ensemble's notes, and those of density evolution if they hold for the code."""
        if self.is_rough and not threshold:
            return list(self.notes)
        return [*self.notes, *decoder_notes]


def empty_column(code: Code) -> int | None:
    """Return the first column that no check covers, counted from 1. Its code has no threshold."""
    weights = code.blueprint.base.sum(axis=0)
    return None if weights.all() else int(weights.argmin()) + 1


def ensemble_of(
    code: Code, unequal: bool, wanted: str | None = None, kept: Floats | None = None
) -> CodeEnsemble:
    """Return the ensemble of a code, for density evolution.

    Parameters
    ----------
    code
        The code. It need not have a size.
    unequal
        Whether parity and information bits will be treated differently. If not, only the matrix's
        own shape tells them apart, so that naming the parity columns moves no uniform threshold.
    wanted
        `protograph` or `degrees`. By default, the protograph if one is found.
    kept
        For each column, the share of its bits that shortening leaves. `Shortening` supplies it.

    Raises
    ------
    InputError
        If there is an `empty_column`, or the protograph is wanted and is too large.
    """
    if column := empty_column(code):
        raise InputError(
            f"column {column} has weight 0: its errors never vanish, so there is no threshold"
        )
    is_base = code.blueprint.is_base
    matrix = without_empty_rows(code.blueprint.base)
    weights = matrix.sum(axis=0)
    parity = code.by_column(code.is_parity) if unequal else code.shape_parity
    is_information = np.ones(len(weights), dtype=bool) if parity is None else ~parity
    roles = _INFORMATION * is_information + _PUNCTURED * code.by_column(code.punctured)
    if not is_base:
        matrix = closed(matrix, parity, roles)

    classes = find_layers = None
    if wanted != "degrees":
        classes = classes_of(matrix, roles)
        find_layers = cache(partial(_layers, matrix, roles, kept, is_base))
    if classes and (is_base or wanted or is_structure(classes)):
        classes = _split_by_shortening(matrix, roles, kept, is_base) or classes
        ensemble = _protograph(matrix, roles, classes, kept)
        return CodeEnsemble(replace(ensemble, find_layers=find_layers), "protograph")
    if wanted == "protograph":
        raise InputError(f"the protograph has more than the limit of {MAX_TYPES:,} kinds of edge")

    # Under uniform noise, only an accumulator keeps its parity edges apart: its threshold depends
    # on each check having exactly two.
    if not unequal and (parity is None or (weights[parity] > 2).any()):
        roles = roles | _INFORMATION
    if kept is not None:
        roles = _with_shortening(roles, kept)
    notes = [] if wanted else [Note("no_protograph")]
    if _may_lose_threshold(matrix):
        notes.append(ROUGH)
    ensemble = replace(_degrees(matrix, roles, kept), find_layers=find_layers)
    return CodeEnsemble(ensemble, "degrees", notes)


def _layers(matrix: Matrix, roles: Ints, kept: Floats | None, is_base: bool) -> Layers | NoLayers:
    """Find the protograph again, without merging the checks of different layers."""
    layer_of_check = layers_of(matrix)
    if not is_base:
        roles = _in_whole_blocks(roles, block_size=int(np.gcd.reduce(np.bincount(layer_of_check))))
    classes = classes_of(matrix, roles, layer_of_check)
    if not classes or not (is_base or is_structure(classes)):
        return "too_many_types" if is_base else "no_block_rows"
    classes = _split_by_shortening(matrix, roles, kept, is_base, layer_of_check) or classes
    ensemble = _protograph(matrix, roles, classes, kept)
    _, first_member = np.unique(classes.checks, return_index=True)
    checks = ensemble.checks
    layer_of_socket = layer_of_check[first_member][checks.kind]
    types = [checks.edge_type[layer_of_socket == layer] for layer in np.unique(layer_of_socket)]
    return Layers(ensemble, [np.sort(of_layer) for of_layer in types])


def _in_whole_blocks(roles: Ints, block_size: int) -> Ints:
    """Give all columns of a block the role of most of them, if that changes hardly any.

    With redundant checks, the parity columns are a few short of whole blocks. Those few have no
    bearing on a threshold, but would hide the protograph.
    """
    if len(roles) % block_size:
        return roles
    medians = np.sort(roles.reshape(-1, block_size))[:, block_size // 2]
    whole = np.repeat(medians, block_size)
    return whole if (whole != roles).mean() <= _NEGLIGIBLE_SHARE else roles


def _split_by_shortening(
    matrix: Matrix, roles: Ints, kept: Floats | None, is_base: bool, layers: Ints | None = None
) -> Classes | None:
    """Return classes whose columns all keep one share of their bits, if there are any.

    There are none where shortening cuts across the blocks of a plain matrix. The classes of the
    whole code then serve, each with its mean share.
    """
    if kept is None:
        return None
    classes = classes_of(matrix, _with_shortening(roles, kept), layers)
    return classes if is_base or is_structure(classes) else None


def _with_shortening(roles: Ints, kept: Floats) -> Ints:
    """Give different roles to columns that keep different shares of their bits."""
    _, rank = np.unique(kept, return_inverse=True)
    return roles + _SHORTENING_STEP * rank


def _may_lose_threshold(matrix: Matrix) -> bool:
    """Whether several columns have weight 1, each in a check of its own.

    A check with two such columns would leave errors in the code itself, and not just in a random
    code of its degrees.
    """
    has_weight_one = matrix.sum(axis=0) == 1
    at_each_check = matrix @ has_weight_one.astype(np.int64)
    return bool(at_each_check.max() == 1 < at_each_check.sum())


def _protograph(matrix: Matrix, roles: Ints, classes: Classes, kept: Floats | None) -> Ensemble:
    """Make the multi-edge-type ensemble with a type for each pair of classes that has edges."""
    entries = matrix.tocoo()
    check_classes = classes.checks.max() + 1
    pair_of_entry = classes.bits[entries.col] * check_classes + classes.checks[entries.row]
    pairs, type_of_entry = np.unique(pair_of_entry, return_inverse=True)
    edges_of_type = np.bincount(type_of_entry, entries.data).astype(np.int64)
    bit_class_of_type, check_class_of_type = np.divmod(pairs, check_classes)

    def nodes(class_of_node: Ints, class_of_type: Ints) -> Nodes:
        class_sizes = np.bincount(class_of_node)
        edges_per_node = edges_of_type // class_sizes[class_of_type]
        types = np.argsort(class_of_type, kind="stable")
        return Nodes(class_of_type[types], types, edges_per_node[types], class_sizes / len(roles))

    _, first_member = np.unique(classes.bits, return_index=True)
    ensemble = _with_roles(
        variables=nodes(classes.bits, bit_class_of_type),
        checks=nodes(classes.checks, check_class_of_type),
        role_of_type=roles[first_member][bit_class_of_type],
    )
    if kept is None:
        return ensemble
    return ensemble.shortened(_means(kept, classes.bits)[bit_class_of_type])


def _degrees(matrix: Matrix, roles: Ints, kept: Floats | None) -> Ensemble:
    """Make the ensemble with an edge type for each role, and a kind of node for each degree."""
    role_of_type, type_of_bit = np.unique(roles, return_inverse=True)
    has_type = np.eye(len(role_of_type), dtype=np.int64)[type_of_bit]  # (bits, types)

    def nodes(edges_by_type: Array) -> Nodes:
        kinds, counts = np.unique(edges_by_type, axis=0, return_counts=True)
        return Nodes.of(kinds, counts / len(roles))

    ensemble = _with_roles(
        variables=nodes(has_type * matrix.sum(axis=0)[:, None]),
        checks=nodes(matrix @ has_type),
        role_of_type=role_of_type,
    )
    return ensemble if kept is None else ensemble.shortened(_means(kept, type_of_bit))


def _with_roles(variables: Nodes, checks: Nodes, role_of_type: Ints) -> Ensemble:
    is_parity = (role_of_type & _INFORMATION) == 0
    is_punctured = (role_of_type & _PUNCTURED) != 0
    return Ensemble(variables, checks, is_parity, is_punctured)


def _means(values: Floats, groups: Ints) -> Floats:
    return np.bincount(groups, values) / np.bincount(groups)
