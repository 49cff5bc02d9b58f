"""A file's bytes, and the views of them that readers share."""

import re
from collections.abc import Iterator
from functools import cached_property
from itertools import islice

import numpy as np

from uep.errors import InputError
from uep.finite.options import FORMATS
from uep.text import decode_text
from uep.theory.maths.arrays import Array, Floats, Ints

Line = tuple[int, list[str]]
"""A line's number and its cells."""
_COMMENT = re.compile(r"#(?!N/A|NV\b|[A-Z][A-Z/0]+[!?])|%|//")
"""A spreadsheet's error, such as #DIV/0!, starts none: its row would be lost."""
_NOISE = str.maketrans({"\u2212": "-", "\u2013": "-"} | dict.fromkeys("[]{}\"'", " "))


class Content:
    FORMATS = f"The formats are {', '.join(FORMATS)}, each also gzipped; --format names one."

    def __init__(self, name: str, data: bytes) -> None:
        self.name, self.data = name, data

    @cached_property
    def text(self) -> str:
        try:
            return decode_text(self.name, self.data)
        except InputError as error:
            raise InputError(f"{error}. {self.FORMATS}") from None

    def starts(self, word: str) -> bool:
        return self.text[:200].lstrip().lower().startswith(word)

    @cached_property
    def head(self) -> list[Line]:
        """The first lines, for telling formats apart."""
        return list(islice(self._lines(), 5))

    @cached_property
    def lines(self) -> list[Line]:
        """The lines that hold more than a comment, cut at commas, semicolons or white space.

        Where the first two cut, an empty cell is kept unless it ends the line.
        """
        return list(self._lines())

    def _lines(self) -> Iterator[Line]:
        for number, line in enumerate(self.text.split("\n"), start=1):
            line = _COMMENT.split(line, maxsplit=1)[0].translate(_NOISE).strip(" ")
            line = line.rstrip(",;\t ")
            if line and not line.lower().startswith("sep="):
                mark = next((mark for mark in ";," if mark in line), None)
                yield number, [cell.strip() for cell in line.split(mark)] if mark else line.split()

    def numbers(self, line: Line) -> Ints:
        """A line's cells, which must be whole numbers however they are spelled."""
        number, cells = line
        try:
            values = np.array(cells, dtype=float)
        except ValueError:
            values = np.array([_number(cell) for cell in cells])
        if (bad := not_whole(values)).any():
            place = int(bad.argmax())
            raise self.error(
                f"entry {place + 1} must be a whole number, not {cells[place][:20]!r}", number
            )
        return values.astype(np.int64)

    def error(self, message: str, line: int | None = None) -> InputError:
        return InputError(f"{self.name}{f', line {line}' if line else ''}: {message}")


def not_whole(values: Floats) -> Array:
    """Which are no whole numbers that fit 32 bits."""
    return ~(np.abs(values) < 2**31) | (values != np.round(values))


def is_numeric(line: Line) -> bool:
    return not any(np.isnan(_number(cell)) for cell in line[1][:50])


def _number(cell: str) -> float:
    try:
        return float({"true": "1", "false": "0"}.get(cell.lower(), re.sub(",0{1,2}$", "", cell)))
    except ValueError:
        return np.nan
