"""Information rates, the limit and shaped sources: against closed forms and other programs."""

from itertools import product

import numpy as np
import pytest
from scipy.optimize import brentq, minimize, minimize_scalar

from uep.theory.maths.entropy import binary_entropy, gaussian_entropy
from uep.theory.media import information
from uep.theory.media.constraint import Constraint
from uep.theory.media.information import information_rate, limit
from uep.theory.media.medium import Medium, pattern_names, sigma_of_snr_db
from uep.theory.media.shaping import best_source, entropy_left, ideal_rate, least_entropy_left
from uep.theory.media.source import RANDOM, MarkovSource

FLASH, MILD = Medium.of_flips({"101": 400}), Medium.of_flips({"101": 5})
PR2 = Medium.of_taps([1, 2, 1])
A_LOCO, LOCO = Constraint("a_loco", 16), Constraint("loco", 18)


def constraint_for(medium):
    return A_LOCO if medium.flips else LOCO


@pytest.mark.parametrize(
    ("taps", "sigma", "rate", "one_detection"),
    [
        ([1, -1], 0.9096, 0.5, 0.445),
        ("pr4", 0.9096, 0.5, 0.445),
        ([1, 2, 1], 0.8475, 0.5, 0.401),
        ([0.227, 0.46, 0.688, 0.46, 0.227], 0.7112, 0.5, 0.321),
        ("epr4", 0.4543, 0.901, 0.820),
    ],
)
def test_information_rates_of_random_data(taps, sigma, rate, one_detection):
    """The rates of 0.5 are from Mashauri et al., arXiv 2404.10348, Table IV. The other figures are
    from an independent program."""
    medium = Medium.of_taps(taps)
    assert information_rate(medium, sigma).value == pytest.approx(rate, abs=0.003)
    assert ideal_rate(medium, sigma, "turbo", RANDOM).value == pytest.approx(rate, abs=0.003)
    once = ideal_rate(medium, sigma, "bcjr", RANDOM)
    assert once.value == pytest.approx(one_detection, abs=0.003)


@pytest.mark.parametrize(
    ("medium", "noise", "rates", "ones"),
    [
        (FLASH, 0.01, (0.946, 0.810, 0.950, 0.946, 0.950), (0.48, 0.50, 0.43, 0.48)),
        (FLASH, 0.05, (0.819, 0.804, 0.856, 0.831, 0.865), (0.45, 0.47, 0.27, 0.46)),
        (FLASH, 0.1, (0.691, 0.796, 0.796, 0.729, 0.812), (0.43, 0.57, 0.0, 0.57)),
        (MILD, 0.03, (0.815, 0.720, 0.818, 0.816, 0.819), (0.49, 0.50, 0.43, 0.48)),
        (PR2, 0.35, (0.910, 0.692, 0.923, 0.961, 0.963), (0.47, 0.59, 0.41, 0.53)),
        (PR2, 0.55, (0.626, 0.642, 0.711, 0.763, 0.783), (0.41, 0.81, 0.19, 0.59)),
        (
            Medium.of_taps([8, 14, 2]),
            0.6,
            (0.697, 0.631, 0.730, 0.768, 0.775),
            (0.44, 0.71, 0.30, 0.56),
        ),
    ],
)
def test_ideal_rates_and_limits_agree_with_an_independent_program(medium, noise, rates, ones):
    constraint = constraint_for(medium)
    shaped = best_source(medium, noise, "bcjr", constraint)
    sources = (RANDOM, MarkovSource.of_constraint(constraint), shaped)
    ours = [ideal_rate(medium, noise, "bcjr", source).value for source in sources]
    ours += [information_rate(medium, noise).value, limit(medium, noise).rate]
    assert ours == pytest.approx(rates, abs=0.003)
    assert shaped.ones == pytest.approx(ones, abs=0.04)
    assert 0 < limit(medium, noise).error < 0.001


