"""What Snakemake reruns after each kind of change. docs/cluster.md has these in a table."""

import os
import re
import shutil
import time
from functools import partial

import pandas as pd
import pytest

from tests.project import COMPUTING, SNAKEMAKE, UEP, Project
from uep.store.shards import read_shard

SWEEP = {"channel": ["bec"], "d_c": [7, 8], "rate": [0.6, 0.65]}
PRESENTING = {"pack_figures", "write_report"}
COLLECTING = PRESENTING | {"collect_gains", "trace_curves", "pack_tables"}
UNPACKING = {"unpack_figure", "unpack_table", "all"}


def tasks_computed(project, stage, change):
    before = project.shards(stage)
    change()
    return sum(len(read_shard(path)["id"]) for path in project.shards(stage) - before)


def rules_due(project, command=(*UEP, "run")):
    """The rules that a dry run lists, without `all`."""
    project.run("--dry-run", "--quiet", "rules", command=command)
    counted = re.findall(r"(?m)^(\w+) +\d+$", project.last.stdout + project.last.stderr)
    return set(counted) - {"all", "total"}


@pytest.mark.long
@pytest.mark.parametrize("forget", [False, True], ids=["kept", "deleted"])
def test_config_changes_compute_only_what_is_new(project, forget):
    """With Snakemake's own records kept, and with them deleted before every run."""

    def run(sweeps, *rules, **settings):
        project.configure(sweeps, **settings)
        return project.collect(*rules, forget=forget)

    assert run({"a": SWEEP})["design_codes"] == 1
    assert "4 points in 1 shard; 7 jobs to run" in project.last.stderr
    assert "a-exit_chart_bec_exit.pdf" in project.shown()
    first = project.read()

    config = project.folder / "config.yaml"
    project.configure({"a": SWEEP | {"d_c": [8, 7, 8], "rate": [0.65, 0.6]}})
    config.write_text("# a comment\n" + config.read_text())
    assert not project.run(forget=forget)
    for reverse in (False, True):  # as a careless copy leaves them
        for age, path in enumerate(sorted(project.results.rglob("*"), reverse=reverse)):
            os.utime(path, (time.time() - 10 * age,) * 2)
        assert not COMPUTING & project.run(forget=forget).keys()

    for axis, values, new in (("rate", [0.6, 0.62, 0.65], 2), ("channel", ["bec", "bsc"], 4)):
        change = partial(run, {"a": SWEEP | {axis: values}}, "collect_gains")
        assert tasks_computed(project, "design", change) == new

    (project.results / "figures" / "mine.txt").write_text("a user's own file")
    assert run({"b": SWEEP | {"rate": 0.65}}, shard_size=1).keys() == COLLECTING | UNPACKING
    kept = first[first["given_rate"] == 0.65].assign(sweep="b").reset_index(drop=True)
    pd.testing.assert_frame_equal(project.read(), kept)
    assert not [name for name in project.shown() if name.startswith("a-")]
    assert "mine.txt" in project.shown()


@pytest.mark.long
def test_code_edits_rerun_only_what_follows_from_them(project):
    project.with_own_source().configure({"a": SWEEP | {"rate": 0.6, "d_c": 7}})
    project.run(command=SNAKEMAKE)

    def edit(name, old="", new="EDITED = True\n"):
        """Replace text in a module, or else add a line, and keep the file's time."""
        path = project.folder / "uep" / name
        times = path.stat()
        text = path.read_text()
        assert old in text
        path.write_text(text.replace(old, new) if old else text + new)
        os.utime(path, (times.st_atime, times.st_mtime))

    due = partial(rules_due, project, SNAKEMAKE)
    edit("theory/models/lp.py", new="# a comment\n")
    edit("theory/models/lp.py", "Stacks of small", "Many small")
    edit("theory/models/lp.py", "HiGHS refused", "HiGHS did not accept")
    edit("theory/evolution/kernels.py")
    (project.folder / "uep/present/paper_rows.xlsx").write_bytes(b"\xff\xfe\0")
    assert due() == set()
    edit("present/figures/gains.py")
    assert due() == PRESENTING
    edit("present/sentences/outcomes.py", "d_v_min is above", "d_v_min exceeds")
    edit("stages/gains/schema.py")
    assert due() == COLLECTING
    edit("theory/gains/continuous.py")
    assert due() == COLLECTING | {"measure_gains"}
    edit("theory/models/lp.py")
    jobs = project.run(command=SNAKEMAKE, forget=True)
    assert jobs.keys() == COLLECTING | UNPACKING | {"measure_gains", "design_codes"}


@pytest.mark.long
def test_results_depend_on_neither_cores_nor_shard_size(project, tmp_path):
    rates = {"from": 0.56, "to": 0.7, "step": 0.02}
    frames = {"length": 200, "max_frames": 500}
    sweeps = {
        "a": {"channel": ["bec", "bsc"], "d_c": [7, 8], "rate": rates},
        "b": {"channel": "bsc", "d_c": 7, "rate": 0.6, "simulate": frames},
    }
    project.configure(sweeps)
    project.compute()
    other = Project(tmp_path / "other")
    other.configure(sweeps, shard_size=7)
    jobs = other.collect("trace_curves", "collect_simulation", options=("--cores", "2"))
    assert jobs["design_codes"] == 6
    assert len(other.parquet_bytes()) == 6
    assert other.parquet_bytes() == project.parquet_bytes()


@pytest.mark.long
def test_lost_files_return_and_unused_shards_can_be_removed(project, tmp_path):
    project.configure({"a": SWEEP | {"channel": ["bec", "bsc"]}})
    project.compute(until="gains")
    project.configure({"a": SWEEP | {"verify": True}})
    assert "run it first" in project.call(*UEP, "clean").stderr
    assert COMPUTING & project.run().keys() == {"verify_codes"}
    assert project.call(*UEP, "clean", "--dry-run").stdout.count("bsc-exit") == 5
    assert len(project.shards("design")) == 2
    assert project.call(*UEP, "clean").returncode == 0
    assert [len(project.shards(stage)) for stage in ("design", "gains", "verify")] == [1, 1, 1]

    moved = Project(tmp_path / "moved")
    moved.folder.rmdir()
    shutil.move(project.folder, moved.folder)
    assert not moved.run()
    (moved.results / "tables" / "a-best.csv").unlink()
    assert moved.run() == {"unpack_table": 1, "all": 1}
    assert "a-best.csv" in moved.shown()
    min(moved.results.glob("figures/*.png")).unlink()
    assert rules_due(moved) == {"unpack_figure", "write_report"}  # the report holds the figures
