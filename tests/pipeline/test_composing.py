"""The workflow as a part of another: included, as a module, and under a site's profile."""

import shutil

import pytest

from tests.project import SNAKEMAKE, Project

SWEEPS = {"s": {"channel": "bec", "d_c": 8, "rate": [0.6, 0.62]}}
IN_ROUNDS = {
    "s": {
        "channel": "bec",
        "d_c": 8,
        "rate": 0.6,
        "simulate": {"method": 1, "length": 100, "noise": 0.2, "max_frames": 9},
    }
}
INCLUDE = "include: uep.snakefile()\n"
SCRATCH = """
default-storage-provider: fs
local-storage-prefix: scratch
shared-fs-usage: [persistence, software-deployment, sources, source-cache]
"""


def module(name, sweeps, moved):
    return f"""
module {name}:
    snakefile: str(uep.snakefile())
    config: {{"sweeps": {sweeps}}}
    {moved}

use rule * from {name} as {name}_*
"""


def write_snakefile(project, *parts):
    (project.folder / "Snakefile").write_text("\n".join(["import uep", *parts]))


def computed_alone(folder, sweeps):
    alone = Project(folder)
    alone.configure(sweeps)
    alone.compute()
    return alone


def assert_nothing_to_do(project, *options):
    project.run("--summary", *options, command=SNAKEMAKE)
    lines = project.last.stdout.splitlines()[1:]
    assert {tuple(line.split("\t")[-2:]) for line in lines} == {("ok", "no update")}
    for kind in ("input", "code"):  # for `params`, Snakemake lists every file of any workflow
        project.run("--list-changes", kind, *options, command=SNAKEMAKE)
        assert not project.last.stdout.strip()


@pytest.mark.long
def test_the_include_alone_runs_the_study(project):
    write_snakefile(project, INCLUDE)
    project.configure(IN_ROUNDS)
    assert project.run(command=SNAKEMAKE)["write_report"] == 1
    assert_nothing_to_do(project)


@pytest.mark.parametrize("ours_first", [True, False])
def test_the_users_prefix_target_and_handler_stay_theirs(project, ours_first):
    theirs = """
shell.prefix("export SITE=loaded; ")

onsuccess:
    print("their handler")

rule site:
    input: "results/gains.parquet"
    output: "site.txt"
    shell: "echo ${{SITE:-missing}} > {output}"
"""
    write_snakefile(project, *([INCLUDE, theirs] if ours_first else [theirs, INCLUDE]))
    project.configure(SWEEPS)
    assert project.run(command=SNAKEMAKE).keys() == {
        *("design_codes", "measure_gains", "collect_gains", "site")
    }
    assert (project.folder / "site.txt").read_text() == "loaded\n"
    assert "their handler" in project.last.stdout


@pytest.mark.long
def test_two_modules_keep_their_studies_apart_and_current(project, tmp_path):
    both = """
use rule design_codes from b as b_design_codes with:
    resources: mem_mb=1234

rule both:
    default_target: True
    input: rules.a_all.input, rules.b_all.input
"""
    other = module("b", IN_ROUNDS, 'replace_prefix: {"results/": "elsewhere/"}')
    for sweeps in ({"s": SWEEPS["s"] | {"rate": 0.65}}, SWEEPS):
        write_snakefile(project, module("a", sweeps, 'prefix: "codes"'), other, both)
        jobs = project.run(command=SNAKEMAKE)
    assert not [rule for rule in jobs if rule.startswith("b_")]
    assert not (project.folder / "results").exists()
    for folder, sweeps in (("codes/results", SWEEPS), ("elsewhere", IN_ROUNDS)):
        project.results = project.folder / folder
        assert project.parquet_bytes() == computed_alone(tmp_path / folder, sweeps).parquet_bytes()
        assert (project.results / "report.html").is_file()
    assert_nothing_to_do(project)


def test_a_module_is_the_default_target_if_there_is_no_other(project):
    write_snakefile(project, module("a", SWEEPS, 'prefix: "codes"'))
    project.run("--dry-run", command=SNAKEMAKE)
    assert "output: codes/results/gains.parquet" in project.last.stdout
    assert "output: codes/results/report.html" in project.last.stdout


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("rsync"), reason="the storage provider fs needs rsync")
def test_jobs_need_nothing_but_copies_of_their_declared_inputs(project, tmp_path):
    write_snakefile(project, INCLUDE)
    (project.folder / "site").mkdir()
    (project.folder / "site/config.yaml").write_text(SCRATCH)
    more_frames = {
        "s": IN_ROUNDS["s"] | {"simulate": IN_ROUNDS["s"]["simulate"] | {"max_frames": 99}}
    }
    for index, sweeps in enumerate([IN_ROUNDS, more_frames]):
        project.configure(sweeps)
        assert project.run("--profile", "site", command=SNAKEMAKE)["simulate_codes"] == 1
        assert (
            project.parquet_bytes() == computed_alone(tmp_path / str(index), sweeps).parquet_bytes()
        )
    assert_nothing_to_do(project, "--profile", "site")


@pytest.mark.parametrize(
    ("snakefile", "cause"),
    [
        (module("a", SWEEPS, 'replace_prefix: {"results/shards": "x"}'), "as a whole"),
        (
            'workflow.storage_settings.default_storage_provider = "s3"\n' + INCLUDE,
            "storage provider s3 cannot work",
        ),
    ],
    ids=["a part moved", "remote storage"],
)
def test_what_cannot_work_is_refused_before_any_job(project, snakefile, cause):
    write_snakefile(project, snakefile)
    project.configure(SWEEPS)
    refused = project.call(*SNAKEMAKE)
    assert (refused.returncode, cause in refused.stderr) == (2, True)
    assert "Traceback" not in refused.stderr
    assert not list(project.folder.rglob("*.batch"))
