"""Submits real jobs to the Slurm that it finds, so it runs only with UEP_TEST_SLURM=1."""

import os
import signal
import subprocess
import time

import pytest

from tests.project import UEP, Project

pytestmark = pytest.mark.skipif(not os.environ.get("UEP_TEST_SLURM"), reason="set UEP_TEST_SLURM=1")

SWEEPS = {
    "grid": {"channel": "bsc", "d_c": [7, 8, 9], "rate": {"from": 0.6, "to": 0.7, "step": 0.001}},
    "frames": {"channel": "bsc", "d_c": 7, "rate": 0.6, "simulate": {"method": 1, "length": 300}},
    "priced": {"channel": "bec", "rate": 0.6, "protection_rate": 0.9},
    "given": {"channel": "bec", "code": {"regular": [3, 6]}},
}
OUTPUT = "a,b=c d's"
IMPATIENT = (
    "--slurm-init-seconds-before-status-checks",
    "2",
    "--seconds-between-status-checks",
    "2",
    "--latency-wait",
    "5",
)


def our_jobs(folder, states, field="%m"):
    """By number, the jobs submitted from a folder, each with its memory or another field."""
    command = ["squeue", "--me", "--noheader", f"--states={states}", f"--format=%i|{field}|%Z"]
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    jobs = (line.split("|", 2) for line in lines)
    return {number: value for number, value, place in jobs if place == str(folder)}


def set_node(node, state):
    words = [f"NodeName={node}", f"State={state}", "Reason=test"]
    subprocess.run(["scontrol", "update", *words], check=True)


def test_a_cluster_run_equals_a_local_one_despite_a_cancelled_job_and_an_edit(tmp_path):
    local, cluster = Project(tmp_path / "local"), Project(tmp_path / "on cluster")
    local.configure(SWEEPS)
    local.run()
    cluster.call(*UEP, "init")
    cluster.configure(SWEEPS, shard_size=200, output=OUTPUT)
    cluster.results = cluster.folder / OUTPUT
    command = [*UEP, "run", "--profile", "workflow/profiles/slurm", *IMPATIENT]
    with (tmp_path / "log").open("w") as log:
        run = subprocess.Popen(command, cwd=cluster.folder, stdout=log, stderr=log)
    try:
        while not (running := our_jobs(cluster.folder, "RUNNING")) and run.poll() is None:
            time.sleep(0.1)
        assert running, (tmp_path / "log").read_text()
        subprocess.run(["scancel", min(running)], check=True)
        (cluster.folder / "config.yaml").write_text("edited while jobs wait")
        assert run.wait(timeout=400) == 0, (tmp_path / "log").read_text()[-5000:]
    finally:
        run.kill()
    assert len(our_jobs(cluster.folder, "CANCELLED")) == 1
    assert {"1000M", "2000M"} <= set(our_jobs(cluster.folder, "COMPLETED").values())
    assert cluster.parquet_bytes() == local.parquet_bytes()


@pytest.mark.skipif(os.environ.get("UEP_TEST_SLURM") != "disposable", reason="it sets a node DOWN")
def test_a_run_on_three_nodes_equals_a_local_one_though_one_goes_down(tmp_path):
    local, cluster = Project(tmp_path / "local"), Project(tmp_path / "cluster")
    local.configure({"grid": SWEEPS["grid"]})
    local.collect("collect_gains")
    cluster.call(*UEP, "init")
    cluster.configure({"grid": SWEEPS["grid"]}, shard_size=101)
    options = ["--profile", "workflow/profiles/slurm", *IMPATIENT]
    options += ["--set-resources", "design_codes:mem_mb=3000"]  # so that each needs its own node
    with (tmp_path / "log").open("w") as log:
        command = [*UEP, "run", "results/gains.parquet", *options]
        run = subprocess.Popen(command, cwd=cluster.folder, stdout=log, stderr=log)
    while not (running := our_jobs(cluster.folder, "RUNNING", "%N")) and run.poll() is None:
        time.sleep(0.05)
    assert running, (tmp_path / "log").read_text()
    set_node(node := running[min(running)], "DOWN")
    try:
        assert run.wait(timeout=400) == 0, (tmp_path / "log").read_text()[-5000:]
    finally:
        run.kill()
        set_node(node, "RESUME")
    assert our_jobs(cluster.folder, "NODE_FAIL")
    assert len({node, *our_jobs(cluster.folder, "COMPLETED", "%N").values()}) == 3
    assert cluster.parquet_bytes() == local.parquet_bytes()


