"""A file's bytes, and the views of them that the readers share: its text, lines and cells."""

import re
from collections import Counter
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from uep.errors import InputError, option
from uep.finite.codes.formats.cells import (
    JOINER,
    Line,
    block_cell,
    is_block,
    is_numeric,
    not_whole,
    number_in,
)
from uep.finite.codes.formats.literals import UNCLEAR_BRACKETS, Literal, literals_in
from uep.finite.codes.options import FORMATS
from uep.text import decode_text
from uep.theory.maths.arrays import Ints

_COMMENT = re.compile(r"#(?!N/A|NV\b|[A-Z][A-Z/0]+[!?])|%|//")
"""A spreadsheet's error, such as #DIV/0!, starts no comment: its row would be lost."""
_BLOCK_COMMENT = re.compile(r"/\*.*?\*/|^\s*%\{\s*$.*?^\s*%\}\s*$", re.DOTALL | re.MULTILINE)
_DASHES = str.maketrans(dict.fromkeys("\u2212\u2013\u2014", "-"))
_WRAPPING = str.maketrans(dict.fromkeys("[]{}\"'", " "))
_BRACKETED = re.compile(r"[(\[{]([-\d.,;\s]*)[)\]}]")
_ACCOUNTING_NEGATIVE = re.compile(r"\(\d+\)")
"""A spreadsheet may write -1 as (1), so that is never taken for a block with the shift 1."""
_GROUPS_SIDE_BY_SIDE = re.compile(r"[\]}][^\[\]{}]*[\[{]")
_QUOTED = re.compile(r"([\"'])(-?\d+(?:[,; ]+-?\d+)+)\1")
_ONLY_NUMBERS = re.compile(r"(?:[-\d\x01,;\s\"'\[\]{}&]|nan|none|null)*", re.IGNORECASE)
_COMMA_CELL = re.compile(r"-|-?\d+(?:, ?-?\d+)*")
_NO_CONTENT = ("sep=", "```")
"""The starts of Excel's note on its separator, and of Markdown's fence round a block of code."""
_QUOTED_COMMA = "\x01"
"""Stands for a comma inside quotes while a line is cut at its other commas."""
_MOST_NAMES_SHOWN = 12


def formats_hint() -> str:
    """Return the sentence that lists the formats and says how to choose one."""
    return (
        f"The formats that were tried are {', '.join(FORMATS)}, each also gzipped. Name one with "
        f"{option('format')} to learn why the file does not fit it"
    )


