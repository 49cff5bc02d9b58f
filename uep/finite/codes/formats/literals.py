"""Tables as programs write them: MATLAB's `H = [1 0; 0 1]`, Python's lists, JSON and C's arrays.

The text is parsed into nested brackets, and no code is run. Brackets inside a row hold the shifts
of one block, as in `[[(0, 7), (3, 12)], [(4, 15), (0, 22)]]`.
"""

import math
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from uep.finite.codes.formats.cells import JOINER, Line, block_cell

_CONTINUATION = r"\.\.\.[^\S\n]*\n"
_TOKENS = re.compile(
    rf"[\[\]{{}}();\n]|{_CONTINUATION}|(?:(?!{_CONTINUATION})[^\[\]{{}}();\n][^\[\]{{}}();\n.]*)+"
)
"""A bracket, a row's end, MATLAB's `...` at the end of a line, or the text between those."""
_JSON_KEY = re.compile(r"\s*[\"'][^\"'\n]*[\"']\s*:")
_NAME = r"(?:[A-Za-z_]\w*(?:\(\d+\))?\.)*[A-Za-z_]\w*"
_DECLARATION = re.compile(rf"({_NAME})[\"']?((?:\s*\[\w*\])*)\s*(?:=|<-|:)[\w\s.(:]*$")
"""What stands before a table: `H = np.array(`, `"H": `, `code(2).H = ` or `H[3][7] = `."""
_OPERATOR = re.compile(r"[\s)]*(?:,\s*(?:dtype\s*=\s*)?[\w.'\"]+\s*\)+)?[^\S\n]*(['*/%+-]|\.\S)")
"""What may stand after a table and change it: `' - 1` or `, dtype=int).T`."""
_DEEPEST = 8

UNCLEAR_BRACKETS = (
    "it is not clear what the inner brackets hold. Write a row in each, and a block with several "
    f"circulants as (0, 7) or 0{JOINER}7"
)


@dataclass
class Literal:
    """What stands in one outermost pair of brackets."""

    name: str
    """The variable that it is assigned to, or "" without one."""
    line: int
    last_line: int | None
    """None if the bracket is never closed."""
    sizes: list[int]
    """The sizes that a C declaration states."""
    rows: list[Line]
    has_operator: bool
    """Whether an operator follows, as in `[...]' - 1`."""
    is_unclear: bool
    """Whether the brackets could stand for another table than `rows`."""


@dataclass
class _Group:
    """What stands in one pair of brackets."""

    bracket: str
    line: int
    runs: list[tuple[int, list["str | _Group"]]] = field(default_factory=list)
    """The cells and inner groups, cut at `;` and at line ends, each run with its line."""
    has_semicolon: bool = False
    starts_run: bool = True

    def add(self, items: list["str | _Group"], line: int) -> None:
        if items and self.starts_run:
            self.runs.append((line, []))
            self.starts_run = False
        if items:
            self.runs[-1][1].extend(items)

    @property
    def items(self) -> list["str | _Group"]:
        return [item for _, run in self.runs for item in run]

    @property
    def groups(self) -> list["_Group"]:
        return [item for item in self.items if isinstance(item, _Group)]

    @property
    def cells(self) -> list[str]:
        """All the cells, at any depth."""
        return [
            cell
            for item in self.items
            for cell in (item.cells if isinstance(item, _Group) else [item])
        ]

    @property
    def depth(self) -> int:
        return 1 + max((group.depth for group in self.groups), default=0)


def literals_in(text: str) -> Iterator[Literal]:
    """Yield each outermost pair of square brackets or braces, in a text without comments."""
    open_groups: list[_Group] = []
    before = ""
    line = 1
    last_table_end = 0
    for token in _TOKENS.finditer(text):
        word = token[0]
        if _opens(word, text, token.end(), is_inside=bool(open_groups)):
            group = _Group(word, line)
            if open_groups:
                open_groups[-1].add([group], line)
            else:
                before = text[max(last_table_end, token.start() - 200) : token.start()]
            open_groups.append(group)
            if len(open_groups) > _DEEPEST:
                return
        elif open_groups and word in ("]", "}", ")"):
            group = open_groups.pop()
            if not open_groups:
                literal = _literal(group, before, line, bool(_OPERATOR.match(text, token.end())))
                last_table_end = token.end() if len(literal.rows) > 1 else last_table_end
                yield literal
        elif open_groups and word in (";", "\n"):
            open_groups[-1].starts_run = True
            open_groups[-1].has_semicolon |= word == ";"
        elif open_groups and not word.endswith("\n"):
            open_groups[-1].add(list(_cells(word)), line)
        line += word.endswith("\n")
    if open_groups:
        yield _literal(open_groups[0], before, None, False)


