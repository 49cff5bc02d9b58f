"""Choosing the priced codes that a decision can rest on."""

import pandas as pd

from uep.present.results import KEY
from uep.present.slices import main_slice, most_trusted
from uep.theory.decoders import Decoder


def priced_rows(net: pd.DataFrame, verified: pd.DataFrame, gains: pd.DataFrame) -> pd.DataFrame:
    """The rows of net.parquet that have a rival and no flag, with their inputs and true energy."""
    truth = verified.loc[verified["decoder"] == Decoder().label]
    truth = truth.loc[truth["shannon_gain_is_bound"].eq(False), [*KEY, "energy_gain_db"]]
    inputs = gains[[*KEY, "grid_step", "given_rate", "given_parity_noise"]]
    return net[net["status"] == "ok"].merge(truth, on=KEY).merge(inputs, on=KEY)


def decisive(rows: pd.DataFrame) -> pd.DataFrame:
    """Of one channel's rows: for each rate, the strongest code, with a row for each protection."""
    rows = most_trusted(rows)
    by_rate = rows["given_rate"].notna()
    rows = (
        main_slice(rows[by_rate]) if by_rate.any() else main_slice(rows, free="given_parity_noise")
    )
    rows = rows.assign(rate=rows["rate"].round(9)).sort_values(
        ["rate", "break_even_rate"], kind="stable"
    )
    return rows.drop_duplicates(["rate", "protection"])
