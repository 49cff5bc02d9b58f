"""Thresholds under other decoders than sum-product."""

import pandas as pd
import pytest

from uep import find_threshold, simulate_code
from uep.present.follow_up import printed_rows

HARDWARE = {"decoder": "min-sum", "bits": 5, "llr_step": 0.5, "offset": 0.5}


@pytest.mark.parametrize(
    ("channel", "degrees", "settings", "published"),
    [
        ("awgn", (3, 6), {}, 0.8223),  # Richter, Schmidt, Bossert and Costa
        ("awgn", (3, 24), {}, 0.5048),
        ("awgn", (3, 6), {"scale": 0.8}, 0.872),  # Ohhashi and Ohtsuki
        ("awgn", (3, 6), {"bits": 3, "llr_step": 1.066667}, 0.8139),  # Cochachin et al.
        ("awgn", (3, 6), {"bits": 4, "llr_step": 0.5}, 0.8276),
        ("awgn", (4, 8), {"bits": 4, "llr_step": 0.571429, "offset": 0.571429}, 0.8174),
        ("bsc", (3, 6), {"decoder": "gallager-a"}, 0.03946),  # Bazzi, Richardson and Urbanke
        ("bsc", (4, 8), {"decoder": "gallager-a"}, 1 / 21),
        ("bsc", (3, 6), {"decoder": "three-level"}, 0.07076),  # Richardson and Urbanke
        ("bsc", (4, 10), HARDWARE, 0.05192),  # these two by another program
        ("bsc", (4, 10), HARDWARE | {"parity_noise": 0.001}, 0.10918),
    ],
)
def test_published_thresholds(channel, degrees, settings, published):
    found = find_threshold(channel, regular=degrees, **{"decoder": "min-sum"} | settings)
    assert (found["threshold"], found["warnings"]) == (pytest.approx(published, rel=2e-3), [])


def average(degrees, parity, **decoder):
    found = find_threshold("bsc", regular=degrees, parity_noise=parity, **decoder)
    return (
        found["threshold"]
        if parity is None
        else found["rate"] * found["threshold"] + (1 - found["rate"]) * parity
    )


@pytest.mark.long
@pytest.mark.parametrize(
    "row",
    printed_rows().query("decoder != 'sum-product'").to_dict("records"),
    ids="{0[decoder]} {0[d_v]} {0[d_c]}".format,
)
def test_the_follow_up_papers_tables(row):
    uniform, pair, doped = (
        average((row["d_v"], row["d_c"]), x, decoder=row["decoder"]) for x in (None, 0.001, 0)
    )
    margin = {"abs": 0.5001e-4} if row["decoder"] == "gallager-a" else {"rel": 0.02}
    assert uniform == pytest.approx(float(row["uniform_printed"]), **margin)
    assert pd.isna(row["doped_printed"]) or doped == pytest.approx(
        float(row["doped_printed"]), **margin
    )
    if (row["d_v"], row["d_c"]) == (
        3,
        8,
    ):  # the printed value is what a parity noise of 0.003 gives
        assert pair > 1.03 * float(row["best_printed"])
        pair = average((3, 8), 0.003, decoder="three-level")
    assert max(uniform, pair) == pytest.approx(float(row["best_printed"]), **margin)


def test_protection_can_lose_under_a_coarse_decoder():
    coarse = {"decoder": "min-sum", "bits": 4, "llr_step": 1, "offset": 1}
    assert average((4, 16), 0.001, **coarse) / average((4, 16), None, **coarse) == pytest.approx(
        0.955, abs=1e-3
    )


def test_a_missing_threshold_and_a_floor_are_explained():
    code = {"d_c": 8, "info_degrees": "3:0.5 4:0.5"}
    none = find_threshold("bsc", **code, decoder="gallager-a")
    assert (none["threshold"], none["status"]) == (0, "no_threshold")
    assert "degree 2" in none["warnings"][0]
    assert find_threshold("bsc", **code, decoder="gallager-a", parity_noise=0)["threshold"] > 0.05
    floors = [
        find_threshold("bsc", **code, decoder="three-level", target_ber=x) for x in (1e-5, 1e-6)
    ]
    assert floors[1]["threshold"] < 0.8 * floors[0]["threshold"]
    assert "error floor" in floors[0]["warnings"][0]


@pytest.mark.parametrize(
    "decoder", [HARDWARE, {"decoder": "gallager-a"}, {"decoder": "three-level"}]
)
def test_one_ensemble_has_one_threshold_however_it_is_given(decoder):
    forms = (
        {"lambda_": "3:1", "rho": "6:1"},
        {"base": [[1, 2, 1, 2], [2, 1, 2, 1]], "parity_columns": "3-4"},
    )
    first, second = (find_threshold("bsc", **form, **decoder)["threshold"] for form in forms)
    assert first == pytest.approx(second, rel=2e-4)


def test_a_target_gives_sum_product_the_same_waterfall():
    vanishing, aimed = (
        find_threshold("awgn", regular=(3, 6), target_ber=x)["threshold"] for x in (None, 1e-6)
    )
    assert aimed == pytest.approx(vanishing, rel=5e-5)


AR4JA = {"base": [[0, 0, 1, 0, 2], [1, 1, 0, 1, 3], [1, 2, 0, 2, 1]], "punctured": 5}


@pytest.mark.long
@pytest.mark.parametrize(
    ("code", "parity"),
    [
        ({"regular": (4, 10), **HARDWARE}, None),
        ({"regular": (4, 10), **HARDWARE}, 0.001),
        (AR4JA, None),
        (AR4JA | {"parity_columns": "3-5"}, 0.04),
    ],
    ids=["quantised", "quantised-unequal", "protograph", "protograph-unequal"],
)
def test_a_long_lift_falls_within_three_percent_of_its_threshold(code, parity):
    setting = {"channel": "bsc", "parity_noise": parity, **code}
    threshold = find_threshold(**setting)["threshold"]
    effort = {"iterations": 200, "max_frames": 32}
    below, above = (
        simulate_code(**setting, **effort, length=150_000, noise=x * threshold)
        for x in (0.97, 1.03)
    )
    assert below["fer"] < 0.15 < 0.85 < above["fer"]
