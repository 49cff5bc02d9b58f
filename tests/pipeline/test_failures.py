import base64
import json
import os
import re
import resource
import signal
import subprocess
import time

import pytest

from tests.project import ROOT, SNAKEMAKE, UEP, Project
from uep.pipeline.takeover import hold

SWEEPS = {"a": {"channel": "bec", "d_c": [7, 8], "rate": {"from": 0.6, "to": 0.7, "step": 0.0001}}}


def configured(project):
    project.configure(SWEEPS, shard_size=300)
    return project


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = configured(Project(tmp_path_factory.mktemp("undisturbed") / "study"))
    project.run()
    return project


@pytest.fixture
def undisturbed(finished):
    return finished.parquet_bytes()


def interrupted(project, number, *options):
    """The exit code and the messages of a run that gets a signal midway."""
    run = subprocess.Popen(
        [*UEP, "run", "--cores", "1", *options],
        cwd=configured(project).folder,
        stderr=subprocess.PIPE,
        text=True,
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    while len(project.shards("design")) < 3 and run.poll() is None:
        time.sleep(0.02)
    os.killpg(run.pid, number)
    return run.communicate()[1], run.returncode


def test_ctrl_c_says_how_to_go_on(project):
    said, code = interrupted(project, signal.SIGINT)
    assert code == 130
    assert said.endswith(
        "stopped. Finished jobs are kept: go on with `uep run --resume --cores 1`\n"
    )
    assert not re.search("Traceback|failed|memory", said)


@pytest.mark.long
def test_a_killed_run_is_resumed_with_its_records_in_a_database(project, undisturbed):
    database = "--persistence-backend", "db"
    interrupted(project, signal.SIGKILL, *database)
    assert "add --resume" in project.call(*UEP, "run", *database).stderr
    project.run("--resume", *database)
    assert project.parquet_bytes() == undisturbed


def test_no_failure_is_silent_and_stages_stand_for_their_rules(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    for words in (("config.yaml", "results/gain.parquet"), ("--until", "price")):
        failed = project.call(*UEP, "run", *words)
        assert failed.returncode == 1
        assert re.search(
            "No rule to produce.*makes results/gains.parquet", failed.stderr, re.DOTALL
        )
    assert project.run("--forcerun", "curves", "--until", "curves") == {"trace_curves": 1}


def test_the_command_lines_config_beats_a_profiles(project):
    (configured(project).folder / "mine").mkdir()
    (project.folder / "mine/config.yaml").write_text("configfile: [b.yaml]")
    (project.folder / "b.yaml").write_text("sweeps: {b: {channel: bec, code: {regular: [3, 6]}}}")
    project.run("config.yaml", "--profile", "mine", "-n")
    assert "uep: 2,002 points" in project.last.stderr
    project.run("--profile", "mine", "-n")
    assert re.search(r"uep: \d+ jobs to run", project.last.stderr)


def test_no_command_line_grows_with_the_shards(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    done = project.call(*UEP, "run", "-n", "--printshellcmds", "--forcerun", "collect_gains")
    assert ".npz" not in re.search("uep_job collect gains.*", done.stdout + done.stderr)[0]


@pytest.mark.parametrize("way", ["--resume", "--unlock"])
@pytest.mark.long
def test_a_killed_run_is_finished_by_the_next_command(project, undisturbed, way):
    assert interrupted(project, signal.SIGKILL)[1] == -signal.SIGKILL
    finished = {path: path.stat().st_mtime_ns for path in project.shards("design")}
    assert "add --resume" in project.call(*UEP, "run").stderr
    project.run(way)
    if way == "--resume":
        assert finished == {path: path.stat().st_mtime_ns for path in finished}
    else:
        project.run()
    assert project.parquet_bytes() == undisturbed


@pytest.mark.long
def test_a_forced_rule_makes_again_all_that_follows_from_it(project):
    project.configure({"a": SWEEPS["a"] | {"rate": 0.6, "verify": True}})
    project.run()
    project.run("--forceall", "--dry-run")
    assert "; 8 jobs to run" in project.last.stderr
    assert project.run("--forceall").total() == 10
    following = {"collect_verified", "write_tables", "draw_figures", "write_report"}
    assert project.run("--forcerun", "verify_codes").keys() == {"verify_codes", "all", *following}
    for rule in ("design_codes", "measure_gains", "verify_codes"):
        (project.results / "report.html").unlink()
        jobs = project.run("--forcerun", rule).keys()
        assert jobs >= {rule, *following}
        assert (jobs >= {"measure_gains", "collect_gains"}) == (rule != "verify_codes")


def test_a_forced_run_that_is_cut_short_leaves_nothing_stale(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    project.run(
        "--forcerun",
        min(project.shards("design")).relative_to(project.folder),
        "--until",
        "design_codes",
    )
    project.run("--dry-run")
    assert "(2 gains, 1 curves, 1 tables, 1 figures, 1 report)" in project.last.stderr


@pytest.mark.long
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


def test_a_damaged_shard_is_named_with_the_remedy(finished, undisturbed, tmp_path):
    project = finished.copy(tmp_path / "copy")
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
    assert "of CPU time" in project.last.stderr
    assert not project.results.exists()


def test_a_job_refuses_a_shard_that_names_other_code(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    shard = min(project.shards("design"))
    stale = shard.with_name(shard.name.partition(".")[0] + ".design-0123456789ab.npz")
    failed = project.call(
        UEP[0], "-m", "uep.pipeline.job", "shard", "design", "job.log", stale, "1"
    )
    assert "channel: bec; model: exit; d_c: " in failed.stderr
    assert "the code changed" in failed.stderr
    assert not stale.exists()


def test_a_failed_job_says_which_points_it_held(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    shard = min(project.shards("design"))
    shard.write_bytes(b"damaged")
    failed = project.call(*UEP, "run", "--forcerun", "measure_gains")
    assert failed.returncode == 1
    assert (
        "a job of measure_gains failed.\n  It holds 286 points; sweep: a; channel: bec"
        in failed.stderr
    )


@pytest.mark.parametrize("words", ["--resume -n", "--summary", "--dag", "-n --forceall", "--lint"])
def test_what_only_looks_changes_nothing(finished, tmp_path, words):
    project = finished.copy(tmp_path / "copy")
    (project.results / "tables/status.csv").unlink()
    lock = project.folder / ".snakemake/locks/0.output.lock"
    lock.parent.mkdir(exist_ok=True)
    lock.write_text("results/gains.parquet\n")
    before = project.snapshot()
    assert "Traceback" not in project.call(*UEP, "run", *words.split()).stderr
    assert (project.snapshot(), lock.exists()) == (before, True)


def test_a_live_run_keeps_its_folder(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    with hold(project.results / "shards"):
        for words in (("run", "--resume"), ("clean",)):
            assert "another run is working on results" in project.call(*UEP, *words).stderr


def test_resuming_neither_changes_the_executor_nor_races_its_jobs(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    (project.results / "shards/.uep-run").write_text(json.dumps(["slurm", ["--profile", "mine"]]))
    record = (
        project.folder
        / ".snakemake/incomplete"
        / base64.urlsafe_b64encode(b"results/shards/x").decode()
    )
    record.write_text('{"external_jobid": "17"}')
    squeue = project.folder / "squeue"
    squeue.write_text('#!/bin/sh\ncat "$(dirname "$0")/queue"')
    squeue.chmod(0o755)
    path = {"PATH": f"{project.folder}:{os.environ['PATH']}"}
    for queue, message in (
        (f"17|rule_design_codes|{project.folder}\n18|rule_a|/elsewhere\n", "`scancel 17`"),
        ("", "`uep run --resume --profile mine`"),
    ):
        (project.folder / "queue").write_text(queue)
        refused = project.call(*UEP, "run", "--resume", env=path)
        assert (refused.returncode, message in refused.stderr, record.exists()) == (2, True, True)
    assert project.call(*UEP, "run", "--resume", "--executor", "local", env=path).returncode == 0
    assert not record.exists()


def test_another_working_folder_has_its_own_config_and_lock(finished, project):
    study = finished.copy(project.folder / "study")
    project.configure({"other": SWEEPS["a"] | {"d_c": 9}})
    locks = [folder / ".snakemake/locks/0.output.lock" for folder in (project.folder, study.folder)]
    for lock in locks:
        lock.parent.mkdir(parents=True, exist_ok=True)
        lock.write_text("results/gains.parquet\n")
    assert not project.run("-d", "study", "--resume")
    assert [lock.exists() for lock in locks] == [True, False]
    assert project.last.stdout.endswith("Report: study/results/report.html\n")


def test_options_and_profiles_keep_their_meaning_and_a_cache_is_found(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    (project.folder / "profiles/default").mkdir(parents=True)
    (project.folder / "profiles/default/config.yaml").write_text("cores: 1\n")
    (project.folder / "about.yaml").write_text("author: me\n")
    (project.results / "report.html").unlink()
    words = "run", "--verbose", "--report-metadata", "about.yaml"
    done = project.call(*UEP, *words, env={"XDG_CACHE_HOME": str(project.folder / "about.yaml")})
    assert done.returncode == 0, done.stderr
    assert "Provided cores: 1" in done.stderr


@pytest.mark.long
def test_as_a_module_the_workflow_takes_its_config(project):
    config = {
        "output": "own",
        "sweeps": {"m": {"channel": "bec", "d_c": 7, "rate": 0.6, "verify": True}},
    }
    lines = "module uep:", f"    snakefile: {str(ROOT / 'Snakefile')!r}", f"    config: {config!r}"
    (project.folder / "Snakefile").write_text("\n".join([*lines, "use rule * from uep as uep_*\n"]))
    configured(project).run(command=SNAKEMAKE)
    assert (project.folder / "own/report.html").exists()
    assert not project.results.exists()
