"""What a stage's `compute` function is given, and how it returns notes.

An edit to any module that `compute` imports makes its jobs run again. This module is apart from
`uep.stages.base` so that a computation imports nothing about configs or planning.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

import numpy as np

from uep.notes import Note, pack_notes
from uep.store.shards import Batch
from uep.theory.maths.arrays import Array, Columns


@dataclass(frozen=True)
class Job:
    """One batch of tasks to compute."""

    batch: Batch
    threads: int
    """The most threads that the job may start."""
    earlier: Mapping[str, Columns]
    """The shards that its rule reads, by file name."""


def notes_column(notes_by_task: Iterable[Iterable[Note]]) -> Array:
    """Return a column of a shard with each task's notes, which `unpack_notes` reads back.

    >>> notes_column([[], [Note("no_code")]]).tolist()
    ['', '[["no_code", {}]]']
    """
    return np.array([pack_notes(notes) for notes in notes_by_task], dtype=str)
