"""Finding tasks' results among shards, with only a few shards in memory."""

from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path

import numpy as np

from uep.store.shards import read_shard
from uep.theory.maths.arrays import Array, Columns, runs


class Shards:
    def __init__(self, shards: Sequence[str | Columns]) -> None:
        """Each shard is a path, or already in memory."""

        @lru_cache(maxsize=4)
        def read(index: int) -> Columns:
            shard = shards[index]
            return read_shard(Path(shard)) if isinstance(shard, str) else shard

        self._read, self.count = read, len(shards)
        held = [read(index)["id"] for index in range(len(shards))]
        self._starts = np.cumsum([0, *map(len, held)])
        ids = np.concatenate([np.empty(0, np.uint64), *held])
        self._order = np.argsort(ids, kind="stable")
        self._sorted = ids[self._order]

    def __iter__(self) -> Iterator[Columns]:
        return map(self._read, range(self.count))

    def take(self, ids: Array, names: Sequence[str]) -> Columns:
        """The named columns for these tasks. Where shards differ in width, zeros fill the rest."""
        places = np.searchsorted(self._sorted, ids).clip(max=len(self._sorted) - 1)
        if (self._sorted[places] != ids).any():
            raise LookupError("the shards lack a task that was planned")
        rows = self._order[places]
        order = np.argsort(rows)
        shards = np.searchsorted(self._starts, rows[order], side="right") - 1
        parts: dict[str, list[Array]] = {name: [] for name in names}
        for run in runs(shards):
            shard = int(shards[run.start])
            for name in names:
                parts[name].append(self._read(shard)[name][rows[order[run]] - self._starts[shard]])
        restore = np.argsort(order)
        return {name: _join(pieces)[restore] for name, pieces in parts.items()}


def _join(pieces: list[Array]) -> Array:
    if not pieces:
        return np.empty(0)
    if pieces[0].ndim == 1:
        return np.concatenate(pieces)
    shape = np.max([piece.shape for piece in pieces], axis=0)[1:]
    padding = [[(0, 0), *((0, gap) for gap in shape - piece.shape[1:])] for piece in pieces]
    return np.concatenate([np.pad(*pair) for pair in zip(pieces, padding, strict=True)])
