"""One study in a Snakemake workflow: its config, its stages, and its run."""

import os
import sys
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any, ClassVar
from uuid import uuid4

from uep.errors import Caller, InputError, explained, spelled_for
from uep.pipeline.clean import remove
from uep.pipeline.forecast import Remaining, announcement, remaining
from uep.pipeline.internals import Engine
from uep.pipeline.names import SUMMARY
from uep.pipeline.ownership import check_due, results_of
from uep.pipeline.plan import Plan
from uep.pipeline.request import Request
from uep.pipeline.start import check_storage, start_run
from uep.sources import digest
from uep.stages.base import Stage
from uep.study.document import Document
from uep.study.resolve import load_study, study_of
from uep.study.sweep import Study


@contextmanager
def reported() -> Iterator[None]:
    """End the run with a message for bad input, where Snakemake would print a traceback."""
    try:
        with spelled_for(Caller.CONFIG):
            yield
    except (InputError, OSError) as error:
        print(f"uep: {explained(error)}", file=sys.stderr, flush=True)
        raise SystemExit(2) from None


class Flow:
    """What the rule files of one study share. They use it through `uep.pipeline.rules`.

    Only the main Snakemake process has a plan. The one that a cluster starts on a node computes a
    single shard, whose batch says all that it needs, so it never reads the config.
    """

    request: ClassVar[Request] = Request()
    """`uep run` replaces this before it starts Snakemake."""
    current: ClassVar["Flow | None"] = None
    """The flow of this process, through which `uep run` follows the progress."""
    _known: ClassVar[dict[tuple[int, str], "Flow"]] = {}

    @classmethod
    @reported()
    def of(cls, workflow: Any, checkpoints: Any, config: Mapping[str, Any]) -> "Flow":
        """Return the flow of the Snakefile that is being read. The arguments are its globals.

        Snakemake reads a module anew for each `use rule` statement. All of them share one flow.
        """
        engine = Engine(workflow)
        module = engine.module()
        if (id(workflow), module) not in cls._known:
            cls._known[id(workflow), module] = cls(engine, module, config)
        flow = cls._known[id(workflow), module]
        flow._checkpoints.insert(0, checkpoints)
        return flow

    def __init__(self, engine: Engine, module: str, config: Mapping[str, Any]) -> None:
        check_storage(engine)
        self.engine = engine
        self.is_main = engine.is_main_process()
        self.locate = engine.locator()
        self.declared: dict[str, Stage] = {}
        self.has_started = False
        self.remaining: dict[str, Remaining] = {}
        """By stage, the work of this run, as far as it is known."""
        self.running_rounds: dict[Stage, str] = {}
        """The wildcard of the checkpoint that ends each round which is running."""
        self._had_a_round: set[Stage] = set()
        self._checkpoints: list[Any] = []
        self.output_variable = f"UEP_OUTPUT_{digest(module)}"
        """Tells cluster jobs the output folder, in hexadecimal, which survives any quoting."""
        if self.is_main:
            study = self._read_study(config, as_module=bool(module))
            self.plan = Plan(study, self.declared, self.locate)
            os.environ[self.output_variable] = os.fsencode(study.output).hex()
            if not module:
                engine.add_defaults("all", self._on_success)
            Flow.current = self
        self.output = Path(os.fsdecode(bytes.fromhex(os.environ[self.output_variable])))
        os.environ["UEP_LAUNCH"] = str(Path(__file__).with_name("launch.sh"))
        os.environ["UEP_PYTHON"] = sys.executable

    def _read_study(self, config: Mapping[str, Any], as_module: bool) -> Study:
        """Read the config file again, strictly.

        Snakemake's own reading merges files, keeps the last of duplicate keys, and takes 010 for 8.
        """
        if as_module and "sweeps" in config:
            return study_of(Document.of("the module's config", config), Path())
        files, overrides = self.engine.config_sources()
        if len(files) > 1:
            raise InputError("give one config file: configs are not merged")
        file = files[0] if files else self.request.config
        return load_study(file, config if as_module else overrides)

    def job_minutes(self) -> float:
        """Return the config's `job_minutes`. On a node, where time is already granted, it is 1."""
        return self.plan.study.job_minutes if self.is_main else 1.0

    @reported()
    def start(self) -> None:
        """Start the run, once.

        Input functions call this. While it reads the rules, Snakemake has not yet said whether it
        will run jobs or only look.
        """
        if not self.has_started:
            self.has_started = True
            self._lock = start_run(self.plan, self.engine, self.request)
            self.engine.after_each_decision(self._review_jobs)

    @reported()
    def _review_jobs(self) -> None:
        """Check the jobs that Snakemake is about to run, and estimate their cost."""
        due = self.engine.jobs(finished=False)
        outputs = {file for files in due.values() for file in files}
        check_due(self.plan, outputs)
        if self._lock:  # else a forced run that is cut short would leave these looking current
            remove(self.plan.shards_made_from(outputs))
        is_first = not self.remaining
        self.remaining = remaining(self.plan, due | self.engine.jobs(finished=True))
        if is_first:
            print(announcement(self.plan, self.remaining), file=sys.stderr)

    @reported()
    def wait_for(self, stage: Stage) -> None:
        """Have Snakemake bring a stage's results up to date; see `_require`.

        Current results need no checkpoint. Until it is past one, Snakemake does not look whether
        later results are outdated, and so would take an outdated later checkpoint for done.
        """
        if not self.plan.is_current(stage):
            self._require(str(stage.awaited_as))

    @reported()
    def wait_until_planned(self, stage: Stage) -> None:
        """Have Snakemake run whatever decides a stage's shards.

        The loop never waits. It is left by the exception of `_require`, and the next call takes
        the same round up again, finds it finished, and plans the one after it.
        """
        for earlier in self.plan.after(stage) if stage.sharded else []:
            self.wait_for(earlier)
        while stage.round_checkpoint and self._needs_round(stage):
            # The name is random, so that no file of an earlier round can pass for this one's end.
            name = self.running_rounds.setdefault(stage, digest(uuid4().hex))
            self._require(stage.round_checkpoint, round=name)
            del self.running_rounds[stage]
            self._had_a_round.add(stage)
            self.plan.next_round(stage)

    def _needs_round(self, stage: Stage) -> bool:
        """Say whether shards are missing, or may be made again and so change the next round."""
        may_be_forced = self.engine.is_forcing() and stage not in self._had_a_round
        is_whole = all(shard.exists() for shard in self.plan.planned(stage).shards)
        return stage in self.running_rounds or may_be_forced or not is_whole

    def _require(self, checkpoint: str, **wildcards: str) -> None:
        """Return if a checkpoint has run. Otherwise raise the exception that Snakemake expects.

        Snakemake catches it, runs the checkpoint and all that it needs, and then calls the input
        function again from its start.
        """
        for namespace in self._checkpoints:
            if hasattr(namespace, checkpoint):
                getattr(namespace, checkpoint).get(**wildcards)
                return
        raise InputError(f"the rule {checkpoint} is needed too; take it from the module as well")

    def closing_screen(self, folder: Path = Path()) -> str | None:
        """Return the summary that the report's job left, or None if that is not current.

        `folder` is the working directory as the user named it.
        """
        (stage,) = (stage for stage in self.declared.values() if SUMMARY in stage.files)
        if not self.plan.is_settled(stage):
            return None
        summary = self.plan.path(SUMMARY).read_text("utf-8")
        return f"\n{summary}\nReport: {folder / results_of(self.plan, stage)[0]}"

    def _on_success(self) -> None:
        if self.has_started and not self.request.from_uep_run and (screen := self.closing_screen()):
            print(screen, flush=True)