class Content:
    """One file. Each view is made when it is first needed.

    Parameters
    ----------
    name
        Starts each message.
    data
        The file's bytes, unpacked.
    wanted
        The name of the table that the user chose, if any.
    """

    def __init__(self, name: str, data: bytes, wanted: str | None = None) -> None:
        self.name = name
        self.data = data
        self.wanted = wanted

    @cached_property
    def text(self) -> str:
        """The decoded text, with plain line ends."""
        try:
            return decode_text(self.name, self.data)
        except InputError as error:
            raise InputError(f"{error}. {formats_hint()}") from None

    def starts(self, word: str) -> bool:
        """Whether the text starts with a word in lower case, whatever its own case."""
        return self.text[:200].lstrip().lower().startswith(word)

    @cached_property
    def head(self) -> list[Line]:
        """The first of the `lines`, for telling formats apart."""
        return list(islice(self._lines(), 5))

    @cached_property
    def lines(self) -> list[Line]:
        """The rows of the table in brackets or, without one, all lines but comments.

        Lines are cut at semicolons, commas or white space. Where the first two cut, an empty cell
        is kept unless it ends the line. The shifts of one block stay together in one cell.
        """
        return list(self._lines())

    @cached_property
    def has_blocks(self) -> bool:
        """Whether some cell lists several shifts, so that the file can only be a table of them."""
        return any(
            is_block(cell)
            for _, cells in self.lines
            if re.search(r"[&|/,]|\d *\+", " ".join(cells))
            for cell in cells
        )

    @property
    def variable(self) -> str | None:
        """The name of the table in brackets, if there is one and it has a name."""
        return (self.wanted or self._literal.name or None) if self._literal else None

    def numbers(self, line: Line) -> Ints:
        """Return a line's cells, which must be whole numbers however they are spelled."""
        line_number, cells = line
        try:
            values = np.array(cells, dtype=float)
        except ValueError:
            values = np.full(1, np.nan)
        if np.isnan(values).any():
            values = np.array([number_in(cell) for cell in cells])
        if not_whole(values).any():
            place = int(not_whole(values).argmax())
            cell = cells[place]
            message = f"entry {place + 1} must be a whole number, not {cell[:20]!r}"
            if cell == JOINER or re.fullmatch(r"\(?\d+[ :;]+\d+\)?", cell):
                message += f"; write a block with two circulants as 0{JOINER}7, without blanks"
            raise self.error(message, line_number)
        return values.astype(np.int64)

    def the_matrix(self, names: list[str]) -> str:
        """Choose among the names of a file's tables: the wanted one, the only one, or H."""
        if self.wanted in names:
            return self.wanted
        if not names:
            raise self.error("expected one matrix, or one named H, but found none")
        if self.wanted:
            raise self.error(
                f"{option('variable', self.wanted)} is not in the file, which has "
                f"{names[:_MOST_NAMES_SHOWN]}"
            )
        candidates = _named_most_like_h(names)
        if len(candidates) > 1:
            raise self.error(
                f"expected one matrix, or one named H, but found {candidates[:_MOST_NAMES_SHOWN]}. "
                f"Choose one, as in {option('variable', candidates[0])}"
            )
        return candidates[0]

    def error(self, message: str, line: int | None = None) -> InputError:
        """Return an error that starts with the file's name, and the line if there is one."""
        place = f"{self.name}, line {line}" if line else self.name
        return InputError(f"{place}: {message}")

    def _lines(self) -> Iterator[Line]:
        return iter(self._literal.rows) if self._literal else self._plain_lines()

    def _uncommented(self) -> Iterator[str]:
        """Yield every line, so that they keep their numbers."""
        text = _BLOCK_COMMENT.sub(lambda comment: "\n" * comment[0].count("\n"), self.text)
        for line in text.split("\n"):
            yield _COMMENT.split(line, maxsplit=1)[0].translate(_DASHES)

    def _plain_lines(self) -> Iterator[Line]:
        for number, line in enumerate(self._uncommented(), start=1):
            line = _with_blocks_joined(line)
            if not _GROUPS_SIDE_BY_SIDE.search(line):  # which would run together into one row
                line = line.translate(_WRAPPING)
            line = line.strip(" ").rstrip(",;\t ")
            if line and not line.lower().startswith(_NO_CONTENT):
                yield number, _cut(line)

    @cached_property
    def _literal(self) -> Literal | None:
        """The table in brackets, if the file is a program's text and has no rows outside them."""
        if not re.search(r"[\[{]", self.text):
            return None
        literals = list(literals_in("\n".join(self._uncommented())))
        tables = [literal for literal in literals if _is_table(literal)]
        covered = {literal.line for literal in literals if literal.name}
        for table in tables:
            if table.last_line is None:
                raise self.error("this bracket is never closed; is the file truncated?", table.line)
            covered.update(range(table.line, table.last_line + 1))
        outside = (line for line in self._plain_lines() if line[0] not in covered)
        if not tables or any(map(is_numeric, outside)):
            return None
        # A plain list that is printed one entry to a line does not compete with a table.
        tables = [table for table in tables if len(table.rows[0][1]) > 1] or tables
        names = _numbered([table.name or f"line {table.line}" for table in tables])
        return self._checked(tables[names.index(self.the_matrix(names))])

    def _checked(self, table: Literal) -> Literal:
        if table.has_operator:
            raise self.error(
                "an operator follows the table, and uep runs no code; save the result of it",
                table.last_line,
            )
        if table.is_unclear:
            raise self.error(UNCLEAR_BRACKETS, table.line)
        _, first_row = table.rows[0]
        has_size = table.sizes[:2] == [len(table.rows), len(first_row)]
        if len(table.sizes) == 3:  # C would fill a short block with zeros, which are shifts
            circulants = {cell.count(JOINER) + 1 for _, cells in table.rows for cell in cells}
            has_size = has_size and circulants == {table.sizes[2]}
        if len(table.sizes) in (2, 3) and not has_size:
            raise self.error("the table is not the size that its declaration states", table.line)
        return table


