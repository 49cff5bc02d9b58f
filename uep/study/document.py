"""YAML as plain data in which every scalar is still text, with the line of every key.

Leaving scalars as text lets the config model decide what they mean, so that `010` is ten, `1e-3` a
number and `2024` a sweep's name.
"""

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import pairwise
from pathlib import Path
from typing import Any

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from uep.errors import Caller, InputError, spelled_for
from uep.study import separators
from uep.study.model import MAX_LENGTH, MIN_LENGTH
from uep.study.places import InConfig, Key, Place
from uep.text import decode_text, read_bytes

MAX_BYTES = 2**20
MAX_NODES = 200_000
MAX_DEPTH = 12

_COLON = re.compile(r"\s*:")
_LISTS_OF_SMALL_COUNTS = {
    "d_c",
    "d_v_min",
    "d_v_max",
    "method",
    "reads",
    "bits",
    "code",
    "base",
    "shifts",
    "regular",
}
"""The keys under which `[6,7]` can only be two numbers."""
_LISTS_OF_COLUMNS = {"punctured", "parity_columns", "shortened_columns"}


@dataclass
class Document:
    """A config before it is checked."""

    source: str
    """Its name in messages."""
    data: Any = None
    lines: dict[Key, int] = field(default_factory=dict)

    @classmethod
    @spelled_for(Caller.CONFIG)
    def read(cls, path: Path) -> "Document":
        """Read a YAML file. Raise `InputError` if it is too large, or is no mapping."""
        root = _parse(path)
        if not isinstance(root, MappingNode):
            raise InputError(f"{path}, line 1: a config needs `sweeps:`; `uep init` writes one")
        document = cls(str(path))
        document._count_values(root, 0, {})
        document.lines[()] = _line_of(root)
        document.data = document._plain(root, ())
        return document

    @classmethod
    def of(cls, source: str, data: Mapping[str, Any]) -> "Document":
        """Take a config that Python holds already."""
        return cls(source, json.loads(json.dumps(dict(data), default=str)))

    def place(self, key: Key = ()) -> Place:
        """Return the place of a key, for an error about its value."""
        return InConfig(key=key, source=self.source, lines=self.lines)

    def _count_values(self, node: Node, depth: int, counts: dict[int, int]) -> int:
        """Count what a node's aliases would expand to, without expanding them; refuse too many."""
        if id(node) not in counts and depth <= MAX_DEPTH:
            inner = sum(self._count_values(child, depth + 1, counts) for child in _children(node))
            counts[id(node)] = 1 + inner
        if id(node) not in counts or counts[id(node)] > MAX_NODES:
            raise InputError(
                f"{self.source}, line {_line_of(node)}: with aliases, this passes the limit of "
                f"{MAX_NODES:,} values or {MAX_DEPTH} levels; use ranges, not long lists"
            )
        return counts[id(node)]

    def _plain(self, node: Node, key: Key) -> Any:
        """Turn a node into text, None, a list or a dict, and record the lines of what it holds."""
        if isinstance(node, ScalarNode):
            return None if _is_null(node) else node.value.strip()
        if isinstance(node, SequenceNode):
            return self._list(node, key)
        assert isinstance(node, MappingNode)
        return self._mapping(node, key)

    def _list(self, node: SequenceNode, key: Key) -> list[Any]:
        if node.flow_style:
            _rejoin_constraints(node)
            _check_commas(node, self.place(key))
        values = []
        for index, item in enumerate(node.value):
            self.lines[*key, index] = _line_of(item)
            values.append(self._plain(item, (*key, index)))
        return values

    def _mapping(self, node: MappingNode, key: Key) -> dict[str, Any]:
        """Keys that `<<` merges in come first, so that the mapping's own keys replace them."""
        if node.flow_style:
            _rejoin_values(node)
        values: dict[str, Any] = {}
        line_by_name: dict[str, int] = {}
        for name_node, value in sorted(node.value, key=lambda pair: pair[0].value != "<<"):
            line = _line_of(name_node)
            if not isinstance(name_node, ScalarNode):
                raise self.place(key).error(f"the key on line {line} must be a plain word")
            name = name_node.value
            if name == "<<":
                values |= self._merged(value, key)
                continue
            self.lines[*key, name] = line
            if name in line_by_name:
                message = f"duplicate key, also on line {line_by_name[name]}; keep one"
                raise self.place((*key, name)).error(message)
            line_by_name[name] = line
            values[name] = self._plain(value, (*key, name))
        return values

    def _merged(self, node: Node, key: Key) -> dict[str, Any]:
        """Return what `<<` merges in. Of several mappings, the first wins."""
        sources = node.value if isinstance(node, SequenceNode) else [node]
        values: dict[str, Any] = {}
        for source in reversed(sources):
            if not isinstance(source, MappingNode):
                raise self.place(key).error("`<<` must merge a mapping")
            values |= self._mapping(source, key)
        return values


