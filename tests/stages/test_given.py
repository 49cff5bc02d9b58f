"""The stages `given` and `price` on given codes, without Snakemake, against the API."""

import json
from dataclasses import asdict
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from uep import InputError, find_threshold
from uep.stages.base import Work
from uep.stages.given import compute as given_compute
from uep.stages.given import rows as given_rows
from uep.stages.given import tasks as given_tasks
from uep.stages.given.sources import ID_KEYS, code_id
from uep.stages.job import Job
from uep.stages.price import compute as price_compute
from uep.stages.price import rows as price_rows
from uep.stages.price import tasks as price_tasks
from uep.stages.verify.pairs import Pairs, pair_columns
from uep.store.lookup import Shards
from uep.store.shards import Batch
from uep.study.entries import CodeEntry, DecoderEntry
from uep.study.resolve import load_study
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import floats

FILES = Path(__file__).parents[1] / "finite/codes/files"
BASE = [
    [1, 1, 0, 1, 1, 1, 1, 0, 0],
    [1, 0, 1, 1, 1, 0, 1, 1, 0],
    [1, 1, 1, 0, 1, 1, 0, 1, 1],
    [1, 1, 1, 1, 1, 1, 0, 0, 1],
]


def study_in(folder, **sweeps):
    (folder / "config.yaml").write_text(json.dumps({"output": str(folder), "sweeps": sweeps}))
    return load_study(folder / "config.yaml")


def computed(compute, group, tasks):
    group.seconds(tasks)
    batch = Batch(tasks, attachment=group.attachment(tasks))
    return {"id": tasks["id"], **compute.compute(Job(batch, 1, {}))}


def run(folder, **sweeps):
    """Return given.parquet, and net.parquet if a sweep has a protection rate."""
    study, tables = study_in(folder, **sweeps), []
    files = {name: folder / name for name in ("given.parquet", "net.parquet")}
    for name, tasks, compute, rows in (
        ("given", given_tasks, given_compute, given_rows),
        ("net", price_tasks, price_compute, price_rows),
    ):
        groups = tasks.groups(study, files)
        if shards := [computed(compute, group, group.tasks) for group in groups]:
            rows.collect(Work(files, files, study.sweeps, Shards(shards), folder, []))
            tables.append(pd.read_parquet(folder / f"{name}.parquet"))
    return tables


def test_the_listed_columns_reach_the_net_gain(tmp_path):
    sweep = {"channel": "bec", "code": {"base": BASE}, "protection_rate": [0.7, 0.9]}
    _, net = run(tmp_path, even=sweep, listed=sweep | {"shortened_columns": [5, 2]})
    assert net["shortened_columns"].fillna("").tolist() == ["", "", "5,2", "5,2"]
    assert net["shortened_noise"].nunique() == 4
    for row in net.itertuples():
        columns = [5, 2] if row.sweep == "listed" else None
        result = find_threshold(
            "bec", base=BASE, shortened_share=1 - row.protection_rate, shortened_columns=columns
        )
        assert row.shortened_noise == pytest.approx(result["threshold"], rel=1e-4)
        assert row.overall_rate == pytest.approx(result["rate"])
        assert row.shortened_share == pytest.approx(1 - row.protection_rate)
        assert row.shortened_gain_pct == pytest.approx(
            100 * (row.info_noise / row.shortened_noise - 1)
        )
        assert list(row.notes) == ["asymptotic_verdict"]


def test_the_advice_of_an_asymptotic_verdict_is_a_valid_config(tmp_path):
    sweep = {"channel": "bec", "code": {"base": BASE}, "protection_rate": 0.9}
    _, net = run(tmp_path, mine=sweep)
    advice = net["reason"][0].split("`")[1]
    text = f"sweeps:\n  mine: {json.dumps(sweep)[:-1]}, {advice}}}"
    (tmp_path / "advised.yaml").write_text(text)
    sweep = load_study(tmp_path / "advised.yaml").sweeps["mine"]
    assert "shortened" in sweep.simulation.protections


def test_a_column_that_is_no_information_column_is_refused_before_any_job(tmp_path):
    sweep = {"channel": "bec", "code": {"base": BASE, "name": "h"}, "protection_rate": 0.9}
    (group,) = given_tasks.groups(
        study_in(tmp_path, mine=sweep | {"shortened_columns": [2, 8]}), {}
    )
    with pytest.raises(InputError, match=r"sweeps\.mine\.code: h: .*column 8 is a parity column"):
        group.seconds(group.tasks)


def test_tables_of_shifts_in_a_sweep(tmp_path):
    codes = [
        {"name": "a", "file": str(FILES / "two_shifts.csv"), "lifting": 31},
        {"name": "b", "file": str(FILES / "zero_is_empty.txt"), "lifting": 31, "shifts_from": 1},
        {"name": "c", "file": str(FILES / "zero_is_empty.txt"), "lifting": 31},
        {"name": "d", "file": str(FILES / "open_staircase.txt"), "lifting": 31},
    ]
    (given,) = run(tmp_path, mine={"channel": "bec", "code": codes})
    assert given["k"].tolist() == [126, 248, 255, 186]
    assert given["edges"][0] == 4 * 186
    assert given["uniform_noise"][:2].tolist() == pytest.approx([0.25708, 0.42944], abs=2e-5)
    assert ["zeros_may_be_empty" in notes for notes in given["notes"]] == [0, 0, 1, 0]
    assert (given["status"][3], "of 0.1728" in given["reason"][3]) == ("no_threshold", True)


