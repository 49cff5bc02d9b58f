"""Ctrl-C, SIGTERM, killed runs, a full disk, and jobs that run out of memory."""

import os
import re
import resource
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import numpy as np
import psutil
import pytest

from tests.project import ROOT, UEP, Project
from uep.stages.design import compute as design

SWEEPS = {"a": {"channel": "bec", "d_c": [7, 8], "rate": {"from": 0.6, "to": 0.7, "step": 0.001}}}
STOPPED = "uep: the run was stopped. Finished jobs are kept: go on with `uep run --resume"


def configured(project):
    project.configure(SWEEPS, shard_size=40)
    return project


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    project = configured(Project(tmp_path_factory.mktemp("undisturbed") / "study"))
    project.compute()
    return project.parquet_bytes()


def in_foreground(command, folder, **variables):
    """Start a command as a terminal would: in a process group of its own that takes Ctrl-C."""
    return subprocess.Popen(
        command,
        cwd=folder,
        env=os.environ | variables,
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )


def signalled(process, number, when, delay=0.0):
    """Signal the process group once `when()` holds. Return its messages when all have ended."""
    while not when() and process.poll() is None:
        time.sleep(0.005)
    time.sleep(delay)
    if process.poll() is None:
        os.killpg(process.pid, number)
    return process.communicate()[1]


def interrupted_midway(project, number, *options):
    run = in_foreground([*UEP, "run", "--cores", "1", *options], configured(project).folder)
    return signalled(run, number, lambda: len(project.shards("design")) >= 2), run.returncode


def with_start_up_code(folder, code):
    """Return the environment in which every Python runs this code before its own."""
    (folder / "hook").mkdir()
    (folder / "hook/sitecustomize.py").write_text(f"import os, sys, time\n{code}")
    paths = filter(None, [str(folder / "hook"), os.environ.get("PYTHONPATH")])
    return {"PYTHONPATH": os.pathsep.join(paths)}


def test_ctrl_c_says_how_to_go_on(project):
    said, code = interrupted_midway(project, signal.SIGINT)
    assert code == 130
    assert said.endswith(f"{STOPPED} --cores 1`\n")
    assert not re.search("Traceback|failed|memory", said)


def test_ctrl_c_silently_ends_a_job_whose_python_is_still_starting(tmp_path, monkeypatch):
    hook = with_start_up_code(tmp_path, "open('starting', 'w').close(); time.sleep(600)")
    monkeypatch.setenv("PYTHONPATH", hook["PYTHONPATH"])
    command = ["bash", ROOT / "uep/pipeline/launch.sh", "uep.pipeline.job"]
    job = in_foreground(command, tmp_path, UEP_PYTHON=sys.executable)
    assert signalled(job, signal.SIGINT, (tmp_path / "starting").exists) == ""
    assert job.returncode == 130


LOST_INTERRUPT = """
import signal
from snakemake.shell import shell
from uep.cli.running.interrupts import stoppable
from uep.pipeline.request import Request

class Doomed:
    def __del__(self):
        signal.raise_signal(signal.SIGINT)

request = Request()
try:
    with stoppable(request):
        Doomed()
        shell("exec -a uep.pipeline.job sleep 600", jobid=1, is_shell=True)
except Exception:
    raise SystemExit(130 if request.stopped else 1)
"""


def test_an_interrupt_that_python_swallows_is_silent_and_still_ends_later_jobs(tmp_path):
    process = in_foreground([sys.executable, "-c", LOST_INTERRUPT], tmp_path)
    assert process.communicate()[1] == ""
    assert process.returncode == 130


@pytest.mark.long
@pytest.mark.parametrize("options", [(), ("--verbose",)])
def test_ctrl_c_at_any_moment_prints_no_traceback_and_loses_nothing(project, undisturbed, options):
    configured(project)
    command = [*UEP, "run", "config.yaml", "curves", "--resume", *options]
    for delay in np.random.default_rng(len(options)).uniform(0, 2.5, 5):
        run = in_foreground(command, project.folder)
        maps = Path(f"/proc/{run.pid}/maps")
        said = signalled(run, signal.SIGINT, lambda: "numpy" in maps.read_text(), delay)  # noqa: B023
        assert not re.search("Traceback|KeyboardInterrupt|Exception|Error|failed", said), said
        assert run.returncode in (0, 130, -signal.SIGINT)
    project.run(*command[4:])
    assert project.parquet_bytes() == undisturbed
    assert not list(project.results.rglob("*.uep-partial"))


