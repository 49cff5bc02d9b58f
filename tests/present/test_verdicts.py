"""What the closing screen and the table of verdicts say about made-up cases."""

import pytest

from tests.present.synthetic import (
    GIVEN,
    MEDIUM,
    SEARCH,
    best_of,
    design,
    given_code,
    given_net,
    in_sweep,
    level,
    operating_point,
    run_of,
    scheme_rows,
    screen_of,
    stored,
)
from uep.present.tables.verdicts import verdicts
from uep.present.verdicts.decoders import best_decoders

FIVE = {"none": 0.70, "parity": 0.69, "all": 0.71, "reverse": 0.78, "shaped": 0.81}
THRESHOLDS = {"none": 0.08, "parity": 0.07, "all": None, "reverse": 0.11, "shaped": 0.12}
AT_RATE = MEDIUM | {"overall_rate": 0.7, "simulate": {"target_fer": 0.01, "length": 2000}}


@pytest.fixture
def say(tmp_path):
    """Return the closing screen of one sweep's rows, as one line."""
    return lambda sweep, **files: " ".join(
        screen_of(stored(tmp_path, {"s": sweep}, **files)).split()
    )


def on_medium(say, rates, **changes):
    rows = [row | changes for row in scheme_rows("noise", 0.1, rates)]
    return say(MEDIUM | {"noise": 0.1}, schemes=rows)


def test_a_verdict_has_its_gain_and_its_distance_from_the_limit_and_is_called_asymptotic(say):
    screen = on_medium(say, FIVE)
    assert "s, noise 0.1: shaped; overall rate 0.8100, +15.7 % over none, 10.0 % under" in screen
    assert "Asymptotic" in screen
    assert "leaves out" not in screen


def test_no_winner_is_named_inside_the_sampling_error(say):
    close = FIVE | {"reverse": 0.805}
    assert ": shaped;" in on_medium(say, close, overall_rate_error=0.0001)
    assert ": tie of reverse and shaped;" in on_medium(say, close, overall_rate_error=0.002)


@pytest.mark.parametrize(("shaped", "worth_it"), [(0.9079, False), (0.9101, True)])
def test_a_gain_under_one_per_cent_is_not_worth_it(say, shaped, worth_it):
    screen = on_medium(say, FIVE | {"none": 0.9, "shaped": shaped})
    assert ("not worth it" not in screen) == worth_it


def test_a_verdict_that_lacks_a_scheme_names_the_key(say):
    screen = on_medium(say, {"none": 0.7, "parity": 0.69, "all": 0.75})
    assert "all bits; overall rate 0.7500" in screen
    assert "leaves out schemes reverse and shaped; schemes: every" in screen


def test_each_sweep_is_told_which_schemes_it_lacks(tmp_path):
    schemes = [
        *in_sweep("a", scheme_rows("noise", 0.1, FIVE)),
        *in_sweep("b", scheme_rows("noise", 0.1, {"none": 0.7, "parity": 0.6, "all": 0.8})),
    ]
    config = {name: MEDIUM | {"noise": 0.1} for name in "ab"}
    screen = " ".join(screen_of(stored(tmp_path, config, schemes=schemes)).split())
    assert "In b: This comparison leaves out schemes reverse and shaped" in screen


def test_a_noise_that_is_given_in_decibels_is_named_so(say):
    rows = [row | {"snr_db": 20.0} for row in scheme_rows("noise", 0.1, FIVE)]
    sweep = {"medium": {"taps": "epr4"}, "snr_db": 20}
    assert "s, snr_db 20: shaped" in say(sweep, schemes=rows)


def test_a_case_with_a_failed_scheme_is_undecided(say):
    rows = scheme_rows("noise", 0.1, FIVE | {"reverse": None})
    rows[3] |= {"status": "failed", "notes": ["numerical_failure"], "reason": "it failed"}
    screen = say(MEDIUM | {"noise": 0.1}, schemes=rows)
    assert "s, noise 0.1: undecided" in screen
    assert "Failed numerically: 1 row of schemes.parquet." in screen


def test_notes_decide_what_is_a_warning_whatever_the_wording(say):
    assert "warning" not in on_medium(say, FIVE, notes=["tie"], reason="Reworded.")
    screen = on_medium(say, FIVE, notes=["weights_look_like_probabilities"], reason="Look out.")
    assert "A warning in s: Look out." in screen


def test_a_simulation_on_a_medium_overrules_the_thresholds(say, tmp_path):
    rows = scheme_rows("overall_rate", 0.7, THRESHOLDS)
    simulated = {"none": 0.06, "parity": 0.05, "reverse": 0.09, "shaped": 0.08}
    points = [
        operating_point(run_of(row), simulated[row["scheme"]])
        for row in rows
        if row["status"] == "ok"
    ]
    screen = say(AT_RATE, schemes=rows, operating_points=points)
    assert "reverse; tolerated noise 0.09 (95 %: 0.0891 to 0.0909), +50.0 %" in screen
    assert "Asymptotic" not in screen

    (sweep,) = stored(tmp_path, {"s": AT_RATE}, schemes=rows, operating_points=points).sweep_rows()
    table = verdicts(sweep)
    assert table.rows["verdict"].tolist() == ["reverse", "see the simulation"]
    assert table.data[0]["shaped"].to_pylist() == [0.08, 0.12]


