"""A given code on a medium."""

import numpy as np
import pytest

from uep import compare_schemes, find_threshold
from uep.cli.answers.compare import describe

BSC = {"flips": "101:1", "detector": "plain"}
HARDWARE = {"decoder": "min-sum", "bits": 5, "offset": 0.5}


def by_scheme(*code, **inputs):
    return {row["scheme"]: row for row in compare_schemes(*code, **inputs)}


@pytest.mark.parametrize(
    ("decoder", "published"), [({}, 0.084), ({"decoder": "gallager-a"}, 0.0395)]
)
def test_equal_weights_give_the_published_thresholds_on_the_bsc(decoder, published):
    """Richardson and Urbanke (2001), for the (3, 6) ensemble."""
    (row,) = compare_schemes(regular=(3, 6), overall_rate=0.5, schemes="none", **BSC, **decoder)
    assert row["shortened_share"] == 0
    assert row["noise"] == pytest.approx(published, rel=0.005)


@pytest.mark.parametrize(
    "decoder",
    [{}, HARDWARE, HARDWARE | {"llr_noise": 0.02}, {"decoder": "min-sum", "bits": 4}],
    ids=["sum-product", "true LLRs", "fixed LLRs", "coarse steps"],
)
def test_equal_weights_give_the_shortened_codes_threshold_on_the_bsc(decoder):
    (row,) = compare_schemes(regular=(4, 24), overall_rate=0.8, schemes="none", **BSC, **decoder)
    assert row["shortened_share"] == pytest.approx(0.2)
    on_the_bsc = find_threshold("bsc", regular=(4, 24), shortened_share=0.2, **decoder)
    assert row["noise"] == pytest.approx(on_the_bsc["threshold"], rel=0.02)


@pytest.mark.long
def test_a_published_threshold_with_feedback():
    """Mashauri et al. (arXiv 2404.10348, Table IV): 1.703 dB on the dicode channel."""
    inputs = {"regular": (3, 6), "taps": "1,-1", "overall_rate": 0.5, "schemes": "none"}
    assert compare_schemes(**inputs, detector="turbo")[0]["noise"] == pytest.approx(0.822, rel=0.01)
    assert compare_schemes(**inputs)[0]["noise"] == pytest.approx(0.731, rel=0.01)


@pytest.mark.parametrize("detector", ["plain", pytest.param("bcjr", marks=pytest.mark.long)])
def test_the_two_questions_are_inverse_under_each_scheme(detector):
    inputs = {"regular": (3, 18), "flips": "101:40", "detector": detector}
    rows = by_scheme(**inputs, overall_rate=0.62, schemes="every")
    assert rows["shaped"]["noise"] >= 0.995 * max(rows[x]["noise"] for x in ("none", "reverse"))
    for name, row in rows.items():
        kept = 15 * (1 - row["shortened_share"])
        assert row["rate"] == pytest.approx(kept / (kept + 3))
        (back,) = compare_schemes(**inputs, noise=row["noise"], schemes=name)
        assert back["overall_rate"] == pytest.approx(0.62, abs=0.004)


def test_a_scheme_that_cannot_hold_the_rate_says_so_and_the_others_stand():
    rows = by_scheme(regular=(3, 18), overall_rate=0.8, schemes="every", **BSC)
    for name in ("parity", "all", "reverse"):
        assert rows[name]["status"] == "rate_unreachable"
        assert rows[name]["notes"] == ["overall_rate_beyond_code"]
    assert rows["none"]["is_best"]
    assert "20.0 % of its information bits shortened" in str(describe(list(rows.values())))


def test_at_a_noise_a_code_is_shortened_only_if_it_must_be():
    inputs = {"regular": (3, 6), "schemes": "none"} | BSC
    assert compare_schemes(**inputs, noise=0.05)[0]["overall_rate"] == 0.5
    assert 0 < compare_schemes(**inputs, noise=0.12)[0]["overall_rate"] < 0.5
    assert compare_schemes(**inputs, noise=0.5)[0]["notes"][0] == "no_shortening_decodes"


def test_the_listed_columns_go_first():
    inputs = {"base": [[1, 3, 2, 1], [2, 3, 1, 1]], "parity_columns": "3-4", "schemes": "none"}
    thresholds = [
        compare_schemes(**inputs, **BSC, overall_rate=1 / 3, shortened_columns=column)[0]["noise"]
        for column in ("1", "2")
    ]
    without = [[[3, 2, 1], [3, 1, 1]], [[1, 2, 1], [2, 1, 1]]]
    expected = [find_threshold("bsc", base=base)["threshold"] for base in without]
    assert thresholds == pytest.approx(expected, rel=0.005)


def test_a_punctured_bit_takes_no_cell():
    ar4ja = {"base": [[1, 2, 0, 0, 0], [0, 3, 1, 1, 1], [0, 1, 2, 2, 1]], "punctured": "2"}
    ar4ja["parity_columns"] = "1-3"
    (row,) = compare_schemes(**ar4ja, **BSC, overall_rate=0.5, schemes="none")
    assert row["shortened_share"] == 0
    assert row["noise"] == pytest.approx(find_threshold("bsc", **ar4ja)["threshold"], rel=0.005)


def test_unknown_parity_columns_leave_only_the_whole_code():
    random = np.random.default_rng(3)
    matrix = np.stack([random.permutation(np.arange(30) < 3) for _ in range(120)], axis=1)
    rows = by_scheme(matrix.astype(int), noise=0.001, schemes="every", **BSC)
    statuses = [row["status"] for row in rows.values()]
    assert statuses == ["ok", "no_parity_columns", "ok", "no_parity_columns", "ok"]
    assert "parity_columns" in rows["parity"]["reason"]


def test_a_floor_above_the_target_is_no_threshold():
    (row,) = compare_schemes(
        regular=(2, 8), overall_rate=0.75, schemes="none", decoder="three-level", **BSC
    )
    assert row["status"] == "no_threshold" or "threshold_on_floor" in row["notes"]


@pytest.mark.long
@pytest.mark.parametrize("detector", ["bcjr", "turbo"])
@pytest.mark.parametrize(
    "decoder",
    [HARDWARE | {"llr_noise": 0.4}, {"decoder": "three-level"}, {"decoder": "gallager-a"}],
    ids=["min-sum", "three-level", "gallager-a"],
)
def test_no_decoder_beats_sum_product_under_any_scheme(detector, decoder):
    inputs = {"regular": (4, 24), "taps": "1,2,1", "detector": detector, "noise": 0.5}
    best = by_scheme(**inputs, schemes="none,parity,all,reverse")
    rows = by_scheme(**inputs, schemes="none,parity,all,reverse", **decoder)
    assert any(row["rate"] for row in rows.values())
    for name, row in rows.items():
        assert row["status"] in ("ok", "infeasible")
        assert (row["overall_rate"] or 0) <= best[name]["overall_rate"] + 0.002


def test_a_whole_code_has_a_sampling_error_only_where_it_only_just_decodes():
    inputs = {"regular": (3, 30), "flips": "101:400", "schemes": "all"}
    (at_threshold,) = compare_schemes(**inputs, overall_rate=0.9 * 13 / 17)
    (easy,) = compare_schemes(**inputs, noise=0.8 * at_threshold["noise"])
    (close,) = compare_schemes(**inputs, noise=0.99 * at_threshold["noise"])
    assert easy["shortened_share"] == close["shortened_share"] == 0
    assert easy["overall_rate_error"] == 0 < close["overall_rate_error"] < 0.003
