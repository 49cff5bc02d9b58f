"""Simulated frames of each scheme, beside its threshold and an independent program's figures."""

import pytest

from uep import compare_schemes
from uep.cli.answers.compare import describe

QUICK = {"target_fer": 0.1, "noise_tolerance": 0.1, "frame_errors": 30, "iterations": 30}
WIFI = {"schedule": "layered", "iterations": 50, "target_fer": 0.1}


@pytest.mark.parametrize("lifting", [pytest.param(None, marks=pytest.mark.long), 27])
def test_schemes_are_simulated_at_equal_data_and_the_simulation_decides(lifting):
    inputs = {"flips": "101:800", "overall_rate": 0.7, "d_v_min": 3, "schemes": "none,all"}
    none, every_bit = rows = compare_schemes(**inputs, length=2000, lifting=lifting, **QUICK)
    for row in rows:
        assert row["data_bits"] == row["k"] == 1400
        assert 1960 < row["cells"] <= 2000
        assert row["simulated_noise"] < row["noise"]
    assert (none["is_best"], every_bit["is_best"]) == (False, True)
    assert (none["simulated_is_best"], every_bit["simulated_is_best"]) == (True, False)
    assert "simulated at FER 0.1: scheme none is the best" in dict(describe(rows))["answer"]


def test_a_scheme_without_room_for_its_parity_is_a_row_with_a_reason():
    inputs = {"flips": "101:800", "overall_rate": 0.7, "d_v_min": 3, "schemes": "none,all"}
    none, every_bit = rows = compare_schemes(**inputs, length=2000, lifting=50, **QUICK)
    assert (none["simulated_status"], every_bit["simulated_status"]) == ("ok", "infeasible")
    assert "lifting of at most 30" in every_bit["simulated_reason"]
    assert "undecided. It is open how scheme all would rank" in str(describe(rows))


def test_a_given_code_is_simulated_at_one_overall_rate_under_fixed_llrs():
    hardware = {"decoder": "min-sum", "bits": 5, "offset": 0.5, "llr_noise": 0.04}
    inputs = {"regular": (4, 24), "length": 1200, "flips": "101:20", "detector": "plain"}
    rows = compare_schemes(**inputs, overall_rate=0.66, schemes="none,reverse", **hardware, **QUICK)
    for row in rows:
        assert row["data_bits"] / row["cells"] == pytest.approx(0.66, abs=0.002)
        assert 0.6 < row["simulated_noise"] / row["noise"] < 1
    assert "frames hold from" in str(describe(rows))


@pytest.mark.long
@pytest.mark.parametrize(("detector", "sigma"), [("bcjr", 0.407), ("turbo", 0.456)])
def test_the_wifi_code_on_epr4(reference_codes, detector, sigma):
    inputs = {"taps": "epr4", "detector": detector, "overall_rate": 5 / 6, "schemes": "none"}
    (row,) = compare_schemes(reference_codes / "N1944_R56.qc", **inputs, **WIFI)
    assert (row["data_bits"], row["cells"]) == (1620, 1944)
    assert row["simulated_noise"] == pytest.approx(sigma, rel=0.03)


@pytest.mark.long
def test_the_wifi_code_on_flash(reference_codes):
    inputs = {"flips": "101:400", "overall_rate": 0.67, "schemes": "none,reverse"}
    none, reverse = compare_schemes(reference_codes / "N1944_R56.qc", **inputs, **WIFI)
    assert (none["k"], reverse["k"]) == (658, 1620)
    assert none["simulated_noise"] == pytest.approx(0.072, rel=0.05)
    assert reverse["simulated_noise_low"] >= 0.125
    assert reverse["simulated_is_best"]
