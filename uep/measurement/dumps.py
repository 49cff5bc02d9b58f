"""Reading a dump of binary cells piece by piece, so that it may be larger than memory.

A dump is raw bytes, a number for each cell, a .npy file, text of zeros and ones, hexadecimal text,
or an array. Its content shows which.
"""

import os
import stat
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import chain, islice, repeat
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np

from uep.errors import InputError
from uep.measurement.dump_text import MULTI_LEVEL, cells_in, is_text, lines_of
from uep.measurement.hexadecimal import layout_of
from uep.notes import Note
from uep.theory.maths.arrays import Array
from uep.theory.maths.jit import kernel

BIT_ORDERS = ("msb", "lsb")
PIECE_CELLS = 2**22
"""The cells in each piece of a dump but the last. A multiple of 64."""

_HEAD_BYTES = 2**16
"""The start of a file, from which its format is judged."""
_TEXT_SUFFIXES = (".txt", ".csv", ".tsv")
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz", ".zst", ".zip", ".7z", ".npz", ".mat", ".xlsx")
_WIDE_TYPES = [
    np.dtype(order + code) for code in ("i8", "f8", "i4", "f4", "i2", "f2") for order in "<>"
]
"""The widest come first, since a wide 1 also looks like a narrow 1 and some zeros."""
_REVERSED_BYTES = np.array([int(f"{byte:08b}"[::-1], 2) for byte in range(256)], np.uint8)


class Piece(NamedTuple):
    """Consecutive cells of a dump."""

    packed: Array
    """uint8: eight cells in a byte, the first in the highest bit. Spare bits are zero."""
    cells: int


@dataclass(frozen=True)
class Dump:
    """A dump that is open for reading."""

    name: str
    kind: str
    """How it is read, in words: "raw bytes", "hexadecimal text" and so on."""
    pieces: Iterator[Piece]
    cells: int | None
    """Its length, where that is known before it is read."""
    share_read: Callable[[], float] | None = None
    """Returns the share of its file that was read so far, where `cells` is not known."""
    notes: list[Note] = field(default_factory=list)


def array_dump(name: str, values: Array, bit_order: str) -> Dump:
    """Return the dump of an array of zeros and ones, or of packed bytes, taken row by row."""
    return _array_dump(name, "an array", lambda: values, bit_order)


@contextmanager
def file_dump(path: Path, bit_order: str) -> Iterator[Dump]:
    """Open the dump in a file or pipe.

    Parameters
    ----------
    path
        The file.
    bit_order
        One of `BIT_ORDERS`: which bit of a packed byte was written first.

    Raises
    ------
    InputError
        If the file cannot be read. A value other than 0 and 1 raises it once its piece is reached.
    """
    if path.suffix.lower() in _PACKED_SUFFIXES:
        raise InputError(
            f"{path}: a {path.suffix} file is not read as a dump; unpack or save its cells as raw "
            "bytes, as .npy, or as text"
        )
    try:
        file = path.open("rb")
    except OSError as error:
        raise InputError(f"cannot read {path}: {error.strerror}") from None
    except ValueError as error:
        raise InputError(f"cannot read {path!r}: {error}") from None
    with file:
        yield _dump_in(path, file, bit_order)