@pytest.mark.long
@pytest.mark.parametrize(
    ("backend", "way"), [("file", "--resume"), ("file", "--unlock"), ("db", "--resume")]
)
def test_a_killed_run_is_finished_by_the_next_command(project, undisturbed, backend, way):
    options = ["--persistence-backend", backend]
    assert interrupted_midway(project, signal.SIGKILL, *options)[1] == -signal.SIGKILL
    finished = {path: path.stat().st_mtime_ns for path in project.shards("design")}
    assert "add --resume" in project.call(*UEP, "run", *options).stderr
    project.collect("curves", options=[way, *options])
    if way == "--resume":
        assert finished == {path: path.stat().st_mtime_ns for path in finished}
    else:
        project.collect("curves")
    assert project.parquet_bytes() == undisturbed


ENDLESS_JOB = """
if "uep.pipeline.job" in sys.orig_argv:
    with open("job.partial", "w") as file:
        file.write(str(os.getpid()))
    os.rename("job.partial", "job.pid")
    time.sleep(600)
"""


def with_an_endless_job(project):
    """Start a run. Return it and the process of its first job, which never ends by itself."""
    hook = with_start_up_code(configured(project).folder, ENDLESS_JOB)
    run = in_foreground([*UEP, "run", "--cores", "1"], project.folder, **hook)
    while not (project.folder / "job.pid").exists():
        assert run.poll() is None, run.stderr.read()
        time.sleep(0.05)
    return run, psutil.Process(int((project.folder / "job.pid").read_text()))


def has_ended(process):
    with suppress(psutil.NoSuchProcess):
        return process.status() == psutil.STATUS_ZOMBIE
    return True


def test_sigterm_to_the_main_process_ends_its_jobs_and_says_so(project):
    run, job = with_an_endless_job(project)
    run.terminate()
    said = run.communicate()[1]
    assert run.returncode == 128 + signal.SIGTERM
    assert "stopped by SIGTERM, and its jobs were ended" in said
    assert not re.search("Traceback|failed", said)
    assert has_ended(job)


def test_no_job_is_started_beside_one_that_outlived_its_run(project, undisturbed):
    run, job = with_an_endless_job(project)
    run.kill()
    run.wait()
    refused = project.call(*UEP, "run", "--resume")
    advice = re.search(r"still has jobs on this machine.*`(kill [\d ]+)`", refused.stderr)
    assert advice, job.kill()
    assert not project.shards("design")
    subprocess.run(["bash", "-c", advice[1]], check=True)
    run.communicate()  # until the job's processes have let go of its output
    project.collect("curves", options=["--resume"])
    assert project.parquet_bytes() == undisturbed


@pytest.mark.parametrize("options", [(), ("--verbose",)])
def test_resuming_on_a_disk_that_is_still_full_says_so(project, options):
    def full_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))

    configured(project).compute(until="design")
    failed = project.call(*UEP, "run", "--resume", *options, preexec_fn=full_disk)
    assert failed.returncode == 2
    assert "uep: File too large" in failed.stderr
    assert "Traceback" not in failed.stderr


@pytest.mark.parametrize(
    "error",
    [MemoryError(), OSError(12, "Cannot allocate memory"), RuntimeError("can't start new thread")],
)
def test_a_job_without_memory_says_what_to_lower(project, monkeypatch, error):
    def fail(_points):
        raise error

    monkeypatch.setattr(design, "design_codes", fail)
    with pytest.raises(AssertionError):
        configured(project).compute()
    assert "ran out of memory. Lower `d_v_max`" in project.logs()
    assert "Traceback" not in project.logs()


KILLED_IN_THE_JOB = """
if "uep.pipeline.job" in sys.orig_argv:
    import uep.store.shards
    uep.store.shards.write_shard = lambda *arguments: os.kill(os.getpid(), 9)
"""


def test_a_job_that_the_system_kills_says_what_it_held_and_what_to_lower(project):
    hook = with_start_up_code(configured(project).folder, KILLED_IN_THE_JOB)
    failed = project.call(*UEP, "run", "--cores", "1", env=hook)
    assert failed.returncode == 1
    assert re.search(r"design_codes failed.\n  It holds \d+ points; sweep: a", failed.stderr)
    assert "If it was memory, lower `d_v_max`" in failed.stderr
    assert not re.search("Traceback|Killed", failed.stderr)


@pytest.mark.long
def test_a_simulation_beyond_the_memory_limit_names_the_length(project):
    def small_machine():
        resource.setrlimit(resource.RLIMIT_DATA, (900 * 2**20, 900 * 2**20))

    simulate = {"length": 1_000_000, "noise": 0.01, "max_frames": 64}
    project.configure({"a": {"channel": "bsc", "code": {"regular": [3, 6]}, "simulate": simulate}})
    project.compute(until="given")
    failed = project.call(*UEP, "run", "config.yaml", "simulate", preexec_fn=small_machine)
    assert re.search("uep: .*memory.*length", failed.stderr)
    assert "Traceback" not in failed.stderr
