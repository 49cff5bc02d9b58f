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
