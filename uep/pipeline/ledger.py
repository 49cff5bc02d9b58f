"""Covering the tasks that a config wants with batches, reusing those that have been computed.

A batch stays in use while any of its tasks is wanted, and only tasks that no computed batch holds
go into new ones. So adding a value computes just its points, and removing one computes nothing.
"""

from collections.abc import Callable, Iterable
from contextlib import suppress
from pathlib import Path

import numpy as np

from uep.store.atomic import write_bytes
from uep.store.shards import TASKS, DamagedError, pack_batch, read_batch
from uep.theory.maths.arrays import Array, chunks


class Ledger:
    """New files wait in memory until `open`, so that a dry run writes nothing."""

    def __init__(self) -> None:
        self._waiting: dict[Path, bytes] = {}
        self._open = False

    def open(self) -> None:
        self._open = True
        while self._waiting:
            write_bytes(*self._waiting.popitem())

    def write(self, path: Path, data: bytes) -> None:
        self._waiting[path] = data
        if self._open:
            self.open()

    def cover(
        self,
        folder: Path,
        tasks: Array,
        suffixes: list[str],
        cut: Callable[[Array], Iterable[slice]],
    ) -> list[str]:
        """The paths of the last stage's shards, made or still to make, that hold all `tasks`.

        `suffixes` end the shards' names, stage by stage. `cut` divides new tasks into batches.
        """
        order = np.argsort(tasks["id"], kind="stable")
        wanted = tasks["id"][order]
        first = np.append(True, wanted[1:] != wanted[:-1])[: len(wanted)]
        order, wanted = order[first], wanted[first]
        missing, names = np.ones(len(wanted), dtype=bool), []
        for name in _computed(folder, suffixes) if len(wanted) else []:
            with suppress(DamagedError, FileNotFoundError):  # its tasks are planned anew
                held = np.sort(read_batch(folder / (name + TASKS))["id"])
                places = np.searchsorted(wanted, held).clip(max=len(wanted) - 1)
                places = places[wanted[places] == held]
                if missing[places].any():
                    missing[places] = False
                    names.append(name)
        new = tasks[np.sort(order[missing])]
        for part in cut(new):
            name, data = pack_batch(new[part])
            self.write(folder / (name + TASKS), data)
            names.append(name)
        return [str(folder / (name + suffixes[-1])) for name in sorted(names)]


def even_cut(most: int) -> Callable[[Array], Iterable[slice]]:
    """Cut into as few batches of at most `most` tasks as can be, all about as long."""
    return lambda tasks: chunks(len(tasks), -(-len(tasks) // max(1, -(-len(tasks) // most))) or 1)


def _computed(folder: Path, suffixes: list[str]) -> list[str]:
    """The batches that have a shard by today's code, the furthest along first."""
    files = sorted(path.name for path in folder.iterdir()) if folder.is_dir() else []
    found = (
        file.partition(".")[0] for end in suffixes[::-1] for file in files if file.endswith(end)
    )
    return list(dict.fromkeys(found))
