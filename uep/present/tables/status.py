"""How many rows ended in each status, and why."""

import pandas as pd

from uep.present.results import SCHEMAS, Results
from uep.present.tables.table import Table, table_of

_KEYS = ["file", "status", "reason"]


def status_counts(results: Results) -> pd.DataFrame:
    """By file, status and reason. best.parquet only repeats rows, and is left out."""
    files = [
        name for name, schema in SCHEMAS.items() if "status" in schema.names and name != "best"
    ]
    counts = [
        {"file": f"{file}.parquet", **row}
        for file in files
        for part in results.parts(file, _KEYS[1:])
        for row in part.group_by(part.column_names, use_threads=False)
        .aggregate([([], "count_all")])
        .to_pylist()
    ]
    rows = pd.DataFrame(counts).fillna({"reason": ""}).rename(columns={"count_all": "rows"})
    rows = rows.groupby(_KEYS, sort=False)["rows"].sum().reset_index()
    order = rows["file"].str.removesuffix(".parquet").map(files.index) * 2 + (
        rows["status"] != "ok"
    )
    return rows.loc[order.sort_values(kind="stable").index]


def status_table(counts: pd.DataFrame) -> Table:
    return table_of("status", "The number of rows in each status.", counts)
