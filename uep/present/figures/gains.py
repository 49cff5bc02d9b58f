"""Each method's gain: against rate, and over rate and check degree."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.slices import groups, main_slice, title
from uep.present.figures.style import METHOD_STYLE, Drawn, every, panels, with_legend
from uep.present.results import Sweep, spaced

_MOST_MARKS = 601


def gain_by_rate(sweep: Sweep) -> Drawn:
    views = groups(sweep.gains[sweep.gains["gain_pct"].notna()], "channel", "model")
    if not views:
        return
    figure, grid = panels(2 * len(views), columns=2)
    for index, axes in enumerate(grid):
        (key, rows), method = views[index // 2], index % 2 + 1
        by_rate = rows["given_rate"].notna()
        rows = pd.concat([main_slice(rows[by_rate]), rows[~by_rate]])
        best = main_slice(_ranked(sweep, *key))
        _draw_gains(axes, rows[rows["method"] == method], best[best["method"] == method], method)
        axes.set(title=title(rows, extra=f", method {method}"), xlabel="rate", ylabel="gain (%)")
    yield "gain_by_rate", with_legend(figure)


def _draw_gains(axes: Axes, rows: pd.DataFrame, best: pd.DataFrame, method: int) -> None:
    style, rows = METHOD_STYLE[method], rows.iloc[spaced(len(rows), _MOST_MARKS)]
    valid, by_rate = rows["status"] == "ok", rows["given_rate"].notna()
    kinds = (
        (rows[valid & by_rate], ".", "0.75", "other d_c"),
        (rows[valid & ~by_rate], style["marker"], style["color"], f"method {method}"),
        (rows[~valid], "x", "0.3", "beyond capacity"),
    )
    for own, marker, colour, label in kinds:
        if len(own):
            axes.plot(own["rate"], own["gain_pct"], marker, color=colour, label=label)
    if len(best):
        label = f"method {method}, best d_c"
        axes.plot(best["rate"], best["gain_pct"], markevery=every(len(best)), label=label, **style)


def gain_map(sweep: Sweep) -> Drawn:
    by_rate = sweep.gains[sweep.gains["given_rate"].notna()]
    views = [(key, main_slice(rows)) for key, rows in groups(by_rate, "channel", "model")]
    views = [
        (key, rows)
        for key, rows in views
        if rows[["d_c", "given_rate"]].nunique().min() > 1 and (rows["status"] == "ok").any()
    ]
    if not views:
        return
    figure, grid = panels(2 * len(views), columns=2, right=0.75)
    for index, axes in enumerate(grid):
        (key, rows), method = views[index // 2], index % 2 + 1
        best = main_slice(_ranked(sweep, *key))
        _draw_map(axes, rows[rows["method"] == method], best[best["method"] == method])
        axes.set(
            title=title(rows, extra=f", method {method}"), xlabel="rate", ylabel="check degree d_c"
        )
    yield "gain_map", with_legend(figure)


def _draw_map(axes: Axes, rows: pd.DataFrame, best: pd.DataFrame) -> None:
    rows = rows.assign(gain_pct=rows["gain_pct"].where(rows["status"] == "ok"))
    cells = rows.pivot(index="d_c", columns="given_rate", values="gain_pct")
    gains = np.ma.masked_invalid(cells.to_numpy())
    low, high = min(0, rows["gain_pct"].min()), max(1, rows["gain_pct"].max())
    mesh = axes.pcolormesh(cells.columns, cells.index, gains, vmin=low, vmax=high, cmap="viridis")
    mesh.set_rasterized(gains.size > 2000)
    axes.plot(best["rate"], best["d_c"], "w", drawstyle="steps-mid", linewidth=2.2)
    axes.plot(best["rate"], best["d_c"], "k", drawstyle="steps-mid", linewidth=1, label="best d_c")
    axes.locator_params(axis="y", integer=True)
    axes.figure.colorbar(mesh, cax=axes.inset_axes((1.03, 0, 0.05, 1)), label="gain (%)")


def _ranked(sweep: Sweep, channel: str, model: str) -> pd.DataFrame:
    best = sweep.best
    return best[(best["channel"] == channel) & (best["model"] == model) & (best["status"] == "ok")]
