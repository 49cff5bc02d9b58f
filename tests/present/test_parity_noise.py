"""The gain at exactly the given parity noise, and the figure that shows it."""

import numpy as np
import pytest
from scipy.optimize import bisect

import uep
from tests.present.synthetic import in_sweep, stored
from uep.present.figures.sensitivity import gain_by_parity_noise


def bec_gain(row):
    """By the plain recursion of the erasure probability x, with parity nodes of degree 2."""
    degrees, fractions = np.array(row["degrees"]), np.array(row["fractions"])
    d_c, rate = row["d_c"], row["rate"]
    x = np.geomspace(1e-7, 1, 5000)
    from_checks = 1 - (1 - x) ** (d_c - 1)
    of_info = from_checks[:, None] ** (degrees - 1) @ fractions

    def threshold(parity_of):
        def margin(noise):
            return (1 - (noise * of_info + parity_of(noise) * 2 / d_c * from_checks) / x).min()

        return bisect(margin, 1e-3, 0.999, xtol=1e-7)

    parity = row["given_parity_noise"]
    average = (1 - rate) * parity + rate * threshold(lambda noise: parity)
    return 100 * (average / threshold(lambda noise: noise) - 1)


@pytest.mark.parametrize("d_c", [10, "best"])
def test_the_figure_shows_the_gain_at_the_parity_noise_on_its_axis(tmp_path, d_c):
    noises = [0.001, 0.05, 0.2]
    rows = [x for p in noises for x in uep.design_point("bec", d_c=d_c, rate=0.7, parity_noise=p)]
    config = {"s": {"channel": "bec", "d_c": d_c, "rate": 0.7, "parity_noise": noises}}
    results = stored(tmp_path, config, gains=in_sweep("s", rows), best=in_sweep("s", rows))
    ((_, figure),) = gain_by_parity_noise(*results.sweep_rows())
    for method, axes in enumerate(figure.axes):
        (line,) = axes.lines
        assert line.get_xdata().tolist() == noises
        assert line.get_ydata() == pytest.approx(list(map(bec_gain, rows[method::2])), abs=0.02)


@pytest.mark.parametrize(
    ("channel", "model"), [("bec", "paper"), ("bsc", "paper"), ("bsc", "exit"), ("awgn", "exit")]
)
@pytest.mark.parametrize("d_c", [8, 11])
def test_only_method_1_gains_more_at_a_parity_noise_of_its_choice(channel, model, d_c):
    first, second = uep.design_point(channel, model=model, d_c=d_c, rate=0.7)
    assert second["gain_at_given_parity_pct"] == pytest.approx(second["gain_pct"])
    assert first["gain_at_given_parity_pct"] <= first["gain_pct"] + 1e-6
    if first["parity_noise"] == first["given_parity_noise"]:
        assert first["gain_at_given_parity_pct"] == pytest.approx(first["gain_pct"])


def test_parity_bits_that_are_noisier_than_the_threshold_have_no_gain():
    first, _ = uep.design_point("bec", d_c=10, rate=0.7, parity_noise=0.4)
    assert (first["gain_pct"], first["gain_at_given_parity_pct"]) == (0, None)
