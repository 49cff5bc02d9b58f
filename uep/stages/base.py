"""The interface between the pipeline and a stage's code.

A stage is declared in its rule file, `workflow/rules/<name>.smk`. If it fans out into many jobs,
its folder `uep/stages/<name>/` has two modules:

- `tasks`, whose `groups(study, results)` yields the stage's work as `Group`s or `Series`, and whose
  `rough_seconds(sweeps)` estimates the cost of that work before it can be listed;
- `compute`, whose `compute(job)` takes a `uep.stages.job.Job` and returns the columns of a shard,
  with a row for each task.

A stage that writes results names a collector: a module whose `collect(work)` takes a `Work`.
`compute` and the collector are fingerprinted apart, so an edit to a column or to a sentence
writes the parquet file again, but computes no task again.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from uep.store.lookup import Shards
from uep.store.shards import FEWER_TASKS, Batch
from uep.study.sweep import Sweep, Sweeps
from uep.theory.maths.arrays import Array, Columns, Floats

Files = Mapping[str, Path]
"""Where a job finds or puts files, by their names, such as `gains.parquet`."""


@dataclass(eq=False)
class Stage:
    """One step of the workflow. Its rule file gives the first fields to `StageRules`."""

    name: str
    asked_by: Callable[[Sweep], object] = lambda sweep: True
    """Says whether a sweep asks for the stage."""
    builds_on: str | None = None
    """A stage whose batches this one shares. A job reads that stage's shard of its batch."""
    collector: str | None = None
    """The module whose `collect(work)` writes the stage's results."""
    awaited_as: str | None = None
    """The collecting rule, if it is a checkpoint: further jobs are planned from what it writes."""
    round_checkpoint: str | None = None
    """For a stage of `Series`: the rule that waits for one round of jobs."""
    modules: Callable[[Sweeps], list[str]] = lambda sweeps: []
    """Lists the modules that it loads by name, which a fingerprint cannot find by imports."""
    names: Callable[[Sweeps], str] = lambda sweeps: ""
    """Gives a regular expression for the names that it may use in its `folder`, without suffix."""
    seconds: float = 1.0
    """The rough CPU time of collecting."""

    # The rest is noted as its rules are read. Paths are relative to the output folder.
    sharded: bool = field(default=False, init=False)
    """Whether it fans out, with a job and a shard for each batch."""
    after: list["Stage"] = field(default_factory=list, init=False)
    """The stages whose results it reads, where the study has them."""
    files: list[str] = field(default_factory=list, init=False)
    """What the collecting job writes."""
    log: str = field(default="", init=False)
    folder: str | None = field(default=None, init=False)
    """Where the files of its archive go; see `uep.store.archive`."""
    suffixes: list[str] = field(default_factory=list, init=False)
    """Those that each name has in that folder."""

    @property
    def archive(self) -> str:
        """The one of its `files` that is an archive."""
        return next(name for name in self.files if name.endswith(".zip"))

    def module(self, name: str) -> str:
        """Return the full name of one of the stage's modules, such as `tasks` or `compute`."""
        return f"uep.stages.{self.name}.{name}"


@dataclass(frozen=True)
class Group:
    """Tasks that may share a batch.

    The planner calls the functions only with tasks that no finished shard holds.
    """

    folder: str
    """The subfolder of `shards/`. Lower-case letters, digits and hyphens only."""
    tasks: Array
    """A structured array. Its `id` field hashes everything that a task's result depends on."""
    seconds: Callable[[Array], Floats]
    """Estimates the CPU time of each task."""
    about: Callable[[Array], str]
    """Describes a batch's tasks in the config's words; see `uep.stages.about`."""
    modules: tuple[str, ...] = ()
    """The modules that `compute` loads by name for these tasks."""
    attachment: Callable[[Array], bytes] = lambda tasks: b""
    """Gives what else a batch's tasks need, such as a matrix."""
    memory_advice: str = FEWER_TASKS
    """What a user should lower when a job runs out of memory."""


@dataclass(frozen=True)
class Round:
    """The state of a `Series`: the shards that count so far, and the batches to run next."""

    used: list[str]
    """The file names of the finished shards that the results are made from."""
    batches: list[Batch]
    """Empty once the series is finished."""
    later: float = 0.0
    """The rough CPU seconds of the rounds after this one."""


@dataclass(frozen=True)
class Series:
    """Work that goes in rounds, because the results so far decide which jobs come next."""

    folder: str
    """The subfolder of `shards/`, as for a `Group`."""
    next_round: Callable[[Mapping[str, Columns]], Round]
    """Plans the next round from the folder's finished shards, given by file name."""
    modules: tuple[str, ...] = ()
    """The modules that `compute` loads by name for this work."""


@dataclass(frozen=True)
class Work:
    """What a collector is given."""

    inputs: Files
    """The results of earlier stages that its rule reads."""
    outputs: Files
    sweeps: Sweeps
    shards: Shards
    """The stage's results, by task id."""
    scratch: Path
    """An empty folder. The files that are left here go into the stage's archive."""
    messages: list[str]
    """The collector appends here the sentences that the user should see in the terminal."""
