"""Whatever is asked for is current, whatever was edited or asked for before."""

import json
import random
import re
import shutil

import pytest

from tests.project import SNAKEMAKE, UEP, Project

SNAKEFILE = """
import uep

include: uep.snakefile()

rule copy:
    input: "results/{name}"
    output: "mine/{name}"
    shell: "cp {input:q} {output:q}"
"""
CHOICES = {
    "rate": [[0.6, 0.62], [0.6, 0.65], [0.6, 0.62, 0.65]],
    "d_c": [[7], [7, 8]],
    "verify": [False, True],
    "matrix": ["1 2\ndense\n3 3", "1 3\ndense\n3 3 3"],
    "frames": [None, 20, 40],
    "errors": [None, 900, 400],
}
"""What an edit may set. None leaves out the stage."""
COMMANDS = [SNAKEMAKE, (*UEP, "run", "--verbose", "--snakefile", "Snakefile")]


def write_study(project, study):
    sweeps = {
        "a": {"channel": "bec", **{key: study[key] for key in ("rate", "d_c", "verify")}},
        "b": {"channel": "bec", "code": "matrix.txt"},
    }
    (project.folder / "matrix.txt").write_text(study["matrix"])
    if study["frames"]:
        sweeps["b"]["simulate"] = {"length": 120, "noise": 0.3, "max_frames": study["frames"]}
    if study["errors"]:
        rows = [f"{bits:03b},10000,{study['errors'] if bits == 5 else 100}" for bits in range(8)]
        (project.folder / "chip.csv").write_text("\n".join(["pattern,cells,errors", *rows]))
        sweeps["c"] = {"medium": {"counts": "chip.csv"}, "schemes": ["none"], "d_v_max": 3}
    project.configure(sweeps)


def results_in(project):
    """All that a user reads, by its path under results/."""
    patterns = ("*.parquet", "*.html", "tables/*", "figures/*", "codes/*")
    paths = (path for pattern in patterns for path in project.results.glob(pattern))
    return {str(path.relative_to(project.results)): path.read_bytes() for path in paths}


@pytest.fixture(scope="module")
def in_a_new_folder(tmp_path_factory):
    known = {}

    def results(study):
        key = json.dumps(study)
        if key not in known:
            project = Project(tmp_path_factory.mktemp("new") / "study")
            write_study(project, study)
            project.compute(until="report")
            known[key] = results_in(project)
        return known[key]

    return results


def edited(study, earlier_studies, rng):
    """Change one thing, or go back to an earlier study."""
    if rng.random() < 0.25:
        return rng.choice(earlier_studies)
    key = rng.choice(list(CHOICES))
    return study | {key: rng.choice([value for value in CHOICES[key] if value != study[key]])}


@pytest.mark.long
def test_after_random_edits_any_target_is_that_of_a_new_folder(project, in_a_new_folder):
    rng = random.Random(1)
    (project.folder / "Snakefile").write_text(SNAKEFILE)
    studies = [{key: rng.choice(values) for key, values in CHOICES.items()}]
    kinds = [r"\.parquet", r"\.parquet", "figures/", "tables/", r"\.html", "mine", "mine"]
    rng.shuffle(kinds)
    for kind in ["all", *kinds, "all"]:
        studies.append(edited(studies[-1], studies, rng))
        write_study(project, studies[-1])
        expected = in_a_new_folder(studies[-1])
        name = rng.choice(
            sorted(x for x in expected if kind in ("all", "mine") or re.search(kind, x))
        )
        target = {"all": "all", "mine": f"mine/{name}"}.get(kind, f"results/{name}")
        print(studies[-1], target)  # pytest shows the steps that led to a failure

        if rng.random() < 0.3:
            before = project.snapshot()
            project.run("--dry-run", target, command=rng.choice(COMMANDS))
            assert project.snapshot() == before
        project.run("--", target, command=rng.choice(COMMANDS), forget=rng.random() < 0.3)
        if kind == "all":
            found = results_in(project)
            assert [x for x in expected | found if found.get(x) != expected.get(x)] == []
        else:
            assert (project.folder / target).read_bytes() == expected[name]


def test_a_parquet_file_follows_the_config_there_and_back(project):
    for rate in (0.6, 0.65, 0.6):
        project.configure({"a": {"channel": "bec", "d_c": 7, "rate": rate}})
        jobs = project.run("results/gains.parquet")
        assert set(project.read()["given_rate"]) == {rate}
    assert jobs == {"collect_gains": 1}
    assert "1 point in 1 shard; 1 job to run" in project.last.stderr
    assert not project.run("results/gains.parquet")


@pytest.mark.long
def test_an_outdated_stage_is_noticed_behind_a_current_one(project, tmp_path):
    """Snakemake's first look takes every checkpoint behind another for done."""
    sweep = {"channel": "bec", "d_c": 7, "simulate": {"length": 100, "max_frames": 9}}
    project.configure({"a": sweep | {"rate": 0.6}})
    project.compute()
    project.configure({"a": sweep | {"rate": 0.65}})
    project.run("results/gains.parquet")
    project.run("results/simulation.parquet")
    shutil.copy(project.folder / "config.yaml", (new := Project(tmp_path / "new")).folder)
    new.compute()
    for name in ("verified", "simulation"):
        assert project.read(name).equals(new.read(name))


@pytest.mark.parametrize("target", ["results/verified.parquet", "results/tables/a-best.csv"])
def test_a_result_of_an_earlier_config_is_not_passed_off_as_current(project, target):
    sweep = {"channel": "bec", "d_c": 7, "rate": 0.6}
    project.configure({"a": sweep | {"verify": True}})
    project.compute(until="tables")
    project.configure({"b": sweep})
    (project.folder / "Snakefile").write_text(SNAKEFILE)
    failed = project.call(*COMMANDS[1], target.replace("results", "mine"))
    assert failed.returncode != 0
    assert re.search("asks for the stage verify|does not make", failed.stderr)
    assert not (project.folder / target).exists()
    assert not (project.folder / "mine").exists()
