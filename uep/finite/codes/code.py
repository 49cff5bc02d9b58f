"""A parity-check matrix together with which of its bits are parity, and which are sent."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from uep.errors import InputError, option
from uep.finite.codes.blueprint import Blueprint
from uep.finite.codes.matrix import Matrix, independent_columns
from uep.finite.codes.options import Options, chosen_columns, ranges_of
from uep.finite.codes.structure import find_parity
from uep.notes import Note
from uep.theory.maths.arrays import Array

_MAX_ELIMINATED = 4e9
"""The most entries of a matrix whose rank is found by Gaussian elimination."""


@dataclass(frozen=True)
class Code:
    """A binary linear code, with the role of each bit.

    A *column* is one of the file's own: for a base matrix, a block of Z bits. A code without a size
    of its own counts as having one bit in each column.
    """

    blueprint: Blueprint
    k: int
    """The number of data bits: n minus the rank."""
    is_parity: Array
    """Flags the parity bits; shape (n,)."""
    parity_source: str
    """`staircase`, `dual-diagonal`, `regular`, `option` or, if they are a guess, `elimination`."""
    punctured: Array
    """Flags the bits that are not sent; shape (n,)."""
    shape_parity: Array | None
    """Flags the columns that the matrix's own shape makes parity, whatever an option says."""
    seed: int = 1
    """The seed of a random lift."""
    notes: list[Note] = field(default_factory=list)
    """What the user should know about how the code was read."""

    @classmethod
    def of(cls, given: Matrix | Blueprint, options: Options | None = None, seed: int = 1) -> "Code":
        """Apply the options to a matrix or a blueprint, and find its rank and its parity bits."""
        options = options or Options()
        plan = given if isinstance(given, Blueprint) else Blueprint(given)
        if options.base_rows:
            plan = plan.first_rows(options.base_rows)
        plan = plan.sized(options)

        shape_parity, source = plan.parity, "regular"
        if shape_parity is None:
            shape_parity, source = find_parity(plan.base, plan.is_base)
        basis = _basis_of(plan, shape_parity, seed)
        n = len(basis.is_member)
        rank = int(basis.is_member.sum())
        if not 0 < rank < n:
            raise InputError(f"the matrix has rank {rank} and {n} columns, so it is no code")

        if options.parity_columns is not None:
            source = "option"
            named = _named_parity(plan, options.parity_columns, rank)
            is_parity = np.repeat(named, plan.block_size)
        elif shape_parity is not None:
            is_parity = np.repeat(shape_parity, plan.block_size)
        else:
            is_parity = basis.is_member

        punctured = _punctured_bits(plan, options.punctured)
        if (~punctured).sum() < n - rank:
            raise InputError(
                f"with these columns punctured, fewer than k = {n - rank} bits are sent"
            )
        code = cls(plan, n - rank, is_parity, source, punctured, shape_parity, seed)
        return replace(code, notes=_notes_on(code, options, basis.is_exact))

    @cached_property
    def matrix(self) -> Matrix:
        """The parity-check matrix, lifted if need be."""
        return self.blueprint.matrix(self.seed)

    @property
    def n(self) -> int:
        """The number of bits, punctured ones included."""
        return len(self.is_parity)

    @property
    def rate(self) -> float:
        """Data bits over sent bits."""
        return self.k / int((~self.punctured).sum())

    @property
    def info_share(self) -> float:
        """The share of the sent bits that are information bits."""
        return float((~self.is_parity[~self.punctured]).mean())

    @property
    def knows_parity(self) -> bool:
        """Whether the parity bits are those that the code's designer meant, and not a guess."""
        return self.parity_source != "elimination"

    @property
    def parity_columns(self) -> str:
        """The parity columns as ranges. A guess is given in bits, since it may cut a block."""
        return ranges_of(self.by_column(self.is_parity) if self.knows_parity else self.is_parity)

    def check_knows_parity(self, purpose: str) -> None:
        """Raise an `InputError` unless `knows_parity`. `purpose` names what needs them."""
        if not self.knows_parity:
            raise InputError(
                "the code has neither a staircase nor a dual diagonal that shows its parity "
                f"columns, so {purpose} needs {option('parity_columns')}: first, last, or ranges "
                "such as 1-288"
            )

    def by_column(self, bits: Array) -> Array:
        """Return one value for each column, from values for the bits that are equal in a block."""
        return bits[:: self.blueprint.block_size]


