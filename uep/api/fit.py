"""`fit_medium`: the error rate of each written pattern, from two dumps of a chip."""

import os
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from typing import Any, TypeAlias, TypedDict

import numpy as np
from numpy.typing import ArrayLike

from uep.api.arguments import whole_number
from uep.api.output_files import checked_output, expanded
from uep.errors import InputError, option
from uep.measurement.alignment import alignment_notes
from uep.measurement.counts import count_notes, counts_file, interval_of, is_our_counts_file
from uep.measurement.dumps import BIT_ORDERS, Dump, array_dump, file_dump, without_spare
from uep.measurement.longer_windows import longer_window_notes
from uep.measurement.pages import PageErrors, page_notes, worst_page_noise
from uep.measurement.tally import PatternCounts, tally_of
from uep.notes import Note
from uep.present.sentences import warning_keys
from uep.store.atomic import write_bytes
from uep.theory.maths.arrays import Watch
from uep.theory.media.medium import FLIP_WINDOWS, pattern_names

DumpArgument: TypeAlias = str | os.PathLike[str] | ArrayLike


class PatternFit(TypedDict):
    """What was measured of one written pattern."""

    pattern: str
    """The written bits, oldest first. The middle one is the cell that is read."""
    cells: int
    """How often the pattern was written."""
    errors: int
    """How often its middle cell was read wrong."""
    error_rate: float | None
    """Errors over cells, or None if the pattern was never written."""
    error_rate_low: float
    """The lower end of the exact 95 % interval (Clopper and Pearson), for independent errors."""
    error_rate_high: float
    """The upper end of that interval."""


class PageSpread(TypedDict):
    """How the raw bit error rate varies between the whole pages of a dump."""

    count: int
    """The number of whole pages."""
    lowest_ber: float
    """The raw bit error rate of the best page."""
    median_ber: float
    """That of the middle page."""
    highest_ber: float
    """That of the worst page."""
    worst_page: int
    """The number of that page, counted from 0."""
    deviation: float
    """The standard deviation of the pages' raw bit error rates."""
    chance_deviation: float
    """The standard deviation that equal pages with independent errors would show."""
    worst_page_noise: float | None
    """The `noise` at which the fitted medium is as bad as the worst page. None if the dumps do not
    match, or if no noise is."""


class FitResult(TypedDict):
    """The result of `fit_medium`."""

    cells: int
    """The length of each dump, without spare bits."""
    errors: int
    """The number of cells in which the dumps differ."""
    raw_ber: float
    """Errors over cells."""
    window: int
    """The bits in a pattern."""
    patterns: list[PatternFit]
    """Every pattern, in binary order."""
    output: str | None
    """The counts file that was written."""
    warnings: list[str]
    """Reasons to doubt the error rates, as sentences."""
    notes: list[str]
    """A short, stable code for each of those reasons."""
    written_as: str
    """How the dump of the written cells was read, in words."""
    read_as: str
    """The same for the other dump."""
    pages: PageSpread | None
    """None without `page_bits`, or with fewer than two whole pages."""


