"""Min-sum, and the layered schedule."""

from fractions import Fraction
from math import floor

import numpy as np
import pytest
from scipy import sparse, stats

from tests.peers import plain_layered_beliefs, plain_min_sum
from uep import simulate_code
from uep.finite.construct import construct
from uep.finite.decoders.base import Medium
from uep.finite.decoders.min_sum import MinSum
from uep.finite.decoders.sum_product import SumProduct
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder

SMALL = construct(7, np.array([0.1, 0.4, 0.5]), 120, seed=1)
STAR = sparse.csr_array(np.hstack([np.ones((100, 2)), np.eye(100)]).astype(np.int32))


@pytest.mark.parametrize("schedule", ["flooding", "layered"])
@pytest.mark.parametrize(
    ("matrix", "bits", "scale", "offset"),
    [
        (SMALL, 5, "1", "1"),
        (SMALL, 3, "0.75", "0"),
        (SMALL, 8, "0.7", "1.5"),
        (STAR, 5, "1", "0"),
        (STAR, 8, "1", "1"),
    ],
)
def test_fixed_point_equals_a_plain_integer_decoder(matrix, bits, scale, offset, schedule):
    settings = Decoder("min-sum", float(scale), float(offset) / 2, bits, 0.5, schedule)
    top, rng = settings.top, np.random.default_rng(bits)
    frames = rng.integers(-top // 2, top + 1, (150, matrix.shape[1]))
    frames[:2] = [[top], [-top]]
    beliefs, used = MinSum(matrix, settings).beliefs(frames, 6)

    def correct(size):
        return max(floor(Fraction(scale) * size - Fraction(offset) + Fraction(1, 2)), 0)

    for i in (0, 1, 2, 70, 149):
        plain = plain_min_sum(
            matrix.toarray(), frames[i].tolist(), used[i], correct, top, schedule == "layered"
        )
        assert beliefs[i].tolist() == plain


@pytest.mark.parametrize("schedule", ["flooding", "layered"])
def test_floating_point_agrees_with_a_plain_decoder(schedule):
    llrs = CHANNELS["awgn"].receive_zeros(np.full(120, 0.9), 70, np.random.default_rng(1))
    beliefs, used = MinSum(SMALL, Decoder("min-sum", 0.8, 0.1, schedule=schedule)).beliefs(
        llrs.copy(), 5
    )
    for i in (0, 69):
        plain = plain_min_sum(
            SMALL.toarray(),
            llrs[i].tolist(),
            used[i],
            lambda x: max(0.8 * x - 0.1, 0),
            1e4,
            schedule == "layered",
        )
        np.testing.assert_allclose(beliefs[i], plain, atol=1e-4)


def test_layered_sum_product_agrees_with_a_plain_decoder():
    llrs = CHANNELS["awgn"].receive_zeros(np.full(120, 1.0), 70, np.random.default_rng(1))
    ratios, used = SumProduct(SMALL, Decoder(schedule="layered")).beliefs(llrs, 4)
    for i in (0, 69):
        plain = plain_layered_beliefs(SMALL.toarray(), llrs[i].astype(float), used[i])
        np.testing.assert_allclose(np.log(ratios[i]), plain, atol=2e-3)


def test_rounded_noise_is_distributed_like_real_noise_rounded():
    awgn, rng, punctured = CHANNELS["awgn"], np.random.default_rng(1), np.arange(120) < 10
    medium = Medium(awgn, np.repeat([0.5, 1.1], 60), punctured)
    drawn = MinSum(SMALL, Decoder("min-sum", bits=4, llr_step=0.7)).receive_zeros(
        medium, 20_000, rng
    )
    real = np.rint(awgn.receive_zeros(medium.noise, 20_000, rng) / 0.7).clip(-7, 7).astype(int)
    assert not drawn[:, punctured].any()
    for part in (slice(10, 60), slice(60, 120)):
        counts = [np.bincount(values[:, part].ravel() + 7) for values in (drawn, real)]
        assert stats.chi2_contingency(counts).pvalue > 1e-3


@pytest.mark.parametrize("bits", [None, 5])
def test_extreme_noise_and_threads(bits):
    setting = {
        "decoder": "min-sum",
        "bits": bits,
        "schedule": "layered",
        "max_frames": 700,
        "frame_errors": 90,
    }
    dense = construct(12, np.array([0, 0.5] + [0] * 96 + [0.5]), 2000, seed=1)
    for channel in ("bsc", "awgn"):
        assert simulate_code(dense, channel, noise=0, **setting)["fer"] == 0
    assert simulate_code(SMALL, "bsc", noise=0.5, **setting)["ber"] == 1
    one, three = (simulate_code(SMALL, "awgn", noise=0.75, threads=n, **setting) for n in (1, 3))
    assert one == three
    assert 0 < one["fer"] < 1 < one["mean_iterations"]


WIMAX = {"file": "WIMAX_288_576.alist", "channel": "awgn", "decoder": "min-sum"}
SCALED = WIMAX | {"schedule": "layered", "scale": 0.825}
MACKAY = {
    "file": "MACKAY_4000_8000.alist",
    "channel": "awgn",
    "schedule": "layered",
    "iterations": 20,
}


@pytest.mark.parametrize(
    ("setting", "frames", "errors"),
    [  # from aff3ct/error_rate_references, commit 021a9e0
        (WIMAX | {"ebn0": 1.5}, 285, 106),
        (WIMAX | {"ebn0": 2.0}, 1446, 102),
        (SCALED | {"ebn0": 1.25}, 366, 104),
        (SCALED | {"ebn0": 1.75}, 2131, 101),
        (SCALED | {"channel": "bsc", "noise": 0.07}, 1608, 107),
        (MACKAY | {"ebn0": 1.3}, 536, 116),
        (MACKAY | {"ebn0": 1.4}, 1980, 109),
    ],
)
def test_published_error_rates(reference_codes, setting, frames, errors):
    setting = dict(setting)
    ours = simulate_code(reference_codes / setting.pop("file"), **setting, frame_errors=150)
    assert (
        stats.fisher_exact([[errors, frames - errors], [150, ours["frames"] - 150]]).pvalue > 0.005
    )
