"""What the pipeline knows of a stage.

A stage declares itself in `stage.py`. One that fans out has two more modules:

- `tasks`, whose `groups(study)` yields its `Group`s or `Series`, and whose `rough_seconds(sweeps)`
  estimates their cost before they are known;
- `compute`, whose `compute(job)` gives a column of results for a `Job`.

One that writes results names a module whose `collect(work)` does so. Each module has a fingerprint
of its own, so an edit to a column computes nothing again.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from uep.store.lookup import Shards
from uep.store.shards import Batch
from uep.study.points import Sweeps
from uep.theory.maths.arrays import Array, Columns, Floats


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    """Of its folder and its rule file."""
    rules: tuple[str, ...]
    """Those of its rule file, in the order in which they run."""
    sharded: bool = False
    builds_on: "Stage | None" = None
    """The stage whose batches it shares, and whose shard of a batch it reads."""
    job: str | None = None
    """The name of the job that collects. Where a later stage's tasks need it, also the rule's."""
    collector: str | None = None
    after: tuple["Stage", ...] = ()
    """The stages whose results it reads, if they run."""
    files: tuple[str, ...] = ()
    folder: str | None = None
    """Where the files go that it leaves in `Work.scratch`."""
    may_write: Callable[[str, Sweeps], bool] = lambda name, sweeps: False
    """Whether a file in that folder could get this name."""
    serves: Callable[[Mapping[str, Any]], Any] | None = None
    """Whether a sweep asks for it. Without this, it always runs."""
    modules: Callable[[Sweeps], list[str]] = lambda sweeps: []
    """Those that it loads by name, which fingerprints cannot see."""
    seconds: float = 1.0
    """The rough cost of collecting."""
    round_rule: str | None = None
    """If results decide which jobs follow them: the checkpoint that waits for a round of those."""

    def sweeps(self, sweeps: Sweeps) -> Sweeps:
        return {
            name: sweep for name, sweep in sweeps.items() if not self.serves or self.serves(sweep)
        }

    def module(self, name: str) -> str:
        return f"uep.stages.{self.name}.{name}"


@dataclass(frozen=True)
class Group:
    """Tasks that may share a batch. The functions are asked only about new ones."""

    folder: str
    tasks: Array
    seconds: Callable[[Array], Floats]
    about: Callable[[Array], str]
    modules: tuple[str, ...] = ()
    attachment: Callable[[Array], bytes] = lambda tasks: b""


@dataclass(frozen=True)
class Round:
    used: list[str]
    """The names of the shards that serve."""
    batches: list[Batch]
    """None once all is done."""
    later: float = 0.0
    """The rough cost of the rounds after this one."""


@dataclass(frozen=True)
class Series:
    """In place of a `Group`: work that goes in rounds."""

    folder: str
    next_round: Callable[[Mapping[str, Columns]], Round]
    """From the shards that the folder has so far, by their names."""
    modules: tuple[str, ...] = ()


@dataclass(frozen=True)
class Job:
    batch: Batch
    folder: Path
    threads: int
    earlier: Columns
    """The shard of the stage that this one builds on."""


@dataclass(frozen=True)
class Work:
    """What a collecting job has."""

    output: Path
    sweeps: Sweeps
    shards: Shards
    scratch: Path
    """A folder that is kept as the job's stamp."""
    notes: list[str]
    """Sentences for the user."""


def sweeps_holding(ids_by_sweep: Mapping[str, Array], tasks: Array) -> list[str]:
    """The sweeps that ask for any of these tasks, which came from them."""
    return [
        name
        for name, ids in ids_by_sweep.items()
        if len(ids_by_sweep) == 1 or np.isin(tasks["id"], ids, kind="sort").any()
    ]


def counted(count: int, noun: str) -> str:
    """
    >>> counted(1, "job"), counted(2500, "point")
    ('1 job', '2,500 points')
    """
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def in_words(axes: Mapping[str, Any]) -> str:
    """The values that some tasks have on each axis.

    >>> in_words({"channel": ["bec"], "d_c": [7, 6, 7], "rate": np.linspace(0.5, 0.6, 11)})
    'channel: bec; d_c: 6, 7; rate: 11 values from 0.5 to 0.6'
    """
    parts = []
    for name, column in axes.items():
        values = np.unique(column).tolist()
        texts = [v if isinstance(v, str) else f"{v:.10g}" for v in values[:7] + values[7:][-1:]]
        if len(values) > 8 and isinstance(values[0], str):
            parts.append(f"{name}: {', '.join(texts[:7])} and {len(values) - 7} more")
        elif len(values) > 8:
            parts.append(f"{name}: {len(values):,} values from {texts[0]} to {texts[-1]}")
        elif values:
            parts.append(f"{name}: {', '.join(texts)}")
    return "; ".join(parts)
