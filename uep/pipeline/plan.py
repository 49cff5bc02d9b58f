"""The batches, shards and lists that a study needs."""

import json
import os
from collections.abc import Callable, Mapping, Set
from contextlib import suppress
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path

from uep import __version__
from uep.pipeline.ledger import Ledger
from uep.pipeline.names import WORK, shard_mark
from uep.sources import digest, fingerprint
from uep.stages.base import Files, Group, Series, Stage
from uep.store.lists import Listed, digest_in
from uep.store.shards import batch_of
from uep.study.sweep import Study, resolved_config


@dataclass
class Planned:
    """The work of a stage that fans out."""

    shards: dict[Path, float] = field(default_factory=dict)
    """All that it needs so far, finished or not, with their rough CPU seconds."""
    task_count: int = 0
    later_seconds: float = 0.0
    """The rough CPU time of the rounds whose shards are not known yet."""


class Plan:
    """What a study needs of each stage. A stage is planned when it is first asked about.

    Parameters
    ----------
    declared
        All stages by name, each after those that it reads.
    locate
        Gives the real place of a path that a rule names, as under a module's `prefix`.
    """

    def __init__(
        self, study: Study, declared: Mapping[str, Stage], locate: Callable[[Path], Path] = Path
    ) -> None:
        self.study = study
        self.declared = declared
        self._locate = locate
        self.work = self.folder(WORK)
        self.ledger = Ledger(study.shard_size, study.job_minutes)
        self._config = json.loads(json.dumps(resolved_config(study.sweeps)))
        self._digests: dict[Stage, str] = {}
        self.planned_so_far: dict[Stage, Planned] = {}
        self._made_from: dict[Path, list[Path]] = {}
        self._read_times: dict[Stage, list[int]] = {}
        self._series: dict[Stage, list[Group | Series]] = {}
        self._listed: dict[Stage, Listed] = {}

    @property
    def stages(self) -> list[Stage]:
        """The stages that a sweep asks for."""
        return list(filter(self.has, self.declared.values()))

    def has(self, stage: Stage) -> bool:
        """Say whether a sweep asks for a stage."""
        return any(map(stage.asked_by, self.study.sweeps.values()))

    def path(self, name: str) -> Path:
        """Return the place of a file in the output."""
        return self._locate(Path(self.study.output, name))

    def folder(self, name: str) -> Path:
        """Return the place of a folder in the output."""
        return self.path(f"{name}/any").parent

    def files(self, *stages: Stage) -> Files:
        """Return what the collecting jobs of these stages write."""
        return {Path(name).name: self.path(name) for stage in stages for name in stage.files}

    def list_file(self, stage: Stage) -> Path:
        """Return the place of a stage's list."""
        return self.work / "lists" / f"{stage.name}.jsonl"

    def after(self, stage: Stage) -> list[Stage]:
        """Return the stages of this study whose results a stage reads."""
        return list(filter(self.has, stage.after))

    def is_current(self, stage: Stage) -> bool:
        """Say whether a stage's results were written from today's config and code."""
        list_file = self.list_file(stage)
        if digest_in(list_file) != self._digest(stage):
            return False
        listed_at = list_file.stat().st_mtime_ns
        return all(time_of(file) >= listed_at for file in self.files(stage).values())

    def is_settled(self, stage: Stage) -> bool:
        """Say whether a stage is current, and so are all before it."""
        return all(map(self.is_current, [stage, *self.after(stage)]))

    def update_list(self, stage: Stage) -> None:
        """Write a stage's list if its results are outdated."""
        list_file = self.list_file(stage)
        shards = self.planned(stage).shards
        names = [str(shard.relative_to(self.work)) for shard in shards]
        listed = Listed(self._digest(stage), str(stage.collector), self._config, names)
        if self._listed.get(stage) != listed:
            self._listed[stage] = listed
            is_whole = self.is_current(stage) and all(shard.exists() for shard in shards)
            if not is_whole or Listed.read(list_file) != listed:
                self.ledger.write(list_file, listed.pack())
                if self.ledger.is_open:  # a result from a clock that is ahead would look current
                    for file in self.files(stage).values():
                        _backdate(file, time_of(list_file) - 2 * 10**9)

    def planned(self, stage: Stage) -> Planned:
        """Return a stage's work. The results that it reads must be current."""
        if not stage.sharded:
            return Planned()
        chain = max((self._chain(x) for x in self.stages if stage in self._chain(x)), key=len)
        results = self.files(*self.after(chain[0]))
        read_times = list(map(time_of, results.values()))
        if self._read_times.get(chain[0]) != read_times:  # a forced job may have changed them
            self._series.pop(chain[0], None)
            self._plan_shards(chain, results)
            self._read_times[chain[0]] = read_times
        return self.planned_so_far[stage]

    def next_round(self, stage: Stage) -> None:
        """Plan a stage that goes in rounds again, from the shards that are finished by now."""
        self._plan_shards([stage], self.files(*self.after(stage)))

    def shards_made_from(self, files: Set[Path]) -> list[Path]:
        """List the finished shards whose jobs read one of these files."""
        return [
            x for x, read in self._made_from.items() if x.exists() and not files.isdisjoint(read)
        ]

    def rough_seconds(self, stage: Stage) -> float:
        """Estimate the CPU time of all of a stage's shards from the config alone."""
        return float(import_module(stage.module("tasks")).rough_seconds(self.study.sweeps))

    def _chain(self, stage: Stage) -> list[Stage]:
        """Return the stages that work on the same batches, in order, up to this one."""
        earlier = self._chain(self.declared[stage.builds_on]) if stage.builds_on else []
        return [*earlier, stage]

    def _digest(self, stage: Stage) -> str:
        if stage not in self._digests:
            computing = [link.module("compute") for link in self._chain(stage) if link.sharded]
            code = fingerprint(str(stage.collector), *computing, *stage.modules(self.study.sweeps))
            config = json.dumps(self._config, sort_keys=True)
            upstream = map(self._digest, self.after(stage))
            self._digests[stage] = digest(code, config, __version__, *upstream)
        return self._digests[stage]

    def _plan_shards(self, chain: list[Stage], results: Files) -> None:
        """Plan the shards of stages that share their batches. The first of them has the tasks."""
        first = chain[0]
        groups = self._series.get(first)
        if groups is None:
            groups = import_module(first.module("tasks")).groups(self.study, results)
            if first.round_checkpoint:
                groups = self._series[first] = list(groups)
        planned = {stage: Planned() for stage in chain}
        for group in groups:
            marks = [shard_mark(stage.name, group.modules) for stage in chain]
            endings = ["".join(marks[: index + 1]) + ".npz" for index in range(len(chain))]
            if isinstance(group, Series):
                batches, later_seconds = self.ledger.proceed(self.work, group, endings[0])
                planned[first].later_seconds += later_seconds
            else:
                batches = self.ledger.cover(self.work, group, endings)
                planned[first].task_count += len(group.tasks)
            made_from: dict[Path, list[Path]] = {}
            for stem, batch in batches.items():
                inputs = [batch_of(stem), *map(stem.with_name, batch.needs)]
                for stage, ending in zip(chain, endings, strict=True):
                    shard = stem.with_name(stem.name + ending)
                    planned[stage].shards[shard] = batch.seconds / len(chain)
                    made_from[shard] = inputs
                    inputs = [*inputs, shard]
            _put_times_in_order(made_from)
            self._made_from |= made_from
        self.planned_so_far |= planned


def _put_times_in_order(made_from: Mapping[Path, list[Path]]) -> None:
    """Date the inputs of finished shards back where they are newer, as after a careless copy.

    A shard's name says what it was made from, so its inputs cannot have changed. Snakemake goes by
    their times, though, and would compute it again.
    """
    waiting = [shard for shard in made_from if shard.exists()]
    while waiting:
        shard = waiting.pop()
        time = time_of(shard)
        waiting += [file for file in made_from.get(shard, []) if _backdate(file, time)]


def _backdate(path: Path, latest: int) -> bool:
    """Give a file this time if its own is later. Return whether that was done."""
    with suppress(OSError):  # it is missing, or another user's
        if path.stat().st_mtime_ns > latest:
            os.utime(path, ns=(latest, latest))
            return True
    return False


def time_of(path: Path) -> int:
    """Return when a file was last changed, in nanoseconds, or -1 if it is missing."""
    try:
        return path.stat().st_mtime_ns
    except FileNotFoundError:
        return -1