def _numbered(names: list[str]) -> list[str]:
    """Tell equal names apart by their order in the file.

    >>> _numbered(["H", "G", "H"])
    ['H#1', 'G', 'H#2']
    """
    total = Counter(names)
    so_far: Counter[str] = Counter()
    distinct = []
    for name in names:
        so_far[name] += 1
        distinct.append(f"{name}#{so_far[name]}" if total[name] > 1 else name)
    return distinct


def _named_most_like_h(names: list[str]) -> list[str]:
    """Return the names that are H, or else a struct's field H, or else h. Without any, all."""
    for pattern in ("H", r".*\.H", r"(.*\.)?h"):
        if matching := [name for name in names if re.fullmatch(rf"{pattern}(#\d+)?", name)]:
            return matching
    return names


def _is_table(literal: Literal) -> bool:
    """One row counts only if it has blocks, since a plain list is more likely something else."""
    has_blocks = any(JOINER in cell for _, cells in literal.rows[:1] for cell in cells)
    is_one_row = len(literal.rows) == 1 and has_blocks and bool(literal.name)
    return (len(literal.rows) > 1 or is_one_row) and any(map(is_numeric, literal.rows))


def _with_blocks_joined(line: str) -> str:
    """Turn each `(0, 7)`, `[0 7]` or `"0, 7"` in a row of numbers into one cell.

    Brackets or quotes round a whole row are left as they are.
    """
    joined = _BRACKETED.sub(_bracketed_cell, line)
    joined = _QUOTED.sub(lambda match: _quoted_cell(match[2]), joined)
    if joined == line or not _ONLY_NUMBERS.fullmatch(joined):
        return line
    is_one_cell = len(re.findall(rf"[-\d{JOINER}{_QUOTED_COMMA}]+", joined)) < 2
    return line if is_one_cell else joined


def _bracketed_cell(group: re.Match[str]) -> str:
    if _ACCOUNTING_NEGATIVE.fullmatch(group[0]):
        return group[0]
    return block_cell(re.findall(r"[^,;\s]+", group[1]))


def _quoted_cell(text: str) -> str:
    """One comma without a blank stays, since it may be a decimal comma."""
    if re.fullmatch(r"-?\d+,\d+", text):
        return text.replace(",", _QUOTED_COMMA)
    return block_cell(re.findall(r"-?\d+", text))


def _cells_with_commas(line: str) -> list[str] | None:
    """Return the cells if tabs or blanks part them, and commas stand only inside them.

    Between blanks, every cell must have a comma or be empty: `5 0,7 3` might also be two blocks.
    """
    cells = [cell.strip() for cell in line.split("\t" if "\t" in line else None)]
    if len(cells) == 1 or not all(map(_COMMA_CELL.fullmatch, cells)):
        return None
    is_clear = "\t" in line or all("," in cell or cell in ("-", "-1") for cell in cells)
    return cells if is_clear else None


def _cut(line: str) -> list[str]:
    """Cut a line into cells. Commas are the last choice, since they also stand inside cells."""
    if ";" in line:
        cells = line.split(";")
    elif "," not in line:
        cells = line.split()
    else:
        cells = _cells_with_commas(line) or line.split(",")
    if _QUOTED_COMMA in line:
        cells = [cell.replace(_QUOTED_COMMA, ",") for cell in cells]
    return [cell.strip() for cell in cells]
