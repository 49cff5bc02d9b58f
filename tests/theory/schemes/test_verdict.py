"""The rule that names the best scheme: its cases, and its properties on random figures."""

import math
import random

import pytest

from uep.notes import codes_of
from uep.present.sentences import sentence
from uep.theory.schemes.scheme import SCHEMES
from uep.theory.schemes.verdict import verdict_of


def at_rate(error=0.0, **thresholds):
    shared = {"status": "ok", "given_noise": math.nan, "overall_rate": 0.7, "limit_rate": 0.8}
    shared |= {"source": [0.4] * 4, "given_overall_rate": 0.7}
    return [
        shared | {"scheme": name, "noise": noise, "noise_error": error, "rate": noise and 0.8}
        for name, noise in thresholds.items()
    ]


def at_noise(**rates):
    shared = {"status": "ok", "given_noise": 0.1, "noise": 0.1, "rate": 0.8, "source": [0.4] * 4}
    return [shared | {"scheme": name, "overall_rate": rate} for name, rate in rates.items()]


def point(noise, low, high, data_bits=700, cells=1000):
    ends = {"info_noise_low": low, "info_noise_high": high}
    status = "ok" if noise else "out_of_frames"
    return {"status": status, "info_noise": noise, "data_bits": data_bits, "cells": cells} | ends


def test_the_sampling_error_turns_a_lead_into_a_tie():
    assert verdict_of(at_rate(none=0.08, parity=0.0888, all=0.088)).best == ("parity",)
    verdict = verdict_of(at_rate(0.0005, none=0.08, parity=0.0888, all=0.088))
    assert verdict.best == ("parity", "all")
    assert codes_of(verdict.notes) == ["tie", "asymptotic", "missing_schemes"]
    assert verdict.limit_gap == pytest.approx(0.1)


def test_of_equal_schemes_the_simpler_comes_first_and_the_same_one_is_named_once():
    rows = at_noise(shaped=0.79, reverse=0.79)
    assert verdict_of(rows).best == ("reverse",)
    assert verdict_of(rows[:1]).best == ("shaped",)
    rows[0]["source"] = [0.45] * 4
    assert verdict_of(rows).best == ("reverse", "shaped")


@pytest.mark.parametrize(
    ("shaped", "recommended", "note"),
    [
        (0.79, ("none",), "not_worth_it"),
        (0.8069, ("none",), "not_worth_it"),
        (0.8079, ("none", "shaped"), "gain_may_be_small"),
        (0.8091, ("shaped",), "asymptotic"),
    ],
)
def test_a_gain_is_worth_it_or_not_only_if_its_whole_interval_is(shaped, recommended, note):
    verdict = verdict_of(at_noise(none=0.8, shaped=shaped))
    assert (verdict.recommended, verdict.notes[0].code) == (recommended, note)


def test_none_alone_is_not_judged_against_itself():
    assert verdict_of(at_noise(none=0.8)).gain_pct is None


def test_a_verdict_names_the_schemes_that_it_lacks_and_the_key():
    text = sentence(verdict_of(at_rate(none=0.08, parity=0.09, all=None)).notes[-1])
    assert "reverse and shaped" in text
    assert 'schemes="every"' in text
    complete = verdict_of(at_rate(**dict.fromkeys(SCHEMES, 0.1)))
    assert "missing_schemes" not in codes_of(complete.notes)


def test_a_simulation_overrules_thresholds():
    rows = at_rate(none=0.08, parity=0.09, all=None)
    points = {"none": point(0.07, 0.069, 0.071), "parity": point(0.06, 0.059, 0.061)}
    verdict = verdict_of(rows, points)
    assert (verdict.best, verdict.simulated) == (("none",), True)
    assert codes_of(verdict.notes) == ["not_worth_it", "missing_schemes"]
    points["parity"] = point(0.068, 0.066, 0.0691, data_bits=1400, cells=2000)
    verdict = verdict_of(rows, points)
    assert verdict.best == ("none", "parity")
    assert "unequal_frames" in codes_of(verdict.notes)


def test_bounds_rank_a_scheme_only_where_they_are_clear():
    rows = at_rate(none=0.08, reverse=0.127)
    none = point(0.07, 0.069, 0.071)
    assert verdict_of(rows, {"none": none, "reverse": point(None, 0.127, None)}).best == (
        "reverse",
    )
    unclear = verdict_of(rows, {"none": none, "reverse": point(None, 0.05, math.nan)})
    assert unclear.recommended == ()
    assert "raise max_frames" in sentence(unclear.notes[0])
    assert verdict_of(rows, {"none": none, "reverse": point(None, None, 0.05)}).best == ("none",)


def test_at_a_noise_the_frames_that_meet_the_target_are_ranked_by_their_own_rate():
    rows = at_noise(none=0.68, reverse=0.7)
    meeting = point(0.11, 0.105, 0.115, data_bits=679)
    points = {"none": meeting, "reverse": point(0.12, 0.115, 0.125, data_bits=670)}
    assert verdict_of(rows, points).recommended == ("none",)
    points["reverse"] = point(0.09, 0.085, 0.095, data_bits=699)
    undecided = verdict_of(rows, points)
    assert undecided.recommended == ()
    assert "give overall_rate" in sentence(undecided.notes[0])


@pytest.mark.parametrize("note", ["numerical_failure", "no_parity_columns", "no_threshold"])
def test_a_scheme_without_a_figure_might_have_won(note):
    rows = at_rate(none=0.08, parity=None)
    rows[1]["notes"] = ["overall_rate_beyond_code"]
    assert verdict_of(rows).recommended == ("none",)
    rows[1]["notes"] = [note]
    assert verdict_of(rows).recommended == verdict_of(rows).best == ()


