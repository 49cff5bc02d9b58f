"""Choosing the rows that a panel shows, when a sweep has more axes than a figure."""

from typing import Any

import pandas as pd

from uep.present.results import KEY, SETTINGS, Sweep
from uep.present.words import channel_name, code_names

TRUST = ("de", "exit", "paper")
"""The models, from the one with the best codes down."""
_NAMES = {"given_parity_noise": "parity", "given_rate": "rate", "grid_step": "step"}


def groups(rows: pd.DataFrame, *keys: str) -> list[tuple[Any, pd.DataFrame]]:
    """The rows by key, in the order of the results."""
    return list(rows.groupby(list(keys), sort=False, dropna=False))


def measured(rows: pd.DataFrame) -> pd.DataFrame:
    """The valid rows whose gain is no artefact of the end of the channel's range."""
    return rows[(rows["status"] == "ok") & rows["at_range_end"].eq(False)]


def sound(rows: pd.DataFrame) -> pd.DataFrame:
    """Those of them for which the Shannon limit is within that range too."""
    return measured(rows[rows["shannon_gain_is_bound"].eq(False)])


def most_trusted(rows: pd.DataFrame) -> pd.DataFrame:
    return rows[rows["model"] == min(rows["model"], key=TRUST.index)]


def named_verified(sweep: Sweep) -> pd.DataFrame:
    """The verified rows, each with a name for its `code`, as given codes have."""
    return sweep.verified.merge(sweep.gains[KEY].assign(code=code_names(sweep.gains)), on=KEY)


def main_slice(rows: pd.DataFrame, free: str = "") -> pd.DataFrame:
    """Fix each setting but `free`.

    Taken are the widest degrees, the grid nearest to the paper's, and the least parity noise.
    """
    distances = {
        "d_v_max": -rows["d_v_max"],
        "d_v_min": rows["d_v_min"],
        "grid_step": (rows["grid_step"] - 0.01).abs().fillna(0),
        "given_parity_noise": rows["given_parity_noise"],
    }
    for setting in SETTINGS:
        distance = distances[setting][rows.index]
        if setting != free:
            rows = rows[distance == distance.min()]
    return rows


def title(rows: pd.DataFrame, *fixed: str, extra: str = "") -> str:
    """The channel and model, then those settings and `fixed` columns that all rows share."""
    model = f", model {rows['model'].iloc[0]}" if rows["model"].nunique() == 1 else ""
    shared = [
        name for name in ("d_v_max", *fixed, "given_parity_noise") if rows[name].nunique() == 1
    ]
    if rows["d_v_min"].nunique() == 1 and rows["d_v_min"].iloc[0] > 2:
        shared.insert(0, "d_v_min")
    if rows["grid_step"].nunique() == 1 and (rows["grid_step"].dropna() != 0.01).all():
        shared.append("grid_step")
    details = ", ".join(
        f"{_NAMES.get(name, name)} {rows[name].dropna().iloc[0]:g}" for name in shared
    )
    return f"{channel_name(rows['channel'].iloc[0])}{model}{extra}\n{details}"
