import numpy as np
import pytest

from tests.peers import PlainExit, bisect
from uep import design_point
from uep.theory.channels import CHANNELS


def random_point(seed):
    rng = np.random.default_rng(seed)
    channel = CHANNELS[list(CHANNELS)[seed % 3]]
    d_c, d_v_max = int(rng.choice([4, 6, 9, 16, 40])), int(rng.choice([3, 5, 8, 20]))
    rate = rng.uniform((d_c - 2) / (d_c - 2 + min(d_v_max, 6)), (d_c - 2) / d_c)
    limit = channel.shannon_limit(np.array([rate]))[0]
    given = [{"rate": rate}, {"noise": 0.6 * limit}, {"info_noise": 0.8 * limit}][seed // 3 % 3]
    parity = limit * rng.choice([0, 0.05, 0.2])
    return {
        "channel": channel.name,
        "d_c": d_c,
        "d_v_max": d_v_max,
        "parity_noise": parity,
        **given,
    }


AT_THE_END = [
    {"channel": "bsc", "d_c": 3, "d_v_max": 5, "parity_noise": 0.131, "info_noise": 0.5},
    {"channel": "bsc", "d_c": 6, "d_v_max": 20, "parity_noise": 1e-9, "rate": 0.3822},
    {"channel": "bsc", "d_c": 4, "d_v_max": 4, "parity_noise": 0, "noise": 0.0966},
]


MORE = [pytest.param(random_point(seed), marks=pytest.mark.long) for seed in range(6, 27)]


@pytest.mark.parametrize("point", [*map(random_point, range(6)), *AT_THE_END, *MORE], ids=str)
def test_codes_converge_just_under_their_thresholds_and_fail_just_over(point):
    plain = PlainExit(point["channel"], point["d_c"], point["d_v_max"], size=6000, fine=True)
    for row in design_point(**point):
        assert row["status"] == "ok"
        uniform, parity, info = (row[f"{name}_noise"] for name in ("uniform", "parity", "info"))
        for factor in (1 - 1e-4, 1 + 1e-4):
            assert plain.decodes(row["fractions"], *[uniform * factor] * 2) == (factor < 1)
            if parity < info and info * factor <= CHANNELS[point["channel"]].max_noise:
                # Next to 0.5, the BSC hardly changes with its noise, so move the parity noise too.
                moved = parity * factor if point["channel"] == "bsc" and info > 0.499 else parity
                assert plain.decodes(row["fractions"], moved, info * factor) == (factor < 1)


@pytest.mark.parametrize(
    ("channel", "d_c", "d_v_max", "noise", "info"),
    [
        ("bec", 6, 5, 0.28, 0.45),
        ("bec", 12, 12, 0.2, 0.25),
        ("bsc", 8, 5, 0.05, 0.1),
        ("bsc", 20, 8, 0.015, 0.02),
        ("awgn", 8, 6, 0.75, 0.95),
    ],
)
def test_designs_are_as_good_as_plain_linprog(channel, d_c, d_v_max, noise, info):
    plain = PlainExit(channel, d_c, d_v_max, size=400, fine=True)
    first, second = design_point(channel, d_c=d_c, d_v_max=d_v_max, noise=noise)
    parity = second["parity_noise"]
    assert first["rate"] == pytest.approx(plain.highest_rate(noise, noise), abs=2e-5)
    assert first["uniform_noise"] == pytest.approx(noise, rel=1e-8)
    assert second["rate"] == pytest.approx(first["rate"], abs=1e-10)
    assert second["info_noise"] == pytest.approx(
        plain.most_noise(first["rate"], parity, 20), rel=1e-4
    )
    first, second = design_point(channel, d_c=d_c, d_v_max=d_v_max, info_noise=info)
    assert second["rate"] == pytest.approx(plain.highest_rate(parity, info), abs=2e-5)
    assert first["uniform_noise"] == pytest.approx(
        plain.most_noise(second["rate"], None, 20), rel=1e-4
    )


@pytest.mark.parametrize(
    ("channel", "d_c", "rate"),
    [("bec", 6, 0.62), ("bec", 8, 0.67), ("bsc", 8, 0.62), ("bsc", 7, 0.62), ("awgn", 7, 0.6)],
)
def test_no_pair_on_a_scan_beats_the_one_found(channel, d_c, rate):
    row = design_point(channel, d_c=d_c, rate=rate)[0]
    plain = PlainExit(channel, d_c, 5, 300)
    for parity in np.linspace(row["given_parity_noise"], row["uniform_noise"], 30):
        top = 2 * row["average_noise"]
        info = bisect(lambda x, p=parity: plain.decodes(row["fractions"], p, x), top, 18)
        assert CHANNELS[channel].average(rate, parity, info) < row["average_noise"] * (1 + 2e-4)


def test_a_code_of_high_degrees_is_best_left_uniform():
    row = design_point("bec", d_c=10, d_v_max=8, noise=0.35)[0]
    assert (row["gain_pct"], row["parity_noise"], row["info_noise"]) == (0, 0.35, 0.35)


def test_figures_of_merit_follow_their_definitions():
    row = design_point("awgn", d_c=7, rate=0.6)[1]
    assert row["average_noise"] == pytest.approx(
        np.sqrt(0.4 * 0.32**2 + 0.6 * row["info_noise"] ** 2)
    )
    assert row["gain_pct"] == pytest.approx(100 * (row["average_noise"] / row["uniform_noise"] - 1))
    row = design_point("bec", d_c=7, rate=0.6)[1]
    assert row["uep_efficiency"] == pytest.approx(0.6 / (1 - row["average_noise"]))
    assert row["shannon_gain_pct"] == 0
    assert design_point("bsc", d_c=7, rate=0.5815)[1]["shannon_gain_pct"] == pytest.approx(
        34, abs=0.5
    )