def test_a_scheme_whose_frames_fail_at_the_given_noise_is_not_named(say):
    rows = scheme_rows("noise", 0.1, FIVE)
    frames = [{"data_bits": round(1000 * row["overall_rate"]), "cells": 1000} for row in rows]
    points = [operating_point(run_of(row), 0.08) | x for row, x in zip(rows, frames, strict=True)]
    screen = say(MEDIUM | SEARCH | {"noise": 0.1}, schemes=rows, operating_points=points)
    assert "noise 0.1: undecided" in screen
    assert "do not surely meet the target FER" in screen
    assert "Asymptotic" not in screen


def test_levels_on_a_medium_decide_where_frames_fail(say):
    rows = scheme_rows("overall_rate", 0.7, {"none": 0.08, "parity": 0.07})
    levels = [level(run_of(row), 0.01, errors=0) for row in rows]
    assert "Asymptotic" in say(AT_RATE, schemes=rows, simulation=levels)
    levels += [level(run_of(rows[0]), 0.05, errors=200), level(run_of(rows[1]), 0.05, errors=20)]
    screen = say(AT_RATE, schemes=rows, simulation=levels)
    assert "noise 0.05: parity bits; FER 0.02 (95 %: 0.01226 to 0.03072)" in screen
    assert "Asymptotic" not in screen


def given_files(**simulated):
    return {"given": [given_code()], "net": [given_net(shortened=0.010, parity=0.0112)]} | simulated


def test_thresholds_of_a_given_code_are_asymptotic_and_rest_on_an_assumption(say):
    screen = say(GIVEN, **given_files())
    assert "parity bits; tolerated noise 0.01120, +12.0 % over the shortened code" in screen
    assert "Asymptotic" in screen
    assert "* Assumes" in screen
    assert "warning" not in screen


@pytest.mark.parametrize(
    ("shortened", "verdict"),
    [
        (0.0035, ": parity bits;"),
        (0.00384, ": tie of none and parity;"),
        (0.0044, ": not worth it;"),
    ],
)
def test_the_simulated_shortened_code_decides_and_overlap_is_a_tie(say, shortened, verdict):
    noises = {"shortened": shortened, "uniform": 0.00308, "uep": 0.00393}
    points = [
        operating_point(run_of(given_code(), protection=protection), noise, width=0.02)
        for protection, noise in noises.items()
    ]
    screen = say(GIVEN | SEARCH, **given_files(operating_points=points))
    assert verdict in screen
    assert "Asymptotic" not in screen


def test_levels_of_the_shortened_code_count_only_at_the_same_channel_noise(say):
    protected = level(run_of(given_code(), protection="uep"), 0.004, errors=100)
    shortened = run_of(given_code(), protection="shortened")
    apart = [protected, level(shortened, 0.003, errors=1)]
    assert "Simulated" not in say(GIVEN | SEARCH, **given_files(simulation=apart))
    together = [protected, level(shortened, 0.004, errors=10)]
    assert "no constraint; FER 0.01" in say(GIVEN | SEARCH, **given_files(simulation=together))


def test_a_simulation_without_the_shortened_code_says_so_once_and_names_the_key(say):
    runs = [run_of(given_code(), protection=protection) for protection in ("uniform", "uep")]
    points = [operating_point(runs[0], 0.003), operating_point(runs[1], 0.004)]
    levels = [level(run, 0.003, errors=5) for run in runs]
    screen = say(GIVEN | SEARCH, **given_files(operating_points=points, simulation=levels))
    assert screen.count("protections: [uniform, uep, shortened]") == 1
    assert "0.004 (95 %: 0.00396 to 0.00404) with cleaner parity bits" in screen
    assert "Asymptotic" in screen


def test_a_designed_rate_is_judged_once_by_the_best_code_for_clean_parity_bits(tmp_path):
    gains = [design(method, 5.0, d_c=d_c) for d_c in (7, 8) for method in (1, 2)]
    protection = {"protection": "rate 0.9", "protection_rate": 0.9, "all_rate": 0.5}
    net = [
        row | protection | {"rival_rate": 0.55, "overall_rate": rate}
        for row, rate in zip(gains, (0.7, 0.58, 0.8, 0.9), strict=True)
    ]
    config = {"s": {"channel": "bsc", "d_c": [7, 8], "rate": 0.6, "protection_rate": 0.9}}
    (sweep,) = stored(tmp_path, config, gains=gains, best=best_of(gains[:2]), net=net).sweep_rows()
    assert verdicts(sweep).rows["parity"].tolist() == ["0.5800"]


@pytest.mark.parametrize(("second", "is_tie"), [(0.0295, True), (0.025, False)])
def test_no_decoder_is_the_best_inside_the_sampling_error(tmp_path, second, is_tie):
    points = [
        operating_point(run_of(given_code(decoder=decoder), protection="uniform"), noise)
        for decoder, noise in (("min-sum", second), ("sum-product", 0.03))
    ]
    (sweep,) = stored(tmp_path, {"s": GIVEN | SEARCH}, operating_points=points).sweep_rows()
    (sentence,) = best_decoders(sweep)
    assert ("sum-product and min-sum tie" in sentence) == is_tie
    assert ("the best decoder is sum-product" in sentence) != is_tie