def _parse(path: Path) -> Node | None:
    text = decode_text(str(path), read_bytes(path, MAX_BYTES))
    try:
        return YAML(typ="safe", pure=True).compose(text)
    except MarkedYAMLError as error:
        mark = error.problem_mark or error.context_mark
        hint = _hint_for("".join(text.split("\n")[mark.line : mark.line + 1]))
        message = f"{path}, line {mark.line + 1}: not valid YAML ({error.problem}); {hint}"
    except RecursionError:
        message = f"{path}: nested deeper than the limit of {MAX_DEPTH} levels"
    except YAMLError as error:
        message = f"{path}: not valid YAML ({str(error).splitlines()[0]})"
    raise InputError(message)


def _hint_for(line: str) -> str:
    """Return advice for a line that is not valid YAML."""
    if "\t" in line:
        return "use spaces, not tabs"
    if line.startswith("```"):
        return "remove the lines of backticks, which belong to Markdown"
    return "check indents, colons and brackets"


def _line_of(node: Node) -> int:
    return node.start_mark.line + 1


def _is_null(node: Node) -> bool:
    return str(node.tag).endswith(":null")


def _children(node: Node) -> list[Node]:
    if isinstance(node, MappingNode):
        return [child for pair in node.value for child in pair]
    return list(node.value) if isinstance(node, SequenceNode) else []


def _touch(left: Node, right: Node) -> bool:
    """Return whether two scalars without quotes have just a comma between them."""
    are_plain = all(isinstance(node, ScalarNode) and not node.style for node in (left, right))
    return are_plain and right.start_mark.index == left.end_mark.index + 1


def _rejoin_values(mapping: MappingNode) -> None:
    """In braces, YAML cuts a value at a comma and takes the rest for a key without a value.

    Undo that for `{constraint: loco:18,1}` and `{taps: 1,2,1}`. A value such as `0,5` then gets
    the same message in braces as on a line of its own.
    """
    pairs = mapping.value[:1]
    for name, value in mapping.value[1:]:
        _, last_value = pairs[-1]
        is_rest = _touch(last_value, name) or _is_cut_constraint(last_value, name)
        if is_rest and not _has_colon(name):
            last_value.value = f"{last_value.value},{name.value}"
            last_value.end_mark = name.end_mark
        else:
            pairs.append((name, value))
    mapping.value = pairs


def _has_colon(key: Node) -> bool:
    return bool(_COLON.match(key.end_mark.buffer, key.end_mark.pointer))


def _rejoin_constraints(sequence: SequenceNode) -> None:
    """In brackets, YAML cuts `loco:18,1` at its comma. Undo that."""
    for index in reversed(range(1, len(sequence.value))):
        left, right = sequence.value[index - 1 : index + 1]
        if _is_cut_constraint(left, right):
            left.value = f"{left.value},{right.value}"
            del sequence.value[index]


def _is_cut_constraint(left: Node, right: Node) -> bool:
    if not (isinstance(left, ScalarNode) and isinstance(right, ScalarNode)):
        return False
    return bool(re.fullmatch(r"[A-Za-z_-]+:\d+,\d+", f"{left.value},{right.value}"))


def _check_commas(sequence: SequenceNode, place: Place) -> None:
    """Check a list in brackets, where YAML reads `0,6` and `32,768` as two numbers each."""
    name = next((part for part in reversed(place.key) if isinstance(part, str)), "")
    runs = _runs_without_spaces(sequence)
    as_written = ", ".join(",".join(run) for run in runs)
    if name in _LISTS_OF_COLUMNS:
        if doubt := separators.doubt_about_columns(as_written):
            place.warn(doubt)
    elif name == "taps":
        taps = [tap for run in runs for tap in run]
        if doubt := separators.doubt_about_taps(as_written):
            if len(taps) > separators.MOST_DOUBTFUL_TAPS:
                raise place.error(doubt)
            place.warn(separators.read_as(doubt, taps))
    elif name == "length":
        for run in runs:
            if doubt := separators.doubt_about_lengths(",".join(run), MAX_LENGTH):
                if min(int(length) for length in run) < MIN_LENGTH:
                    raise place.error(doubt)
                place.warn(separators.read_as(doubt, run))
    elif name not in _LISTS_OF_SMALL_COUNTS:
        for pair in (pair for run in runs for pair in pairwise(run)):
            if doubt := separators.doubt_about_reals(",".join(pair)):
                if not pair[0].startswith("+"):
                    raise place.error(doubt)
                place.warn(separators.read_as(doubt, list(pair)))


def _runs_without_spaces(sequence: SequenceNode) -> list[list[str]]:
    """Group a list's scalars: `[1,2, 3]` gives `[["1", "2"], ["3"]]`."""
    runs: list[list[str]] = []
    for index, item in enumerate(sequence.value):
        if index and _touch(sequence.value[index - 1], item):
            runs[-1].append(item.value)
        elif isinstance(item, ScalarNode):
            runs.append([item.value])
    return runs