@pytest.mark.parametrize("seed", range(3))
def test_no_threshold_depends_on_the_tasks_before_it(tmp_path, seed):
    codes = [{"base": BASE}, {"regular": [3, 6]}, {"base": BASE, "punctured": 1}]
    sweep = {"channel": ["bec", "bsc"], "code": codes[: seed + 1][-2:], "protection_rate": 0.8}
    study = study_in(tmp_path, even=sweep, listed=sweep | {"shortened_columns": 1})
    (group,) = given_tasks.groups(study, {})
    (shortened,) = price_tasks.groups(study, {})
    tasks = np.random.default_rng(seed).permutation(np.concatenate([group.tasks, shortened.tasks]))
    tasks = tasks[:8]
    together = computed(given_compute, group, tasks)
    for index in range(len(tasks)):
        alone = computed(given_compute, group, tasks[index : index + 1])
        assert all(alone[name][0] == together[name][index] for name in together)


@pytest.mark.parametrize("excess", [-1e-3, 2e-5, 5e-4, 2e-3])
def test_the_api_and_a_sweep_judge_a_threshold_alike(tmp_path, excess):
    """Just above the uniform threshold, the information bits must be cleaner than the parity."""
    parity_noise = find_threshold("bec", regular=(3, 6))["threshold"] * (1 + excess)
    result = find_threshold("bec", regular=(3, 6), parity_noise=parity_noise)
    sweep = {"channel": "bec", "code": {"regular": [3, 6]}, "parity_noise": parity_noise}
    (given,) = run(tmp_path, mine=sweep)
    expected = ["parity_too_noisy"] if excess > 1e-4 else []
    assert result["notes"] == list(given["notes"][0]) == expected


def test_a_row_has_no_figure_that_rests_on_a_missing_threshold():
    thresholds = [(0.0041, 0.0041), (-1, 0.005), (0.005, np.nan), (0, 0.006), (0.02, 0.03)]
    same = floats([1] * len(thresholds))
    pairs = Pairs(same.astype(int), 0.9 * same, 0.9 * same, 0.0048 * same, *floats(thresholds).T)
    rows = pair_columns(pairs, [[]] * len(thresholds))
    statuses = ["infeasible", "failed", "no_parity_columns", "no_threshold", "above_capacity"]
    assert rows["status"].to_pylist() == statuses
    assert rows["gain_pct"].is_valid().to_pylist() == [False, False, False, False, True]
    assert rows["info_noise"].to_pylist() == pytest.approx([0.0041, 0.005, None, 0.006, 0.03])


def test_ids_hash_every_key_that_matters_and_no_other():
    assert set(ID_KEYS) == set(CodeEntry.model_fields) - {"name", "file"}
    assert set(asdict(Decoder())) == set(DecoderEntry.model_fields)
    assert (
        code_id({"name": "mine", "regular": [3, 6], "length": 600}) == 0xCA0083B8B4A9A3B1
    )  # as in version 0.3


def test_a_sweep_follows_the_layers_of_the_whole_and_the_shortened_code(tmp_path):
    settings = {"bits": 5, "offset": 0.5, "llr_noise": 0.008, "schedule": "layered"}
    code = {"base": [[1] * 24] * 4, "parity_columns": "last"}
    sweep = {"channel": "bsc", "code": code, "decoder": {"name": "min-sum", **settings}}
    given, net = run(tmp_path, mine=sweep | {"protection_rate": 0.9, "parity_noise": 0.001})
    found = [given["uniform_noise"][0], given["info_noise"][0], net["shortened_noise"][0]]
    assert found == pytest.approx([0.0098, 0.0149, 0.0120], rel=0.01)  # flooding: 0.0152 and more
    assert "layered_loses" in given["notes"][0]


def test_only_min_sum_has_tasks_and_a_cost_of_its_own_for_the_layered_schedule(tmp_path):
    def planned(name, schedule):
        decoder = {"name": name, "schedule": schedule}
        sweep = {"channel": "bsc", "code": {"base": BASE}, "decoder": decoder}
        (group,) = given_tasks.groups(study_in(tmp_path, mine=sweep), {})
        return set(group.tasks["id"]), group.seconds(group.tasks).sum()

    assert planned("sum-product", "layered") == planned("sum-product", "flooding")
    layered_ids, layered_seconds = planned("min-sum", "layered")
    flooding_ids, flooding_seconds = planned("min-sum", "flooding")
    assert not layered_ids & flooding_ids
    assert layered_seconds > flooding_seconds


def test_a_batch_names_its_sweeps_and_codes(tmp_path):
    study = study_in(tmp_path, mine={"channel": "bsc", "code": {"regular": [3, 6]}})
    (group,) = given_tasks.groups(study, {})
    assert group.about(group.tasks).startswith("2 thresholds; sweep: mine; code: regular (3,6)")
