"""The form of an answer."""

from collections.abc import Mapping
from typing import Any

Lines = list[tuple[str, str]]
"""Each with a name and a text."""

NOISES = "parity {parity_noise:.5g}, info {info_noise:.5g}, average {average_noise:.5g}"
PROTECT = {
    "none": "protect no bits",
    "parity": "protect the parity bits",
    "all": "protect all bits",
}


def filled(templates: Mapping[str, str], values: Mapping[str, Any]) -> Lines:
    return [(name, text.format(**values)) for name, text in templates.items()]


def levels_of(result: Mapping[str, Any]) -> Lines:
    names = {"read_levels": "read levels", "parity_read_levels": "  for parity"}
    found = ((name, result.get(key)) for key, name in names.items())
    return [
        (name, " ".join(f"{level:.3f}" for level in levels)) for name, levels in found if levels
    ]
