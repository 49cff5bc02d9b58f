"""The three schemes, and a fixed code against itself, shortened."""

import numpy as np
import pytest

from uep import design_point, find_threshold, simulate_code
from uep.finite.codes.code import Code
from uep.finite.codes.ensembles import ensemble_of
from uep.finite.codes.formats import read_blueprint
from uep.finite.codes.options import Options
from uep.finite.construction.construct import construct
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.threshold import evolution_of
from uep.theory.gains.schemes import overall_rate
from uep.theory.maths.degrees import shares_of

FIRST, LAST = {"d_c": 7, "noise": 0.082}, {"d_c": 20, "noise": 0.018}


def thresholds(ensemble, channel, decoder=None):
    """Uniform, with protected parity bits, and shortened for two protection rates."""
    settings = ((1, None), (1, 0.001), (13 / 19, None), (0.9, None))
    return [
        evolution_of(
            ensemble.shortened(kept), CHANNELS[channel], parity, decoder or Decoder()
        ).threshold()
        for kept, parity in settings
    ]


def table_2_shares(point):
    return shares_of(np.array(design_point("bsc", model="paper", **point)[0]["fractions"]))


@pytest.mark.parametrize(
    ("point", "method", "rates", "best"),
    [  # by another program
        ({"model": "paper", **FIRST}, 0, (0.3512, 0.4874, 0.6726), "all"),
        ({"model": "paper", **LAST}, 0, (0.8544, 0.8007, 0.6726), "none"),
        ({"model": "de", "info_noise": 0.06, "d_v_max": 12}, 1, (0.6577, 0.6636, 0.6748), "all"),
    ],
)
def test_overall_rates(point, method, rates, best):
    row = design_point("bsc", **point, protection_rate="loco:18,1")[method]
    assert [row["rival_rate"], row["overall_rate"], row["all_rate"]] == pytest.approx(
        rates, abs=0.002
    )
    assert row["best_scheme"] == best


def test_parity_wins_exactly_within_its_window():
    def priced(rate):
        return design_point("bec", model="de", rate=0.6, d_v_max=3, protection_rate=rate)[1]

    low, high = (priced(1)[name] for name in ("break_even_rate", "parity_wins_below"))
    rates = (low - 1e-4, low + 1e-4, high - 1e-4, high + 1e-4)
    columns = ("rival_rate", "overall_rate", "all_rate")
    highest = [max(columns, key=priced(rate).get) for rate in rates]
    assert highest == ["rival_rate", "overall_rate", "overall_rate", "all_rate"]
    # A gain under 1 % is not worth it, and of two tied schemes the simpler is taken.
    rates = (low + 1e-4, high + 1e-4, high + 0.02)
    assert [priced(rate)["best_scheme"] for rate in rates] == ["none", "parity", "all"]


def test_method_1_is_priced_at_the_sweeps_parity_noise():
    row = design_point("bsc", model="de", rate=0.9, d_v_min=4, d_v_max=12, protection_rate=0.9)[0]
    code = {
        "d_c": row["d_c"],
        "info_degrees": dict(zip(row["degrees"], row["fractions"], strict=True)),
    }
    true = find_threshold("bsc", **code, parity_noise=0.001)["threshold"]
    assert row["parity_noise"] == row["uniform_noise"]
    assert (row["true_info_noise"], row["break_even_rate"]) == pytest.approx(
        (true, 0.944), rel=1e-3
    )


@pytest.mark.parametrize("seed", range(5))
def test_with_ideal_codes_parity_lies_between_the_other_two(seed):
    for raw, clean, protection in np.random.default_rng(seed).uniform(0.01, 1, (200, 3)):
        rate = clean / (1 + clean - raw)  # R = R C(raw) + (1 - R) C(clean)
        ends = sorted([raw, protection * clean])
        assert ends[0] - 1e-12 <= overall_rate("parity", rate, protection) <= ends[1] + 1e-12


@pytest.mark.parametrize(
    ("point", "expected"),
    [(FIRST, (0.06586, 0.14108, 0.08887, 0.07183)), (LAST, (0.01248, 0.01589, 0.01937, 0.01414))],
)
def test_shortened_accumulators(point, expected):
    ensemble = Ensemble.accumulator(point["d_c"], table_2_shares(point))
    assert thresholds(ensemble, "bsc") == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        ("N648_R12.qc", (0.46149, 0.69125, 0.55620, 0.48836)),
        ("N1944_R56.qc", (0.13974, 0.16328, 0.19087, 0.15273)),
    ],
)
def test_shortened_standards(reference_codes, file, expected):
    code = Code.of(read_blueprint(file, (reference_codes / file).read_bytes(), Options()))
    assert thresholds(ensemble_of(code, True).ensemble, "bec") == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize(
    "decoder",
    [
        Decoder(),
        Decoder("min-sum", offset=0.5, bits=5),
        Decoder("gallager-a"),
        Decoder("three-level"),
    ],
    ids=lambda decoder: decoder.name,
)
def test_shortening_is_checks_that_lose_information_edges_at_random(decoder):
    whole = Ensemble.of({4: 1}, {4: 1}, {(4, 4): 1})
    binomial = {(4, edges): ways for edges, ways in enumerate((1, 4, 6, 4, 1))}
    ours, theirs = (
        evolution_of(ensemble, CHANNELS["bsc"], None, decoder).threshold()
        for ensemble in (whole.shortened(0.5), Ensemble.of({4: 1}, {4: 1}, binomial))
    )
    assert 0 < ours == pytest.approx(theirs, rel=1e-3)


@pytest.mark.long
def test_a_long_shortened_code_falls_within_three_percent_of_its_threshold():
    shares = table_2_shares(FIRST)
    threshold = thresholds(Ensemble.accumulator(7, shares), "bsc")[2]
    matrix = construct(7, shares, 120_000, seed=1)
    m, n = matrix.shape
    kept = np.flatnonzero((np.arange(n) < m) | (np.random.default_rng(1).random(n) < 13 / 19))
    below, above = (
        simulate_code(matrix[:, kept], "bsc", noise=x * threshold, iterations=150, max_frames=32)
        for x in (0.97, 1.03)
    )
    assert below["fer"] < 0.15 < 0.85 < above["fer"]
