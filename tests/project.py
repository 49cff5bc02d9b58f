"""A folder in which tests run the workflow as a user would."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections import Counter
from contextlib import chdir
from pathlib import Path

import pandas as pd

from tests.forked import call_uep
from uep.cli.running.options import RULES_BY_STAGE
from uep.cli.workflow import load_plan
from uep.pipeline import job
from uep.pipeline.ownership import withdraw
from uep.pipeline.plan import Plan
from uep.store import archive
from uep.store.manifest import claim
from uep.store.shards import Batch, batch_of
from uep.study.resolve import load_study

ROOT = Path(__file__).resolve().parents[1]
SNAKEMAKE = (sys.executable, "-m", "snakemake", "--cores", "2")
UEP = (sys.executable, "-m", "uep")
STAGES = load_plan(ROOT / "workflow/starter.yaml").declared
COMPUTING = {RULES_BY_STAGE[name][0] for name, stage in STAGES.items() if stage.sharded}
"""The rules that fan out."""


def plan_of(config):
    return Plan(load_study(config), STAGES)


class Project:
    def __init__(self, folder):
        self.folder = folder
        self.results = folder / "results"
        folder.mkdir(parents=True)

    def with_own_source(self):
        """Make this folder a clone, whose code a test may edit."""
        for name in ("uep", "workflow"):
            shutil.copytree(ROOT / name, self.folder / name)
        shutil.copy(ROOT / "Snakefile", self.folder)
        return self

    def configure(self, sweeps, **settings):
        text = json.dumps({**settings, "sweeps": sweeps}, indent=1)
        (self.folder / "config.yaml").write_text(text)

    def call(self, *command, **options):
        """Run a command here. A plain `uep run` or `uep clean` is forked, which is quicker."""
        if command[:2] == UEP and command[2:3] in (("run",), ("clean",)) and not options:
            return call_uep(command[2:], self.folder)
        options["env"] = os.environ | options.get("env", {})
        return subprocess.run(command, cwd=self.folder, capture_output=True, text=True, **options)

    def run(self, *options, command=(*UEP, "run", "--verbose"), forget=False):
        """Run to success, and count the jobs of each rule. `forget` deletes .snakemake first."""
        if forget:
            shutil.rmtree(self.folder / ".snakemake", ignore_errors=True)
        self.last = self.call(*command, *options)
        assert self.last.returncode == 0, self.last.stderr[-5000:]
        assert "Warning:" not in self.last.stderr
        return Counter(re.findall(r"Finished jobid: \d+ \(Rule: (\w+)\)", self.last.stderr))

    def collect(self, *rules, options=(), **how):
        """Run only as far as these rules, which spares a test the figures."""
        return self.run("config.yaml", *rules, *options, **how)

    def compute(self, until="verdicts"):
        """Run the jobs of the stages up to this one in the test's process, without Snakemake.

        It leaves the files that a real run would, in a fraction of the time, and counts the jobs
        as `run` does. `until="report"` makes everything. Stages go in the order of `STAGES`.
        """
        wanted = list(STAGES)[: list(STAGES).index(until) + 1]
        jobs = Counter()
        with chdir(self.folder):
            plan = plan_of(Path("config.yaml"))
            self.results = self.folder / plan.study.output
            withdraw(plan)
            plan.ledger.is_open = True
            for stage in plan.stages:
                if stage.name in wanted:
                    jobs.update(_run_stage(plan, stage))
        return jobs

    def logs(self):
        """The text of all jobs' logs."""
        return "".join(path.read_text() for path in sorted(self.results.rglob("*.log")))

    def copy(self, folder):
        """Another project that starts where this one is, which spares it a run."""
        other = Project(folder)
        shutil.copytree(self.folder, folder, dirs_exist_ok=True)
        return other

    def snapshot(self):
        """Every file outside Snakemake's own folder, with its time."""
        files = (p for p in self.folder.rglob("*") if ".snakemake" not in p.parts)
        return {path: path.stat().st_mtime_ns for path in files if path.is_file()}

    def read(self, name="gains"):
        return pd.read_parquet(self.results / f"{name}.parquet")

    def shards(self, stage):
        """The shards whose last stage is this one."""
        return {p for p in self.results.glob("shards/*/*.npz") if stage in p.suffixes[-2]}

    def parquet_bytes(self):
        return {path.name: path.read_bytes() for path in self.results.glob("*.parquet")}

    def shown(self):
        return {
            path.name for name in ("tables", "figures") for path in (self.results / name).glob("*")
        }


def _run_stage(plan, stage):
    """Run a stage's missing jobs, and yield the rule of each that computes or collects."""
    rules = RULES_BY_STAGE[stage.name]
    while missing := [shard for shard in plan.planned(stage).shards if not shard.exists()]:
        for shard in missing:
            earlier = list(map(shard.with_name, Batch.read(batch_of(shard)).needs))
            if stage.builds_on:
                earlier = [shard.with_name(shard.name.rsplit(".", 2)[0] + ".npz")]
            _run_job("compute", stage, batch_of(shard), earlier, [shard], shard.with_suffix(".log"))
            yield rules[0]
        if stage.round_checkpoint:
            plan.next_round(stage)
    if stage.collector:
        plan.update_list(stage)
        if not plan.is_current(stage):
            _collect(plan, stage)
            yield stage.awaited_as or rules[-1]


def _collect(plan, stage):
    inputs = [x for x in plan.files(*plan.after(stage)).values() if x.suffix != ".zip"]
    if STAGES["figures"] in stage.after:
        names = archive.contents(plan.path(STAGES["figures"].archive))
        inputs += [plan.folder("figures") / name for name in names]
    log = plan.path(stage.log)
    log.parent.mkdir(exist_ok=True)
    _run_job("collect", stage, plan.list_file(stage), inputs, plan.files(stage).values(), log)
    if stage.folder:
        packed, folder = plan.path(stage.archive), plan.folder(stage.folder)
        claim(folder, archive.contents(packed))
        archive.unpack(packed, *(folder / name for name in archive.contents(packed)))


def _run_job(kind, stage, tasks, inputs, outputs, log):
    words = [kind, stage.name, "--tasks", tasks, "--read", *inputs, "--write", *outputs]
    assert job.main(list(map(str, [*words, "--log", log]))) == 0, log.read_text()


def read_matrix(path, **options):
    """A file's matrix, lifted if it is a base matrix."""
    from uep.finite.codes.formats import read_blueprint
    from uep.finite.codes.options import Options

    options = Options(**options)
    plan = read_blueprint(str(path), Path(path).read_bytes(), options)
    plan = plan.first_rows(options.base_rows) if options.base_rows else plan
    return plan.sized(options).matrix(1)