@pytest.mark.parametrize("window", [3, 5])
def test_the_limit_of_a_z_channel_is_its_capacity(window):
    rates = {name: 0.5 * int(name[window // 2]) for name in pattern_names(window)}
    best = limit(*Medium.of_error_rates(rates))
    assert best.rate == pytest.approx(np.log2(5 / 4), abs=0.002)
    assert best.source.share_of_ones == pytest.approx(0.4, abs=0.02)


def test_without_memory_the_limit_is_the_capacity_of_random_data():
    bsc, awgn = limit(Medium.of_flips({}), 0.1), limit(Medium.of_taps([1]), 0.9)
    assert bsc.rate == pytest.approx(1 - binary_entropy(0.1), abs=0.002)
    assert awgn.rate == pytest.approx(1 - gaussian_entropy(2 / 0.9**2), abs=0.002)


def test_the_limit_where_one_pattern_is_useless_is_at_least_the_constraints_capacity():
    medium = Medium.of_flips(dict.fromkeys(pattern_names(3), 0) | {"101": 1})
    assert 0.8114 - 0.002 < limit(medium, medium.max_noise).rate < 0.8114 + 0.003


@pytest.mark.parametrize("medium", [FLASH, Medium.of_taps("epr4")])
@pytest.mark.parametrize("share", [0, 1e-4, 1])
def test_the_order_of_the_rates_holds_to_the_ends_of_the_range(medium, share):
    noise, constraint = share * medium.max_noise, constraint_for(medium)
    best = limit(medium, noise)
    assert information_rate(medium, noise).value <= best.rate <= 1
    for detector in ("plain", "bcjr", "turbo"):
        shaped = ideal_rate(
            medium, noise, detector, best_source(medium, noise, detector, constraint)
        )
        for source in (RANDOM, MarkovSource.of_constraint(constraint)):
            assert 0 <= ideal_rate(medium, noise, detector, source).value <= shaped.value
        assert shaped.value <= best.rate + 3 * np.hypot(best.error, shaped.error) + 1e-4


def sticky(stay, lag=1):
    """The source that repeats the cell `lag` places back with the probability `stay`."""
    return MarkovSource((1 - stay,) * lag + (stay,) * lag)


def water_filling(taps, sigma):
    """The capacity with Gaussian cells of unit power, which binary ones cannot exceed."""
    gains = np.abs(np.fft.fft(taps, 512)) ** 2 / (np.sum(np.square(taps)) * sigma**2) + 1e-12
    level = brentq(lambda level: np.maximum(level - 1 / gains, 0).mean() - 1, 0, 1e6)
    return np.log2(np.maximum(level * gains, 1)).mean() / 2


QUICK_LOW_SNRS = [((1, 2, 1), -10), ((1, 0.5), -8)]
TAPS = [(1, 2, 1), (1, 0.5), (1, -1), (1, 0, -1), (1, 1, -1, -1)]


@pytest.mark.parametrize(
    ("taps", "snr_db"),
    [
        case if case in QUICK_LOW_SNRS else pytest.param(*case, marks=pytest.mark.long)
        for case in product(TAPS, [-20, -15, -10, -8, -4, 0, 10])
    ],
)
def test_the_limit_lies_between_simple_sources_and_water_filling(taps, snr_db):
    medium, sigma = Medium.of_taps(taps), sigma_of_snr_db(snr_db)
    lag = 2 if taps[-1] == -1 and len(taps) > 2 else 1
    stays = np.array([0.65, 0.8, 0.88, 0.95])
    scan = [sticky(stay, lag) for stay in (stays if sum(taps) else 1 - stays)]
    simple = max(information_rate(medium, sigma, source) for source in scan)
    best = limit(medium, sigma)
    assert best.rate > simple.value - 3 * np.hypot(best.error, simple.error)
    assert best.rate < water_filling(taps, sigma) + 3 * best.error


@pytest.mark.parametrize(
    "seed", [0, *(pytest.param(x, marks=pytest.mark.long) for x in range(1, 9))]
)
def test_no_simple_source_beats_the_limit_of_very_noisy_flips(seed):
    rng = np.random.default_rng(seed)
    rates = dict(zip(pattern_names(3), rng.uniform(0.1, 0.8, 8), strict=True))
    medium, noise = Medium.of_error_rates(rates)
    best = limit(medium, noise)
    for source in map(MarkovSource, product([0.1, 0.5, 0.9], repeat=2)):
        assert information_rate(medium, noise, source).value < best.rate + 4 * best.error
    for source in (RANDOM, *map(MarkovSource.of_constraint, (LOCO, A_LOCO))):
        assert information_rate(medium, noise, source).value <= best.rate


@pytest.mark.parametrize(
    ("medium", "noise", "notes"),
    [
        (PR2, 0.55, []),
        (PR2, sigma_of_snr_db(-20), ["limit_may_be_low"]),  # the samples say too little
        (Medium.of_flips({"101": 400, "010": 400}), 0.25, ["limit_may_be_low"]),  # memory gains
    ],
)
def test_a_limit_that_may_be_far_from_capacity_says_so(medium, noise, notes):
    assert [note.code for note in limit(medium, noise).notes] == notes


def test_a_search_that_fails_does_not_fall_back_in_silence(monkeypatch):
    monkeypatch.setattr(information, "leap", lambda *arguments: sticky(0.99))
    best = limit.__wrapped__(PR2, 0.55)
    assert best.rate >= information_rate(PR2, 0.55).value
    assert [note.code for note in best.notes] == ["limit_may_be_low"]


@pytest.mark.parametrize("detector", ["plain", "bcjr", "turbo"])
def test_shaped_sources_beat_simple_ones_at_a_low_snr(detector):
    sigma = sigma_of_snr_db(-10)
    ours = ideal_rate(PR2, sigma, detector, best_source(PR2, sigma, detector, LOCO))
    for stay in (0.52, 0.6, 0.75, 0.85):
        simple = ideal_rate(PR2, sigma, detector, sticky(stay))
        assert ours.value > simple.value - 0.0003

    independent = MarkovSource((0.25, 0.25))
    source = least_entropy_left(PR2, sigma, detector, LOCO, independent.entropy_rate)
    left, simple = (entropy_left(PR2, sigma, detector, x) for x in (source, independent))
    assert left.value < simple.value + 0.003


def test_no_optimiser_finds_a_better_source_for_the_plain_detector():
    """That detector's rate has a closed form, which the search does not use for its steps."""

    def loss(ones):
        return -ideal_rate(FLASH, 0.03, "plain", MarkovSource(tuple(ones))).value

    best = minimize(loss, [0.4] * 4, bounds=[(0, 1)] * 4)
    assert loss(best_source(FLASH, 0.03, "plain", A_LOCO).ones) < best.fun + 0.001


@pytest.mark.parametrize("entropy_rate", [0.3, 0.8114, 0.9, 0.999])
def test_the_source_of_a_given_entropy_rate_beats_weakening_101_alone(entropy_rate):
    def weakened(weight):
        return MarkovSource.of_branch_weights(np.where(np.arange(8) == 0b101, weight, 1.0))

    def miss(weight):
        return abs(weakened(weight).entropy_rate - entropy_rate)

    baseline = weakened(minimize_scalar(miss, bounds=(0, 1)).x)
    ours = least_entropy_left(FLASH, 0.05, "bcjr", A_LOCO, entropy_rate)
    assert entropy_rate <= ours.entropy_rate < entropy_rate + 0.001
    left, baseline_left = (entropy_left(FLASH, 0.05, "bcjr", x) for x in (ours, baseline))
    assert left.value < baseline_left.value + 2 * baseline_left.error


@pytest.mark.parametrize("least", [0.95, 1.0])
def test_the_best_source_keeps_a_lowest_entropy_rate(least):
    source = best_source(FLASH, 0.1, "bcjr", A_LOCO, least)
    assert source.entropy_rate == pytest.approx(least + 0.0005, abs=0.00051)


def test_standard_errors_are_those_of_a_binomial_count_on_the_bsc():
    noises = np.linspace(0.02, 0.3, 5)
    estimates = [information_rate(Medium.of_flips({}), noise) for noise in noises]
    values, errors = np.array(estimates).T
    assert (np.abs(values - 1 + binary_entropy(noises)) < 3.5 * errors).all()
    per_cell = np.sqrt(noises * (1 - noises)) * np.log2((1 - noises) / noises)
    assert errors == pytest.approx(per_cell / 2**10, rel=0.35)