class _Basis(NamedTuple):
    """As many independent bits as the matrix has rank."""

    is_member: Array
    """Shape (n,)."""
    is_exact: bool
    """Whether the matrix is at hand and small enough to eliminate. If not, full rank is assumed."""


def _basis_of(plan: Blueprint, shape_parity: Array | None, seed: int) -> _Basis:
    checks = plan.base.shape[0] * plan.block_size
    n = plan.base.shape[1] * plan.block_size
    can_eliminate = checks * n <= _MAX_ELIMINATED
    if shape_parity is not None and not plan.is_base:
        return _Basis(shape_parity, is_exact=can_eliminate)
    if plan.is_base and (plan.is_random or not plan.lifting or not can_eliminate):
        return _Basis(np.arange(n) >= n - checks, is_exact=False)
    if not can_eliminate:
        raise InputError(
            f"a {checks} x {n} matrix without a staircase is too large to find its rank: "
            f"the limit is {_MAX_ELIMINATED:.0e} entries"
        )
    pivots = independent_columns(plan.matrix(seed))
    return _Basis(np.isin(np.arange(n), pivots), is_exact=True)


def _named_parity(plan: Blueprint, text: str, rank: int) -> Array:
    """Flag the columns that the user names as parity. A base matrix needs one for each row."""
    rows, columns = plan.base.shape
    needed = rows if plan.is_base else rank
    ends = {"first": f"1-{needed}", "last": f"{columns - needed + 1}-{columns}"}
    is_named = chosen_columns(option("parity_columns"), text, columns, ends)
    if is_named.sum() != needed:
        size = f"base matrix has {rows} rows" if plan.is_base else f"matrix has rank {rank}"
        raise InputError(f"{is_named.sum()} parity columns are given, but the {size}")
    return is_named


def _punctured_bits(plan: Blueprint, text: str | None) -> Array:
    """Flag the bits that are not sent. The user's word counts over the file's."""
    columns = plan.base.shape[1]
    if text is not None:
        is_punctured = chosen_columns(option("punctured"), text, columns)
    elif plan.punctured is not None:
        is_punctured = plan.punctured
    else:
        is_punctured = np.zeros(columns, dtype=bool)
    return np.repeat(is_punctured, plan.block_size)


def _notes_on(code: Code, options: Options, has_exact_rank: bool) -> list[Note]:
    """List the ways in which the code may not be the one that the user means."""
    plan = code.blueprint
    rank = code.n - code.k
    checks = plan.base.shape[0] * plan.block_size
    notes = list(plan.notes)
    if plan.transposable and rank < min(plan.base.shape):
        notes.append(
            Note("code_both_ways", taken=plan.transposable, n=code.n, checks=checks, rank=rank)
        )
    if rank < checks:
        values: dict[str, float] = {"checks": checks, "rank": rank}
        if plan.may_be_protograph and checks < code.n:
            values["protograph_rate"] = (code.n - checks) / (~code.punctured).sum()
        notes.append(Note("redundant_checks", **values))
    if has_exact_rank and code.parity_source == "option":
        parity_bits = np.flatnonzero(code.is_parity)
        parity_rank = len(independent_columns(code.matrix[:, parity_bits]))
        if parity_rank < rank:
            notes.append(Note("dependent_parity", columns=len(parity_bits), rank=parity_rank))
    if not has_exact_rank and plan.lifting and plan.shifts:
        notes.append(Note("rank_assumed"))

    # The last column of a plain matrix's staircase has weight 1, and is no sign of puncturing.
    weight_one = int((plan.base.sum(axis=0) == 1).sum())
    expected = 0 if plan.is_base else 1
    puncturing_is_stated = options.punctured is not None or plan.punctured is not None
    if weight_one > expected and code.parity_source != "staircase" and not puncturing_is_stated:
        notes.append(Note("maybe_punctured", columns=weight_one))
    return notes
