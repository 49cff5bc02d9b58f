"""Choosing the priced codes that a decision can rest on."""

import pandas as pd

from uep.present.results import KEY
from uep.present.slices import main_slice, most_trusted


def priced_rows(net: pd.DataFrame, gains: pd.DataFrame) -> pd.DataFrame:
    """The designed rows of net.parquet that have a rival and no flag."""
    inputs = gains.loc[gains["shannon_gain_is_bound"].eq(False), [*KEY, "grid_step"]]
    return net[net["status"] == "ok"].merge(inputs, on=KEY)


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
