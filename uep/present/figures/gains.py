"""Each method's gain: against rate, and over rate and check degree."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import METHOD_STYLE, Drawn, every, paged
from uep.present.results import Sweep, spaced
from uep.present.slices import groups, main_slice, most_trusted, sound, title

_MOST_MARKS = 601


def gain_by_rate(sweep: Sweep) -> Drawn:
    """Both methods of each channel's most exact model, if there are rates to compare.

    Priced codes and the best codes of their rates have figures that flatter them less.
    """
    if (
        len(sweep.net)
        or (sweep.chooses_d_c and len(sweep.best))
        or sweep.gains["grid_step"].nunique() > 1
    ):
        return
    views = []
    for _, rows in groups(sweep.gains.dropna(subset="gain_pct"), "channel"):
        rows = most_trusted(rows)
        by_rate = rows["given_rate"].notna()
        best = main_slice(sound(_best_of(sweep, rows)))
        others = main_slice(rows[~by_rate], free="given_parity_noise")
        others = others[
            ~(others["at_range_end"].eq(True) | others["shannon_gain_is_bound"].eq(True))
        ]
        if (view := pd.concat([best[others.columns], others]))["rate"].round(6).nunique() > 1:
            views.append(view)
    yield from paged("gain_by_rate", views, _draw_gains)


def _draw_gains(axes: Axes, rows: pd.DataFrame) -> None:
    for (method,), own in groups(rows.sort_values("method", kind="stable"), "method"):
        style, own = METHOD_STYLE[method], own.iloc[spaced(len(own), _MOST_MARKS)]
        valid = own["status"] == "ok"
        by_rate = own["given_rate"].notna()
        label = f"method {method}"
        if len(line := own[by_rate]):
            axes.plot(
                line["rate"], line["gain_pct"], markevery=every(len(line)), label=label, **style
            )
        if len(marks := own[valid & ~by_rate]):
            axes.plot(marks["rate"], marks["gain_pct"], linestyle="", label=label, **style)
        if len(beyond := own[~valid]):
            axes.plot(beyond["rate"], beyond["gain_pct"], "x", color="0.3", label="beyond capacity")
    axes.set(title=title(rows), xlabel="rate", ylabel="gain (%)")


def gain_map(sweep: Sweep) -> Drawn:
    """Only where the config lists the check degrees."""
    by_rate = sweep.gains[sweep.gains["given_rate"].notna() & (not sweep.chooses_d_c)]
    views = [
        own
        for _, rows in groups(by_rate, "channel", "model")
        for _, own in groups(main_slice(rows), "method")
        if sound(own)[["d_c", "given_rate"]].nunique().min() > 1
    ]

    def draw(axes: Axes, rows: pd.DataFrame) -> None:
        method, best = rows["method"].iloc[0], main_slice(_best_of(sweep, rows))
        _draw_map(axes, rows, best[(best["method"] == method) & (best["status"] == "ok")])
        axes.set(
            title=title(rows, extra=f", method {method}"), xlabel="rate", ylabel="check degree d_c"
        )

    yield from paged("gain_map", views, draw, columns=2, right=0.75)


def _draw_map(axes: Axes, rows: pd.DataFrame, best: pd.DataFrame) -> None:
    rows = rows.assign(gain_pct=sound(rows)["gain_pct"])
    cells = rows.pivot(index="d_c", columns="given_rate", values="gain_pct")
    gains = np.ma.masked_invalid(cells.to_numpy())
    low, high = min(0, rows["gain_pct"].min()), max(1, rows["gain_pct"].max())
    mesh = axes.pcolormesh(cells.columns, cells.index, gains, vmin=low, vmax=high, cmap="viridis")
    mesh.set_rasterized(gains.size > 2000)
    axes.plot(best["rate"], best["d_c"], "w", drawstyle="steps-mid", linewidth=2.2)
    axes.plot(best["rate"], best["d_c"], "k", drawstyle="steps-mid", linewidth=1, label="best d_c")
    axes.locator_params(axis="y", integer=True)
    axes.figure.colorbar(mesh, cax=axes.inset_axes((1.03, 0, 0.05, 1)), label="gain (%)")


def _best_of(sweep: Sweep, rows: pd.DataFrame) -> pd.DataFrame:
    """The best designs of the channel and model of `rows`."""
    best, (channel, model) = sweep.best, rows[["channel", "model"]].iloc[0]
    return best[(best["channel"] == channel) & (best["model"] == model)]
