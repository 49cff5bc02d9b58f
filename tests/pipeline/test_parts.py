"""Deep levels and searches as many jobs."""

import re
from itertools import pairwise

import numpy as np
import pytest

import uep
from tests.project import UEP, Project
from uep.errors import InputError
from uep.pipeline.ledger import Ledger
from uep.stages.base import Round, Series
from uep.store.shards import Batch, read_shard, write_shard
from uep.theory.maths.arrays import records

DECODER = {"name": "min-sum", "bits": 5, "offset": 0.5, "schedule": "layered", "llr_noise": 0.04}
CODE = {"channel": "bsc", "code": {"regular": [3, 6]}, "decoder": DECODER, "parity_noise": 0.05}
LEVEL = {
    "length": 600,
    "info_noise": 0.03,
    "iterations": 20,
    "frame_errors": 60,
    "max_frames": "1e12",
}


def configured(project, minutes, **simulate):
    project.configure({"a": CODE | {"simulate": LEVEL | simulate}}, job_minutes=minutes)
    return project


def run(project, minutes, **simulate):
    """Count the simulation jobs that a config needs."""
    return configured(project, minutes, **simulate).compute()["simulate_codes"]


def frames_run(project):
    shards = list(map(read_shard, project.shards("simulate")))
    sizes = (zip(x["start"], x["marks"][x["mark_ends"] - 1, 0], strict=True) for x in shards)
    return sorted((start, start + count) for own in sizes for start, count in own)


@pytest.mark.long
def test_a_level_in_many_jobs_has_the_counts_of_one_and_computes_only_what_is_missing(project):
    assert run(project, 0.001) > 1
    uniform, unequal = project.read("simulation").to_dict("records")
    assert list(unequal["notes"]) == ["parity_not_cleaner"]
    flags = {key: value for key, value in DECODER.items() if key != "name"} | {"decoder": "min-sum"}
    whole = uep.simulate_code(
        channel="bsc",
        regular=(3, 6),
        noise=0.03,
        **flags,
        length=600,
        iterations=20,
        frame_errors=60,
        max_frames=10**12,
    )
    for name in ("frames", "frame_errors", "bit_errors", "mean_iterations"):
        assert uniform[name] == whole[name]
    assert frames_run(project)[-1][1] < 2.5 * whole["frames"]
    assert run(project, 20, frame_errors=20) == 0
    assert run(project, 20, frame_errors=200) == 1
    assert all(a[1] <= b[0] for a, b in pairwise(frames_run(project)))


@pytest.mark.long
def test_a_search_is_the_same_for_any_split_and_can_be_forced_and_cleaned(project, tmp_path):
    other, search = Project(tmp_path / "other"), {"target_fer": 0.001, "frame_errors": 50}
    assert run(other, 20, **search) == 1
    configured(project, 0.002, **search).compute(until="given")
    assert project.collect("collect_simulation")["end_round"] > 1
    assert project.parquet_bytes() == other.parquet_bytes()
    points = project.read("operating_points")
    assert points["status"].tolist() == ["ok", "ok"]
    levels = project.read("simulation").query("protection == 'uniform' and target_fer > 0")
    assert levels["frames"].sum() == points["frames"][0]
    assert other.collect("simulate", options=("--forcerun", "simulate"))["simulate_codes"] == 1
    assert other.call(*UEP, "clean").returncode == 0
    assert not other.compute()
    assert (
        project.parquet_bytes()["simulation.parquet"] == other.parquet_bytes()["simulation.parquet"]
    )


@pytest.mark.long
def test_a_trillion_frames_are_not_planned_before_they_are_needed(project):
    project.configure({"a": CODE | {"simulate": LEVEL | {"info_noise": 0.001}}}, job_minutes=90)
    project.compute(until="given")
    project.run("--dry-run")
    said = project.last.stderr + project.last.stdout
    assert re.search(r"simulate_codes +1\n", said)
    assert "runtime=140" in said


def test_a_series_that_gets_no_further_is_stopped_and_not_taken_for_complete(tmp_path):
    batch = Batch(records(id=np.arange(1, dtype=np.uint64)))
    series = Series("stuck", lambda shards: Round(list(shards), [batch]))
    ledger = Ledger(shard_size=None, job_minutes=1)
    ledger.is_open = True
    (coming,), _ = ledger.proceed(tmp_path, series, ".npz")
    write_shard(coming.with_suffix(".npz"), batch.tasks, {})
    with pytest.raises(InputError, match="got no further"):
        ledger.proceed(tmp_path, series, ".npz")
