"""Matching a run's rows with those printed in the paper.

paper_rows.csv holds Tables I and II of Dabak, Hareedy, Ashikhmin and Calderbank (arXiv 2101.09238)
as printed, for comparison only. Its d_c column is inferred: the paper does not state it.
"""

from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from uep.present.results import GIVEN, KEY, Results
from uep.store.schemas import GAINS

PRINTED = ["rate", "uniform_noise", "parity_noise", "info_noise", "average_noise", "gain_pct"]
_INPUTS = ["channel", "method", "d_c", "d_v_max", "grid_step", "given_parity_noise", *GIVEN[1:]]


def printed_rows() -> pd.DataFrame:
    """The printed figures as text, in `<column>_printed`, beside the inputs that lead to them."""
    text = pd.read_csv(Path(__file__).with_suffix(".csv"), dtype=dict.fromkeys(PRINTED, str))
    first = text["method"] == 1
    return text.assign(
        d_v_max=5,
        grid_step=0.01,
        given_noise=text["uniform_noise"].astype(float).where(first),
        given_info_noise=text["info_noise"].astype(float).mask(first),
        given_parity_noise=text["parity_noise"].astype(float).mask(first, 0.001),
    ).rename(columns={name: f"{name}_printed" for name in PRINTED})


def paper_rows(results: Results) -> pd.DataFrame:
    """The printed rows that this run computed, with `<column>_true` where it verified them."""
    sweeps = results.provenance["config"]["sweeps"].values()
    if not any(grid["model"] == "paper" for sweep in sweeps for grid in sweep["points"]):
        return pd.DataFrame()
    printed = printed_rows()
    candidate = (pc.field("model") == "paper") & (
        pc.field("given_noise").isin(printed["given_noise"].dropna().tolist())
        | pc.field("given_info_noise").isin(printed["given_info_noise"].dropna().tolist())
    )
    parts = [GAINS.empty_table(), *(part.filter(candidate) for part in results.parts("gains"))]
    rows = printed.reset_index().merge(pa.concat_tables(parts).to_pandas(), on=_INPUTS)
    truth = results.whole("verified")[[*KEY, *PRINTED[1:]]]
    rows = rows.merge(truth, on=KEY, how="left", suffixes=("", "_true"))
    rows = rows.sort_values(["index", "gain_pct_true"]).drop_duplicates("index")
    return rows.assign(differs=[" ".join(_differing(row)) for _, row in rows.iterrows()])


def as_printed(value: float, printed: str) -> str:
    """`value` with as many decimals as `printed`."""
    return f"{value:.{len(printed.partition('.')[2])}f}"


def _differing(row: pd.Series) -> list[str]:
    texts = {name: row[f"{name}_printed"] for name in PRINTED}
    return [name for name, text in texts.items() if as_printed(row[name], text) != text]
