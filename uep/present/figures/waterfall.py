"""Simulated error rates."""

from typing import Any

import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import BLUE, MARKERS, RED, Drawn, paged, plain
from uep.present.results import KEY, Sweep
from uep.present.slices import groups, named_verified
from uep.theory.channels import CHANNELS

_PROTECTIONS = {
    "uniform": ("uniform", BLUE, "uniform_noise"),
    "uep": ("unequal", RED, "average_noise"),
}
_DASHES = ("-", "--", "-.", ":")
_MOST_PANELS = 60


def waterfalls(sweep: Sweep) -> Drawn:
    """A panel for each code and decoder that has more than one level."""
    if len(sweep.given):
        keys = ["code", "channel", "decoder", "given_parity_noise"]
        truths = sweep.given.assign(given_parity_noise=sweep.given["parity_noise"])
    else:
        keys = [*KEY, "decoder"]
        truths = named_verified(sweep)
    each = groups(sweep.simulation.dropna(subset="fer"), *keys)
    views = [_distinct(rows) for _, rows in each if rows["average_noise"].nunique() > 1]
    if sweep.best["d_v_min"].nunique() == len(views) > 1:  # `error_floor` shows their uniform runs
        views = [rows for rows in views if (rows["protection"] == "uep").any()]
    lengths = sorted(sweep.simulation["length"].unique(), reverse=True)

    def draw(axes: Axes, rows: pd.DataFrame) -> None:
        truth = truths.merge(rows[keys].head(1)).iloc[0]
        for (length, protection), line in groups(rows, "length", "protection"):
            (name, colour, _), rank = _PROTECTIONS[protection], lengths.index(length)
            style = {"color": colour, "marker": MARKERS[rank % 8], "linestyle": _DASHES[rank % 4]}
            fill = "white" if rank else colour
            draw_error_rates(
                axes, line, markerfacecolor=fill, label=f"{name}, length {length}", **style
            )
        for _, colour, column in map(_PROTECTIONS.__getitem__, rows["protection"].unique()):
            axes.axvline(truth[column], color=colour, linewidth=0.8, alpha=0.7)
        axes.set_xlabel(f"average {CHANNELS[truth['channel']].noise_name}")
        details = f"parity {truth['parity_noise']:.4g}, {truth['decoder']}"
        axes.set_title(
            f"{truth['channel'].upper()}, {plain(truth['code'], 48)}\n{details}", fontsize=7
        )

    yield from paged("waterfall", views[:_MOST_PANELS], draw, columns=2)


def _distinct(rows: pd.DataFrame) -> pd.DataFrame:
    """Without the unequal runs, if the parity noise is so high that they are the uniform ones."""
    unequal = (rows["parity_noise"] < rows["info_noise"]).any()
    return rows if unequal else rows[rows["protection"] == "uniform"]


def draw_error_rates(axes: Axes, line: pd.DataFrame, **style: Any) -> None:
    """With intervals. The noisiest level at which no frame failed shows as an upper bound."""
    seen, clean = line[line["frame_errors"] > 0], line[line["frame_errors"] == 0].tail(1)
    noise, fer, low, high = seen[["average_noise", "fer", "fer_low", "fer_high"]].to_numpy().T
    axes.errorbar(noise, fer, yerr=[fer - low, high - fer], elinewidth=0.6, **style)
    axes.plot(
        clean["average_noise"], clean["fer_high"], "v", color=style["color"], fillstyle="none"
    )
    axes.set(yscale="log", ylabel="frame error rate")
