"""Designed codes on a medium, beside an independent program's figures and published ones."""

import math

import numpy as np
import pytest

from uep import InputError, compare_schemes, design_point
from uep.api.compare import SchemeRow
from uep.cli.answers.compare import describe
from uep.stages.schemes.schema import SCHEMES
from uep.theory.media.constraint import Constraint
from uep.theory.media.medium import Medium
from uep.theory.media.source import RANDOM
from uep.theory.schemes import sampling
from uep.theory.schemes.comparison import Comparison
from uep.theory.schemes.designs import Designs
from uep.theory.schemes.ranking import RATE_TOLERANCE
from uep.theory.schemes.sampling import detection, word_errors
from uep.theory.schemes.scheme import ConstrainedAll

FLASH = Medium.of_flips({"101": 400})
A_LOCO = Constraint("a_loco", 16)


def by_scheme(**inputs):
    return {row["scheme"]: row for row in compare_schemes(**inputs)}


def screen(rows):
    return "\n".join(f"{name}: {text}" for name, text in describe(list(rows.values())))


@pytest.mark.parametrize(
    ("weight", "noise", "detector", "capacity", "rates", "best"),
    [
        pytest.param(
            200, 0.025875, "bcjr", 0.886, (0.880, 0.859, 0.729), "none", marks=pytest.mark.long
        ),
        (400, 0.050875, "bcjr", 0.817, (0.809, 0.793, 0.729), "none"),
        (400, 0.050875, "plain", 0.710, (0.695, 0.705, 0.729), "all"),
        (800, 0.100875, "bcjr", 0.695, (0.686, 0.699, 0.729), "all"),
    ],
)
def test_flash_media(weight, noise, detector, capacity, rates, best):
    rows = compare_schemes(flips={"101": weight}, noise=noise, detector=detector, d_v_max=12)
    assert rows[0]["capacity"] == pytest.approx(capacity, abs=0.003)
    assert rows[0]["protected_ber"] == pytest.approx(0.0046, rel=0.1)
    assert [row["overall_rate"] for row in rows] == pytest.approx(rates, abs=0.006)
    assert [row["scheme"] for row in rows if row["is_best"]] == [best]
    assert list(rows[0]) == SCHEMES.names == list(SchemeRow.__annotations__)[: len(SCHEMES)]


@pytest.mark.parametrize(
    ("taps", "sigma", "raw_ber", "capacity"),
    [
        ([1, 2, 1], 0.55, 0.114, 0.627),
        ([1, 2, 1], 0.3, 0.0085, 0.967),
        ([1, 2, 1], 0.8475, None, 0.401),
        ([1, -1], 0.9096, None, 0.444),
        ("epr4", 0.4543, None, 0.820),
    ],
)
def test_one_detection_on_recording_channels(taps, sigma, raw_ber, capacity):
    sampled = detection(Medium.of_taps(taps), "bcjr", sigma, RANDOM)
    assert 1 - sampled.entropy == pytest.approx(capacity, abs=0.003)
    assert 0 < sampled.entropy_error < 0.001
    if raw_ber:
        assert sampled.histograms[0].error_rate == pytest.approx(raw_ber, rel=0.03)


def test_the_area_under_the_turbo_detectors_curve_is_near_the_published_information_rate():
    """Mashauri et al. (arXiv 2404.10348, Table IV) give 0.5. Gaussian priors miss it a little."""
    sampled = detection(Medium.of_taps([1, -1]), "turbo", 0.9096, RANDOM)
    assert 1 - sampled.entropy == pytest.approx(0.5, abs=0.005)
    assert 1 - sampled.first.entropy == pytest.approx(0.444, abs=0.004)


@pytest.mark.parametrize("detector", ["bcjr", "plain"])
def test_counted_errors_agree_with_those_that_exact_llrs_claim(detector):
    exact = detection(FLASH, detector, 0.05, RANDOM)
    counted = detection(FLASH, detector, 0.05, RANDOM, assumed_noise=0.05)
    assert counted.entropy == pytest.approx(exact.entropy, abs=4 * counted.entropy_error)
    error_rates = [each.histograms[0].error_rate for each in (exact, counted)]
    assert error_rates[0] == pytest.approx(error_rates[1], rel=0.02)
    assert detection(FLASH, detector, 0.05, RANDOM, assumed_noise=0.005).entropy > exact.entropy


@pytest.mark.parametrize("detector", [pytest.param("bcjr", marks=pytest.mark.long), "plain"])
def test_equal_weights_are_the_bsc_and_no_constraint_pays(detector):
    rows = by_scheme(flips={"101": 1}, noise=0.01, detector=detector, schemes="every")
    none = rows["none"]
    capacity = 1 + 0.01 * math.log2(0.01) + 0.99 * math.log2(0.99)
    assert none["capacity"] == pytest.approx(capacity, abs=1e-4)
    assert none["limit_rate"] == pytest.approx(capacity, abs=0.003)
    assert none["protected_ber"] == pytest.approx(0.044, rel=0.1)
    on_the_bsc = design_point("bsc", model="de", noise=0.01)[0]
    assert none["rate"] == pytest.approx(on_the_bsc["rate"], abs=5e-4)
    assert rows["shaped"]["gain_pct"] == pytest.approx(0, abs=0.1)
    assert max(rows[name]["gain_pct"] for name in ("parity", "all", "reverse")) < 0
    assert "not worth it" in screen(rows)


