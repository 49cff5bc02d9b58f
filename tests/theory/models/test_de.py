import pytest

from tests.peers import erasure_decodes
from uep import design_point, find_threshold


def finer_threshold(row):
    degrees = dict(zip(row["degrees"], row["fractions"], strict=True))
    parity = row["parity_noise"] if row["method"] == 2 else None
    code = {"d_c": row["d_c"], "info_degrees": degrees, "parity_noise": parity}
    return find_threshold(row["channel"], **code, refine=2)["threshold"]


@pytest.mark.parametrize(
    ("channel", "method", "d_c", "target"),
    [
        ("bec", 1, 11, 0.99),
        ("bec", 2, 8, 0.99),
        ("bsc", 1, 13, 0.98),
        ("bsc", 2, 9, 0.98),
        ("awgn", 1, 12, 0.97),
        ("awgn", 2, 9, 0.97),
    ],
)
def test_codes_come_close_to_capacity_and_a_finer_quantiser_agrees(channel, method, d_c, target):
    row = design_point(channel, model="de", d_c=d_c, d_v_max=20, rate=0.63)[method - 1]
    efficiency, noise = [("uniform_efficiency", "uniform_noise"), ("uep_efficiency", "info_noise")][
        method - 1
    ]
    assert target <= row[efficiency] < 1
    assert finer_threshold(row) == pytest.approx(row[noise], rel=3e-4)


@pytest.mark.parametrize(
    ("given", "method", "column"), [("noise", 1, "uniform_noise"), ("info_noise", 2, "info_noise")]
)
def test_a_code_decodes_the_noise_that_it_was_designed_for(given, method, column):
    rows = design_point("bsc", model="de", d_c=9, d_v_max=8, **{given: 0.05 * method})
    assert 0.05 * method <= rows[method - 1][column] < 0.0502 * method
    assert rows[0]["rate"] == pytest.approx(rows[1]["rate"], abs=1e-9)


@pytest.mark.parametrize(
    "point", [{"d_c": 8, "rate": 0.6}, {"d_c": 13, "noise": 0.25}, {"d_c": 5, "rate": 0.52}]
)
def test_erasure_designs_agree_with_the_plain_recursion(point):
    for row in design_point("bec", model="de", d_v_max=10, **point):
        code = row["d_c"], row["fractions"]
        for factor in (0.9995, 1.0005):
            uniform = row["uniform_noise"] * factor
            assert erasure_decodes(*code, uniform, uniform) == (factor < 1)
            assert erasure_decodes(*code, row["parity_noise"], row["info_noise"] * factor) == (
                factor < 1
            )


def test_a_de_design_beats_the_exit_design_that_it_starts_from():
    start, improved = (
        design_point("bsc", model=m, d_c=10, d_v_max=10, rate=0.62)[0] for m in ("exit", "de")
    )
    assert improved["uniform_noise"] > 1.005 * finer_threshold(start)