def test_after_a_lost_terminal_a_run_goes_on_only_on_the_cluster_and_after_its_jobs(tmp_path):
    project = Project(tmp_path / "study")
    project.call(*UEP, "init")
    project.configure({"grid": SWEEPS["grid"]})
    profile = ["--profile", "workflow/profiles/slurm", *IMPATIENT]
    run = subprocess.Popen(
        [*UEP, "run", *profile],
        cwd=project.folder,
        stderr=subprocess.DEVNULL,
        preexec_fn=lambda: signal.signal(signal.SIGHUP, signal.SIG_DFL),  # also under nohup
    )
    while not (jobs := our_jobs(project.folder, "RUNNING")) and run.poll() is None:
        time.sleep(0.05)
    subprocess.run(["scontrol", "suspend", *jobs], check=True)
    run.send_signal(signal.SIGHUP)
    run.wait()
    assert f"scancel {min(jobs)}" in project.call(*UEP, "run", "--resume", *profile).stderr
    subprocess.run(["scontrol", "resume", *jobs], check=True)
    while our_jobs(project.folder, "RUNNING,COMPLETING,SUSPENDED"):
        time.sleep(0.2)
    assert (
        "--resume --profile workflow/profiles/slurm" in project.call(*UEP, "run", "--resume").stderr
    )
    assert "design_codes" not in project.run("--resume", *profile)
    assert len(project.read()) == 606


def test_a_folder_that_a_shell_would_expand_is_refused_before_any_job(tmp_path):
    project = Project(tmp_path / "study")
    project.call(*UEP, "init")
    project.configure(SWEEPS, output="a$(touch b)")
    refused = project.call(*UEP, "run", "--profile", "workflow/profiles/slurm")
    assert (refused.returncode, "because of the $ in it" in refused.stderr) == (2, True)
    assert not our_jobs(project.folder, "all")


def test_a_level_in_parts_has_the_local_counts_despite_a_cancelled_part(tmp_path):
    level = {"length": 2000, "info_noise": 0.04, "max_frames": 1_500_000, "frame_errors": 10**6}
    decoder = {"name": "min-sum", "bits": 5, "offset": 0.5, "schedule": "layered"}
    sweep = {"channel": "bsc", "code": {"regular": [3, 6]}, "decoder": decoder, "simulate": level}
    local, cluster = Project(tmp_path / "local"), Project(tmp_path / "cluster")
    local.configure({"deep": sweep})
    local.collect("collect_simulation")
    cluster.call(*UEP, "init")
    cluster.configure({"deep": sweep}, job_minutes=0.025)
    options = ["collect_simulation", "--profile", "workflow/profiles/slurm", *IMPATIENT]
    with (tmp_path / "log").open("w") as log:
        command = [*UEP, "run", "config.yaml", *options]
        run = subprocess.Popen(command, cwd=cluster.folder, stdout=log, stderr=log)
    try:
        while run.poll() is None and not (
            cluster.shards("simulate") and (running := our_jobs(cluster.folder, "RUNNING"))
        ):
            time.sleep(0.1)
        assert run.poll() is None, (tmp_path / "log").read_text()
        subprocess.run(["scancel", max(running)], check=True)
        assert run.wait(timeout=400) == 0, (tmp_path / "log").read_text()[-5000:]
    finally:
        run.kill()
    assert len(cluster.shards("simulate")) > 1
    assert cluster.parquet_bytes() == local.parquet_bytes()
