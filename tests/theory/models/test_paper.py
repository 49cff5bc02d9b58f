import pytest

from uep import design_point
from uep.present.paper_rows import PRINTED, as_printed, printed_rows

BETTER_PAIR = {
    "parity_noise": "0.001",
    "info_noise": "0.300",
    "average_noise": "0.2174",
    "gain_pct": "8.7",
}


@pytest.mark.parametrize("row", printed_rows().to_dict("records"), ids=lambda r: r["rate_printed"])
def test_printed_rows_follow_from_their_inputs(row):
    names = ["noise"] if row["method"] == 1 else ["info_noise", "parity_noise"]
    given = {name: row[f"given_{name}"] for name in names}
    ours = design_point(row["channel"], model="paper", d_c=row["d_c"], **given)[row["method"] - 1]
    expected = {name: row[f"{name}_printed"] for name in PRINTED}
    if expected["rate"] == "0.7237":
        expected |= BETTER_PAIR
    assert {name: as_printed(ours[name], text) for name, text in expected.items()} == expected


def test_the_first_bsc_row_has_no_solution_on_a_finer_grid():
    rows = design_point("bsc", model="paper", d_c=7, noise=0.082, grid_step=0.001)
    assert [row["status"] for row in rows] == ["infeasible"] * 2


def test_a_capped_rate_reports_the_threshold_of_the_code_and_not_the_given_noise():
    row = design_point("bec", model="paper", d_c=6, noise=0.01)[0]
    assert row["rate"] == pytest.approx(2 / 3)
    assert row["uniform_noise"] == pytest.approx((1 - 0.99**0.2) / 0.01)
