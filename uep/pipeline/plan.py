"""The files that a study needs, named so that a name that exists is a result that is current."""

import json
import re
from collections.abc import Collection
from importlib import import_module
from pathlib import Path
from typing import Any

from uep import __version__
from uep.pipeline import STAGES
from uep.pipeline.ledger import Ledger
from uep.pipeline.names import chain_of, earlier_shard, shard_list, shard_mark
from uep.sources import digest, fingerprint
from uep.stages.base import Series, Stage
from uep.store.publish import MANIFEST, listed
from uep.study.resolve import Study


class Plan:
    def __init__(self, study: Study) -> None:
        self.study, self.output = study, Path(study.output)
        self.work, self.ledger = self.output / "shards", Ledger(study.shard_size, study.job_minutes)
        text = json.dumps(study.sweeps, sort_keys=True)
        self.sweeps_file = self.work / "sweeps" / f"{digest(text)}.json"
        self.ledger.write(self.sweeps_file, text.encode())
        self.stages = [stage for stage in STAGES.values() if stage.sweeps(study.sweeps)]
        self.stamps = self._stamps()
        """By stage: a folder that stands for its files, named by all that they depend on."""
        self.covered: dict[str, dict[Path, float]] = {}
        """By stage, once they are known: its shards, each with its rough cost."""
        self.task_counts: dict[str, int] = {}
        self.later: dict[str, float] = {}
        """By stage: the rough cost of the rounds whose shards are not known yet."""
        self._groups: dict[str, list[Any]] = {}

    def before(self, stage: Stage) -> list[Stage]:
        """The stages of this study whose results a stage reads."""
        return [earlier for earlier in stage.after if earlier.name in self.stamps]

    def files(self, stage: Stage) -> list[Path]:
        return [self.output / name for name in stage.files]

    def log(self, stage: Stage) -> Path:
        return self.output / "logs" / f"{stage.job}.log"

    def waits_for(self, stage: Stage) -> list[Stage]:
        """The stages that must have been collected before this one's shards are known."""
        return self.before(chain_of(stage)[0]) if stage.sharded else []

    def shards(self, stage: Stage) -> dict[Path, float]:
        if stage.sharded and stage.name not in self.covered:
            self._cover(
                max((chain_of(last) for last in self.stages if stage in chain_of(last)), key=len)
            )
        return self.covered.get(stage.name, {})

    def next_round(self, stage: Stage) -> None:
        """Plan anew, from the shards that there are now."""
        del self.covered[stage.name]

    def start_over(self, stage: Stage) -> None:
        """Remove the shards of a stage that goes in rounds. Run again, they might not join up."""
        while done := [shard for shard in self.shards(stage) if shard.exists()]:
            for shard in done:
                shard.unlink()
            self.ledger.forget_shards()
            self.next_round(stage)

    def rough_seconds(self, stage: Stage) -> float:
        """The cost of all of a stage's shards, from the config alone."""
        if not stage.sharded or stage.builds_on:
            return 0.0
        return float(import_module(stage.module("tasks")).rough_seconds(self.study.sweeps))

    def stage_of(self, path: str) -> Stage | None:
        """The study's stage that makes a file, or files of a rule's pattern."""
        for stage in self.stages:
            is_shard = re.search(rf"\.{stage.name}-[^./]+\.npz$", path)
            if is_shard or Path(path) in (self.stamps.get(stage.name), *self.files(stage)):
                return stage
        return None

    def outdated_by(self, forced: Collection[Stage], redone: Collection[Path]) -> set[Path]:
        """What must be made again if the stages `forced` run again, for the shards `redone`."""
        found, changed = set(), set(forced)
        for stage in self.stages:
            if stage.builds_on:
                found |= {shard for shard in self.shards(stage) if earlier_shard(shard) in redone}
            if changed & {stage, stage.builds_on, *stage.after}:
                changed.add(stage)
        return found | {self.stamps[s.name] for s in changed if s.name in self.stamps}

    def lost(self) -> set[Path]:
        """The stamps of stages that have a file missing."""
        found = set()
        for stage in (stage for stage in self.stages if stage.job):
            names = listed(self.stamps[stage.name] / MANIFEST)
            files = [
                *self.files(stage),
                *(self.output / str(stage.folder) / name for name in names),
            ]
            if not all(file.exists() for file in files):
                found.add(self.stamps[stage.name])
        return found

    def _stamps(self) -> dict[str, Path]:
        names: dict[str, str] = {}
        for stage in (stage for stage in self.stages if stage.collector):
            modules = stage.modules(self.study.sweeps)
            code = [link.module("compute") for link in chain_of(stage) if link.sharded]
            sources = [names[earlier.name] for earlier in stage.after if earlier.name in names]
            own = fingerprint(str(stage.collector), *code, *modules)
            names[stage.name] = digest(own, self.sweeps_file.name, __version__, *sources)
        return {
            key: self.work / "stamps" / f"{STAGES[key].job}-{name}" for key, name in names.items()
        }

    def _cover(self, chain: list[Stage]) -> None:
        shards: dict[str, dict[Path, float]] = {stage.name: {} for stage in chain}
        name = chain[0].name
        self.task_counts[name], self.later[name] = 0, 0.0
        groups = self._groups.get(name) or import_module(chain[0].module("tasks")).groups(
            self.study
        )
        if chain[0].round_rule:
            groups = self._groups[name] = list(groups)
        for group in groups:
            marks = [shard_mark(stage, group.modules) for stage in chain]
            suffixes = ["".join(marks[:count]) + ".npz" for count in range(1, len(chain) + 1)]
            if isinstance(group, Series):
                batches, later = self.ledger.proceed(self.work, group, suffixes[0])
                self.later[name] += later
            else:
                batches = self.ledger.cover(self.work, group, suffixes)
                self.task_counts[name] += len(group.tasks)
            for batch, seconds in batches.items():
                for stage, suffix in zip(chain, suffixes, strict=True):
                    shards[stage.name][batch.with_name(batch.name + suffix)] = seconds / len(chain)
        self.covered |= shards
        names = [str(shard.relative_to(self.output)) for shard in shards[chain[-1].name]]
        self.ledger.write(shard_list(self.output, chain[-1]), json.dumps(names).encode())
