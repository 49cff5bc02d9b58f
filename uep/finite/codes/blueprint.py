"""A code as its file gives it: a matrix, or a base matrix that is still to be lifted."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from math import gcd

import numpy as np
from scipy import sparse

from uep.errors import InputError, option
from uep.finite.codes.lifting import lift_at_random, lift_by_shifts
from uep.finite.codes.matrix import Matrix
from uep.finite.codes.options import MAX_EDGES, MAX_SIZE, Options, lifting_for
from uep.notes import Note
from uep.theory.maths.arrays import Array, Ints

MOST_PARALLEL = 1000
"""The most edges between one row and one column of a protograph."""


@dataclass(frozen=True)
class Blueprint:
    """One of three things.

    - A plain matrix: `base` is the parity-check matrix, and the lifting is 1.
    - A quasi-cyclic code: each edge of `base` becomes a circulant, as `shifts` says.
    - A protograph: each edge of `base` becomes a random permutation.
    """

    base: Matrix
    """The number of edges between each row and each column."""
    lifting: int | None = 1
    """The size Z of a block. None if the code has no size of its own."""
    shifts: Callable[[int], Ints] | None = None
    """Gives, for a lifting, the shift of each edge of `base`, row by row."""
    is_base: bool = False
    """Whether the columns stand for blocks of bits."""
    punctured: Array | None = None
    """Flags the columns that are not sent, if the file says so."""
    parity: Array | None = None
    """Flags the parity columns, if the way in which the code was given fixes them."""
    transposable: str | None = None
    """For a file that might be meant the other way round, the orientation that was taken."""
    may_be_protograph: bool = False
    """Whether a small table of 0 and 1 was taken for a plain matrix without the user's word."""
    variable: str | None = None
    """The name under which the file holds the matrix."""
    notes: tuple[Note, ...] = ()
    """The decisions that the file's reader had to take."""

    @classmethod
    def of_protograph(cls, edges: Array, punctured: Array | None = None) -> "Blueprint":
        """Make a protograph from its edge counts, of shape (rows, columns)."""
        if edges.min() < 0 or edges.max() > MOST_PARALLEL:
            raise InputError(f"a protograph's entries count edges, from 0 to {MOST_PARALLEL}")
        base = sparse.csr_array(edges, dtype=np.int32)
        return cls(base, lifting=None, is_base=True, punctured=punctured)

    @classmethod
    def of_shifts(cls, table: Array, lifting: int | None) -> "Blueprint":
        """Make a quasi-cyclic code from a table of shifts.

        Parameters
        ----------
        table
            Shape (rows, columns), or (rows, columns, circulants) where a block is a sum of several
            circulants. A shift s puts the one of the block's row k in its column (k + s) mod Z,
            and -1 stands for no circulant.
        lifting
            Z, if it is known.
        """
        if table.min() < -1:
            raise InputError(f"a shift is -1 for a zero block, or else from 0, not {table.min()}")
        blocks = np.atleast_3d(table)
        _check_no_shift_repeats(blocks)

        def shifts(size: int) -> Ints:
            if blocks.max() >= size:
                raise InputError(
                    f"the shift {blocks.max()} is not under the lifting {size}. Standards scale "
                    "their shifts in different ways, so give the table for this lifting"
                )
            return blocks[blocks >= 0].astype(np.int64)

        base = sparse.csr_array((blocks >= 0).sum(axis=2), dtype=np.int32)
        return cls(base, lifting, shifts, is_base=True)

    @classmethod
    def regular(cls, d_v: int, d_c: int) -> "Blueprint":
        """Make the smallest (d_v, d_c)-regular protograph with d_v parity edges at each check."""
        if not 2 <= d_v < d_c <= MOST_PARALLEL:
            raise InputError(f"a regular code needs 2 <= d_v < d_c <= 1000, not {d_v} and {d_c}")
        parallel = gcd(d_v, d_c)
        rows = d_v // parallel
        columns = d_c // parallel
        protograph = cls.of_protograph(np.full((rows, columns), parallel))
        return replace(protograph, parity=np.arange(columns) >= columns - rows)

    def first_rows(self, count: int) -> "Blueprint":
        """Keep the first rows, and drop one last column for each dropped row, as 5G does."""
        rows, columns = self.base.shape
        width = columns - rows + count
        if not self.is_base or count > rows or width < 2 or self.base[:count, width:].nnz:
            raise InputError(
                f"{option('base_rows', count)} needs a base matrix whose first {count} rows use "
                f"only its first {max(width, 0)} columns; this one has {rows} rows and {columns} "
                "columns"
            )
        base = self.base[:count, :width]
        all_shifts = self.shifts
        return replace(
            self,
            base=base,
            shifts=(lambda size: all_shifts(size)[: base.sum()]) if all_shifts else None,
            punctured=None if self.punctured is None else self.punctured[:width],
            parity=None if self.parity is None else self.parity[:width],
        )

    def sized(self, options: Options) -> "Blueprint":
        """Set the lifting that the options ask for. A random lift's length is rounded to blocks."""
        if options.lifting and not self.is_base:
            raise InputError(
                f"{option('lifting')} needs a base matrix; if this is one, add "
                f"{option('format', 'protograph')} or {option('format', 'shifts')}"
            )
        if options.shifts_from is not None and not self.shifts:
            raise InputError(f"{option('shifts_from')} goes with a table of shifts only")
        if options.variable and not self.variable:
            raise InputError(
                f"{option('variable')} chooses among the named tables of a .mat, .npz or source "
                "file, and this code has none; leave it out"
            )
        if options.lifting and self.lifting not in (None, options.lifting):
            raise InputError(
                f"{option('lifting', options.lifting)} differs from the file's own, {self.lifting}"
            )
        lifting = options.lifting or self.lifting
        if options.length:
            lifting = self._lifting_at_length(options.length, lifting)
        if lifting and (
            max(self.base.shape) * lifting > MAX_SIZE or self.edges * lifting > MAX_EDGES
        ):
            raise InputError(
                f"lifted by {lifting}, the code passes the limit of {MAX_SIZE:,} columns or "
                f"{MAX_EDGES:,} edges"
            )
        return replace(self, lifting=lifting)

    def _lifting_at_length(self, length: int, stated_lifting: int | None) -> int:
        columns = self.base.shape[1]
        if stated_lifting and length != columns * stated_lifting:
            hint = f"; if it is a protograph, add {option('format', 'protograph')}"
            raise InputError(
                f"{option('length', length)} does not fit: the code has length "
                f"{columns * stated_lifting}{hint if self.may_be_protograph else ''}"
            )
        if self.shifts and length % columns:
            raise InputError(
                f"{option('length', length)} does not fit: the code has {columns} columns of blocks"
            )
        return lifting_for(length, columns)

    @property
    def edges(self) -> int:
        """The number of edges before lifting."""
        return int(self.base.sum())

    @property
    def block_size(self) -> int:
        """The bits to a column of `base`: the lifting, or 1 for a code without a size."""
        return self.lifting or 1

    @property
    def is_random(self) -> bool:
        """Whether the matrix depends on a seed."""
        return self.is_base and self.shifts is None

    def matrix(self, seed: int) -> Matrix:
        """Return the parity-check matrix. The seed matters only to a protograph."""
        if not self.lifting:
            keywords = ("length", "lifting") if self.is_random else ("lifting",)
            needed = " or ".join(map(option, keywords))
            raise InputError(f"the code has no size of its own, so a simulation needs {needed}")
        if self.shifts:
            return lift_by_shifts(self.base, self.shifts(self.lifting), self.lifting)
        return lift_at_random(self.base, self.lifting, seed) if self.is_base else self.base


def _check_no_shift_repeats(blocks: Array) -> None:
    """Refuse two equal circulants in a block: over GF(2) they cancel, which nobody means."""
    ordered = np.sort(blocks, axis=2)
    repeats = np.argwhere((ordered[..., 1:] == ordered[..., :-1]) & (ordered[..., 1:] >= 0))
    if len(repeats):
        row, column, slot = repeats[0]
        raise InputError(
            f"the block in row {row + 1} and column {column + 1} has the shift "
            f"{ordered[row, column, slot]} twice, and two equal circulants cancel. If it stands "
            f"for no circulant, write -1 or, for a 0, give {option('shifts_from', 1)}"
        )
