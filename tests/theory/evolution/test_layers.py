"""Min-sum's thresholds under the layered schedule."""

from dataclasses import replace
from functools import reduce
from itertools import islice
from pathlib import Path

import numpy as np
import pytest

from uep import compare_schemes, find_threshold, simulate_code
from uep.finite.codes import classes
from uep.finite.codes.blueprint import Blueprint
from uep.finite.codes.code import Code
from uep.finite.codes.ensembles import ensemble_of
from uep.finite.codes.options import Options
from uep.finite.codes.shortening import Shortening
from uep.present.sentences import sentence
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder
from uep.theory.evolution.ensemble import SLICES
from uep.theory.evolution.schedule import flooding_notes
from uep.theory.evolution.threshold import evolution_of

BSC = CHANNELS["bsc"]
LONG_CODE = Path(__file__).parent / "long_4_24.qc"
ONES = [[1] * 24] * 4
SETTINGS = {"bits": 5, "offset": 0.5, "llr_noise": 0.008, "schedule": "layered"}
LAYERED = {"decoder": "min-sum", **SETTINGS}
DECODER = Decoder("min-sum", **SETTINGS)


def code_of(base, **options):
    return Code.of(Blueprint.of_protograph(np.array(base)), Options(**options))


def error_rates(ensemble, noise, iterations, decoder=DECODER, parity=None):
    evolution = evolution_of(ensemble, BSC, parity, decoder)
    return list(islice(evolution.error_rates(noise), iterations))


def plain_error_rates(base, channels, kept, top, iterations):
    """Layered offset min-sum, with a density for each entry of the base, by direct sums.

    The offset is one step. `kept` is each column's share of bits that are not known.
    """
    values = np.arange(-top, top + 1)
    least = np.sign(np.outer(values, values)) * np.minimum.outer(abs(values), abs(values))

    def moved(density, targets):
        return np.bincount(targets.ravel() + top, density.ravel(), len(values))

    def total(column, without=None):
        heard = [reply for (r, c), reply in replies.items() if c == column and r != without]
        density = reduce(np.convolve, heard, channels[column])
        return density / density.sum(), np.arange(len(density)) - len(density) // 2

    def message(row, column):
        density, sums = total(column, without=row)
        known = (1 - kept[column]) * (values == top)
        return kept[column] * moved(density, np.clip(sums, -top, top)) + known

    replies = {}
    for _ in range(iterations):
        for row in range(len(base)):
            messages = {column: message(row, column) for column in np.flatnonzero(base[row])}
            for column in messages:
                others = [density for other, density in messages.items() if other != column]
                reply = reduce(lambda a, b: moved(np.outer(a, b), least), others)
                replies[row, column] = moved(reply, values - np.sign(values))
        yield [density @ (1 - np.sign(sums)) / 2 for density, sums in map(total, range(len(kept)))]


@pytest.mark.parametrize("seed", range(8))
def test_every_iteration_agrees_with_a_plain_evolution(seed):
    """With rows that look alike, rows that share no bit, cleaner parity bits and shortening."""
    random = np.random.default_rng(seed)
    first = random.permutation(10) < 5
    base = random.permutation([first, ~first, np.ones(10), np.ones(10)]).astype(int)
    listed = "2" if seed % 2 else None
    shortening = Shortening.of(code_of(base, parity_columns="last"), listed)
    kept = [1, 0.4, 1, 1, 1, 1] if listed else [0.9] * 6
    noises = [0.07] * 6 + [0.02] * 4
    channels = [BSC.rounded(noise, 1.0, 7, None) for noise in noises]
    by_column = plain_error_rates(base, channels, kept + [1] * 4, 7, 5)
    expected = [np.average(rates[:6], weights=kept) for rates in by_column]
    decoder = Decoder("min-sum", offset=1.0, bits=4, schedule="layered")
    found = error_rates(shortening.ensemble(0.9).ensemble, 0.07, 5, decoder, parity=0.02)
    assert found == pytest.approx(expected, rel=1e-6, abs=1e-11)


@pytest.mark.parametrize("base", [[[3, 3]], [[2, 1, 2, 1], [1, 2, 1, 2]]])
def test_parallel_edges_are_followed_as_the_simulator_decodes_them(base, monkeypatch):
    """Flooding leaves over 60 % more errors after these two iterations."""
    monkeypatch.setattr("uep.theory.evolution.ensemble.SLICES", 100)
    code = {"base": base, "parity_columns": "last", "length": 8000}
    frames = simulate_code(channel="bsc", noise=0.05, iterations=2, **code, **LAYERED)
    ensemble = ensemble_of(code_of(base, parity_columns="last"), unequal=True).ensemble
    assert error_rates(ensemble, 0.05, 2)[-1] == pytest.approx(frames["ber"], rel=0.1)


@pytest.mark.parametrize(("base", "threshold"), [([[2] * 36] * 2, 0.00358), ([[4] * 9], 0.00886)])
def test_more_slices_give_the_same_threshold(base, threshold, monkeypatch):
    evolution = evolution_of(ensemble_of(code_of(base), False).ensemble, BSC, None, DECODER)
    for slices in (SLICES, 4 * SLICES):
        monkeypatch.setattr("uep.theory.evolution.ensemble.SLICES", slices)
        assert evolution.decodes(0.99 * threshold)
        assert not evolution.decodes(1.01 * threshold)


