"""A new run beside an earlier one that is alive, or that left jobs on a cluster."""

import base64
import json
import os

import pytest

from tests.project import UEP
from uep.pipeline.takeover import hold

SQUEUE = """#!/bin/sh
# Prints the file that is named after the clusters asked about, as squeue would print their queues.
cluster=default
for option; do case "$option" in --clusters=*) cluster=${option#*=};; esac; done
cat "$(dirname "$0")/$cluster"
"""
HEADER = "JOBID|COMMENT|WORK_DIR\n"
UNTIL_DESIGN = ("--until", "design")


@pytest.fixture
def study(project):
    project.configure({"a": {"channel": "bec", "d_c": 7, "rate": 0.6}})
    project.compute(until="design")
    return project


@pytest.fixture
def queues(tmp_path, monkeypatch):
    """The folder of a mock `squeue`."""
    folder = tmp_path / "bin"
    folder.mkdir()
    (folder / "squeue").write_text(SQUEUE)
    (folder / "squeue").chmod(0o755)
    (folder / "default").write_text(HEADER)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    monkeypatch.delenv("SBATCH_CLUSTERS", raising=False)
    return folder


def leave_a_job(study, output):
    """Write Snakemake's record of a job that has not ended."""
    name = base64.urlsafe_b64encode(output.encode()).decode()
    record = study.folder / ".snakemake/incomplete" / name
    record.parent.mkdir(parents=True, exist_ok=True)
    record.write_text(json.dumps({"external_jobid": None}))


def leave_a_lock(study):
    lock = study.folder / ".snakemake/locks/0.output.lock"
    lock.parent.mkdir(parents=True, exist_ok=True)
    lock.write_text("results/gains.parquet\n")
    return lock


def test_a_live_run_keeps_its_folder(study):
    with hold(study.results / "shards"):
        for words in (("run", "--resume"), ("clean",)):
            assert "another run is working on results" in study.call(*UEP, *words).stderr


def test_a_shard_that_was_written_as_the_run_ended_is_kept_and_the_target_is_made(study):
    (shard,) = study.shards("design")
    leave_a_job(study, str(shard.relative_to(study.folder)))
    assert study.collect("collect_gains") == {"measure_gains": 1, "collect_gains": 1}


def test_resuming_neither_changes_the_executor_nor_races_its_jobs(study, queues):
    (study.results / "shards/.uep-run").write_text(json.dumps(["slurm", ["--profile", "mine"]]))
    lock = leave_a_lock(study)
    for queue, message in (
        (f"17|rule_design_codes|{study.folder}\n18|rule_a|/elsewhere\n", "`scancel 17`"),
        ("", "`uep run --resume --profile mine`"),
    ):
        (queues / "default").write_text(HEADER + queue)
        refused = study.call(*UEP, "run", "--resume")
        assert (refused.returncode, message in refused.stderr, lock.exists()) == (2, True, True)
    study.run(*UNTIL_DESIGN, "--resume", "--executor", "local")
    assert not lock.exists()


@pytest.mark.parametrize(
    ("profile", "asked"),
    [
        ("default-resources: {slurm_cluster: dusk}", "dusk"),
        ("set-resources: {design_codes: {clusters: \"'dusk,dawn'\"}}", "dawn,dusk"),
        ("set-resources: {design_codes: {cluster: \"'dusk' if attempt else 'dawn'\"}}", "all"),
    ],
)
def test_the_cluster_that_the_last_profile_named_is_asked(study, queues, profile, asked):
    (study.folder / "mine").mkdir()
    (study.folder / "mine/config.yaml").write_text(profile)
    study.run(*UNTIL_DESIGN, "--profile", "mine")
    last_run = study.results / "shards/.uep-run"
    last_run.write_text(last_run.read_text().replace('"local"', '"slurm"'))
    lock = leave_a_lock(study)
    resume = (*UEP, "run", *UNTIL_DESIGN, "--resume", "--executor", "local")
    assert "`squeue` failed" in study.call(*resume).stderr
    job = f"17|rule_design_codes|{study.folder}\n"
    (queues / asked).write_text(f"CLUSTER: dawn\n{HEADER}\nCLUSTER: dusk\n{HEADER}{job}")
    assert "`scancel --clusters=dusk 17`" in study.call(*resume).stderr
    assert lock.exists()
