"""Given codes in a study. A file counts by its content, and never by its place or its time."""

import hashlib
import json
import os
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from uep.errors import InputError, options
from uep.finite.codes.options import MAX_BYTES
from uep.study.entries import CodeEntry
from uep.study.places import Place
from uep.study.values import listed
from uep.text import read_bytes

_SOURCES = ("file", "base", "shifts", "regular")
_LONGEST_NAME_OF_BASE = 40


def resolve_codes(
    entries: Any, folder: Path, files: dict[str, bytes], place: Place
) -> list[dict[str, Any]]:
    """Return each of a sweep's codes once, sorted by name. See `resolve_code`."""
    by_name: dict[str, dict[str, Any]] = {}
    for index, entry in enumerate(listed(entries)):
        entry_place = place.at(index) if isinstance(entries, list) else place
        try:
            code = resolve_code(entry, folder, files)
        except InputError as error:
            raise entry_place.error(str(error)) from None
        if by_name.setdefault(code["name"], code) != code:
            raise entry_place.error(f"two codes are called {code['name']}; give one another name")
    return [by_name[name] for name in sorted(by_name, key=_natural_order)]


def resolve_code(entry: CodeEntry, folder: Path, files: dict[str, bytes]) -> dict[str, Any]:
    """Return a code's keys with its name and, for a file, the SHA-256 of the content.

    The file is sought in `folder`, and its content is added to `files` under that hash.
    """
    code: dict[str, Any] = entry.model_dump(exclude_none=True)
    if len(code.keys() & _SOURCES) != 1:
        raise InputError(f"give exactly one of {options('alist', 'base', 'shifts', 'regular')}")
    if "file" in code:
        path = folder / os.path.expanduser(code["file"])
        content = read_bytes(path, MAX_BYTES)
        sha256 = hashlib.sha256(content).hexdigest()
        if code.get("sha256", sha256) != sha256:
            raise InputError(f"{path} has the sha256 {sha256}, and not the one given")
        files[sha256] = content
        code |= {"sha256": sha256, "file": path.name}
    return {"name": default_name(code)} | code


def default_name(code: Mapping[str, Any]) -> str:
    """Return a code's source, with the options that set it apart from others of that source.

    >>> default_name({"regular": [3, 6], "length": 1000})
    'regular (3,6) (length 1000)'
    """
    if "regular" in code:
        name = "regular ({},{})".format(*code["regular"])
    elif "file" in code:
        name = code["file"]
    else:
        key = "base" if "base" in code else "shifts"
        name = f"{key} " + json.dumps(code[key], separators=(",", ":"))
        if len(name) > _LONGEST_NAME_OF_BASE:
            name = f"{key} {hashlib.sha256(name.encode()).hexdigest()[:6]}"
    shown = sorted(code.keys() - {*_SOURCES, "sha256", "name"})
    if shown:
        name += " ({})".format(", ".join(f"{key} {code[key]}" for key in shown))
    return "".join(filter(str.isprintable, name))


def _natural_order(name: str) -> tuple[str, str]:
    """Return a sort key under which `n9` comes before `n10`."""
    return re.sub(r"\d+", lambda digits: digits[0].zfill(12), name), name
