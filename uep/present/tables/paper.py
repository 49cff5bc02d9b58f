"""The paper's tables, computed, beside the printed and the true values."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from uep.present.follow_up import COLUMNS, excess_pct
from uep.present.paper_rows import PRINTED, as_printed
from uep.present.results import dicts
from uep.present.tables.table import Table, cell, exact_data, heading, table_of

_INPUTS = ["channel", "method", "d_c"]
_COMPARED = ["uniform_noise", "info_noise", "gain_pct"]
_MARK = "A star marks a computed value that differs from the printed one. The d_c are inferred."


def reproduced_tables(rows: pd.DataFrame) -> Iterator[Table]:
    for number, numeral in enumerate(("I", "II"), start=1):
        if len(rows) and len(own := rows[rows["table"] == numeral]):
            columns = [f"{name}{side}" for name in PRINTED for side in ("", "_printed")]
            caption = f"Table {numeral} of Dabak et al., computed and as printed. {_MARK}"
            yield _table(f"paper_table_{number}", caption, own, columns)


def comparison_table(rows: pd.DataFrame) -> Table:
    verified = rows["gain_pct_true"].notna().any()
    sides = ("_printed", "", "_true") if verified else ("_printed", "")
    columns = ["rate", "parity_noise", *(name + side for name in _COMPARED for side in sides)]
    truth = ", and true by density evolution of the same code at the same parity noise" * bool(
        verified
    )
    caption = f"The rows of Dabak et al.: as printed, computed by model paper{truth}. {_MARK}"
    return _table("paper_comparison", caption, rows, columns)


def follow_up_table(rows: pd.DataFrame) -> Table:
    columns = [
        "decoder",
        "d_v",
        "d_c",
        *(name + side for name in COLUMNS for side in ("", "_printed")),
    ]
    caption = (
        "Thresholds of regular codes on the BSC, computed and as printed by Dabak, Tiryaki, "
        "Calderbank and Hareedy. They are average noises: uniform, the best among this run's "
        "parity noises above 0, and doped, at parity noise 0. A star marks a value that differs."
    )
    shown, differs = rows[columns].copy(), excess_pct(rows).abs() > 0
    for name in COLUMNS:
        marked = zip(rows[name], differs[name], strict=True)
        shown[name] = [
            "" if pd.isna(value) else f"{value:.5f}" + "*" * star for value, star in marked
        ]
    return replace(table_of("follow_up", caption, shown), data=exact_data(rows[columns]))


def _table(name: str, caption: str, rows: pd.DataFrame, columns: list[str]) -> Table:
    priced = bool(rows["break_even_rate"].notna().any())
    columns = [*_INPUTS, *columns, *["break_even_rate"] * priced, "status"]
    caption += " The break-even rate is the true one." * priced
    header = list(map(heading, columns))
    cells = [[_cell(row, column) for column in columns] for row in dicts(rows)]
    return Table(name, caption, header, cells, exact_data(rows[[*columns, "differs"]]))


def _cell(row: dict[str, Any], column: str) -> str:
    if column not in PRINTED:
        return cell(column, row[column])
    return as_printed(row[column], row[f"{column}_printed"]) + "*" * (
        column in row["differs"].split()
    )
