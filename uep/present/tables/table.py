"""A table, and how its columns are headed and rounded for people."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd
import pyarrow as pa

from uep.present.results import dicts, spaced

MOST_ROWS = 240

_COLUMNS = {
    "rate": ("rate", ".4f"),
    "given_rate": ("rate", ".10g"),
    "given_noise": ("given noise", ".10g"),
    "given_info_noise": ("given info", ".10g"),
    "given_parity_noise": ("given parity", ".10g"),
    "uniform_noise": ("uniform", "#.4g"),
    "parity_noise": ("parity", "#.4g"),
    "info_noise": ("info", "#.4g"),
    "average_noise": ("average", "#.4g"),
    "gain_pct": ("gain %", "z.1f"),
    "fair_gain_pct": ("fair gain %", "z.1f"),
    "shannon_gain_pct": ("Shannon gain %", "z.1f"),
    "uniform_efficiency": ("R/C uniform", ".4f"),
    "uep_efficiency": ("R/C unequal", ".4f"),
    "fer": ("FER", ".3g"),
    "fer_low": ("FER low", ".3g"),
    "fer_high": ("FER high", ".3g"),
    "ber": ("BER", ".3g"),
    "d_c": ("d_c", ".0f"),
    "d_v_max": ("d_v_max", ".0f"),
    "distribution": ("degree:fraction", ""),
}


@dataclass(frozen=True)
class Table:
    name: str
    caption: str
    header: list[str]
    cells: list[list[str]]
    """Rounded, for Markdown, LaTeX and HTML. A cell that ends in `*` is marked."""
    data: Iterable[pa.Table]
    """Every row at full precision, for CSV."""


def heading(column: str) -> str:
    if column.endswith("_true"):
        return "true " + heading(column.removesuffix("_true"))
    return _COLUMNS.get(column, (column.replace("_", " "),))[0]


def cell(column: str, value: Any) -> str:
    if isinstance(value, str) or pd.isna(value):
        return value if isinstance(value, str) else ""
    return format(value, _COLUMNS.get(column.removesuffix("_true"), ("", ".12g"))[1])


def exact_data(frame: pd.DataFrame) -> list[pa.Table]:
    return [pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)]


def table_of(name: str, caption: str, frame: pd.DataFrame) -> Table:
    """A frame as it stands. People are not shown empty columns, nor more than `MOST_ROWS` rows."""
    shown = frame.iloc[spaced(len(frame), MOST_ROWS)].dropna(axis="columns", how="all")
    if len(shown) < len(frame):
        caption += " These are evenly spaced rows; the CSV file has more."
    cells = [[cell(column, value) for column, value in row.items()] for row in dicts(shown)]
    return Table(
        name, caption, [heading(column) for column in shown.columns], cells, exact_data(frame)
    )
