"""The paper's printed values beside the true ones."""

import pandas as pd

from uep.present.figures.style import METHOD_STYLE, Drawn, panels, with_legend
from uep.present.slices import groups

_SHOWN = {"uniform_noise": "uniform threshold", "gain_pct": "gain (%)"}


def paper_comparison(rows: pd.DataFrame) -> Drawn:
    if not len(rows) or not (
        tables := groups(rows.dropna(subset="gain_pct_true"), "table", "channel")
    ):
        return
    figure, grid = panels(2 * len(tables), columns=2)
    for index, axes in enumerate(grid):
        ((numeral, channel), table), column = tables[index // 2], list(_SHOWN)[index % 2]
        for (method,), line in groups(table, "method"):
            style, printed = METHOD_STYLE[method], line[f"{column}_printed"].astype(float)
            label = f"method {method}"
            axes.plot(
                line["rate"],
                printed,
                linestyle=":",
                mfc="white",
                label=f"{label}, printed",
                **style,
            )
            axes.plot(line["rate"], line[f"{column}_true"], label=f"{label}, true", **style)
        axes.set(title=f"Table {numeral}, {channel.upper()}", xlabel="rate", ylabel=_SHOWN[column])
    yield "paper_comparison", with_legend(figure)
