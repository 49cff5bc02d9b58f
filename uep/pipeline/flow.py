"""A plan as the rule files see it."""

import os
import re
import shlex
import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any
from uuid import uuid4

from snakemake.io import ancient, apply_wildcards

from uep.errors import InputError, explained
from uep.pipeline import STAGES
from uep.pipeline.forecast import Remaining, announcement, remaining
from uep.pipeline.internals import Engine
from uep.pipeline.names import earlier_shard, round_folder, shard_pattern
from uep.pipeline.ownership import check_output, withdraw
from uep.pipeline.plan import Plan
from uep.pipeline.stamps import remove_stamps
from uep.pipeline.takeover import Request, hold, take_over
from uep.sources import digest
from uep.stages.base import Stage
from uep.store.shards import batch_of
from uep.study.document import Document
from uep.study.resolve import Study, load_study, study_of

Inputs = Callable[[Any], Any]


class Flow:
    """A cluster job computes one shard, whose batch says all that it needs. It has no plan."""

    request = Request()
    """Set by `uep run`."""
    current: "Flow | None" = None

    def __init__(self, workflow: Any, checkpoints: Any, config: Mapping[str, Any]) -> None:
        self.engine, self._checkpoints = Engine(workflow), checkpoints
        self.left: dict[str, Remaining] = {}
        self.forced: set[Stage] = set()
        self._rounds: dict[Stage, tuple[str, list[Path]]] = {}
        self._lock: IO[bytes] | None = None
        # Hexadecimal survives whatever an executor does to the environment.
        variable = f"UEP_OUTPUT_{digest(str(self.engine.module))}"
        if self.engine.is_main_process:
            with _reported():
                self.plan = Plan(self._study(config))
            os.environ[variable] = os.fsencode(self.plan.output).hex()
            self.engine.pass_on(variable)
            Flow.current = self
        self.output = Path(os.fsdecode(bytes.fromhex(os.environ[variable])))

    def _study(self, config: Mapping[str, Any]) -> Study:
        """Snakemake's own reading of a file is not used: it merges files, keeps the last of
        duplicate keys, and takes 010 for 8."""
        as_module = self.engine.module is not None
        if as_module and "sweeps" in config:
            return study_of(Document.of("the module's config", config), Path())
        if len(files := self.engine.config_files) > 1:
            raise InputError("give one config file: configs are not merged")
        overrides = config if as_module else self.engine.config_overrides
        return load_study(files[0] if files else self.request.config, overrides)

    @staticmethod
    def shell_prefix(clone: str) -> str:
        """A shell function, not a param: Snakemake would rerun everything when the folder moved."""
        path = os.pathsep.join(filter(None, [clone, os.environ.get("PYTHONPATH")]))
        variables = [f"PYTHONPATH={path}", "MPLBACKEND=agg", f"MATPLOTLIBRC={os.devnull}"]
        command = shlex.join(["env", *variables, sys.executable, "-P", "-m", "uep.pipeline.job"])
        return f'set -euo pipefail; uep_job() {{ {command} "$@"; }}; '

    def collects(self, name: str) -> bool:
        return self.engine.is_main_process and name in self.plan.stamps

    def shard(self, name: str, suffix: str = ".npz") -> str:
        return str((self.output / "shards" / shard_pattern(STAGES[name])).with_suffix(suffix))

    def shard_inputs(self, name: str) -> Inputs:
        """Names decide what is current, so the times of inputs do not count."""

        def inputs(wildcards: Any) -> Any:
            shard = Path(apply_wildcards(self.shard(name), wildcards))
            written = self._begin()
            batch = [batch_of(shard)] * (written or batch_of(shard).exists())
            return self._ancient([*batch, *[earlier_shard(shard)] * bool(STAGES[name].builds_on)])

        return inputs

    def file(self, name: str) -> str:
        return str(self.output / name)

    def stamp(self, name: str) -> str:
        return str(self.plan.stamps[name])

    def log(self, name: str) -> str:
        return str(self.plan.log(STAGES[name]))

    def place(self, _wildcards: Any) -> list[str]:
        """What a collecting job needs to know of the study."""
        return [str(self.output), str(self.plan.sweeps_file)]

    def earlier(self, name: str) -> Inputs:
        return lambda _: self._ancient(self._results(self.plan.before(STAGES[name])))

    def shards(self, name: str) -> Inputs:
        return lambda _: self._ancient(self._known_shards(STAGES[name]))

    def round_end(self) -> str:
        return str(round_folder(self.output) / "round-{round,[0-9a-f]+}")

    def round_shards(self, name: str) -> Inputs:
        return lambda _: self._ancient(self._rounds.get(STAGES[name], ("", []))[1])

    def job_minutes(self) -> float:
        """A cluster job, which has been given its time already, has no plan to ask."""
        return self.plan.study.job_minutes if self.engine.is_main_process else 1.0

    def results(self, _wildcards: Any) -> list[str]:
        return list(map(str, self._results([s for s in self.plan.stages if s.job])))

    def finished_shards(self) -> list[Inputs]:
        """When Snakemake reruns a job, it looks no further along `ancient` inputs, and would skip
        missing results behind it. A direct edge to `all` makes it look.

        Each stage has a function of its own, because one that waits for a checkpoint gives nothing.
        """

        def finished(stage: Stage) -> Inputs:
            return lambda _: [str(shard) for shard in self._known_shards(stage) if shard.exists()]

        return [finished(stage) for stage in self.plan.stages]

    def _results(self, stages: list[Stage]) -> list[Path]:
        self._begin()
        return [file for s in stages for file in (*self.plan.files(s), self.plan.stamps[s.name])]

    def _known_shards(self, stage: Stage) -> list[Path]:
        self._begin()
        for earlier in self.plan.waits_for(stage):
            getattr(self._checkpoints, str(earlier.job)).get()
        with _reported():
            if self.left[stage.name].unplanned is not None and stage not in self._rounds:
                self._count(stage)
            if stage.round_rule:
                self._wait_for_rounds(stage)
            return list(self.plan.shards(stage))

    def _count(self, stage: Stage) -> None:
        left = remaining(self.plan, stage, (), stage in self.forced)
        self.left[stage.name] = Remaining(self.left[stage.name].jobs | left.jobs, left.unplanned)

    def _wait_for_rounds(self, stage: Stage) -> None:
        """Asking a checkpoint that has not run makes Snakemake run it, and then ask us again."""
        if stage in self.forced and self.engine.executes:
            self.forced.remove(stage)
            self.plan.start_over(stage)
        while True:
            if stage not in self._rounds:
                if not (due := [shard for shard in self.plan.shards(stage) if not shard.exists()]):
                    self._count(stage)
                    return
                self._rounds[stage] = digest(*map(str, due), uuid4().hex), due
                self._count(stage)
            getattr(self._checkpoints, str(stage.round_rule)).get(round=self._rounds[stage][0])
            del self._rounds[stage]
            self.plan.next_round(stage)

    def _ancient(self, paths: list[Path]) -> Any:
        return ancient(list(map(str, paths)))

    def _begin(self) -> bool:
        """Whether jobs will really run. The first call prepares for them, or else changes nothing.

        That cannot be done any sooner: while it reads the rules, Snakemake has not yet said what
        it is asked to do.
        """
        if not self.engine.is_main_process:
            return True
        executes = self.engine.executes
        if not self.left:
            with _reported():
                self._prepare(executes)
        return executes

    def _prepare(self, executes: bool) -> None:
        plan, (patterns, files) = self.plan, self.engine.forced()
        touched = {stage for path in patterns + files if (stage := plan.stage_of(path))}
        self.forced = {stage for path in patterns if "{" in path and (stage := plan.stage_of(path))}
        shards = {*map(Path, files)}
        shards |= {shard for s in self.forced if not plan.waits_for(s) for shard in plan.shards(s)}
        outdated = plan.outdated_by(touched, shards) | plan.lost()
        self.left = {
            s.name: remaining(plan, s, outdated | shards, s in self.forced) for s in plan.stages
        }
        check_output(plan, [job for left in self.left.values() for job in left.jobs])
        if executes:
            if self.engine.is_remote:
                _check_remote(plan.output.absolute(), Path.cwd())
            self._lock = hold(plan.work)
            take_over(plan.work, self.engine, self.request)
            withdraw(plan)
            for path in round_folder(plan.output).glob("round-*"):
                path.unlink()
            for path in outdated:  # at once, so that a crash cannot leave them standing
                if path.is_dir():
                    remove_stamps(path.parent, path.name.partition("-")[0])
                path.unlink(missing_ok=True)
            plan.ledger.open()
        else:
            self.engine.force(outdated)
        print(announcement(plan, self.left), file=sys.stderr)


def _check_remote(*folders: Path) -> None:
    """Executors put a job's inputs into a shell command, in quotes that these characters escape."""
    for folder in folders:
        if unsafe := re.search(r'[$`"\\]', str(folder)):
            raise InputError(
                f"Snakemake cannot pass {folder} to a cluster job, because of the {unsafe[0]} in "
                "it; choose another name for that folder"
            )


@contextmanager
def _reported() -> Iterator[None]:
    """End the run with a message, past Snakemake's tracebacks."""
    try:
        yield
    except (InputError, OSError) as error:
        print(f"uep: {explained(error)}", file=sys.stderr, flush=True)
        raise SystemExit(2) from None
