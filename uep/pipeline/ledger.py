"""Covering the tasks that a config wants with batches, reusing those that have been computed.

A batch stays in use while any of its tasks is wanted, and only tasks that no computed batch holds
go into new ones. So adding a value computes just its points, and removing one computes nothing.
"""

from contextlib import suppress
from pathlib import Path

import numpy as np

from uep.stages.base import Group, Series
from uep.store.atomic import write_bytes
from uep.store.shards import BATCH, Batch, DamagedError, read_shard
from uep.theory.maths.arrays import Columns, Floats, runs

_SECONDS_PER_SHARD = 30.0


class Ledger:
    """New files wait in memory until `open`, so that a run that only looks writes nothing."""

    def __init__(self, shard_size: int | None, job_minutes: float) -> None:
        self._shard_size, self._open = shard_size, False
        self._seconds = min(_SECONDS_PER_SHARD, 60 * job_minutes)
        self._read: dict[Path, Columns] = {}
        self._waiting: dict[Path, bytes] = {}

    def open(self) -> None:
        self._open = True
        while self._waiting:
            path, data = self._waiting.popitem()
            if not path.is_file() or path.read_bytes() != data:
                write_bytes(path, data)

    def write(self, path: Path, data: bytes) -> None:
        self._waiting[path] = data
        if self._open:
            self.open()

    def cover(self, work: Path, group: Group, suffixes: list[str]) -> dict[Path, float]:
        """The batches, old or new, that hold all of a group's tasks, each with its rough cost.

        They come as paths without a suffix. `suffixes` end their shards' names, stage by stage.
        """
        wanted, order = np.unique(group.tasks["id"], return_index=True)
        folder, missing, found = work / group.folder, np.ones(len(wanted), dtype=bool), {}
        for name in _computed(folder, suffixes) if len(wanted) else []:
            with suppress(DamagedError, FileNotFoundError):  # its tasks are planned anew
                batch = Batch.read(folder / (name + BATCH))
                held = np.sort(batch.tasks["id"])
                places = np.searchsorted(wanted, held).clip(max=len(wanted) - 1)
                places = places[wanted[places] == held]
                if missing[places].any():
                    missing[places], found[folder / name] = False, batch.seconds
        if len(new := group.tasks[np.sort(order[missing])]):
            seconds = group.seconds(new)
            for part in runs(self._batch_numbers(seconds)):
                cost, tasks = float(f"{seconds[part].sum():.3g}"), new[part]
                batch = Batch(
                    tasks, group.about(tasks), cost, group.modules, group.attachment(tasks)
                )
                name, data = batch.pack()
                self.write(folder / (name + BATCH), data)
                found[folder / name] = cost
        return dict(sorted(found.items()))

    def proceed(self, work: Path, series: Series, suffix: str) -> tuple[dict[Path, float], float]:
        """Like `cover`, with the batches of the next round; and the rough cost of later ones."""
        folder, done = work / series.folder, {}
        for path in (folder / (name + suffix) for name in _computed(folder, [suffix])):
            done[path.name] = self._read[path] = self._read.get(path) or read_shard(path)
        following = series.next_round(done)
        found = {folder / name.partition(".")[0]: 0.0 for name in following.used}
        for batch in following.batches:
            name, data = batch.pack()
            self.write(folder / (name + BATCH), data)
            found[folder / name] = batch.seconds
        return dict(sorted(found.items())), following.later

    def forget_shards(self) -> None:
        self._read = {}

    def _batch_numbers(self, seconds: Floats) -> Floats:
        """Cut into as few batches as the limit allows, all about as long."""
        weights = np.ones(len(seconds)) if self._shard_size else seconds
        total = weights.sum()
        count = np.ceil(total / (self._shard_size or self._seconds))
        return (np.cumsum(weights) - weights) * count // total


def _computed(folder: Path, suffixes: list[str]) -> list[str]:
    """The batches that have a shard by today's code, the furthest along first."""
    files = sorted(path.name for path in folder.iterdir()) if folder.is_dir() else []
    found = (
        file.partition(".")[0] for end in suffixes[::-1] for file in files if file.endswith(end)
    )
    return list(dict.fromkeys(found))
