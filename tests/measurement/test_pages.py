"""Spare bits and the spread between pages, against numpy on arrays with a row for each page."""

import numpy as np
import pytest

from tests.measurement.test_fit import counts_in, measured
from uep import InputError, fit_medium
from uep.cli.answers.fit import describe
from uep.measurement.counts import read_counts
from uep.theory.media.medium import Medium


def chip(page_rates, page_bits, seed=1):
    rng = np.random.default_rng(seed)
    written = rng.integers(0, 2, (len(page_rates), page_bits), np.uint8)
    return written, written ^ (rng.random(written.shape) < np.array(page_rates)[:, None])


@pytest.mark.usefixtures("small_pieces")
@pytest.mark.parametrize("page_bits", [5, 8, 63, 64, 192, 200, 500])
@pytest.mark.parametrize("spare_bits", [0, 3, 8, 400])
def test_spare_bits_are_skipped_and_each_page_is_counted(page_bits, spare_bits):
    period = page_bits + spare_bits
    for cells in (4 * period, 9 * period + 3, 7 * period - 1):
        written, read = measured(cells, {}, 0.2, cells)
        is_data = np.arange(cells) % period < page_bits
        result = fit_medium(written, read, page_bits=page_bits, spare_bits=spare_bits)
        expected = fit_medium(written[is_data], read[is_data], page_bits=page_bits)
        assert (result["cells"], counts_in(result)) == (is_data.sum(), counts_in(expected))
        wrong = (written != read)[is_data]
        rates = wrong[: len(wrong) // page_bits * page_bits].reshape(-1, page_bits).mean(axis=1)
        spread = {
            "count": len(rates),
            "lowest_ber": rates.min(),
            "median_ber": np.median(rates),
            "highest_ber": rates.max(),
            "worst_page": rates.argmax(),
            "deviation": rates.std(ddof=1),
        }
        assert {key: result["pages"][key] for key in spread} == pytest.approx(spread)


def test_only_one_dump_may_have_spare_bits():
    written, read = chip([0.02] * 10, 800)
    with_spare = np.pad(read, ((0, 0), (0, 64)), constant_values=1)
    result = fit_medium(written, with_spare, page_bits=800, spare_bits=64)
    assert counts_in(result) == counts_in(fit_medium(written, read, page_bits=800))
    assert "spare" not in result["written_as"]
    assert "skipping 64 spare bits" in result["read_as"]
    with pytest.raises(InputError, match=r"differ in length.*skipping 8 spare bits"):
        fit_medium(written, with_spare, page_bits=800, spare_bits=8)


def test_page_types_get_a_warning_whose_noise_is_that_of_the_worst_page(tmp_path):
    written, read = chip([0.002, 0.004, 0.011] * 10, 32_768)
    result = fit_medium(written, read, page_bits=32_768, output=tmp_path / "chip.csv")
    assert result["notes"] == ["pages_differ"]
    noise = result["pages"]["worst_page_noise"]
    assert noise == pytest.approx((written != read).mean(axis=1).max(), rel=0.01)
    assert f"noise={noise}" in result["warnings"][0]
    assert dict(describe(result))["next"].endswith(f"chip.csv --noise {noise}")
    assert fit_medium(written, read)["pages"] is None


def test_no_noise_is_advised_that_the_medium_cannot_have(tmp_path):
    written, read = measured(200_000, {"101": 0.5}, 0.001)
    read[:1000] ^= np.random.default_rng(2).random(1000) < 0.25
    result = fit_medium(written, read, page_bits=1000, output=tmp_path / "chip.csv")
    medium, _ = Medium.of_error_rates(read_counts(tmp_path / "chip.csv").error_rates)
    assert result["pages"]["highest_ber"] > medium.max_noise
    assert result["notes"] == ["pages_differ"]
    assert "noise" not in result["warnings"][0] + dict(describe(result))["next"].split("chip")[-1]


@pytest.mark.parametrize(
    ("page_rates", "page_bits"),
    [([0.002] * 3000 + [0.025], 1000), ([0.001, 0.004] * 2000, 500), ([0.01, 0.014], 100_000)],
    ids=["one bad page", "few errors in each page", "two pages"],
)
def test_pages_that_differ_are_found(page_rates, page_bits):
    assert fit_medium(*chip(page_rates, page_bits), page_bits=page_bits)["notes"] == [
        "pages_differ"
    ]


@pytest.mark.parametrize(
    ("rates", "other"), [({}, 1e-4), ({}, 0.02), ({"101": 0.12}, 0.001), ({"000": 0.9}, 0.001)]
)
def test_equal_pages_raise_no_false_alarm(rates, other):
    for seed in range(5):
        pair = measured(200_000, rates, other, seed)
        for page_bits in (10, 200, 5000, 100_000):
            assert "pages_differ" not in fit_medium(*pair, page_bits=page_bits)["notes"]
