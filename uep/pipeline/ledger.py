"""Covering the tasks that a config wants with batches, reusing those that have been computed.

A batch stays in use while any of its tasks is wanted, and only tasks that no computed batch holds
go into new ones. So adding a value computes just its points, and removing one computes nothing.
"""

from collections.abc import Iterable
from functools import cached_property
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

import numpy as np

from uep.errors import InputError
from uep.stages.base import Group, Series
from uep.store.atomic import write_bytes
from uep.store.shards import BATCH, Batch, DamagedError, read_shard
from uep.theory.maths.arrays import Array, Columns, Floats, runs

_SECONDS_PER_SHARD = 30.0


class Entry(NamedTuple):
    """What the planner keeps in memory of a `Batch`."""

    seconds: float
    needs: tuple[str, ...] = ()


Batches = dict[Path, Entry]
"""By the path of each batch, without a suffix."""


class Ledger:
    """Makes batches, and writes the planner's files.

    Parameters
    ----------
    shard_size
        The most tasks in a new batch. If None, batches are cut by their estimated time.
    job_minutes
        The config's limit on the time of a job.
    """

    def __init__(self, shard_size: int | None, job_minutes: float) -> None:
        self.is_open = False
        """Until this is set, files go to a temporary folder: a dry run changes no result."""
        self._shard_size = shard_size
        self._seconds_per_shard = min(_SECONDS_PER_SHARD, 60 * job_minutes)
        self._previews: dict[Path, Path] = {}
        self._new_batches: list[Path] = []
        self._series_shards: dict[tuple[Path, int], Columns] = {}

    @cached_property
    def _temporary(self) -> TemporaryDirectory[str]:
        return TemporaryDirectory(prefix="uep-")

    def write(self, path: Path, data: bytes) -> None:
        """Write a file, unless it has this content."""
        if path.is_file() and path.read_bytes() == data:
            return
        if not self.is_open:
            self._previews[path] = Path(self._temporary.name, path.name)
        write_bytes(self.readable(path), data)

    def readable(self, path: Path) -> Path:
        """Return where `write` has put a file."""
        return self._previews.get(path, path)

    def cover(self, work: Path, group: Group, endings: list[str]) -> Batches:
        """Return batches, old or new, that together hold all of a group's tasks.

        `endings` end the names of a batch's shards under today's code, stage by stage.
        """
        folder = work / group.folder
        # If a stage is planned a second time, the jobs of the first may be running.
        running = [stem for stem in self._new_batches if stem.parent == folder]
        reused, new_tasks = self._reuse([*_computed(folder, endings), *running], group.tasks)
        new = self._add(folder, self._cut(group, new_tasks))
        self._new_batches += new
        return dict(sorted((reused | new).items()))

    def proceed(self, work: Path, series: Series, ending: str) -> tuple[Batches, float]:
        """Plan a series' next round from its finished shards.

        Returns
        -------
        Batches
            Those whose shards count so far, and those of the next round, if it needs one.
        float
            The rough CPU time of the rounds after that.

        Raises
        ------
        InputError
            If the series asks for a batch that is finished. It would do so for ever.
        """
        folder = work / series.folder
        finished = {}
        for stem in _computed(folder, [ending]):
            path = stem.with_name(stem.name + ending)
            version = (path, path.stat().st_mtime_ns)  # a forced job makes a shard again
            if version not in self._series_shards:
                self._series_shards[version] = read_shard(path)
            finished[path.name] = self._series_shards[version]
        coming = series.next_round(finished)
        new = self._add(folder, coming.batches)
        if stuck := [stem for stem in new if stem.name + ending in finished]:
            raise InputError(
                f"the job that made {stuck[0]}{ending} got no further than the one before it. "
                "Delete that file, raise `job_minutes`, and run again"
            )
        stems = [folder / name.partition(".")[0] for name in coming.used]
        used = {stem: _entry(self.read(stem)) for stem in stems}
        return dict(sorted((used | new).items())), coming.later

    def read(self, stem: Path) -> Batch | None:
        """Return a batch, or None if its file is lost or damaged."""
        try:
            return Batch.read(self.readable(stem.with_suffix(BATCH)))
        except (DamagedError, FileNotFoundError):
            return None

    def _add(self, folder: Path, batches: Iterable[Batch]) -> Batches:
        added = {}
        for batch in batches:
            name, data = batch.pack()
            self.write(folder / (name + BATCH), data)
            added[folder / name] = _entry(batch)
        return added

    def _reuse(self, candidates: list[Path], tasks: Array) -> tuple[Batches, Array]:
        """Return the candidates that hold wanted tasks, and the tasks that none of them holds."""
        if not len(tasks):
            return {}, tasks
        wanted_ids, first_rows = np.unique(tasks["id"], return_index=True)
        is_missing = np.ones(len(wanted_ids), dtype=bool)
        reused = {}
        for stem in candidates:
            if not (batch := self.read(stem)):
                continue  # its tasks are planned anew
            held_ids = np.sort(batch.tasks["id"])
            places = np.searchsorted(wanted_ids, held_ids).clip(max=len(wanted_ids) - 1)
            places = places[wanted_ids[places] == held_ids]
            if is_missing[places].any():
                is_missing[places] = False
                reused[stem] = _entry(batch)
        return reused, tasks[np.sort(first_rows[is_missing])]

    def _cut(self, group: Group, tasks: Array) -> Iterable[Batch]:
        """Cut tasks, in their order, into batches."""
        if not len(tasks):
            return
        seconds = group.seconds(tasks)
        for part in runs(self._batch_numbers(seconds)):
            held = tasks[part]
            cost = float(f"{seconds[part].sum():.3g}")  # rounded, since it is part of the name
            about, attachment = group.about(held), group.attachment(held)
            yield Batch(held, about, cost, group.modules, attachment, (), group.memory_advice)

    def _batch_numbers(self, seconds: Floats) -> Floats:
        """Give each task a batch: as few batches as the limit allows, all about equally large."""
        weights = np.ones(len(seconds)) if self._shard_size else seconds
        total = weights.sum()
        batch_count = np.ceil(total / (self._shard_size or self._seconds_per_shard))
        weight_before = np.cumsum(weights) - weights
        return weight_before * batch_count // total


def _entry(batch: Batch | None) -> Entry:
    return Entry(batch.seconds, batch.needs) if batch else Entry(0.0)


def _computed(folder: Path, endings: list[str]) -> list[Path]:
    """List the batches that have a shard by today's code, those furthest along first."""
    files = sorted(path.name for path in folder.iterdir()) if folder.is_dir() else []
    shards = [file for ending in reversed(endings) for file in files if file.endswith(ending)]
    return list(dict.fromkeys(folder / shard.partition(".")[0] for shard in shards))
