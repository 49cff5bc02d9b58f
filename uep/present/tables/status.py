"""How many points ended in each status, and why."""

import pandas as pd

from uep.present.results import Results
from uep.present.tables.table import Table, table_of

_KEYS = ["sweep", "status", "reason", "method"]


def status_counts(results: Results) -> pd.DataFrame:
    counts = pd.concat(
        part.to_pandas().fillna({"reason": ""}).value_counts()
        for part in results.parts("gains", _KEYS)
    )
    wide = counts.groupby(_KEYS).sum().unstack("method", fill_value=0)
    return wide.rename(columns=lambda method: f"method_{method}").reset_index()


def status_table(results: Results) -> Table:
    counts = status_counts(results).drop(columns="sweep").groupby(["status", "reason"]).sum()
    return table_of(
        "status", "The number of points in each status, by method.", counts.reset_index()
    )
