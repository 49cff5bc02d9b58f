"""The ways to give a code: a file's content, a base matrix, shifts, or regular degrees."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from uep.finite.codes.blueprint import Blueprint
from uep.finite.codes.formats import read_blueprint
from uep.finite.codes.formats.arrays import from_array
from uep.finite.codes.options import Options


def blueprint_of(name: str, data: bytes, entry: Mapping[str, Any], options: Options) -> Blueprint:
    """Read a config's code from its key `regular`, `base` or `shifts`, or else from its file.

    Parameters
    ----------
    name, data
        The file's name, for messages, and its content.
    entry
        The code's keys.
    options
        How to read it.
    """
    if entry.get("regular"):
        return Blueprint.regular(*entry["regular"])
    if entry.get("base") is not None:
        return from_array("base", entry["base"], replace(options, format="protograph"))
    if entry.get("shifts") is not None:
        return from_array("shifts", entry["shifts"], replace(options, format="shifts"))
    return read_blueprint(name, data, options)