@pytest.mark.parametrize(
    ("measured", "recommended", "note"),
    [
        (0.044, ("parity",), "extrapolated"),
        (0.046, ("parity",), None),
        (0.1, (), "fails_as_measured"),
    ],
)
def test_a_verdict_is_set_against_the_measured_noise(measured, recommended, note):
    rows = [row | {"measured_noise": measured} for row in at_rate(none=0.08, parity=0.09)]
    verdict = verdict_of(rows)
    assert verdict.recommended == recommended
    assert set(codes_of(verdict.notes)) - {"asymptotic", "missing_schemes"} == {note} - {None}


def test_a_scheme_that_is_out_is_not_said_to_gain_nothing():
    rows = at_rate(none=0.08, reverse=0.127)
    points = {"none": point(0.07, 0.069, 0.071), "reverse": point(0.12, 0.11, 0.13, data_bits=687)}
    verdict = verdict_of(rows, points)
    assert (verdict.recommended, verdict.worth_it) == (("none",), True)
    assert "overall_rate=0.687 would rank it" in sentence(verdict.notes[0])


def test_more_frames_are_not_advised_where_the_bounds_already_miss_the_noise():
    verdict = verdict_of(at_noise(none=0.68), {"none": point(None, None, 0.07)})
    assert "give overall_rate" in sentence(verdict.notes[0])


def test_a_tie_that_comes_from_the_counts_says_so():
    rows = [row | {"noise_error_from_counts": 0.02} for row in at_rate(none=0.08, parity=0.09)]
    points = {"none": point(0.07, 0.069, 0.071), "parity": point(0.08, 0.079, 0.081)}
    assert {"tie", "uncertain_counts"} <= set(codes_of(verdict_of(rows, points).notes))


def random_case(rng):
    """Rows and simulations of some schemes: close or far apart, sure or not, some with faults."""
    spread = rng.choice([0.003, 0.02, 0.3])
    names = rng.sample(list(SCHEMES), rng.randint(1, 5))
    is_at_noise = rng.random() < 0.4
    typical = 0.7 if is_at_noise else 0.1
    figures = {name: typical * (1 + rng.uniform(-spread, spread)) for name in names}
    rows = at_noise(**figures) if is_at_noise else at_rate(**figures)
    points = {}
    for row in rows:
        error = typical * rng.choice([0, 0.001, 0.01])
        row |= {"noise_error": error, "overall_rate_error": error, "source": [rng.random()] * 4}
        row["noise_error_from_counts"] = 0.1 * rng.choice([0, 0.001, 0.01])
        if rng.random() < 0.1:
            row |= {"rate": None, "notes": [rng.choice(["no_parity_columns", "no_code"])]}
        noise = 0.1 * (1 + rng.uniform(-spread, 2 * spread))
        ends = [noise * (1 + sign * rng.choice([0.001, 0.03])) for sign in (-1, 1)]
        found = (
            [noise, *ends] if rng.random() < 0.8 else [None, *(rng.choice([x, None]) for x in ends)]
        )
        points[row["scheme"]] = point(*found, data_bits=rng.choice([700, 700, 700, 690, 720]))
    return rows, points if rng.random() < 0.6 else None


def possible_figures(row, simulated):
    """The interval that the numbers allow for a scheme; None if it cannot do what is asked."""
    if not row["rate"]:
        return (0, math.inf) if row["notes"] == ["no_parity_columns"] else None
    is_at_noise = row["given_noise"] == 0.1
    if not simulated:
        value = row["overall_rate" if is_at_noise else "noise"]
        return value - 1.96 * row["noise_error"], value + 1.96 * row["noise_error"]
    found = simulated[row["scheme"]]
    low, high = found["info_noise_low"] or 0, found["info_noise_high"] or math.inf
    rate = found["data_bits"] / found["cells"]
    if is_at_noise:
        return (rate if low >= 0.1 else 0), rate
    if rate < 0.7:
        return (0, high) if row["scheme"] == "shaped" else None
    return low, high


@pytest.mark.parametrize("seed", range(4))
def test_no_verdict_contradicts_its_numbers(seed):
    rng = random.Random(seed)
    outcomes = set()
    for _ in range(1000):
        rows, points = random_case(rng)
        verdict = verdict_of(rows, points)
        named = set(verdict.recommended)
        outcomes.add(min(len(named), 2))
        assert all(sentence(note) for note in verdict.notes)
        possible = {row["scheme"]: x for row in rows if (x := possible_figures(row, points))}
        assert bool(possible and not named) == ("undecided" in codes_of(verdict.notes))
        # A named scheme has a code, holds the rate, and meets the target FER at a given noise.
        assert all(possible[name][0] > 0 for name in named)
        # A scheme loses only to a named one that is surely better, `none` having 1 % added.
        bonus = {name: 1.01 if name == "none" else 1 for name in possible}
        for name in possible.keys() - named if named else ():
            assert possible[name][1] * bonus[name] < max(possible[x][0] * bonus[x] for x in named)
        if not verdict.worth_it:
            assert named == {"none"}
    assert outcomes == {0, 1, 2}


@pytest.mark.parametrize("seed", range(2))
def test_larger_errors_never_give_a_surer_verdict(seed):
    rng = random.Random(seed)
    errors = ("noise_error", "overall_rate_error", "noise_error_from_counts")
    for _ in range(1000):
        rows, points = random_case(rng)
        factor = rng.choice([1.1, 3, 100])
        vaguer_rows = [row | {name: factor * row[name] for name in errors} for row in rows]
        sure, vague = (set(verdict_of(x, points).recommended) for x in (rows, vaguer_rows))
        assert not vague or (sure and sure <= vague)