def _dump_in(path: Path, file: BinaryIO, bit_order: str) -> Dump:
    name = str(path)
    head = file.read(_HEAD_BYTES)
    if head.startswith(b"\x93NUMPY") or (head and path.suffix.lower() == ".npy"):
        return _array_dump(name, "a .npy array", partial(_mapped, path), bit_order)
    status = os.fstat(file.fileno())
    size = status.st_size if stat.S_ISREG(status.st_mode) else None
    blocks = chain([head], iter(partial(file.read, PIECE_CELLS // 8), b""))
    if path.suffix.lower() in _TEXT_SUFFIXES or is_text(head):
        dump = _text_dump(path, blocks, head, bit_order)
        return replace(dump, share_read=(lambda: file.tell() / size) if size else None)
    return _bytes_dump(name, "raw bytes", blocks, size, bit_order)


def _text_dump(path: Path, blocks: Iterable[bytes], head: bytes, bit_order: str) -> Dump:
    name = str(path)
    rest = lines_of(blocks, head)
    start = next(rest)
    parts = chain([start], rest)
    layout = layout_of(name, start, is_named_hex=path.suffix.lower() == ".hex")
    if layout is None:
        pieces = _pieces_of_cells(name, cells_in(name, parts))
        return Dump(name, "text of zeros and ones", pieces, None)
    dump = _bytes_dump(name, layout.kind, layout.bytes_in(name, parts), None, bit_order)
    if layout.unsure_word_bytes:
        dump.notes.append(Note("byte_order_assumed", dump=name, size=layout.unsure_word_bytes))
    return dump


def _bytes_dump(
    name: str, kind: str, blocks: Iterable[bytes], size: int | None, bit_order: str
) -> Dump:
    """Return the dump of `size` bytes, which hold eight cells each, or a number for each cell."""
    sample, runs = _sampled(_runs_of_bytes(blocks))
    dtype = _type_of_cells(sample)
    if dtype is None:
        return _packed_dump(name, kind, runs, size, bit_order)
    pieces = _pieces_of_cells(name, _numbers_in(name, runs, dtype))
    cells = size and size // dtype.itemsize
    source = "" if kind == "raw bytes" else f"{kind}, "
    if dtype.itemsize > 1:
        return Dump(name, f"{source}one {dtype.name} per cell", pieces, cells)
    notes = [Note("byte_per_cell", dump=name)]
    return Dump(name, f"{source}a byte per cell", pieces, cells, notes=notes)


def _runs_of_bytes(blocks: Iterable[bytes]) -> Iterator[Array]:
    """Yield the bytes in runs that would fill a piece if they were packed cells."""
    return _regrouped((np.frombuffer(block, np.uint8) for block in blocks), PIECE_CELLS // 8)


def _sampled(runs: Iterator[Array]) -> tuple[bytes, Iterator[Array]]:
    """Return some bytes that show the format, and all of the runs again.

    Erased pages show nothing, so the sample is from where the first eight bytes stop repeating.
    """
    run = next(runs, np.zeros(0, np.uint8))
    erased = np.resize(run[:8], len(run))
    skipped = 0
    while np.array_equal(run, erased) and (following := next(runs, None)) is not None:
        run = following
        skipped += 1
    ahead = [run, *islice(runs, _HEAD_BYTES // (PIECE_CELLS // 8) + 1)]
    values = np.concatenate(ahead)
    change = int(np.argmax(values[8:] != values[:-8])) if len(values) > 8 else 0
    start = max(change - _HEAD_BYTES // 2, 0) // 8 * 8
    sample = values[start : start + _HEAD_BYTES].tobytes()
    return sample, chain(repeat(erased, skipped), filter(len, ahead), runs)


def _type_of_cells(sample: bytes) -> np.dtype | None:
    """Return the type of the numbers, if the bytes hold one for each cell, as `tofile` saves them.

    The numbers may be other than 0 and 1, so that such a dump is refused, and not taken as packed.
    """
    if len(sample) < 64:
        return None
    for dtype in _WIDE_TYPES:
        values = np.frombuffer(sample, dtype, len(sample) // dtype.itemsize)
        with np.errstate(invalid="ignore"):
            are_small_and_whole = ((values == values.round()) & (abs(values) < 256)).all()
        if are_small_and_whole and _are_levels(values):
            return dtype
    # Packed bits would never use all of the lowest values and no others.
    counts = np.bincount(np.frombuffer(sample, np.uint8))
    is_byte_per_cell = 2 <= len(counts) <= 16 and counts.min() > min(0.02 * len(sample), 32)
    return np.dtype(np.uint8) if is_byte_per_cell else None


def _are_levels(values: Array) -> bool:
    """Whether small numbers are more than a test pattern, or an erased page with a few errors."""
    levels, counts = np.unique(values, return_counts=True)
    if levels.tolist() in ([0, 1], [-1, 1]):
        return bool(counts[1] >= 3)
    return len(levels) > 2 and counts.sum() - counts.max() >= 64 // values.itemsize


def _numbers_in(name: str, runs: Iterable[Array], dtype: np.dtype) -> Iterator[Array]:
    for run in runs:
        if len(run) % dtype.itemsize:
            raise InputError(f"{name} holds one {dtype.name} per cell, but ends within a number")
        yield _narrowed(run.view(dtype))


def _packed_dump(
    name: str, kind: str, runs: Iterable[Array], size: int | None, bit_order: str
) -> Dump:
    if bit_order == "lsb":
        runs = map(_with_bits_reversed, runs)
    pieces = (Piece(packed, 8 * len(packed)) for packed in runs)
    first = "lowest" if bit_order == "lsb" else "highest"
    return Dump(name, f"{kind}, the {first} bit of a byte first", pieces, size and 8 * size)


@kernel
def _with_bits_reversed(run: Array) -> Array:
    result = np.empty_like(run)
    for index in range(len(run)):
        result[index] = _REVERSED_BYTES[run[index]]
    return result


def _regrouped(runs: Iterable[Array], length: int) -> Iterator[Array]:
    """Cut and join runs of values into runs of this length. The last one may be shorter."""
    waiting: list[Array] = []
    count = 0
    for run in runs:
        waiting.append(run)
        count += len(run)
        while count >= length:
            joined = np.concatenate(waiting)
            yield joined[:length]
            waiting = [joined[length:]]
            count -= length
    if count:
        yield np.concatenate(waiting)


def _pieces_of_cells(name: str, runs: Iterable[Array]) -> Iterator[Piece]:
    """Pack runs of cells, a number each."""
    position = 0
    for cells in _regrouped(runs, PIECE_CELLS):
        is_one = cells == 1
        is_bit = is_one | (cells == 0)
        if not is_bit.all():
            index = int(is_bit.argmin())
            raise InputError(
                f"{name}, cell {position + index}: the value {cells[index]} is neither 0 nor 1. "
                f"{MULTI_LEVEL}. If these are packed bytes, save them as uint8, with `tofile`"
            )
        yield Piece(np.packbits(is_one), len(cells))
        position += len(cells)


def without_spare(dump: Dump, page_bits: int, spare_bits: int) -> Dump:
    """Return the dump without the `spare_bits` that follow each page of `page_bits`."""
    period = page_bits + spare_bits
    # Whole bytes are skipped where that is possible, which is eight times less work.
    unit = 1 if page_bits % 8 or spare_bits % 8 else 8
    position = 0

    def kept_of(cells: int) -> int:
        return cells // period * page_bits + min(cells % period, page_bits)

    def runs() -> Iterator[Array]:
        nonlocal position
        for packed, cells in dump.pieces:
            values = packed if unit == 8 else np.unpackbits(packed, count=cells)
            offset = position % period
            position += cells
            yield _in_pages(values, offset // unit, page_bits // unit, period // unit)

    def pieces() -> Iterator[Piece]:
        for number, run in enumerate(_regrouped(runs(), PIECE_CELLS // unit)):
            cells = min(unit * len(run), kept_of(position) - number * PIECE_CELLS)
            yield Piece(run if unit == 8 else np.packbits(run), cells)

    kind = f"{dump.kind}, skipping {spare_bits:,} spare bits after each page"
    return replace(dump, kind=kind, pieces=pieces(), cells=dump.cells and kept_of(dump.cells))


@kernel
def _in_pages(values: Array, offset: int, page: int, period: int) -> Array:
    """Return the first `page` values of each `period`. The values start `offset` into a period."""
    kept = np.empty_like(values)
    count = 0
    for page_start in range(-offset, len(values), period):
        part = values[max(page_start, 0) : max(page_start + page, 0)]
        target = kept[count:]
        for index in range(len(part)):
            target[index] = part[index]
        count += len(part)
    return kept[:count]


def _mapped(path: Path) -> Array:
    try:
        return np.load(path, mmap_mode="r", allow_pickle=False)
    except (ValueError, OSError, EOFError):
        raise InputError(f"{path} is not a whole .npy file of numbers") from None


def _array_dump(name: str, kind: str, array: Callable[[], Array], bit_order: str) -> Dump:
    """Call `array` anew for each run, since a mapped file keeps all memory that it has touched."""
    dtype, size = array().dtype, array().size
    if dtype.kind not in "biuf":
        raise InputError(f"{name} holds values of the type {dtype}, and not zeros and ones")

    def runs(length: int) -> Iterator[Array]:
        for start in range(0, size, length):
            values = array()
            flat = values.reshape(-1) if values.flags.c_contiguous else values.flat
            yield np.array(flat[start : start + length])

    if dtype == np.uint8 and _are_packed(_sampled(runs(PIECE_CELLS // 8))[0]):
        packed = runs(PIECE_CELLS // 8)
        return _packed_dump(name, f"{kind} of packed bytes", packed, size, bit_order)
    pieces = _pieces_of_cells(name, map(_narrowed, runs(PIECE_CELLS)))
    return Dump(name, f"{kind} of zeros and ones", pieces, size)


def _are_packed(sample: bytes) -> bool:
    """Whether bytes are too large and too varied to be the levels of cells of up to five bits."""
    values = set(sample)
    return max(values, default=0) >= 32 and len(values) > min(32, len(sample) // 2)


def _narrowed(run: Array) -> Array:
    """Return the values as bytes, if they are all 0 or 1."""
    is_one = run == 1
    return is_one.view(np.uint8) if (is_one | (run == 0)).all() else run
