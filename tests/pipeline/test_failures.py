"""Forced rules, damaged files, bad command lines, and options that only look."""

import re
import resource

import pytest

from tests.project import ROOT, SNAKEMAKE, UEP, Project
from uep.store.shards import batch_of

SWEEPS = {"a": {"channel": "bec", "d_c": [7, 8], "rate": {"from": 0.6, "to": 0.7, "step": 0.001}}}


def configured(project):
    project.configure(SWEEPS, shard_size=70)
    return project


@pytest.fixture(scope="module")
def finished(tmp_path_factory):
    project = configured(Project(tmp_path_factory.mktemp("undisturbed") / "study"))
    project.compute(until="report")
    return project


@pytest.fixture
def undisturbed(finished):
    return finished.parquet_bytes()


def test_no_failure_is_silent_and_stages_stand_for_their_rules(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    for words, message in (
        (["results/gain.parquet"], "(?s)No rule to produce.*makes results/gains.parquet"),
        (["--until", "price"], "no sweep of the config asks for the stage price"),
        (["results/tables/a-net.csv"], "does not make results/tables/a-net.* a-best.csv"),
    ):
        failed = project.call(*UEP, "run", *words)
        assert failed.returncode != 0
        assert re.search(message, failed.stderr)
    assert project.run("--forcerun", "curves", "--until", "curves") == {"trace_curves": 1}


def test_the_command_lines_config_beats_a_profiles(project):
    (configured(project).folder / "mine").mkdir()
    (project.folder / "mine/config.yaml").write_text("configfile: [b.yaml]")
    (project.folder / "b.yaml").write_text("sweeps: {b: {channel: bec, code: {regular: [3, 6]}}}")
    project.run("config.yaml", "--profile", "mine", "-n")
    assert "uep: 202 points" in project.last.stderr
    project.run("--profile", "mine", "-n")
    assert re.search(r"uep: \d+ jobs to run", project.last.stderr)


def test_no_command_line_grows_with_the_shards(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    done = project.call(*UEP, "run", "-n", "--printshellcmds", "--forcerun", "collect_gains")
    assert ".npz" not in re.search("job collect gains.*", done.stdout + done.stderr)[0]


@pytest.mark.long
def test_a_forced_rule_makes_again_all_that_follows_from_it(project):
    project.configure({"a": SWEEPS["a"] | {"rate": 0.6, "verify": True}})
    project.compute(until="report")
    project.run("--forceall", "--dry-run")
    assert "; 9 jobs to run" in project.last.stderr
    assert project.run("--forceall").keys() >= {"design_codes", "trace_curves", "unpack_table"}
    # Snakemake ends a chain of jobs at a file that comes out the same.
    chain = ["design_codes", "measure_gains", "collect_gains"]
    for rules in (chain, chain[1:], ["verify_codes", "collect_verified"]):
        (project.results / "report.html").unlink()
        jobs = project.run("--forcerun", rules[0]).keys()
        assert jobs >= {*rules, "write_report"}
        assert ("design_codes" in jobs) == (rules == chain)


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
        resource.setrlimit(resource.RLIMIT_FSIZE, (40_000, 40_000))

    failed = configured(project).call(*UEP, "run", preexec_fn=small_disk)
    assert failed.returncode != 0
    assert "File too large: 'results/gains.parquet'" in failed.stderr
    assert not project.parquet_bytes()
    assert not list(project.results.rglob("*.uep-partial"))
    assert not {"design_codes", "measure_gains"} & project.collect("curves").keys()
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
    jobs = project.collect("collect_gains")
    assert (jobs["design_codes"], jobs["measure_gains"]) == (0, 1)
    assert project.parquet_bytes() == undisturbed


def test_a_bad_config_stops_plain_snakemake_before_any_job(project):
    project.configure({"a": SWEEPS["a"] | {"rate": 65}})
    failed = project.call(*SNAKEMAKE, "-s", ROOT / "Snakefile")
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
    assert "202 points in 3 shards; 11 jobs" in project.last.stderr
    assert "of CPU time" in project.last.stderr
    assert not project.results.exists()


def test_a_job_refuses_a_shard_that_names_other_code(finished, tmp_path):
    project = finished.copy(tmp_path / "copy")
    shard = min(project.shards("design"))
    stale = shard.with_name(shard.name.partition(".")[0] + ".design-0123456789ab.npz")
    failed = project.call(
        *(UEP[0], "-m", "uep.pipeline.job", "compute", "design"),
        *("--tasks", batch_of(shard), "--write", stale, "--log", "job.log"),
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
    assert re.search(r"measure_gains failed.\n  It holds 6. points; sweep: a; chan", failed.stderr)


@pytest.mark.parametrize("words", ["--resume -n", "--summary", "--dag", "-n --forceall", "--lint"])
def test_what_only_looks_changes_nothing(finished, tmp_path, words):
    project = finished.copy(tmp_path / "copy")
    (project.results / "tables/status.csv").unlink()
    lock = project.folder / ".snakemake/locks/0.output.lock"
    lock.parent.mkdir(parents=True)
    lock.write_text("results/gains.parquet\n")
    before = project.snapshot()
    assert "Traceback" not in project.call(*UEP, "run", *words.split()).stderr
    assert (project.snapshot(), lock.exists()) == (before, True)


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
