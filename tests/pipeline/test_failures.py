import os
import resource
import signal
import subprocess
import time

import pytest

from tests.project import ROOT, SNAKEMAKE, UEP, Project

SWEEPS = {"a": {"channel": "bec", "d_c": [7, 8], "rate": {"from": 0.6, "to": 0.7, "step": 0.0001}}}


def configured(project):
    project.configure(SWEEPS, shard_size=300)
    return project


@pytest.fixture(scope="module")
def undisturbed(tmp_path_factory):
    project = configured(Project(tmp_path_factory.mktemp("undisturbed") / "study"))
    project.run()
    return project.parquet_bytes()


@pytest.mark.parametrize("way", ["--resume", "--unlock"])
def test_a_killed_run_is_finished_by_the_next_command(project, undisturbed, way):
    configured(project)
    run = subprocess.Popen(
        [*UEP, "run", "--cores", "1"],
        cwd=project.folder,
        stderr=subprocess.DEVNULL,
        start_new_session=True,
    )
    while len(project.shards("design")) < 3 and run.poll() is None:
        time.sleep(0.02)
    os.killpg(run.pid, signal.SIGKILL)
    assert run.wait() == -signal.SIGKILL
    finished = {path: path.stat().st_mtime_ns for path in project.shards("design")}
    project.run(way)
    if way == "--resume":
        assert finished == {path: path.stat().st_mtime_ns for path in finished}
    else:
        project.run()
    assert project.parquet_bytes() == undisturbed


def test_a_forced_rule_does_not_hide_missing_results(project):
    project.configure({"a": SWEEPS["a"] | {"rate": 0.6, "verify": True}})
    project.run()
    for rule in ("design_codes", "verify_codes"):
        (project.results / "report.html").unlink()
        assert project.run("--forcerun", rule).keys() >= {rule, "write_report"}


def test_a_write_that_fails_leaves_no_part_of_a_file(project, undisturbed):
    def small_disk():
        resource.setrlimit(resource.RLIMIT_FSIZE, (150_000, 150_000))

    failed = configured(project).call(*UEP, "run", preexec_fn=small_disk)
    assert failed.returncode != 0
    assert "File too large: 'results/gains.parquet'" in failed.stderr
    assert not project.parquet_bytes()
    assert not list(project.results.rglob("*.uep-partial"))
    assert not {"design_codes", "measure_gains"} & project.run().keys()
    assert project.parquet_bytes() == undisturbed


def test_a_damaged_shard_is_named_with_the_remedy(project, undisturbed):
    configured(project).run()
    shard = min(project.shards("gains"))
    data = bytearray(shard.read_bytes())
    data[len(data) // 2] ^= 1
    shard.write_bytes(data)
    (project.results / "gains.parquet").unlink()
    failed = project.call(*UEP, "run")
    assert failed.returncode != 0
    assert f"{shard.name} is damaged. Delete that file and run again" in failed.stderr
    assert "Traceback" not in failed.stderr
    shard.unlink()
    jobs = project.run()
    assert (jobs["design_codes"], jobs["measure_gains"]) == (0, 1)
    assert project.parquet_bytes() == undisturbed


@pytest.mark.parametrize("command", [(*UEP, "run"), (*SNAKEMAKE, "-s", ROOT / "Snakefile")])
def test_a_bad_config_stops_before_any_job(project, command):
    project.configure({"a": SWEEPS["a"] | {"rate": 65}})
    failed = project.call(*command)
    assert failed.returncode != 0
    assert "line 9: sweeps.a.rate" in failed.stderr
    assert "Traceback" not in failed.stderr
    assert not project.results.exists()


@pytest.mark.parametrize(
    "words", ["x.yaml -n", "-n x.yaml", "-n --configfile x.yaml", "--configfile=x.yaml -n"]
)
def test_a_dry_run_writes_no_results_and_reads_utf_16(project, words):
    config = configured(project).folder / "config.yaml"
    config.with_stem("x").write_bytes(config.read_text().encode("utf-16"))
    config.unlink()
    project.run(*words.split())
    assert "2,002 points in 7 shards; 19 jobs" in project.last.stderr
    assert not project.results.exists()


def test_a_job_refuses_a_shard_that_names_other_code(project):
    configured(project).run("--until", "design_codes")
    shard = min(project.shards("design"))
    stale = shard.with_name(shard.name.partition(".")[0] + ".design-0123456789ab.npz")
    failed = project.call(UEP[0], "-m", "uep.jobs", "design", "job.log", stale)
    assert "the code changed" in failed.stderr
    assert not stale.exists()
