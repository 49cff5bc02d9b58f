"""How the same point moves with one setting."""

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter

from uep.present.figures.style import COLOURS, MARKERS, SHANNON, Drawn, every, panels, with_legend
from uep.present.results import GIVEN, Sweep, spaced
from uep.present.slices import groups, main_slice, measured, title


def gain_by_grid_step(sweep: Sweep) -> Drawn:
    for view in _views(sweep, "grid_step", methods=[1]):
        figure, grid = panels(2)
        view = view.assign(efficiency=view[["uniform_efficiency", "uep_efficiency"]].max(axis=1))
        steps = sorted(view["grid_step"].unique())
        ticks = [steps[index] for index in spaced(len(steps), 6)]
        for axes, y, label in zip(
            grid, ("gain_pct", "efficiency"), ("gain (%)", "rate / capacity"), strict=True
        ):
            _lines(axes, view, "grid_step", y)
            axes.set(title=title(view), xlabel="grid step", ylabel=label, xscale="log")
            axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
            axes.xaxis.set_minor_formatter(NullFormatter())
        grid[1].axhline(1, **SHANNON)
        yield f"gain_by_grid_step_{view['channel'].iloc[0]}", with_legend(figure)


def gain_by_parity_noise(sweep: Sweep) -> Drawn:
    for view in _views(sweep, "given_parity_noise", methods=[1, 2]):
        figure, grid = panels(2)
        for method, axes in enumerate(grid, start=1):
            rows = view[view["method"] == method]
            rows = rows.assign(gain_pct=measured(rows)["gain_pct"])
            _lines(axes, rows, "given_parity_noise", "gain_pct")
            axes.set(xlabel="given parity noise", ylabel="gain (%)")
            axes.set_title(title(view, extra=f", method {method}"))
        channel, model = view[["channel", "model"]].iloc[0]
        yield f"gain_by_parity_noise_{channel}_{model}", with_legend(figure)


def _views(sweep: Sweep, setting: str, methods: list[int]) -> list[pd.DataFrame]:
    """Per channel and model, the rows of a few points that have figures at several values."""
    rows, views = sweep.gains[sweep.gains["method"].isin(methods)], []
    if sweep.chooses_d_c:  # then a line follows the best one
        by_noise = rows[rows["given_rate"].isna()]
        best = sweep.best[sweep.best["method"].isin(methods)]
        rows = pd.concat([by_noise, best[rows.columns]], ignore_index=True).assign(d_c="best")
    for _, own in groups(rows, "channel", "model") if rows[setting].nunique() > 1 else []:
        own = main_slice(own, free=setting)
        point = own.groupby(["d_c", *GIVEN], dropna=False).ngroup()
        counts = own[setting].where(own["gain_pct"].notna()).groupby(point).nunique()
        if len(moving := counts.index[counts > 1]):
            shown = moving[spaced(len(moving), len(COLOURS))]
            views.append(own.assign(point=point)[point.isin(shown)])
    return views


def _lines(axes: Axes, rows: pd.DataFrame, x: str, y: str) -> None:
    for index, (_, line) in enumerate(rows.sort_values(x).groupby("point")):
        given = line[GIVEN].iloc[0].dropna()
        name = str(given.index[0]).removeprefix("given_").replace("_", " ")
        label = f"d_c {line['d_c'].iloc[0]}, {name} {given.iloc[0]:g}"
        style, colour = MARKERS[index] + "-", COLOURS[index]
        axes.plot(line[x], line[y], style, color=colour, markevery=every(len(line)), label=label)