@pytest.mark.parametrize(
    ("shape", "flooding", "layered"),
    [((4, 24), 0.01518, 0.00981), ((4, 36), 0.00886, 0.00389), ((3, 18), 0.01468, 0.01468)],
)
def test_the_thresholds_of_a_prototype(shape, flooding, layered):
    ensemble = ensemble_of(code_of(np.ones(shape, int)), unequal=False).ensemble
    for schedule, expected in (("flooding", flooding), ("layered", layered)):
        evolution = evolution_of(ensemble, BSC, None, replace(DECODER, schedule=schedule))
        assert evolution.decodes(0.995 * expected)
        assert not evolution.decodes(1.005 * expected)


@pytest.mark.long
@pytest.mark.parametrize("change", [{}, {"parity_noise": 0.001}, {"shortened_share": 0.1}])
def test_a_long_code_falls_within_three_percent_of_its_threshold(change):
    setting = {"parity_columns": "last", **LAYERED, **change}
    threshold = find_threshold("bsc", alist=LONG_CODE, **setting)["threshold"]
    crossing = simulate_code(LONG_CODE, "bsc", target_fer=0.5, noise_tolerance=0.015, **setting)
    assert crossing["info_noise"] == pytest.approx(threshold, rel=0.03)


def test_the_advice_on_a_loss_works_on_a_long_code():
    result = find_threshold("bsc", base=ONES, **LAYERED)
    assert result["notes"] == ["layered_loses"]
    assert all(text in result["warnings"][0] for text in ("0.01518", "flooding", "scale=0.75"))
    code = {"base": ONES, "lifting": 1000, "max_frames": 8, "iterations": 40}
    for advice, fer in ({}, 1), ({"schedule": "flooding"}, 0), ({"scale": 0.75, "offset": 0}, 0):
        frames = simulate_code(channel="bsc", noise=0.013, **code, **LAYERED | advice)
        assert frames["fer"] == pytest.approx(fer, abs=0.3)
        assert frames["warnings"] == (result["warnings"] if fer else [])


def test_the_block_rows_of_a_plain_matrix_are_found():
    matrix = code_of(ONES, lifting=30).matrix
    of_matrix = ensemble_of(Code.of(matrix), unequal=False).under(DECODER)
    of_base = ensemble_of(code_of(ONES), unequal=False)
    assert (of_matrix.kind, of_matrix.notes) == ("protograph", [])
    expected = error_rates(of_base.ensemble, 0.012, 6)
    assert error_rates(of_matrix.ensemble, 0.012, 6) == pytest.approx(expected)


def test_redundant_checks_do_not_hide_the_block_rows():
    """The matrix's parity columns are three short of four blocks."""
    last = Options(parity_columns="last")
    plain = Code.of(code_of(ONES, lifting=30).matrix, last)
    assert plain.is_parity.sum() == 4 * 30 - 3
    found, expected = (
        error_rates(ensemble_of(code, unequal=True).ensemble, 0.012, 6, parity=0.001)
        for code in (plain, code_of(ONES, parity_columns="last"))
    )
    assert found == pytest.approx(expected)


def test_a_threshold_that_is_for_flooding_says_so_and_why(monkeypatch):
    lifted = code_of(ONES, lifting=30)
    shuffled = Code.of(lifted.matrix[np.random.default_rng(1).permutation(120)])
    ensembles = {
        "no block rows": ensemble_of(shuffled, False).ensemble,
        "degrees alone": ensemble_of(lifted, False, "degrees").ensemble,
        "too many kinds": ensemble_of(lifted, False).ensemble,
    }
    monkeypatch.setattr(classes, "MAX_TYPES", 3)
    flooding = replace(DECODER, schedule="flooding")
    for cause, ensemble in ensembles.items():
        (note,) = flooding_notes(evolution_of(ensemble, BSC, None, DECODER))
        assert cause in sentence(note)
        assert error_rates(ensemble, 0.012, 3) == error_rates(ensemble, 0.012, 3, flooding)
        assert not flooding_notes(evolution_of(ensemble, BSC, None, flooding))


def test_degrees_get_the_note_under_min_sum_only():
    degrees = {"lambda_": {3: 1}, "rho": {6: 1}}
    assert find_threshold("bsc", **degrees, **LAYERED)["notes"] == ["threshold_for_flooding"]
    layered = find_threshold("bsc", **degrees, schedule="layered")
    assert layered == find_threshold("bsc", **degrees) | {"decoder": "sum-product (layered)"}


def on_medium(**settings):
    code = {"base": ONES, "parity_columns": "last", "schemes": "none"}
    (row,) = compare_schemes(**{"flips": "101:1", "detector": "plain"} | code | LAYERED | settings)
    return row


def test_on_a_medium_the_layered_decoder_needs_shortening_where_flooding_does_not():
    flooding = on_medium(noise=0.014, schedule="flooding")
    layered = on_medium(noise=0.014)
    assert flooding["shortened_share"] == 0 < layered["shortened_share"]
    assert ("layered_loses" in flooding["notes"], "layered_loses" in layered["notes"]) == (0, 1)
    kept = 1 - layered["shortened_share"]
    ensemble = Shortening.of(code_of(ONES, parity_columns="last")).ensemble(kept).ensemble
    assert evolution_of(ensemble, BSC, None, DECODER).threshold() == pytest.approx(0.014, rel=0.02)


def test_a_medium_without_memory_has_the_layered_threshold_of_the_bsc():
    row = on_medium(overall_rate=5 / 6)
    assert row["noise"] == pytest.approx(0.00981, rel=0.01)
    assert "layered_loses" in row["notes"]


def test_under_feedback_the_row_says_that_it_is_for_flooding():
    row = on_medium(flips=None, taps="1,-1", detector="turbo", noise=0.4, llr_noise=None)
    assert "threshold_for_flooding" in row["notes"]
    assert "feedback" in row["reason"]
