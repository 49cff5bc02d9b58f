"""Given codes on their way to a job, which reads neither the config nor the user's files."""

import base64
import json
import zlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from uep.finite.codes.options import Options
from uep.theory.maths import ids

if TYPE_CHECKING:
    from uep.finite.codes.code import Code

ID_KEYS = (
    "sha256",
    "base",
    "regular",
    "format",
    "orientation",
    "lifting",
    "base_rows",
    "length",
    "punctured",
    "parity_columns",
    "ensemble",
    "shifts_from",
    "variable",
    "shifts",
)
"""The keys of a config's code that say which code it is: all but `name` and `file`."""


def code_id(entry: Mapping[str, Any]) -> int:
    """Hash those of a resolved code's `ID_KEYS` that are given, so that a new key moves no id."""
    meaning = {key: entry[key] for key in ID_KEYS if key in entry}
    return int(ids.text_id(json.dumps(meaning, sort_keys=True))[0])


@dataclass(frozen=True)
class Source:
    """All that it takes to read a given code."""

    entry: Mapping[str, Any]
    """The code's keys in the resolved config."""
    data: bytes
    """Its file's content; empty if it has no file."""

    @classmethod
    def of(cls, entry: Mapping[str, Any], files: Mapping[str, bytes]) -> "Source":
        """Pair an entry with its content. `files` holds each content under its SHA-256."""
        return cls(entry, files.get(entry.get("sha256", ""), b""))

    def code(self, length: int | None = None, seed: int = 1) -> "Code":
        """Read the code. `length` applies only if it has no size of its own."""
        from uep.finite.codes.code import Code  # scipy.sparse is slow to import
        from uep.finite.codes.load import blueprint_of

        options = Options.of(self.entry)
        plan = blueprint_of(self.entry.get("file", ""), self.data, self.entry, options)
        if not (plan.lifting or options.lifting or options.length):
            options = replace(options, length=length)
        return Code.of(plan, options, seed)


def pack(sources: Iterable[Source]) -> bytes:
    """Return the sources as ASCII JSON, for the attachment of a batch."""
    items = [
        (source.entry, base64.b64encode(zlib.compress(source.data, 1)).decode())
        for source in sources
    ]
    return json.dumps(items, sort_keys=True).encode()


def unpack(attachment: bytes) -> dict[int, Source]:
    """Undo `pack`, and return each source under its `code_id`."""
    return {
        code_id(entry): Source(entry, zlib.decompress(base64.b64decode(text)))
        for entry, text in json.loads(attachment)
    }