@pytest.mark.parametrize("detector", ["plain", pytest.param("bcjr", marks=pytest.mark.long)])
def test_the_two_questions_are_inverse_and_a_rate_out_of_reach_has_a_status(detector):
    medium = {"flips": "101:40", "detector": detector}
    rows = by_scheme(**medium, overall_rate=0.82, schemes="every")
    for name in ("all", "reverse"):
        assert (rows[name]["status"], rows[name]["rate"]) == ("rate_unreachable", None)
        assert rows[name]["notes"] == ["overall_rate_unreachable"]
    for name in ("none", "parity", "shaped"):
        (back,) = compare_schemes(**medium, noise=rows[name]["noise"], schemes=name)
        assert back["overall_rate"] == pytest.approx(0.82, abs=0.002)
    assert "scheme shaped is the best" in screen(rows)


def long(*values):
    return pytest.param(*values, marks=pytest.mark.long)


@pytest.mark.parametrize(
    ("medium", "noise", "reverse", "shaped", "limit"),
    [
        long({"flips": "101:400"}, 0.01, 0.810, 0.950, 0.950),
        ({"flips": "101:400"}, 0.05, 0.804, 0.856, 0.865),
        long({"flips": "101:400"}, 0.1, 0.796, 0.796, 0.812),
        long({"flips": "101:5"}, 0.03, 0.720, 0.818, 0.819),
        long({"taps": "1,2,1"}, 0.35, 0.692, 0.923, 0.963),
        ({"taps": "1,2,1"}, 0.55, 0.642, 0.711, 0.783),
        long({"taps": "8,14,2"}, 0.6, 0.631, 0.730, 0.775),
    ],
)
def test_designs_come_near_ideal_codes_and_stay_under_the_limit(
    medium, noise, reverse, shaped, limit
):
    """The ideal rates, with codes at capacity, come from an independent program."""
    rows = by_scheme(**medium, noise=noise, d_v_max=12, schemes="every")
    rates = {name: row["overall_rate"] for name, row in rows.items()}
    assert 0.97 * reverse <= rates["reverse"] <= reverse + 0.002
    assert 0.97 * shaped <= rates["shaped"] <= shaped + 0.002
    assert rates["shaped"] >= max(rates["none"], rates["reverse"]) - RATE_TOLERANCE
    assert rows["none"]["limit_rate"] == pytest.approx(limit, abs=0.003)
    assert max(rates.values()) < rows["none"]["limit_rate"]
    for name in ("reverse", "shaped"):
        assert rates[name] == pytest.approx(rows[name]["rate"] * rows[name]["protection_rate"])
        assert len(rows[name]["source"]) == 4


@pytest.mark.long
@pytest.mark.parametrize("seed", range(3))
def test_on_random_media_shaped_loses_to_neither_rival_and_the_limit_holds(seed):
    random = np.random.default_rng(seed)
    if seed % 2:
        inputs = {"taps": random.normal(size=random.integers(2, 6)).round(2).tolist()}
    else:
        inputs = {"flips": {"101": 10 ** random.uniform(0, 3), "010": 10 ** random.uniform(0, 2)}}
    detector = ["bcjr", "plain", "turbo"][seed % 3]
    rate = random.uniform(0.4, 0.9)
    rows = by_scheme(**inputs, overall_rate=rate, detector=detector, schemes="every")
    rivals = [rows[name]["noise"] or 0 for name in ("none", "reverse")]
    assert (rows["shaped"]["noise"] or 0) >= 0.995 * max(rivals)
    for row in rows.values():
        assert not row["rate"] or rate < row["limit_rate"] + 2 * row["limit_rate_error"]


@pytest.mark.parametrize(
    ("taps", "sigma", "information_rate"), [("epr4", 0.4543, 0.901), long("pr4", 0.9096, 0.5)]
)
def test_a_design_under_turbo_comes_near_the_information_rate(taps, sigma, information_rate):
    inputs = {"taps": taps, "noise": sigma, "d_v_max": 12, "schemes": "none"}
    (row,) = compare_schemes(**inputs, detector="turbo")
    assert row["information_rate"] == pytest.approx(information_rate, abs=0.003)
    assert row["capacity"] < 0.97 * information_rate < row["overall_rate"] < information_rate


def test_a_close_lead_is_sampled_again():
    """With the protected BER known exactly, `all` reaches 0.0902, beyond `parity`'s 0.0888."""
    rows = by_scheme(flips="101:400", overall_rate=0.697)
    assert rows["all"]["noise"] == pytest.approx(0.0902, rel=0.012)
    assert rows["all"]["noise_error"] < 0.005 * rows["all"]["noise"]
    assert rows["all"]["is_best"]


