"""A table, and how its columns are headed and rounded for people."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

import pandas as pd
import pyarrow as pa

from uep.present.results import dicts, spaced
from uep.present.words import channel_name

MOST_ROWS = 240
Captioned = tuple[str, pd.DataFrame]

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
    "energy_gain_db": ("energy dB", "z.2f"),
    "fair_energy_gain_db": ("fair energy dB", "z.2f"),
    "net_gain_pct": ("net gain %", "z.1f"),
    "break_even_rate": ("break-even", ".3f"),
    "shannon_break_even_rate": ("Shannon break-even", ".3f"),
    "rival_rate": ("rival's rate", ".4f"),
    "rival_d_c": ("rival's d_c", ".0f"),
    "overall_rate": ("overall rate", ".4f"),
    "all_rate": ("all's rate", ".4f"),
    "parity_wins_below": ("parity wins below", ".3f"),
    "shortened_noise": ("shortened", "#.4g"),
    "shortened_gain_pct": ("gain over shortened %", "z.1f"),
    "mean_iterations": ("mean iterations", ".1f"),
    "uniform_efficiency": ("R/C uniform", ".4f"),
    "uep_efficiency": ("R/C unequal", ".4f"),
    "noise": ("noise", "#.4g"),
    "raw_ber": ("raw BER", ".3g"),
    "protected_ber": ("protected BER", ".3g"),
    "capacity": ("capacity", ".4f"),
    "target_fer": ("target FER", "g"),
    "info_noise_low": ("info low", "#.4g"),
    "info_noise_high": ("info high", "#.4g"),
    "is_best": ("best", ""),
    "is_best_decoder": ("best decoder", ""),
    "degree_counts": ("degree:information bits", ""),
    "fer": ("FER", ".3g"),
    "fer_low": ("FER low", ".3g"),
    "fer_high": ("FER high", ".3g"),
    "ber": ("BER", ".3g"),
    "d_c": ("d_c", ".0f"),
    "d_v": ("d_v", ".0f"),
    "d_v_min": ("d_v_min", ".0f"),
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
    if (side := column.rpartition("_")[2]) in ("true", "printed"):
        return f"{side} {heading(column.rpartition('_')[0])}"
    return _COLUMNS.get(column, (column.replace("_", " "),))[0]


def cell(column: str, value: Any) -> str:
    if column == "channel" and isinstance(value, str):
        return channel_name(value).lower()
    if isinstance(value, bool):
        return "yes" * value
    if isinstance(value, str) or pd.isna(value):
        return value if isinstance(value, str) else ""
    return format(value, _COLUMNS.get(column.removesuffix("_true"), ("", ".12g"))[1])


def noted(rows: pd.DataFrame, columns: list[str]) -> pd.DataFrame:
    return rows[columns].assign(note=rows["reason"])


def exact_data(frame: pd.DataFrame) -> list[pa.Table]:
    return [pa.Table.from_pandas(frame, preserve_index=False, nthreads=1)]


def table_of(name: str, caption: str, frame: pd.DataFrame, most: int = MOST_ROWS) -> Table:
    """A frame as it stands. People are not shown empty columns, nor more than `most` rows.

    A column `note` becomes numbers, whose texts end the caption.
    """
    shown = frame.iloc[spaced(len(frame), most)].dropna(axis="columns", how="all")
    if len(shown) < len(frame):
        caption += " These are evenly spaced rows; the CSV file has more."
    if "note" in shown:
        numbers = {text: str(n) for n, text in enumerate(shown["note"].dropna().unique(), start=1)}
        caption += "".join(f" Note {n}: {text.rstrip('.')}." for text, n in numbers.items())
        shown = shown.assign(note=shown["note"].map(numbers))
    cells = [[cell(column, value) for column, value in row.items()] for row in dicts(shown)]
    return Table(
        name, caption, [heading(column) for column in shown.columns], cells, exact_data(frame)
    )
