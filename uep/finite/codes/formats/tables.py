"""Rectangular tables in text: .qc files, bare shifts, and matrices as programs save them."""

import re
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy import sparse

from uep.errors import option
from uep.finite.codes.blueprint import Blueprint
from uep.finite.codes.formats import dvb
from uep.finite.codes.formats.arrays import MOST_USUAL_EDGES, check_size, from_array, naming
from uep.finite.codes.formats.cells import JOINER, Line, is_block, is_numeric, number_in, shifts_in
from uep.finite.codes.formats.content import Content
from uep.finite.codes.formats.shifts import from_shifts, padded_blocks
from uep.finite.codes.matrix import Matrix
from uep.finite.codes.options import Options
from uep.notes import Note
from uep.theory.maths.arrays import Array

_OCTAVE_HEADER = re.compile(r"(?m)^# (rows|columns|nnz): (\d{1,18})\s*$")
_MOST_HEADINGS = 3
_SPLIT_HEADERS = ([1, 1, 1], [2, 1], [2, 2, 1])
"""How many numbers each line has, where a .qc file's header is not on one line."""


def format_qc(matrix: Matrix, lifting: int) -> str:
    """Write a quasi-cyclic matrix as a .qc file. The first row of a block has its shifts.

    >>> print(format_qc(Blueprint.of_shifts(np.array([[[0, 2], [-1, -1]]]), 3).matrix(1), 3))
    2 1 3
    0&2  -1
    <BLANKLINE>
    """
    rows, columns = np.floor_divide(matrix.shape, lifting)
    blocks: list[list[list[int]]] = [[[] for _ in range(columns)] for _ in range(rows)]
    for row, bit in zip(*matrix[::lifting].nonzero(), strict=True):
        blocks[row][bit // lifting].append(bit % lifting)
    cells = [[JOINER.join(map(str, sorted(block))) or "-1" for block in row] for row in blocks]
    width = max(2, len(str(lifting - 1)), *(len(cell) for row in cells for cell in row))
    lines = [" ".join(cell.rjust(width) for cell in row) for row in cells]
    return "\n".join([f"{columns} {rows} {lifting}", *lines, ""])


def fits_qc(content: Content) -> bool:
    """Whether the file starts with three numbers that are no row of the table after them.

    A header that is wrong still marks the format, unless it might be a line of addresses.
    """
    if has_split_header(content):
        return True
    head = content.head
    if len(head) < 2 or len(head[0][1]) != 3 or not _has_only_numbers(head[0]):
        return False
    columns, rows, _ = content.numbers(head[0])
    width = len(head[1][1])
    agrees = columns == width and rows < columns and len(_above_text(content)) - rows in (1, 2)
    return bool(agrees or (width > 3 and not dvb.fits(content)))


def has_split_header(content: Content) -> bool:
    """Whether the sizes and the lifting stand on lines of their own, above a table that wide."""
    return bool(_split_header(content))


def _split_header(content: Content) -> list[Line]:
    for widths in _SPLIT_HEADERS:
        header = content.head[: len(widths)]
        has_widths = [len(cells) for _, cells in header] == widths
        if has_widths and len(content.head) > len(header) and all(map(_has_only_numbers, header)):
            sizes = [number_in(cell) for _, cells in header for cell in cells][:2]
            if len(content.head[len(header)][1]) == max(sizes) > 2:
                return header
    return []


def read_qc(content: Content, options: Options) -> Blueprint:
    """Read `columns rows Z`, the shifts, and perhaps a line of flags in which 0 is punctured.

    A header of several lines may have the rows first and, as in an alist, the largest column and
    row weights before Z.
    """
    lines = _above_text(content)
    header = _split_header(content) or lines[:1]
    stated = [number for line in header for number in content.numbers(line).tolist()]
    if (len(header) < 2 and len(stated) != 3) or min(stated) < 1:
        raise content.error("a .qc file starts with its columns, rows and lifting")
    columns, rows, *weights, lifting = stated
    if len(header) > 1 and columns < rows:
        columns, rows = rows, columns
    table = _shifts_or_numbers(content, lines[len(header) :])
    if table.shape[:2] not in ((rows, columns), (rows + 1, columns)):
        raise content.error(
            f"the header promises {rows} rows of {columns} shifts, but {len(table)} rows of "
            f"{table.shape[1]} follow",
            lines[0][0],
        )
    punctured = None
    if len(table) > rows:
        flags = content.numbers(lines[-1]) if _has_only_numbers(lines[-1]) else None
        if flags is None or not np.isin(flags, (0, 1)).all():
            raise content.error(
                f"this follows the {rows} rows, and is no line of flags", lines[-1][0]
            )
        punctured = flags == 0
    with naming(content.name):
        plan = replace(from_shifts(table[:rows], options, lifting), punctured=punctured)
    largest = [int(plan.base.sum(axis=axis).max()) for axis in (0, 1)]
    if weights and sorted(weights) != sorted(largest):
        raise content.error(
            f"this must be the largest column and row weights, which in the table are {largest[0]} "
            f"and {largest[1]}",
            header[1][0],
        )
    return _noting_skipped_text(content, plan)


def has_size_header(content: Content) -> bool:
    """Whether the first line is the rows and columns of the table under it, in either order."""
    head = content.head
    if len(head) < 2 or len(head[0][1]) != 2 or len(head[1][1]) <= 2:
        return False
    stated = head[0][1]
    actual = [str(len(_above_text(content)) - 1), str(len(head[1][1]))]
    return stated in (actual, actual[::-1])


def fits_table(content: Content) -> bool:
    """Whether the lines, but for headings, are equally long and start with numbers."""
    body = _body(content)
    widths = {len(cells) for _, cells in body}
    return len(widths) == 1 and any(map(is_numeric, body[:2]))


def read_table(content: Content, options: Options) -> Blueprint:
    """Read a bare table. `from_array` decides what its numbers mean."""
    return _noting_skipped_text(content, _bare_table(content, options))


def _bare_table(content: Content, options: Options) -> Blueprint:
    body = _body(content)
    if len(body) > 1 and len(body[0][1]) == 2 < len(body[1][1]):
        raise content.error(
            f"the header {' '.join(body[0][1])[:40]} must be the table's rows and columns, in "
            f"either order, but {len(body) - 1} rows of {len(body[1][1])} follow",
            body[0][0],
        )
    table = _shifts_or_numbers(content, body)
    if table.ndim == 3:
        if options.format in ("dense", "protograph"):
            raise content.error(
                f"some entries list several shifts, which {option('format', options.format)} "
                "does not have"
            )
        return from_array(content.name, table, options)
    if stated := dict(_OCTAVE_HEADER.findall(content.text[:2000])):
        table = _as_octave_states(content, table, {key: int(size) for key, size in stated.items()})
    elif (table == 1).all() and re.search(r"1\t\t+1", content.text):
        raise content.error("some cells are empty; write 0 in them")
    elif has_size_header(content) and _counts_edges(table, options):
        plan = from_array(content.name, table, replace(options, format="protograph"))
        return replace(plan, notes=(Note("read_as_protograph"),))
    return from_array(content.name, table, options)


def rectangle(content: Content, lines: list[Line]) -> Array:
    """Return lines of whole numbers as one array. They must be equally long."""
    _check_equally_long(content, lines)
    return np.array([content.numbers(line) for line in lines], dtype=np.int32)


def _check_equally_long(content: Content, lines: list[Line]) -> None:
    if not lines:
        raise content.error("the file ends before its table; is it truncated?")
    width = len(lines[0][1])
    for number, cells in lines:
        if len(cells) != width:
            raise content.error(f"{len(cells)} entries follow lines of {width}", number)


def _has_only_numbers(line: Line) -> bool:
    return is_numeric(line) and not any(map(is_block, line[1]))


def _shifts_or_numbers(content: Content, lines: list[Line]) -> Array:
    """Return a `rectangle`, with a third axis if some blocks list several shifts."""
    if not content.has_blocks or not any(is_block(cell) for _, row in lines for cell in row):
        return rectangle(content, lines)
    _check_equally_long(content, lines)
    rows = []
    for number, cells in lines:
        listed = [shifts_in(cell) for cell in cells]
        rest = ["0" if shifts else cell for shifts, cell in zip(listed, cells, strict=True)]
        single = content.numbers((number, rest)).tolist()
        rows.append([shifts or [shift] for shifts, shift in zip(listed, single, strict=True)])
    with naming(content.name):
        table = padded_blocks(rows).astype(np.int32)

    # A matrix of 0 and 1 with a decimal such as 0,5 in it must not pass for a table of shifts.
    number, cell = next((n, cell) for n, cells in lines for cell in cells if is_block(cell))
    if table[..., 0].max() <= 1 and (re.fullmatch(r"\d,\d+|\d/\d+", cell) or table.max() <= 1):
        raise content.error(
            f"{cell[:20]!r} is no whole number. If it is the shifts of one block, write them as "
            f"0{JOINER}7 in a .qc file",
            number,
        )
    return table


def _counts_edges(table: Array, options: Options) -> bool:
    """Whether a table under a size header is a protograph's, and cannot well be anything else."""
    is_left_open = not (options.format or options.lifting) and options.shifts_from is None
    return bool(is_left_open and table.min() >= 0 and 1 < table.max() <= MOST_USUAL_EDGES)


def _as_octave_states(content: Content, table: Array, stated: dict[str, int]) -> Array | Matrix:
    """Check a table against Octave's header. A sparse one has lines of row, column and value."""
    shape = stated.get("rows", 0), stated.get("columns", 0)
    if len(stated) == 3 and table.shape == (stated["nnz"], 3):
        check_size(content.name, shape, len(table))
        rows, columns, values = table.T
        if table[:, :2].min() < 1 or (table[:, :2] > shape).any():
            raise content.error("an index lies outside the matrix")
        return sparse.coo_array((values, (rows - 1, columns - 1)), shape=shape)
    if table.shape != shape:
        raise content.error("the table is not the size that its header states; is it truncated?")
    return table


def _body(content: Content) -> list[Line]:
    """Return the table's rows, without a title, a size, headings or a column of row numbers."""
    lines = _without_assignment(_above_text(content))
    for _ in range(_MOST_HEADINGS):
        if len(lines) < 2 or not _is_heading(lines[0], lines[1]):
            break
        (_, heading), *lines = lines
        first_cells = [cells[0] for _, cells in lines]
        if not heading[0] and _counts_up(first_cells):  # pandas' index
            return [(number, cells[1:]) for number, cells in lines]
    if has_size_header(content) or _starts_with_column_numbers(lines):
        return lines[1:]
    if all(len(cells) == 1 and re.fullmatch("[01]{2,}", cells[0]) for _, cells in lines):
        return [(number, list(cells[0])) for number, cells in lines]
    return lines


def _above_text(content: Content) -> list[Line]:
    """Return the lines without the text that ends the file, such as `girth = 6`."""
    lines = content.lines
    end = len(lines)
    while end and _starts_with_word(lines[end - 1]):
        end -= 1
    is_text = end and all(_is_heading(line, lines[end - 1]) for line in lines[end:])
    return lines[:end] if is_text else lines


def _starts_with_word(line: Line) -> bool:
    """Whether a line starts with letters that are neither TRUE nor NaN nor the error #REF!."""
    number, cells = line
    has_letter_first = re.match(r"[^\w#]*[^\W\d]", " ".join(cells[:2]))
    return bool(has_letter_first) and not is_numeric((number, cells[:1]))


def _noting_skipped_text(content: Content, plan: Blueprint) -> Blueprint:
    """The text might say something about the code, such as which columns are punctured."""
    skipped = content.lines[len(_above_text(content)) :]
    if not skipped:
        return plan
    return replace(plan, notes=(*plan.notes, Note("text_under_table", line=skipped[0][0])))


def _without_assignment(lines: list[Line]) -> list[Line]:
    """Remove an `H =` from the front of the first row."""
    for index, ((number, cells), (_, following)) in enumerate(pairwise(lines[:4])):
        text = "\0".join(cells)
        if assignment := re.match(r"[A-Za-z_]\w*[ \0]*[=:][ \0]*", text):
            rest = [cell for cell in text[assignment.end() :].split("\0") if cell]
            if is_numeric((number, rest)) and len(rest) == len(following) > 1:
                lines = [*lines[:index], (number, rest), *lines[index + 1 :]]
    return lines


def _is_heading(line: Line, following: Line) -> bool:
    """Whether a line is surely no row of the table.

    One that may be a row with a slip, or with words beside it, is kept and then reported: to drop
    it would change the code.
    """
    _, cells = line
    _, row = following
    if not cells[0] and _counts_up(cells[1:]):
        return True
    words = re.split(r"[\s=:(),]+", " ".join(cells))
    if len(row) == 1:  # rows are strings of digits
        digits = len(row[0])
        may_be_row = digits > 1 and any(re.fullmatch(f"[01]{{{digits}}}", word) for word in words)
    else:
        numbers = sum(is_numeric((0, [word])) for word in words if word != "-")
        may_be_row = 2 * numbers >= max(len(row), 4)
    return not may_be_row and not is_numeric(line)


def _starts_with_column_numbers(lines: list[Line]) -> bool:
    """Whether the first line is 0, 1, 2, ..., as pandas writes it, and cannot be a row.

    Above a table of single shifts it could be one, and stays.
    """
    if len(lines) < 2 or len(lines[0][1]) <= 2:
        return False
    (_, first), *rows = lines
    if first != [str(column) for column in range(len(first))]:
        return False
    cells = [cell for _, row in rows for cell in row]
    return set(cells) <= {"0", "1"} or all(map(shifts_in, cells))


def _counts_up(cells: list[str]) -> bool:
    """Whether the cells are 0, 1, 2, ... or 1, 2, 3, ..."""
    return any(
        cells == [str(number) for number in range(first, first + len(cells))] for first in (0, 1)
    )