def test_what_is_still_close_is_a_tie():
    rows = by_scheme(flips="101:400", noise=0.079, schemes="none,parity")
    assert all(row["notes"] == ["tie"] for row in rows.values())
    assert "not worth it" in screen(rows)  # the whole tie lies within 1 %
    assert "leaves out schemes all, reverse and shaped" in screen(rows)


@pytest.mark.long
@pytest.mark.parametrize(("given", "value"), [("overall_rate", 0.697), ("noise", 0.09)])
def test_the_stated_error_is_the_spread_over_seeds(monkeypatch, given, value):
    figures, errors = [], []
    for seed in range(12):
        monkeypatch.setattr(sampling, "NOISE_KEY", np.uint64(1 + 0x9E3779B97F4A7C1 * seed))
        sampling._word_errors.cache_clear()
        comparison = Comparison(Designs(2, 5), given, value)
        result = comparison.result(ConstrainedAll(FLASH, "bcjr", A_LOCO))
        figures.append(result.code.overall_rate if given == "noise" else result.noise)
        errors.append(result.standard_error)
    sampling._word_errors.cache_clear()
    assert 0.55 < np.std(figures, ddof=1) / np.mean(errors) < 1.5


def test_the_word_errors_without_noise_are_those_of_one_bit():
    errors = word_errors(FLASH, A_LOCO, 0.0, sampling.ROUGH)
    assert errors.error_rate == pytest.approx(1 / (3 * (2**15 // 17) * 13))


def test_each_patterns_error_rate_is_shown_and_weights_like_probabilities_get_one_warning():
    rows = by_scheme(flips="101:0.04", noise=0.0088, detector="plain", schemes="none,all")
    assert rows["none"]["pattern_error_rates"] == pytest.approx([0.01] * 5 + [0.0004] + [0.01] * 2)
    assert all("weights_look_like_probabilities" in row["notes"] for row in rows.values())
    assert "100:0.01, 101:0.0004, 110:0.01" in screen(rows)
    assert screen(rows).count(rows["none"]["reason"][:40]) == 1


def test_snr_db_stands_for_a_sigma():
    (row,) = compare_schemes(taps="1", snr_db=6, detector="plain", schemes="none")
    assert (row["snr_db"], row["noise"]) == (6, pytest.approx(0.501187))
    assert row["raw_ber"] == pytest.approx(math.erfc(10**0.3 / math.sqrt(2)) / 2)


@pytest.mark.long
@pytest.mark.parametrize(
    "inputs",
    [
        {"flips": "101:400", "noise": 0.127187},
        {"taps": "1,2,1", "noise": 10},
        {"taps": "1", "noise": 1e-6},
        {"flips": "101:0", "noise": 0},
        {"flips": "101:400", "overall_rate": 0.999},
        {"flips": "10101:9", "overall_rate": 0.01, "detector": "plain"},
        {"taps": "1,1,1", "overall_rate": 0.5, "detector": "plain"},
    ],
)
def test_the_ends_of_a_range_give_a_code_or_a_status(inputs):
    rows = by_scheme(**inputs, schemes="every")
    for row in rows.values():
        assert row["status"] != "failed"
        assert 0 < row["overall_rate"] < 1 if row["status"] == "ok" else row["reason"]
    assert "answer" in screen(rows)


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"flips": {"1010": 2}}, "'1010' is not three bits"),
        ({"flips": {"101": -2}}, "flips"),
        ({"flips": {f"{x:03b}": 0 for x in range(8)}}, "all eight windows are zero"),
        ({"flips": None, "taps": [0, 0, 0]}, "taps are all zero"),
        ({"flips": None, "taps": [1] * 6}, "five taps"),
        ({"flips": None, "taps": "pr5"}, "epr4"),
        ({"taps": [1]}, "exactly one of flips"),
        ({"noise": 0.2}, "noise.* 0.2 is out of range.*0.127187"),
        ({"noise": None, "snr_db": 8}, "snr_db"),
        ({"flips": None, "taps": "pr4", "snr_db": 8}, "snr_db"),
        ({"constraint": "loco:18,2"}, "x"),
        ({"detector": "viterbi"}, "bcjr"),
        ({"schemes": "none,backward"}, "reverse"),
        ({"overall_rate": 0.7}, "overall_rate"),
        ({"length": 4096}, "target_fer"),
        ({"decoder": "min-sum"}, "target_fer"),
        ({"length": 4096, "target_fer": 0.1, "detections": 5}, "turbo"),
        ({"punctured": "1-2"}, "punctured goes with a given code"),
        ({"shortened_columns": "1"}, "shortened_columns"),
        ({"regular": (3, 6), "d_v_max": 8}, "d_v_max"),
        ({"regular": (3, 6), "target_fer": 0.1}, "no size of its own"),
        ({"regular": (3, 6), "decoder": "gallager-a", "length": 96, "target_fer": 0.1}, "only"),
    ],
)
def test_bad_input_is_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        compare_schemes(**{"flips": {"101": 400}, "noise": 0.05} | change)
