"""Matching a run's given codes with the threshold tables of the follow-up paper.

follow_up.csv holds them as printed in Dabak, Tiryaki, Calderbank and Hareedy, LDPC Decoders Prefer
More Reliable Parity Bits (ISTC 2023, arXiv 2304.14278), for comparison only.
"""

from pathlib import Path

import pandas as pd

from uep.present.results import Results, Sweep

COLUMNS = ["uniform", "best", "doped"]
_KEY = ["decoder", "d_v", "d_c"]


def printed_rows() -> pd.DataFrame:
    """The printed average noises as text, in `<column>_printed`."""
    text = pd.read_csv(Path(__file__).with_suffix(".csv"), dtype=dict.fromkeys(COLUMNS, str))
    return text.rename(columns={name: f"{name}_printed" for name in COLUMNS})


def is_a_printed_table(sweep: Sweep) -> bool:
    """Whether the sweep has exactly one decoder's codes."""
    decoders, printed = sweep.given["decoder"].unique(), printed_rows()
    codes = {tuple(code.get("regular", ())) for code in sweep.config.get("code", [])}
    table = printed[printed["decoder"].isin(decoders)]
    return len(decoders) == 1 and codes == set(zip(table["d_v"], table["d_c"], strict=True))


def follow_up_rows(results: Results) -> pd.DataFrame:
    """The printed rows that this run computed.

    `best` is the highest average among the uniform threshold and the sweeps' parity noises above
    0, and `doped` the average at parity noise 0.
    """
    regular = pd.DataFrame(
        [
            (name, code["name"], *code["regular"])
            for name, sweep in results.config.items()
            for code in sweep.get("code", [])
            if "regular" in code and not code.keys() & {"punctured", "parity_columns", "base_rows"}
        ],
        columns=["sweep", "code", "d_v", "d_c"],
    )
    given = results.whole("given")
    if regular.empty or (rows := given[given["channel"] == "bsc"].merge(regular)).empty:
        return pd.DataFrame()
    doped, average = rows["parity_noise"] == 0, rows["average_noise"]
    best = rows[["uniform_noise", "average_noise"]].max(axis=1).mask(doped)
    rows = rows.assign(uniform=rows["uniform_noise"], best=best, doped=average.where(doped))
    return printed_rows().merge(rows.groupby(_KEY)[COLUMNS].max().reset_index())


def excess_pct(rows: pd.DataFrame) -> pd.DataFrame:
    """How far each computed value lies above the printed one; 0 if it rounds to it."""
    printed = rows[[f"{name}_printed" for name in COLUMNS]].astype(float).set_axis(COLUMNS, axis=1)
    gap = rows[COLUMNS] - printed
    return (100 * gap / printed).mask(gap.abs() <= 0.5001e-4, 0.0)
