"""Counting cells and errors by written pattern, in one pass over two dumps.

Every cell is counted under the seven written cells around it, from which the counts of any shorter
window follow. The pass takes four cells at a time, and ignores pages. The few cells near the edge
of a page are then counted again one by one, so that they can be taken off.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain, pairwise, zip_longest
from typing import NamedTuple

import numpy as np

from uep.errors import InputError
from uep.measurement.alignment import WorstStretch
from uep.measurement.dumps import Dump, Piece
from uep.measurement.pages import PageErrors
from uep.theory.maths.arrays import Array, Ints, Watch
from uep.theory.maths.jit import kernel

REACH = 3
"""The neighbours on each side of a cell that are kept."""
LONGEST_WINDOW = 2 * REACH + 1
_ONE_PAGE = 2**62
_NO_PIECE = Piece(np.zeros(1, np.uint8), 0)


class PatternCounts(NamedTuple):
    """Both have the shape (patterns,), in binary order."""

    cells: Ints
    errors: Ints

    def within(self, window: int) -> "PatternCounts":
        """Return the counts of the patterns in the middle `window` cells."""
        outer = 2 ** ((len(self.cells).bit_length() - 1 - window) // 2)
        cells, errors = (counts.reshape(outer, -1, outer).sum(axis=(0, 2)) for counts in self)
        return PatternCounts(cells, errors)


@dataclass(frozen=True)
class Tally:
    """What one pass over two dumps found."""

    cells: int
    by_margin: Ints
    """(REACH + 1, patterns of LONGEST_WINDOW, 2): the cells that were read right and wrong. The
    first index is the number of cells between a cell and the nearest edge of its page, at most
    REACH. Bits of a pattern that lie beyond that edge mean nothing."""
    worst_stretch: WorstStretch
    pages: PageErrors | None
    """None if the size of a page is not known."""

    @property
    def errors(self) -> int:
        """The number of cells that were read wrong, those at the edges of pages included."""
        return int(self.by_margin[..., 1].sum())

    def counts(self, window: int) -> PatternCounts:
        """Return the counts of the cells whose `window`, an odd number, lies within one page."""
        outcomes = self.by_margin[window // 2 :].sum(axis=0)
        return PatternCounts(outcomes.sum(axis=1), outcomes[:, 1]).within(window)


def tally_of(written: Dump, read: Dump, page_bits: int | None, progress: Watch | None) -> Tally:
    """Read both dumps to their ends, and count.

    Parameters
    ----------
    written, read
        The dumps.
    page_bits
        The cells in a page, at least 1. None takes each dump as one page.
    progress
        Is told the share of the work that is done.

    Raises
    ------
    InputError
        If a dump is empty or not binary, or their lengths differ.
    """
    by_nibble = np.zeros((2 ** (4 + 2 * REACH), 2**4), np.int64)
    near_edges = np.zeros((REACH, 2**LONGEST_WINDOW, 2), np.int64)
    worst_stretch = WorstStretch()
    pages = PageErrors(page_bits) if page_bits else None
    position = 0
    byte_before = _NO_PIECE.packed
    pairs = chain(_paired_pieces(written, read), [(_NO_PIECE, _NO_PIECE)])
    for (piece, read_piece), (next_piece, _) in pairwise(pairs):
        around = np.concatenate([byte_before, piece.packed, next_piece.packed[:1]])
        wrong = piece.packed ^ read_piece.packed
        _count_nibbles(around, wrong, by_nibble)
        # Where more pieces follow, this is too far ahead to matter.
        end = position + piece.cells + next_piece.cells
        _count_near_edges(around, wrong, position, end, page_bits or _ONE_PAGE, near_edges)
        worst_stretch.consider(position, piece, wrong)
        if pages:
            pages.add(position, piece.cells, wrong)
        position += piece.cells
        byte_before = piece.packed[-1:]
        if progress:
            progress(_share_done(written, read, position))
    inside = _by_cell(by_nibble) - near_edges.sum(axis=0)
    # The spare bits of the last byte were counted as cells that are read right.
    spare = _spare_patterns(around, -position % 8)
    np.subtract.at(inside[:, 0], spare, 1)
    return Tally(position, np.concatenate([near_edges, inside[None]]), worst_stretch, pages)


def _paired_pieces(written: Dump, read: Dump) -> Iterator[tuple[Piece, Piece]]:
    """Yield the pieces of both dumps side by side, at least one pair, or say why they differ."""
    if written.cells is not None and read.cells is not None:
        _check_lengths(written, written.cells, read, read.cells)
    position = 0
    for piece, read_piece in zip_longest(written.pieces, read.pieces, fillvalue=_NO_PIECE):
        if piece.cells != read_piece.cells:
            written_cells = position + piece.cells + sum(piece.cells for piece in written.pieces)
            read_cells = position + read_piece.cells + sum(piece.cells for piece in read.pieces)
            _check_lengths(written, written_cells, read, read_cells)
        position += piece.cells
        yield piece, read_piece
    _check_lengths(written, position, read, position)


def _check_lengths(written: Dump, written_cells: int, read: Dump, read_cells: int) -> None:
    for dump, cells in ((written, written_cells), (read, read_cells)):
        if not cells:
            raise InputError(f"{dump.name} is empty: it holds no cells")
    if written_cells != read_cells:
        raise InputError(
            f"the dumps differ in length: {written.name} has {written_cells:,} cells, read as "
            f"{written.kind}; and {read.name} has {read_cells:,}, read as {read.kind}"
        )


def _share_done(written: Dump, read: Dump, position: int) -> float:
    if cells := written.cells or read.cells:
        return position / cells
    share_read = written.share_read or read.share_read
    return share_read() if share_read else 0.0


def _by_cell(by_nibble: Ints) -> Ints:
    """Turn the counts of `_count_nibbles` into counts of single cells: (patterns, 2)."""
    surroundings, wrong = np.indices(by_nibble.shape)
    by_cell = np.zeros((2**LONGEST_WINDOW, 2), np.int64)
    for shift in range(4):
        patterns = (surroundings >> shift) & (2**LONGEST_WINDOW - 1)
        np.add.at(by_cell, (patterns, (wrong >> shift) & 1), by_nibble)
    return by_cell


def _spare_patterns(around: Array, spare_bits: int) -> Ints:
    """Return the patterns around the last `spare_bits` bits of the last piece."""
    last_bytes = int.from_bytes(around[-3:].tobytes())
    shifts = np.arange(spare_bits) + 8 - REACH
    return (last_bytes >> shifts) & (2**LONGEST_WINDOW - 1)


@kernel
def _count_nibbles(around: Array, wrong: Array, by_nibble: Ints) -> None:
    """Count each half byte by the ten written cells around it, and by which of its four are wrong.

    `around` is the written piece, with one more byte at each end. `wrong` has a 1 for each error.
    """
    last_bytes = (np.uint64(around[0]) << np.uint64(8)) | np.uint64(around[1])
    following = around[2:]
    ten_bits = np.uint64(2 ** (4 + 2 * REACH) - 1)
    for index in range(len(wrong)):
        # The byte that is counted is the second lowest.
        last_bytes = (last_bytes << np.uint64(8)) | np.uint64(following[index])
        errors = np.uint64(wrong[index])
        around_first = (last_bytes >> np.uint64(12 - REACH)) & ten_bits
        around_second = (last_bytes >> np.uint64(8 - REACH)) & ten_bits
        by_nibble[around_first, errors >> np.uint64(4)] += 1
        by_nibble[around_second, errors & np.uint64(15)] += 1


@kernel
def _count_near_edges(
    around: Array, wrong: Array, start: int, end: int, page_bits: int, near_edges: Ints
) -> None:
    """Count the cells of a piece that have fewer than REACH cells between them and a page's edge.

    The piece starts at cell `start` of a dump that ends before cell `end`.
    """
    stop = min(start + 8 * len(wrong), end)
    cell = start
    while cell < stop:
        page_start = cell - cell % page_bits
        page_end = min(page_start + page_bits, end)
        margin = min(cell - page_start, page_end - 1 - cell)
        if margin >= REACH:
            cell = page_end - REACH
            continue
        byte, bit = divmod(cell - start, 8)
        three_bytes = (np.int64(around[byte]) << 16) | (around[byte + 1] << 8) | around[byte + 2]
        pattern = (three_bytes >> (15 - REACH - bit)) & (2**LONGEST_WINDOW - 1)
        near_edges[margin, pattern, (wrong[byte] >> (7 - bit)) & 1] += 1
        cell += 1
