"""What users can say about a code beside its file, and the limits on a code's size.

The config and the command line import this module, so it imports nothing that is slow to load.
"""

import re
from collections.abc import Mapping
from dataclasses import dataclass, fields
from typing import Any

import numpy as np

from uep.errors import InputError
from uep.theory.maths.arrays import Array, Ints

MAX_BYTES = 256 * 2**20
"""The size of a code's file, also after unpacking."""
MAX_SIZE = 5_000_000
"""The number of a matrix's rows or columns, also after lifting."""
MAX_EDGES = 50_000_000
"""The number of a matrix's ones, also after lifting."""
MAX_BASE_ENTRIES = 10**7
"""The rows of a base matrix times its columns."""

ENSEMBLES = ("protograph", "degrees")
ORIENTATIONS = ("columns-first", "rows-first")
FORMATS = (
    "alist",
    "qc",
    "shifts",
    "5g",
    "protograph",
    "dvb-s2",
    "dense",
    "mtx",
    "npy",
    "npz",
    "mat",
)

_RANGE = re.compile(r"(\d{1,9})(?:-(\d{1,9}))?")


@dataclass(frozen=True)
class Options:
    """How to read a code. Each field is a key of a config's code, and None if it is not given."""

    format: str | None = None
    """One of `FORMATS`. By default the file's content decides."""
    orientation: str | None = None
    """One of `ORIENTATIONS`. By default, the way round that has fewer checks than bits."""
    lifting: int | None = None
    """The size Z of a base matrix's blocks."""
    base_rows: int | None = None
    """How many rows of a base matrix to keep."""
    length: int | None = None
    """The number of bits, for a code that has no size of its own."""
    punctured: str | None = None
    """The columns that are not sent, as text for `listed_columns`."""
    parity_columns: str | None = None
    """The parity columns, as such text, or `first` or `last`."""
    shifts_from: int | None = None
    """1 for a table whose shifts count from 1, with 0 for an empty block. By default, 0."""
    variable: str | None = None
    """Which of a file's named tables to read. By default the only one, or the one named H."""

    @classmethod
    def of(cls, entry: Mapping[str, Any]) -> "Options":
        """Take the options from the keys of a config's code, and ignore its other keys."""
        return cls(**{field.name: entry.get(field.name) for field in fields(cls)})


def default_frames(fer: float | None) -> int:
    """Return the default of `max_frames`, at a fixed noise (None) or for a target FER.

    A search gets enough frames even where the FER is only proportional to the noise.
    """
    return min(round(20_000 / fer), 10**12) if fer else 10_000


def lifting_for(length: int, columns: int) -> int:
    """Return the lifting that brings a base matrix of so many columns nearest to a length."""
    return max(1, round(length / columns))


def listed_columns(what: str, text: str, n: int, words: Mapping[str, str] | None = None) -> Ints:
    """Return the columns that a user lists, counted from 0, each once, in the order given.

    Parameters
    ----------
    what
        Names the list in a message.
    text
        Numbers and ranges counted from 1, or `none`.
    n
        The number of columns.
    words
        Words that may stand for the whole text, each with its ranges.

    Examples
    --------
    >>> listed_columns("columns", "7, 1-3, 2", 8).tolist()
    [6, 0, 1, 2]
    """
    words = words or {}
    word = text.strip().lower()
    if word == "none":
        return np.empty(0, np.int64)
    ranges = words.get(word, re.sub(r"\s*-\s*", "-", text))
    is_listed = np.zeros(n, dtype=bool)
    runs = []
    for part in re.split(r"[,;\s]+", ranges.strip()):
        match = _RANGE.fullmatch(part)
        first, last = (int(match[1]), int(match[2] or match[1])) if match else (0, 0)
        if not 1 <= first <= last <= n:
            alternatives = f"{', '.join(words)}, or " if words else ""
            raise InputError(f"{what} {part[:30]!r}: give {alternatives}ranges within 1-{n}")
        runs.append(first - 1 + np.flatnonzero(~is_listed[first - 1 : last]))
        is_listed[first - 1 : last] = True
    return np.concatenate(runs)


def chosen_columns(what: str, text: str, n: int, words: Mapping[str, str] | None = None) -> Array:
    """Return the columns of `listed_columns` as n flags."""
    is_chosen = np.zeros(n, dtype=bool)
    is_chosen[listed_columns(what, text, n, words)] = True
    return is_chosen


def ranges_of(is_chosen: Array) -> str:
    """Write flags over the columns as ranges, counted from 1.

    >>> ranges_of(np.array([True, True, False, True]))
    '1-2,4'
    """
    changes = np.flatnonzero(np.diff(is_chosen, prepend=False, append=False))
    return ",".join(
        f"{start + 1}-{stop}" if stop > start + 1 else f"{stop}"
        for start, stop in changes.reshape(-1, 2).tolist()
    )