def fit_medium(
    written: DumpArgument,
    read: DumpArgument,
    *,
    window: int = 3,
    bit_order: str = "msb",
    page_bits: int | None = None,
    spare_bits: int = 0,
    output: str | os.PathLike[str] | None = None,
    progress: Watch | None = None,
) -> FitResult:
    """Count a medium's errors by written pattern, from dumps of what was written and read back.

    Files are read piece by piece, so they may be larger than memory.

    Parameters
    ----------
    written
        The cells that were written: a file of raw bytes, of hexadecimal text or of zeros and ones,
        or a .npy file or an array of zeros and ones or of packed bytes. Arrays are taken row by
        row.
    read
        The cells that were read back, in any of those forms, and of the same length.
    window
        The bits in a pattern, 3 or 5: a cell, and one or two neighbours on each side.
    bit_order
        "msb" if the highest bit of a packed byte is its first cell, or "lsb" if the lowest is.
    page_bits
        The cells in a page. No pattern spans two pages. By default each dump is one page.
    spare_bits
        The bits to skip after each page, which `page_bits` does not count. They are skipped in
        both dumps, unless the lengths of two files of bytes or arrays show that only one has them.
    output
        A counts file to write, for the `counts` of `compare_schemes` or of a sweep. A file that
        exists is replaced only if this function wrote it, and nobody has changed it since.
    progress
        Is called now and then with the share of the work that is done, from 0 to 1.

    Returns
    -------
    FitResult
        The raw bit error rate, each pattern's counts and error rate with its interval, how each
        dump was read, the spread between pages, and warnings: of too few errors, data that was not
        scrambled, dumps that look inverted or shifted, pages that differ, or a longer window that
        explains the errors much better.

    Raises
    ------
    InputError
        If a dump is empty, cannot be read, or holds other values than 0 and 1; if the lengths
        differ; or if `output` cannot be written.

    Examples
    --------
    >>> written = [0, 0, 1, 0, 1, 1, 1, 0, 1, 0, 0, 0]
    >>> read =    [0, 0, 1, 1, 1, 1, 1, 0, 1, 0, 0, 0]
    >>> fit = fit_medium(written, read)
    >>> [(row["pattern"], row["error_rate"]) for row in fit["patterns"] if row["errors"]]
    [('101', 0.5)]
    >>> fit["notes"]
    ['few_errors']
    """
    window = _checked_window(window)
    bit_order = _checked_bit_order(bit_order)
    if page_bits is not None:
        page_bits = whole_number("page_bits", page_bits, window, 10**15)
    spare_bits = whole_number("spare_bits", spare_bits, 0, 10**15)
    if spare_bits and page_bits is None:
        raise InputError(
            f"{option('spare_bits')} are skipped after each page, so give {option('page_bits')} "
            "too: the bits of a page without them"
        )
    if output is not None:
        _checked_counts_path(output)
    with (
        _opened("written", written, bit_order) as whole_written,
        _opened("read", read, bit_order) as whole_read,
    ):
        written_dump = _data_of(whole_written, whole_read, page_bits, spare_bits)
        read_dump = _data_of(whole_read, whole_written, page_bits, spare_bits)
        tally = tally_of(written_dump, read_dump, page_bits, progress)
    if tally.cells < window:
        raise InputError(f"the dumps have {tally.cells} cells, and one pattern takes {window}")
    counts = tally.counts(window)
    cells = dict(zip(pattern_names(window), counts.cells.tolist(), strict=True))
    errors = dict(zip(pattern_names(window), counts.errors.tolist(), strict=True))
    mismatch = alignment_notes(tally.errors / tally.cells, tally.worst_stretch)
    # Between dumps that do not match, any window would seem too short, and pages would differ.
    doubts = mismatch or [*longer_window_notes(tally, window), *page_notes(tally.pages, *counts)]
    notes = [*written_dump.notes, *read_dump.notes, *doubts]
    if page_bits and tally.cells % page_bits:
        notes.append(Note("partial_page", cells=tally.cells, page_bits=page_bits))
    path = None
    if output is not None:
        # The pass may have taken minutes, in which a file may have appeared.
        path = _checked_counts_path(output)
        write_bytes(path, counts_file(cells, errors), replace=path.exists())
    return {
        "cells": tally.cells,
        "errors": tally.errors,
        "raw_ber": tally.errors / tally.cells,
        "window": window,
        "patterns": [_pattern_fit(name, cells[name], errors[name]) for name in cells],
        "output": None if path is None else str(path),
        **warning_keys([*notes, *count_notes(cells, errors)]),
        "written_as": written_dump.kind,
        "read_as": read_dump.kind,
        "pages": _page_spread(tally.pages, counts, dumps_match=not mismatch),
    }


def _checked_window(window: Any) -> int:
    for known in FLIP_WINDOWS:
        if str(window).strip() == str(known) or (np.isscalar(window) and window == known):
            return known
    raise InputError(
        f"{option('window')} is 3 or 5, a cell with one or two neighbours on each side, "
        f"and not {window!r:.20}"
    )


def _checked_bit_order(bit_order: Any) -> str:
    name = str(bit_order).strip().lower()
    if name not in BIT_ORDERS:
        raise InputError(f"{option('bit_order')} is msb or lsb, and not {bit_order!r:.20}")
    return name


def _checked_counts_path(output: Any) -> Path:
    if not isinstance(output, str | os.PathLike):
        raise InputError(f"{option('output')} is the name of a file, and not {output!r:.20}")
    is_ours = "\0" not in os.fspath(output) and is_our_counts_file(expanded(output))
    advice = ". Only a counts file that uep wrote, and that is unchanged, is replaced"
    return checked_output(output, replace=is_ours, advice=advice)


def _opened(keyword: str, dump: DumpArgument, bit_order: str) -> AbstractContextManager[Dump]:
    if isinstance(dump, str | os.PathLike):
        return file_dump(expanded(dump), bit_order)
    try:
        values = np.asarray(dump)
    except ValueError:
        raise InputError(f"{keyword} is neither a file's name nor an array of one shape") from None
    return nullcontext(array_dump(keyword, values, bit_order))


def _data_of(dump: Dump, other: Dump, page_bits: int | None, spare_bits: int) -> Dump:
    """Return a dump without its spare bits. It has none if the other is longer by just those."""
    if not page_bits or not spare_bits:
        return dump
    if dump.cells and dump.cells * (page_bits + spare_bits) == (other.cells or 0) * page_bits:
        return dump
    return without_spare(dump, page_bits, spare_bits)


def _page_spread(
    pages: PageErrors | None, counts: PatternCounts, dumps_match: bool
) -> PageSpread | None:
    if pages is None or pages.count < 2:
        return None
    return {
        "count": pages.count,
        "lowest_ber": min(pages.by_errors) / pages.page_bits,
        "median_ber": pages.median / pages.page_bits,
        "highest_ber": pages.most / pages.page_bits,
        "worst_page": pages.worst,
        "deviation": pages.variance**0.5 / pages.page_bits,
        "chance_deviation": pages.binomial_variance**0.5 / pages.page_bits,
        "worst_page_noise": worst_page_noise(pages, *counts) if dumps_match else None,
    }


def _pattern_fit(pattern: str, cells: int, errors: int) -> PatternFit:
    low, high = interval_of(errors, cells)
    return {
        "pattern": pattern,
        "cells": cells,
        "errors": errors,
        "error_rate": errors / cells if cells else None,
        "error_rate_low": low,
        "error_rate_high": high,
    }
