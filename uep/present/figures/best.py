"""The best designs of each rate: their fair gain."""

from functools import partial
from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import COLOURS, MARKERS, SHANNON, Drawn, every, paged
from uep.present.results import Sweep
from uep.present.slices import groups, main_slice, sound, title
from uep.study.points import MODEL_NAMES


def fair_gain_by_rate(sweep: Sweep) -> Drawn:
    views = [main_slice(rows) for _, rows in groups(_fair(sweep), "channel")]
    views = [rows for rows in views if rows["given_rate"].nunique() > 1]
    yield from paged("fair_gain_by_rate", views, partial(_fair_gain, "given_rate", "rate"))


def fair_gain_by_degree(sweep: Sweep) -> Drawn:
    views = []
    for _, rows in groups(_fair(sweep), "channel"):
        rows = main_slice(rows, free="d_v_max")
        counts = rows.groupby("given_rate")["d_v_max"].nunique()
        fullest = counts.index[counts == counts.max()]
        if counts.max() > 1:
            views.append(rows[rows["given_rate"] == fullest[len(fullest) // 2]])
    yield from paged(
        "fair_gain_by_degree", views, partial(_fair_gain, "d_v_max", "degree limit d_v_max")
    )


def _fair(sweep: Sweep) -> pd.DataFrame:
    """The unequal designs that have a fair gain, at an edge if either method's d_c is."""
    edge = sweep.best["d_c_at_edge"].eq(True)
    best = sweep.best.assign(d_c_at_edge=edge | edge.shift(fill_value=False))
    return sound(best[best["fair_gain_pct"].notna() & (best["method"] == 2)])


def _model_style(model: str, line: pd.DataFrame) -> dict[str, Any]:
    index = MODEL_NAMES[::-1].index(model)
    return {"color": COLOURS[index], "marker": MARKERS[index], "markevery": every(len(line))}


def _fair_gain(x: str, label: str, axes: Axes, rows: pd.DataFrame) -> None:
    for (model,), line in groups(rows, "model"):
        axes.plot(
            line[x], line["fair_gain_pct"], label=f"model {model}", **_model_style(model, line)
        )
    if len(edge := rows[rows["d_c_at_edge"]]):
        ring: dict[str, Any] = {
            "markersize": 7,
            "fillstyle": "none",
            "markevery": every(len(edge)),
        }
        axes.plot(edge[x], edge["fair_gain_pct"], "ko", label="d_c at an end of the sweep", **ring)
    limit = rows.drop_duplicates(x).sort_values(x)
    axes.plot(limit[x], limit["shannon_gain_pct"], label="Shannon limit", **SHANNON)
    axes.set(title=title(rows, "given_rate"), xlabel=label, ylabel="fair gain (%)")
    axes.locator_params(axis="x", integer=x == "d_v_max")
