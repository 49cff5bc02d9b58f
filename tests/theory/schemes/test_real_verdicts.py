"""The properties of a verdict, on real comparisons."""

import csv
import math
from pathlib import Path

import numpy as np
import pytest

from uep import compare_schemes
from uep.theory.media.medium import Medium, pattern_names

FILES = Path(__file__).with_name("files")
HARDWARE = {"decoder": "min-sum", "bits": 5, "offset": 0.5, "schedule": "layered"}
SHORT = {"regular": (3, 18), "length": 648}


def compared(*code, **keywords):
    return {row["scheme"]: row for row in compare_schemes(*code, **keywords)}


def named(rows):
    return [name for name, row in rows.items() if row["recommended"]]


def test_a_scheme_whose_search_ran_out_of_frames_does_not_lose():
    rows = compared(
        FILES / "unranked.qc",
        counts=FILES / "unranked.csv",
        overall_rate=0.6,
        schemes="none,reverse",
        target_fer=0.2,
        max_frames=500,
    )
    assert rows["reverse"]["simulated_noise"] is None
    assert named(rows) in ([], ["reverse"])


@pytest.mark.long
def test_a_scheme_that_misses_the_fer_on_the_chip_is_not_recommended():
    chip = {"counts": FILES / "tutorial.csv", "target_fer": 0.01, "iterations": 20, **HARDWARE}
    rows = compared(FILES / "tutorial.qc", schemes="none,reverse", **chip)
    assert rows["none"]["simulated_noise_high"] < rows["none"]["noise"]
    assert named(rows) == []
    as_advised = compared(FILES / "tutorial.qc", schemes="none,reverse", overall_rate=0.8, **chip)
    assert named(as_advised) == ["none"]


def test_the_matchers_bits_are_charged():
    point = {"flips": "101:40", "overall_rate": 0.81, "target_fer": 0.05, "iterations": 30}
    rows = compared(**SHORT, **point, schemes="none,shaped")
    shaped = rows["shaped"]
    assert shaped["is_best"]
    assert shaped["data_bits"] <= shaped["k"] - 12
    assert shaped["data_bits"] / shaped["cells"] == pytest.approx(0.81, abs=0.001)
    assert named(rows) == ["none"]


def test_frames_without_room_for_a_matcher_are_those_of_none():
    point = {"flips": "101:400", "overall_rate": 0.825, "target_fer": 0.2, "iterations": 10}
    rows = compared(**SHORT, **point, schemes="none,shaped")
    assert "frames_not_shaped" in rows["shaped"]["simulated_notes"]
    assert named(rows) == ["none"]


def test_frames_that_hold_less_than_the_rate_do_not_tie():
    medium = {"flips": "101:4000", "detector": "plain", "constraint": "a-loco:64,1"}
    rows = compared(
        **SHORT, **medium, overall_rate=0.8, schemes="none,parity", iterations=20, target_fer=0.1
    )
    assert rows["parity"]["data_bits"] / rows["parity"]["cells"] < 0.74
    assert named(rows) == ["none"]


@pytest.mark.parametrize("seed", range(20))
def test_of_a_medium_and_its_inverse_exactly_one_is_upside_down(seed):
    rng = np.random.default_rng(seed)
    names = pattern_names(rng.choice([3, 5]))
    medium = Medium.of_flips({name: rng.choice([1, 1, 1, 9]) for name in names})
    turned = medium.is_upside_down + medium.inverted().is_upside_down
    assert turned == (medium != medium.inverted())


def test_inverting_every_cell_changes_no_figure():
    point = {"overall_rate": 0.7, "schemes": "none,parity,reverse"}
    upright, inverted = (
        compared(FILES / "tutorial.qc", counts=FILES / name, **point)
        for name in ("tutorial.csv", "inverted.csv")
    )
    assert named(upright) == named(inverted) == ["reverse"]
    for name, row in inverted.items():
        assert row["noise"] == pytest.approx(upright[name]["noise"], rel=1e-3)
        assert (row["inverted"], upright[name]["inverted"]) == (name != "none", False)
    assert inverted["reverse"]["source"][0b01] == 1  # it never writes 010


def test_the_other_polarity_is_tried_where_101_is_not_the_whole_story():
    """A-LOCO writes fewer ones than zeros, and here zeros fail far more often."""
    weights = {"000": 60, "001": 60, "100": 60, "101": 3, "010": 1}
    (row,) = compare_schemes(regular=(3, 18), flips=weights, noise=0.03, schemes="reverse")
    assert not Medium.of_flips(weights).is_upside_down
    assert row["inverted"]


def test_the_error_of_few_counts_is_carried_into_the_rate():
    """On a BSC of the mean error rate p, the capacity has the slope log2((1 - p) / p)."""
    with (FILES / "small_sample.csv").open() as file:
        counts = list(csv.DictReader(file))
    cells, errors = (sum(int(row[name]) for row in counts) for name in ("cells", "errors"))
    p = errors / cells
    noise_error = math.sqrt(p * (1 - p) / cells)
    (row,) = compare_schemes(counts=FILES / "small_sample.csv", schemes="none")
    assert row["noise_error_from_counts"] == pytest.approx(noise_error, rel=0.2)
    assert row["overall_rate_error"] == pytest.approx(noise_error * math.log2((1 - p) / p), rel=0.3)


def test_fewer_cells_give_wider_intervals_and_no_surer_verdict(tmp_path):
    def with_cells(thousands):
        errors = {name: thousands * (90 if name == "101" else 5) for name in pattern_names(3)}
        lines = [f"{name},{1000 * thousands},{count}" for name, count in errors.items()]
        (tmp_path / "chip.csv").write_text("\n".join(["pattern,cells,errors", *lines]))
        point = {"overall_rate": 0.66, "schemes": "none,reverse"}
        return compared(regular=(3, 18), counts=tmp_path / "chip.csv", **point)

    many, few = with_cells(1000), with_cells(1)
    assert all(few[name]["noise_error"] > 3 * many[name]["noise_error"] for name in many)
    assert set(named(many)) <= set(named(few))


def test_a_rate_far_under_the_codes_is_not_called_too_high():
    (row,) = compare_schemes(regular=(3, 15), flips="101:40", overall_rate=0.002, schemes="none")
    assert row["notes"] == ["overall_rate_too_low"]
