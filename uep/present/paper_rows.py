"""Matching a run's rows with those printed in the paper.

paper_rows.csv holds Tables I and II of Dabak, Hareedy, Ashikhmin and Calderbank (arXiv 2101.09238)
as printed, for comparison only. Its d_c column is inferred: the paper does not state it.
"""

from pathlib import Path

import pandas as pd
import pyarrow.compute as pc

from uep.present.results import GIVEN, KEY, Results
from uep.theory.decoders import Decoder

PRINTED = ["rate", "uniform_noise", "parity_noise", "info_noise", "average_noise", "gain_pct"]
_INPUTS = [
    "channel",
    "method",
    "d_c",
    "d_v_min",
    "d_v_max",
    "grid_step",
    "given_parity_noise",
    *GIVEN[1:],
]


def printed_rows() -> pd.DataFrame:
    """The printed figures as text, in `<column>_printed`, beside the inputs that lead to them."""
    text = pd.read_csv(Path(__file__).with_suffix(".csv"), dtype=dict.fromkeys(PRINTED, str))
    first = text["method"] == 1
    return text.assign(
        d_v_min=2,
        d_v_max=5,
        grid_step=0.01,
        given_noise=text["uniform_noise"].astype(float).where(first),
        given_info_noise=text["info_noise"].astype(float).mask(first),
        given_parity_noise=text["parity_noise"].astype(float).mask(first, 0.001),
    ).rename(columns={name: f"{name}_printed" for name in PRINTED})


def paper_rows(results: Results) -> pd.DataFrame:
    """The printed rows that this run computed, with `<column>_true` where it verified them."""
    grids = (grid for sweep in results.config.values() for grid in sweep["points"])
    if not any(grid.get("model") == "paper" for grid in grids):
        return pd.DataFrame()
    printed = printed_rows()
    candidate = (pc.field("model") == "paper") & (
        pc.field("given_noise").isin(printed["given_noise"].dropna().tolist())
        | pc.field("given_info_noise").isin(printed["given_info_noise"].dropna().tolist())
    )
    rows = printed.reset_index().merge(results.where("gains", candidate), on=_INPUTS)
    truth = results.where("verified", pc.field("decoder") == Decoder().label, [*KEY, *PRINTED[1:]])
    price = results.where("net", pc.field("model") == "paper")[
        [*KEY, "break_even_rate"]
    ].drop_duplicates(KEY)
    rows = rows.merge(truth, on=KEY, how="left", suffixes=("", "_true")).merge(price, how="left")
    rows = rows.sort_values(["index", "break_even_rate", "gain_pct_true"]).drop_duplicates("index")
    return rows.assign(differs=[" ".join(_differing(row)) for _, row in rows.iterrows()])


def as_printed(value: float, printed: str) -> str:
    """`value` with as many decimals as `printed`."""
    return f"{value:.{len(printed.partition('.')[2])}f}"


def _differing(row: pd.Series) -> list[str]:
    texts = {name: row[f"{name}_printed"] for name in PRINTED}
    return [name for name, text in texts.items() if as_printed(row[name], text) != text]
