"""How the gain of one design point or given code moves with one setting."""

from functools import partial

import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter

from uep.present.figures.labels import GAIN, design_title
from uep.present.figures.layout import Drawn, finished, paged, panels
from uep.present.figures.style import COLOURS, SHANNON, mark_every, numbered_style, plain
from uep.present.results import DESIGN_GOALS, SweepRows
from uep.present.slices import groups, main_slice, split, with_true_gain
from uep.present.thinning import spaced
from uep.present.words import channel_name

_PARITY_NOISE = "parity bits' noise"


def gain_by_grid_step(sweep: SweepRows) -> Drawn:
    """Yield a figure for each channel on which model `paper` has several grid steps."""
    for view in _views(sweep, "grid_step", methods=[1]):
        view = view.assign(efficiency=view[["uniform_efficiency", "uep_efficiency"]].max(axis=1))
        steps = sorted(view["grid_step"].unique())
        ticks = [steps[index] for index in spaced(len(steps), 6)]
        figure, grid = panels(2)
        quantities = {"gain_pct": GAIN, "efficiency": "rate / capacity"}
        for axes, (column, label) in zip(grid, quantities.items(), strict=True):
            _draw_points(axes, view, "grid_step", column)
            axes.set(title=design_title(view, 1), xlabel="grid step", ylabel=label, xscale="log")
            axes.set_xticks(ticks, [f"{tick:g}" for tick in ticks])
            axes.xaxis.set_minor_formatter(NullFormatter())
        grid[1].axhline(1, label="Shannon limit", **SHANNON)
        yield f"gain_by_grid_step_{view['channel'].iloc[0]}", finished(figure)


def gain_by_parity_noise(sweep: SweepRows) -> Drawn:
    """Yield figures for designed codes at several parity noises, and for given ones at three."""
    for view in _views(sweep, "given_parity_noise", methods=[1, 2]):
        # Method 1's own gain is at a parity noise of its choice, and not at that on the axis.
        view = view.assign(gain_pct=with_true_gain(view)["gain_at_given_parity_pct"])
        figure, grid = panels(2)
        for method, axes in enumerate(grid, start=1):
            _draw_points(axes, view[view["method"] == method], "given_parity_noise", "gain_pct")
            axes.set(title=design_title(view, method), xlabel=_PARITY_NOISE, ylabel=GAIN)
        channel, model = view[["channel", "model"]].iloc[0]
        yield f"gain_by_parity_noise_{channel}_{model}", finished(figure)

    names = sweep.given["code"].unique()
    shown = names[spaced(len(names), len(COLOURS))].tolist()
    views = split(with_true_gain(sweep.given), "channel", "decoder")
    views = [rows for rows in views if rows["parity_noise"].nunique() > 2]
    yield from paged("gain_by_parity_noise", views, partial(_draw_given_codes, names=shown))


def _views(sweep: SweepRows, setting: str, methods: list[int]) -> list[pd.DataFrame]:
    """Return, for each channel and model, a few points that have a gain at several values.

    A new column `point` numbers the points.
    """
    rows = sweep.gains
    if sweep.chooses_d_c:  # a line then follows the best check degree
        by_noise = rows[rows["given_rate"].isna()]
        rows = pd.concat([by_noise, sweep.best[rows.columns]], ignore_index=True).assign(d_c="best")
    rows = rows[rows["method"].isin(methods)]
    if rows[setting].nunique() < 2:
        return []
    views = []
    for codes in split(rows, "channel", "model"):
        codes = main_slice(codes, free=setting)
        codes = codes.assign(point=codes.groupby(["d_c", *DESIGN_GOALS], dropna=False).ngroup())
        value_counts = codes.dropna(subset="gain_pct").groupby("point")[setting].nunique()
        points = value_counts.index[value_counts > 1]
        if len(points):
            views.append(codes[codes["point"].isin(points[spaced(len(points), len(COLOURS))])])
    return views


def _draw_points(axes: Axes, rows: pd.DataFrame, x: str, y: str) -> None:
    for index, (_, line) in enumerate(rows.sort_values(x).groupby("point")):
        goal = line[DESIGN_GOALS].iloc[0].dropna()
        goal_name = str(goal.index[0]).removeprefix("given_").replace("_", " ")
        label = f"d_c {line['d_c'].iloc[0]}, {goal_name} {goal.iloc[0]:g}"
        style = numbered_style(index)
        axes.plot(line[x], line[y], markevery=mark_every(len(line)), label=label, **style)


def _draw_given_codes(axes: Axes, rows: pd.DataFrame, names: list[str]) -> None:
    for (name,), line in groups(rows[rows["code"].isin(names)], "code"):
        style = numbered_style(names.index(name))
        axes.plot(line["parity_noise"], line["gain_pct"], label=plain(name, 36), **style)
    channel, decoder = rows[["channel", "decoder"]].iloc[0]
    axes.set(title=f"{channel_name(channel)}\n{decoder}", xlabel=_PARITY_NOISE, ylabel=GAIN)