def _opens(word: str, text: str, position: int, is_inside: bool) -> bool:
    """Outside a table, a parenthesis is a call's, and a brace before a key is a JSON object's."""
    if is_inside:
        return word in ("[", "{", "(")
    return word == "[" or (word == "{" and not _JSON_KEY.match(text, position))


def _cells(text: str) -> list[str]:
    """Cut at commas and blanks. An empty cell between two commas is kept, to be reported."""
    text = re.sub(r"([\"'])(-?\d+(?:, ?-?\d+)+)\1", lambda m: re.sub(", ?", JOINER, m[2]), text)
    text = re.sub(r"[\"']", " ", text).strip().strip(",")
    if not text.strip():
        return []
    return [cell for part in text.split(",") for cell in part.split() or [""]]


def _literal(group: _Group, before: str, last_line: int | None, has_operator: bool) -> Literal:
    declaration = _DECLARATION.search(before)
    name, brackets = declaration.groups() if declaration else ("", "")
    sizes = [int(size) for size in re.findall(r"\[(\d{1,9})\]", brackets)]
    if len(sizes) in (2, 3) and 0 < len(group.cells) == math.prod(sizes):
        rows = _rows_as_declared(group, sizes)
        is_unclear = False
    else:
        table = _unwrapped(group)
        rows = _rows(table)
        is_unclear = _is_unclear(table)
    return Literal(name, group.line, last_line, sizes, rows, has_operator, is_unclear)


def _rows_as_declared(group: _Group, sizes: list[int]) -> list[Line]:
    """C lets the entries run on without inner braces, wherever the lines end."""
    per_block = sizes[2] if len(sizes) == 3 else 1
    cells = group.cells
    blocks = [block_cell(cells[i : i + per_block]) for i in range(0, len(cells), per_block)]
    rows = [blocks[i : i + sizes[1]] for i in range(0, len(blocks), sizes[1])]
    lines = [line for line, _ in _rows(group)]
    if len(lines) != len(rows):
        lines = [group.line] * len(rows)
    return list(zip(lines, rows, strict=True))


def _unwrapped(group: _Group) -> _Group:
    """Drop a spare pair of brackets round a whole table, which is wider than it is high."""
    if len(group.items) == 1 and group.groups:
        inner = group.groups[0]
        if inner.has_semicolon or (inner.groups and len(inner.groups[0].items) > len(inner.groups)):
            return _unwrapped(inner)
    return group


def _has_a_row_in_each_group(table: _Group) -> bool:
    """If not, `;` and the line ends cut the rows, and inner groups are blocks."""
    groups = table.groups
    if len(groups) < len(table.items):
        return False
    if table.depth > 2 or all(len(run) == 1 for _, run in table.runs):
        return True
    is_cell_array = table.bracket == "{" and groups[0].bracket == "["
    has_tuples_by_line = groups[0].bracket == "(" and len(table.runs) > 1
    return not (table.has_semicolon or is_cell_array or has_tuples_by_line)


def _rows(table: _Group) -> list[Line]:
    runs = table.runs
    if _has_a_row_in_each_group(table):
        runs = [
            run
            for group in table.groups
            for run in (group.runs if group.has_semicolon else [(group.line, group.items)])
        ]
    return [
        (line, [block_cell(item.cells) if isinstance(item, _Group) else item for item in run])
        for line, run in runs
    ]


def _is_unclear(table: _Group) -> bool:
    if table.depth > 3:
        return True
    # In MATLAB, square brackets side by side are joined into one row, or into one wider matrix.
    is_matlab = table.has_semicolon or any(group.has_semicolon for group in table.groups)
    joins_sideways = any(
        len(run) > 1 and any(isinstance(item, _Group) and item.bracket == "[" for item in run)
        for _, run in table.runs
    )
    return is_matlab and table.bracket == "[" and joins_sideways
