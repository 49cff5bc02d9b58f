"""Finding the columns and rows of a counts file, whatever program saved it."""

import csv
import re
from typing import NamedTuple

from uep.errors import InputError

_SEPARATORS = (",", ";", "\t", "|", " ")
_COLUMN_NAMES = {
    "pattern": "pattern",
    "patterns": "pattern",
    "cell": "cells",
    "cells": "cells",
    "error": "errors",
    "errors": "errors",
    "errorrate": "error_rate",
    "errorrates": "error_rate",
}
"""By the letters of a header, in lower case."""
_PER_CENT = re.compile(r"[(\[]?(?:\bin *)?(?:%|per *cent|pct)[)\]]?", re.IGNORECASE)
_PLAIN_UNIT = re.compile(r"[(\[]?(?:-|bits?|cells?|counts?|fraction)?[)\]]?", re.IGNORECASE)
_SUMMARY_ROWS = ("total", "totals", "sum", "grand total", "mean", "average")
_FROM_FULL_WIDTH = {code + 0xFEE0: code for code in range(0x21, 0x7F)}
_WANTED = "the columns pattern, cells and errors, or pattern and error_rate"


class Field(NamedTuple):
    """The text in one column of one row."""

    text: str
    place: str
    """Its file, line and column, for messages."""

    def refused(self, reason: str) -> InputError:
        """Return the error that says what is wrong with this field."""
        return InputError(f"{self.place}: {self.text[:30]!r} {reason}")


class Table(NamedTuple):
    """The columns of a counts file that have a meaning."""

    columns: dict[str, list[Field]]
    """By "pattern", "cells", "errors" and "error_rate", where present: a field for each row."""
    is_per_cent: bool
    """Whether the header of the error rates says that they are in per cent."""


class _Header(NamedTuple):
    line: int
    separator: str
    fields: list[str]


def table_of(name: str, text: str) -> Table:
    """Return the table in the text of the file `name`.

    The header is the first line that names the needed columns, and it shows the separator. Lines
    above it, other columns, empty rows, comments, and rows of totals are left out.
    """
    lines = text.translate(_FROM_FULL_WIDTH).split("\n")
    header = _find_header(name, lines)
    places = _places_of(name, header)
    columns: dict[str, list[Field]] = {column: [] for column in places}
    rate_label = header.fields[places["error_rate"]] if "error_rate" in places else ""
    for number, line in enumerate(lines[header.line :], header.line + 1):
        fields = _split(line, header.separator)
        if _holds_no_pattern(fields, header):
            continue
        row = {
            column: fields[place] if place < len(fields) else "" for column, place in places.items()
        }
        is_row_of_units = number == header.line + 1 and not re.search(r"\d", line)
        if is_row_of_units:
            rate_label += _rate_unit(name, number, row)
            continue
        if any(fields[len(header.fields) :]):
            raise InputError(
                f"{name}, line {number}: the row has more fields than the header. If a number "
                "holds a comma or a space, put it in quotes, or separate the columns by semicolons"
            )
        for column, value in row.items():
            columns[column].append(Field(value, f"{name}, line {number}, column {column}"))
    if not columns["pattern"]:
        raise InputError(f"{name} has a header, but no rows")
    return Table(columns, bool(_PER_CENT.search(rate_label)))


def _rate_unit(name: str, line: int, units: dict[str, str]) -> str:
    """Return the unit of the error rates, from a row of units under the header."""
    for column, unit in units.items():
        is_per_cent = column == "error_rate" and _PER_CENT.search(unit)
        if not is_per_cent and not _PLAIN_UNIT.fullmatch(unit):
            raise InputError(
                f"{name}, line {line}, column {column}: {unit[:30]!r} is neither a value nor a "
                "known unit; give plain numbers, and no row of units"
            )
    return units.get("error_rate", "")


def _find_header(name: str, lines: list[str]) -> _Header:
    for number, line in enumerate(lines, 1):
        if "pattern" not in line.lower():
            continue
        for separator in _SEPARATORS:
            fields = _split(line.lstrip("# "), separator)
            columns = set(map(_column_named, fields))
            has_values = columns >= {"cells", "errors"} or "error_rate" in columns
            # With spaces as separators, any title could name the columns.
            is_prose = separator == " " and None in columns and line.startswith("#")
            if "pattern" in columns and has_values and not is_prose:
                return _Header(number, separator, fields)
    first = next((line.strip() for line in lines if line.strip()), None)
    if first is None:
        raise InputError(f"{name} is empty; a counts file has {_WANTED}")
    raise InputError(f"{name} has no header that names {_WANTED}; it starts with {first[:60]!r}")


def _split(line: str, separator: str) -> list[str]:
    """Return a line's fields, without quotes and without the blanks around them."""
    if separator == " ":
        line = re.sub(r"(?i)(error) +(rate)", r"\1_\2", line.replace("\t", " ").strip())
        line = re.sub(r"(?<! ) +(?=[(\[]?%)", "", line)  # each run of blanks is tried once
    try:
        fields = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:  # a field of over 128 KiB
        fields = [line]
    return [field.strip() for field in fields]


def _column_named(header: str) -> str | None:
    letters = re.sub(r"[\W_]", "", _PER_CENT.sub("", header).lower())
    column = _COLUMN_NAMES.get(letters)
    if column == "errors" and _PER_CENT.search(header):
        return "error_rate"
    return None if column == "cells" and _PER_CENT.search(header) else column


def _places_of(name: str, header: _Header) -> dict[str, int]:
    """Return the index of each column that has a meaning."""
    places: dict[str, int] = {}
    for place, field in enumerate(header.fields):
        column = _column_named(field)
        if column and places.setdefault(column, place) != place:
            raise InputError(f"{name}, line {header.line}: two columns are named {column}")
    return places


def _holds_no_pattern(fields: list[str], header: _Header) -> bool:
    """Whether a row is empty, a comment, a rule, a total, or the header again."""
    filled = [field for field in fields if field]
    return (
        not filled
        or filled[0].startswith(("#", "```"))
        or all(re.fullmatch(r":?[-=]{2,}:?", field) for field in filled)
        or filled[0].lower().rstrip(":") in _SUMMARY_ROWS
        or fields == header.fields
    )
