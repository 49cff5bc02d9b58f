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
from typing import Any, TypeAlias

from ruamel.yaml import YAML
from ruamel.yaml.error import MarkedYAMLError, YAMLError
from ruamel.yaml.nodes import MappingNode, Node, ScalarNode, SequenceNode

from uep.errors import InputError
from uep.text import decode_text, read_bytes

MAX_BYTES = 2**20
MAX_NODES = 200_000
MAX_DEPTH = 12

Key: TypeAlias = tuple[str | int, ...]
WHOLE_NUMBER_KEYS = {"d_c", "d_v_min", "d_v_max", "length", "method", "code", "bits", "lifting"}
WHOLE_NUMBER_KEYS |= {"reads", "taps"}


@dataclass
class Document:
    source: str
    data: Any = None
    lines: dict[Key, int] = field(default_factory=dict)

    @classmethod
    def read(cls, path: Path) -> "Document":
        document, text = cls(str(path)), decode_text(str(path), read_bytes(path, MAX_BYTES))
        try:
            root = YAML(typ="safe", pure=True).compose(text)
        except MarkedYAMLError as error:
            mark = error.problem_mark or error.context_mark
            tabs = "\t" in "".join(text.split("\n")[mark.line : mark.line + 1])
            hint = "use spaces, not tabs" if tabs else "check indents, colons and brackets"
            raise InputError(
                f"{path}, line {mark.line + 1}: not valid YAML ({error.problem}); {hint}"
            ) from None
        except RecursionError:
            raise InputError(
                f"{path}: nested deeper than the limit of {MAX_DEPTH} levels"
            ) from None
        except YAMLError as error:
            raise InputError(f"{path}: not valid YAML ({str(error).splitlines()[0]})") from None
        if not isinstance(root, MappingNode):
            raise InputError(f"{path}, line 1: a config needs `sweeps:`; `uep init` writes one")
        document._size(root, 0, {})
        document.lines[()] = root.start_mark.line + 1
        document.data = document._plain(root, ())
        return document

    @classmethod
    def of(cls, source: str, data: Mapping[str, Any]) -> "Document":
        """From values that Python holds already."""
        return cls(source, json.loads(json.dumps(dict(data), default=str)))

    def error(self, key: Key, message: str) -> InputError:
        known = next((key[:n] for n in range(len(key), -1, -1) if key[:n] in self.lines), None)
        name = "".join(f"[{part + 1}]" if isinstance(part, int) else f".{part}" for part in key)
        place = self.source if known is None else f"{self.source}, line {self.lines[known]}"
        return InputError(": ".join(part for part in (place, name[1:200], message) if part))

    def _size(self, node: Node, depth: int, sizes: dict[int, int]) -> int:
        """Count what aliases would expand to, without expanding them."""
        if id(node) not in sizes and depth <= MAX_DEPTH:
            sizes[id(node)] = 1 + sum(
                self._size(child, depth + 1, sizes) for child in _children(node)
            )
        if sizes.get(id(node), MAX_NODES + 1) > MAX_NODES:
            raise InputError(
                f"{self.source}, line {node.start_mark.line + 1}: with aliases, this passes the "
                f"limit of {MAX_NODES:,} values or {MAX_DEPTH} levels; use ranges, not long lists"
            )
        return sizes[id(node)]

    def _plain(self, node: Node, key: Key) -> Any:
        if isinstance(node, ScalarNode):
            return None if str(node.tag).endswith(":null") else node.value.strip()
        _join_spelled_codes(node)
        if not WHOLE_NUMBER_KEYS.intersection(key[2:]):
            self._refuse_decimal_commas(node, key)
        if isinstance(node, SequenceNode):
            self.lines |= {(*key, i): n.start_mark.line + 1 for i, n in enumerate(node.value)}
            return [self._plain(item, (*key, i)) for i, item in enumerate(node.value)]
        return self._mapping(node, key)

    def _mapping(self, node: Node, key: Key) -> dict[str, Any]:
        merged: dict[str, Any] = {}
        own: dict[str, int] = {}
        for name, value in sorted(node.value, key=lambda pair: pair[0].value != "<<"):
            line = name.start_mark.line + 1
            if not isinstance(name, ScalarNode):
                raise self.error(key, f"the key on line {line} must be a plain word")
            if name.value == "<<":
                for source in value.value[::-1] if isinstance(value, SequenceNode) else [value]:
                    if not isinstance(source, MappingNode):
                        raise self.error(key, "`<<` must merge a mapping")
                    merged |= self._mapping(source, key)
                continue
            inner = (*key, name.value)
            self.lines[inner] = line
            if name.value in own:
                raise self.error(inner, f"duplicate key, also on line {own[name.value]}; keep one")
            own[name.value], merged[name.value] = line, self._plain(value, inner)
        return merged

    def _refuse_decimal_commas(self, node: Node, key: Key) -> None:
        """In brackets, YAML reads `0,6` as two numbers."""
        for left, right in pairwise(_children(node) if getattr(node, "flow_style", False) else []):
            pair = f"{left.value},{right.value}" if isinstance(left, ScalarNode) else ""
            touching = right.start_mark.index == left.end_mark.index + 1
            if touching and re.fullmatch(r"\d+,\d+([eE][-+]?\d+)?", pair):
                raise self.error(
                    key,
                    f"{pair} looks like a decimal comma: write {pair.replace(',', '.')}, "
                    "or put a space after the comma if these are two values",
                )


def _join_spelled_codes(node: Node) -> None:
    """In brackets, YAML cuts `loco:18,1` at its comma."""
    is_mapping = isinstance(node, MappingNode)
    for index in reversed(range(1, len(node.value) if getattr(node, "flow_style", False) else 0)):
        left, right = node.value[index - 1 : index + 1]
        left, right = (left[1], right[0]) if is_mapping else (left, right)
        text = f"{left.value},{right.value}" if isinstance(left, ScalarNode) else ""
        if re.fullmatch(r"(?i)(a[-_])?loco:\d+,\d+", text):
            left.value = text
            del node.value[index]


def _children(node: Node) -> list[Node]:
    if isinstance(node, MappingNode):
        return [child for pair in node.value for child in pair]
    return list(node.value) if isinstance(node, SequenceNode) else []
