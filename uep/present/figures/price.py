"""Where protection pays: the break-even rate, and the net gain of each protection."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import BLUE, COLOURS, GREEN, MARKERS, SHANNON, Drawn, every, paged
from uep.present.prices import decisive, priced_rows
from uep.present.results import Sweep, spaced
from uep.present.slices import groups, title

_LEVEL_COLOURS = (COLOURS[1], *COLOURS[3:6])


def price_figures(sweep: Sweep) -> Drawn:
    rows = priced_rows(sweep.net, sweep.verified, sweep.gains)
    views = [decisive(own) for _, own in groups(rows, "channel")]
    if views := [view for view in views if view["rate"].nunique() > 1]:
        yield from paged("break_even", views, _break_even)
        curves = [view for view in views if view["given_parity_noise"].nunique() == 1]
        yield from paged("net_gain", curves, _net_gain)


def _protections(rows: pd.DataFrame) -> list[tuple[str, str, pd.DataFrame]]:
    """A few protections, each with its label, its colour and its rows."""
    each = groups(rows.sort_values("protection_rate", kind="stable"), "protection")
    shown = zip(spaced(len(each), len(_LEVEL_COLOURS)), _LEVEL_COLOURS, strict=False)
    return [(f"protection: {each[i][0][0]}", colour, each[i][1]) for i, colour in shown]


def _break_even(axes: Axes, rows: pd.DataFrame) -> None:
    codes = rows.drop_duplicates("rate")
    rate, bar, shannon = (codes[x] for x in ("rate", "break_even_rate", "shannon_break_even_rate"))
    # Codes at different parity noises lie on no one curve.
    joined = codes["given_parity_noise"].nunique() == 1
    if joined:
        axes.fill_between(
            rate,
            bar,
            1,
            where=bar < 1,
            interpolate=True,
            color=GREEN,
            alpha=0.2,
            lw=0,
            label="it pays",
        )
    else:
        axes.vlines(rate, bar.clip(upper=1), 1, color=GREEN, alpha=0.3, lw=4, label="it pays")
    axes.plot(
        rate,
        bar,
        "o-" if joined else "o",
        color=BLUE,
        markevery=every(len(codes)),
        label="break-even",
    )
    apart: dict[str, Any] = {} if joined else {"linestyle": "", "marker": "_", "markersize": 6}
    axes.plot(rate, shannon, label="Shannon break-even", **SHANNON | apart)
    for label, colour, own in _protections(rows):
        axes.axhline(own["protection_rate"].iloc[0], color=colour, linewidth=1, label=label)
    axes.set(title=title(rows), xlabel="code rate", ylabel="protection's rate")
    axes.set_ylim(top=min(max(1.0, bar.max(), shannon.max()), 1.3) + 0.03)


def _net_gain(axes: Axes, rows: pd.DataFrame) -> None:
    for (label, colour, own), marker in zip(_protections(rows), MARKERS, strict=False):
        style = marker + "-"
        axes.plot(
            own["rate"],
            own["net_gain_pct"],
            style,
            color=colour,
            markevery=every(len(own)),
            label=label,
        )
    axes.axhline(0, color="0.3", linewidth=0.6)
    axes.set(title=title(rows), xlabel="code rate", ylabel="net gain (%)")
