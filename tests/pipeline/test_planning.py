"""What the planner computes after each kind of change. docs/cluster.md has these in a table.

The jobs run without Snakemake here; `test_reruns.py` checks that Snakemake agrees.
"""

import pytest

from tests.project import COMPUTING, STAGES, Project, plan_of
from uep.store.shards import read_shard

SWEEP = {"channel": "bec", "d_c": [7, 8], "rate": [0.6, 0.65]}
ONE_POINT = {"channel": "bsc", "d_c": 7, "d_v_min": 3, "rate": 0.6}
GIVEN = {"channel": "bec", "code": {"regular": [4, 10]}}
FRAMES = {"method": 2, "length": 300, "noise": [0.25, 0.3], "max_frames": 50}


def tasks_computed(project, sweeps, **settings):
    """Run a config, and count by stage the tasks in the new shards."""
    before = set(project.results.glob("shards/*/*.npz"))
    project.configure(sweeps, **settings)
    project.compute()
    counts = {}
    for shard in set(project.results.glob("shards/*/*.npz")) - before:
        stage = shard.suffixes[-2][1:].partition("-")[0]
        counts[stage] = counts.get(stage, 0) + len(read_shard(shard)["id"])
    return counts


@pytest.mark.parametrize(
    ("change", "new_points"),
    [
        ({"d_c": [7, 8, 9]}, 2),
        ({"rate": [0.6, 0.62, 0.65]}, 2),
        ({"model": ["exit", "paper"]}, 4),
        ({"parity_noise": [0.001, 0.01]}, 4),
        ({"rate": 0.65}, 0),
    ],
)
def test_a_value_computes_only_its_points_and_the_rows_are_those_of_a_fresh_run(
    project, tmp_path, change, new_points
):
    assert tasks_computed(project, {"a": SWEEP}) == {"design": 4, "gains": 4}
    expected = {"design": new_points, "gains": new_points} if new_points else {}
    assert tasks_computed(project, {"renamed": SWEEP | change}) == expected
    fresh = Project(tmp_path / "fresh")
    tasks_computed(fresh, {"renamed": SWEEP | change}, shard_size=1)
    assert project.parquet_bytes() == fresh.parquet_bytes()
    assert tasks_computed(project, {"a": SWEEP}) == {}


def test_order_and_the_sizes_of_jobs_change_nothing(project):
    tasks_computed(project, {"a": SWEEP})
    reordered = SWEEP | {"d_c": [8, 7, 8], "rate": [0.65, 0.6]}
    project.configure({"a": reordered}, shard_size=1, job_minutes=3)
    assert not project.compute()


def test_optional_stages_come_and_go_without_an_lp(project):
    def rules(**stages):
        # With two degrees, the rate fixes the code: both methods and all parity noises share it.
        sweep = {"channel": "bec", "d_c": [7, 30], "d_v_max": 3, "rate": 0.65}
        project.configure({"a": sweep | stages, "b": sweep | {"parity_noise": 0} | stages})
        return COMPUTING & project.compute().keys()

    rules()
    assert rules(verify=True) == {"verify_codes"}
    measured = sum(len(read_shard(path)["id"]) for path in project.shards("verify"))
    assert measured == 1 + project.read()["parity_noise"].nunique() < 6
    assert project.read("verified")["status"].tolist() == project.read()["status"].tolist()
    assert rules(protection_rate=0.9) == {"design_rivals"}
    assert rules(protection_rate=[0.8, 0.7]) == set()
    assert rules(simulate=FRAMES) == {"simulate_codes"}
    assert rules(simulate=FRAMES | {"noise": 0.3}) == set()
    assert len(list((project.results / "codes").iterdir())) == 1
    assert rules() == set()
    assert set(project.parquet_bytes()) == {"gains.parquet", "best.parquet", "curves.parquet"}
    assert not list((project.results / "codes").iterdir())


def test_a_new_decoder_solves_no_lp(project):
    sweep = ONE_POINT | {"verify": True}
    first = tasks_computed(project, {"a": sweep})
    both = sweep | {"decoder": ["sum-product", "gallager-a"]}
    assert tasks_computed(project, {"a": both}) == {"verify": first["verify"]}
    rows = project.read("verified")
    assert rows["status"].tolist() == ["ok", "no_threshold"] * 2
    assert rows["gain_pct"].isna().tolist() == [False, True] * 2


def test_another_protection_rate_shortens_a_given_code_once_more(project):
    tasks_computed(project, {"a": GIVEN | {"protection_rate": 0.9}})
    assert tasks_computed(project, {"a": GIVEN | {"protection_rate": [0.8, 0.9]}}) == {"price": 1}


def test_a_given_code_counts_by_its_content(project):
    def thresholds_computed(first_file):
        sweep = {"channel": "bec", "code": [first_file, "b.txt"]}
        return tasks_computed(project, {"a": sweep}).get("given", 0)

    first = project.folder / "a.txt"
    first.write_text("1 2\ndense\n3 3")
    (project.folder / "b.txt").write_text("1 2\ndense\n4 4")
    assert thresholds_computed("a.txt") == 4
    (project.folder / "moved").mkdir()
    first = first.rename(project.folder / "moved/a.txt")
    assert thresholds_computed("moved/a.txt") == 0
    first.write_text("1 3\ndense\n3 3 3")
    assert thresholds_computed("moved/a.txt") == 2
    assert project.read("given")["n"].tolist() == [3, 2]


def test_a_counts_file_counts_by_its_numbers(project):
    def planned_shards(errors_at_101, separator=","):
        rows = [("pattern", "cells", "errors")]
        rows += [(f"{bits:03b}", 10_000, errors_at_101 if bits == 5 else 100) for bits in range(8)]
        text = "\n".join(separator.join(map(str, row)) for row in rows)
        (project.folder / "chip.csv").write_text(text)
        return plan_of(project.folder / "config.yaml").planned(STAGES["schemes"]).shards.keys()

    project.configure({"a": {"medium": {"counts": "chip.csv"}}}, output=str(project.results))
    assert planned_shards(900) == planned_shards(900, separator=";")
    assert planned_shards(900).isdisjoint(planned_shards(901))
