"""A stage, as its rule file sees it.

A rule file cannot spell out which batches a config needs, since that depends on what is computed
already. `StageRules` gives that as input functions, which Snakemake calls with a job's wildcards.
It also notes what the rules read and write, so that the planner needs no second account of it.
"""

import re
from collections.abc import Callable, Iterable
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from snakemake.io import local

from uep.errors import InputError
from uep.pipeline.flow import Flow, reported
from uep.pipeline.names import WORK
from uep.pipeline.ownership import is_ours, results_of
from uep.pipeline.plan import time_of
from uep.stages.base import Stage
from uep.store.archive import contents
from uep.store.manifest import claim, read_manifest
from uep.store.shards import BATCH, Batch
from uep.study.sweep import Sweep

InputFunction = Callable[[Any], Any]


class StageRules:
    """Declares a stage of a flow. The keywords are the fields of `Stage`."""

    def __init__(self, flow: Flow, name: str, **fields: Any) -> None:
        self._flow = flow
        self._stage = flow.declared.setdefault(name, Stage(name, **fields))
        self._packed_at: int | None = None
        self._checksums: dict[str, str] = {}

    # The rule that fans out.

    def batch(self) -> InputFunction:
        """The batch that a job's wildcards name."""
        self._stage.sharded = True
        return lambda wildcards: self._planners_file(self._batch_of(wildcards))

    def earlier_shards(self, wildcards: Any) -> list[Path]:
        """The shards of earlier rounds that a job's batch goes on from."""
        batch = self._batch_of(wildcards)
        place = self._flow.locate(batch)
        place = self._flow.plan.ledger.readable(place) if self._flow.is_main else place
        with reported():
            return list(map(batch.with_name, Batch.read(place).needs if place.exists() else []))

    def _batch_of(self, wildcards: Any) -> Path:
        return self._flow.output / WORK / str(wildcards.group) / f"{wildcards.batch}{BATCH}"

    def _planners_file(self, path: Path) -> Any:
        """A run that only looks has written its new files to a temporary folder."""
        if not self._flow.is_main:
            return path
        self._flow.start()
        place = self._flow.locate(path)
        readable = self._flow.plan.ledger.readable(place)
        return path if readable == place else local(str(readable))

    # The rule that collects. Snakemake takes only a rule's last input function to tell whether it
    # waits for a checkpoint, so `shards` comes last.

    def reads(
        self, *patterns: str, needed_by: Callable[[Sweep], object] = lambda sweep: True
    ) -> InputFunction:
        """The results of earlier stages, if the config has them and a sweep needs them.

        A `*` stands for any text.
        """
        found = {
            name: stage
            for stage in self._flow.declared.values()
            for name in stage.files
            if any(fnmatchcase(name, pattern) for pattern in patterns)
        }
        self._stage.after = list(dict.fromkeys([*self._stage.after, *found.values()]))

        def results(_wildcards: Any) -> list[Path]:
            if self._flow.is_main and not any(
                map(needed_by, self._flow.plan.study.sweeps.values())
            ):
                return []
            return [self._flow.output / name for name, stage in found.items() if self._has(stage)]

        return results

    def reads_folder_of(self, other: "StageRules") -> InputFunction:
        """The files in the folder of an earlier stage."""
        self._stage.after = list(dict.fromkeys([*self._stage.after, other._stage]))
        return other.unpacked

    def writes(self, name: str) -> Path:
        """A file in the output folder."""
        self._stage.files = list(dict.fromkeys([*self._stage.files, name]))
        return self._flow.output / name

    def log(self, name: str) -> Path:
        """The collecting job's log."""
        self._stage.log = f"logs/{name}"
        return self._flow.output / self._stage.log

    def listed(self, _wildcards: Any) -> Any:
        """The stage's list, which is newer than its results exactly if they are outdated."""
        if not self._flow.is_main:
            return []
        if not self._has(self._stage):
            return self._switched_off()
        self._flow.wait_until_planned(self._stage)
        return self._updated_list()

    def shards(self, _wildcards: Any) -> list[Path]:
        """Every shard that the config needs. The rule that fans out so runs once for each batch."""
        if not (self._flow.is_main and self._has(self._stage)):
            return []
        self._flow.wait_until_planned(self._stage)
        return self._as_named(self._flow.plan.planned(self._stage).shards)

    def this_round(self, wildcards: Any) -> list[Any]:
        """The list, and the shards up to the round that is running."""
        if wildcards.round != self._flow.running_rounds.get(self._stage):
            return []
        return [self._updated_list(), *self._as_named(self._flow.plan.planned(self._stage).shards)]

    @reported()
    def _updated_list(self) -> Any:
        plan = self._flow.plan
        plan.update_list(self._stage)
        self._flow.engine.forget_files()
        return self._planners_file(*self._as_named([plan.list_file(self._stage)]))

    @reported()
    def _switched_off(self) -> Any:
        """Give an input that cannot exist: Snakemake then looks for another source of the file."""
        reason = f"no sweep of the config asks for the stage {self._stage.name}"
        for stale in filter(is_ours, results_of(self._flow.plan, self._stage)):
            raise InputError(f"{stale} is left from an earlier config: {reason}")
        return local(f"({reason})")

    # The rule that copies files out of the stage's archive; see `uep.store.archive`.

    def unpacks(self, pattern: str) -> Path:
        """An output, as `<folder>/{name}<suffix>`."""
        self._stage.folder, suffix = pattern.split("/{name}")
        self._stage.suffixes = list(dict.fromkeys([*self._stage.suffixes, suffix]))
        return self._flow.output / pattern

    def names(self) -> str:
        """The values of `{name}`. Other names in the folder are free for the user's rules.

        Those of an earlier config are included, so that no such file can pass for a current one.
        """
        if not self._flow.is_main:
            return "(?!)"
        suffix = self._stage.suffixes[0]
        ours = [x.removesuffix(suffix) for x in read_manifest(self._folder) if x.endswith(suffix)]
        earlier = [re.escape(name) for name in ours if re.fullmatch(r"[\w.-]+", name)]
        return "|".join([self._stage.names(self._flow.plan.study.sweeps), *earlier])

    @reported()
    def archive(self, wildcards: Any) -> Any:
        """The archive, once it is known to hold the job's files."""
        name = wildcards.name + self._stage.suffixes[0]
        if name not in (packed := self._packed()):
            raise InputError(
                f"this config does not make {self._folder / wildcards.name}. "
                f"In that folder it makes {', '.join(packed) or 'nothing'}"
            )
        return self._flow.output / self._stage.archive

    @reported()
    def unpacked(self, _wildcards: Any) -> list[Path]:
        """Every file of the archive, in the stage's folder."""
        names = self._packed() if self._flow.is_main else read_manifest(self._folder)
        return [self._flow.output / str(self._stage.folder) / name for name in names]

    def _packed(self) -> dict[str, str]:
        """Wait for the archive, make room for its files, and return their checksums by name."""
        if not self._has(self._stage):
            return {}
        self._flow.wait_for(self._stage)
        archive = self._flow.plan.path(self._stage.archive)
        if self._packed_at != time_of(archive):
            self._packed_at, self._checksums = time_of(archive), contents(archive)
            if self._flow.plan.ledger.is_open:
                claim(self._folder, self._checksums)
                self._flow.engine.forget_files()
        return self._checksums

    # The rule `all`.

    def results(self, wildcards: Any) -> list[str]:
        """All that the stage leaves for the user, if the config has it."""
        if not self._has(self._stage):
            return []
        files = [self._flow.output / name for name in self._stage.files if "/" not in name]
        return list(map(str, files + (self.unpacked(wildcards) if self._stage.folder else [])))

    def _has(self, stage: Stage) -> bool:
        """A node has no config. It needs this only for a user's rule that reads all results."""
        if self._flow.is_main:
            self._flow.start()
            return self._flow.plan.has(stage)
        return all(self._flow.locate(self._flow.output / name).exists() for name in stage.files)

    @property
    def _folder(self) -> Path:
        return self._flow.locate(self._flow.output / str(self._stage.folder) / "any").parent

    def _as_named(self, places: Iterable[Path]) -> list[Path]:
        """Undo `locate` for files in the working folder. Snakemake will apply it again."""
        return [self._flow.output / WORK / x.relative_to(self._flow.plan.work) for x in places]
