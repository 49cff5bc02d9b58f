"""Simulated error rates."""

import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.slices import groups
from uep.present.figures.style import BLUE, MARKERS, RED, Drawn, panels, with_legend
from uep.present.results import KEY, Sweep
from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import chunks

_PROTECTIONS = {
    "uniform": ("uniform", BLUE, "uniform_noise"),
    "uep": ("unequal", RED, "average_noise"),
}
_DASHES = ("-", "--", "-.", ":")
_PER_FIGURE, _MOST_CODES = 6, 60


def waterfalls(sweep: Sweep) -> Drawn:
    measured = sweep.simulation[sweep.simulation["fer"].notna()]
    codes = groups(measured, *KEY)[:_MOST_CODES]
    truths = sweep.verified.set_index(KEY, drop=False)
    for page, part in enumerate(chunks(len(codes), _PER_FIGURE), start=1):
        figure, grid = panels(len(codes[part]), columns=2)
        for axes, (key, rows) in zip(grid, codes[part], strict=True):
            _draw(axes, rows, truths.loc[[key]].iloc[0])
        yield "waterfall" + f"_{page}" * (page > 1), with_legend(figure)


def _draw(axes: Axes, rows: pd.DataFrame, truth: pd.Series) -> None:
    lengths = sorted(rows["length"].unique(), reverse=True)
    for (length, protection), line in groups(rows, "length", "protection"):
        (name, colour, _), rank = _PROTECTIONS[protection], lengths.index(length)
        seen = line[line["frame_errors"] > 0]
        axes.errorbar(
            seen["average_noise"],
            seen["fer"],
            yerr=[seen["fer"] - seen["fer_low"], seen["fer_high"] - seen["fer"]],
            color=colour,
            marker=MARKERS[rank % 3],
            markerfacecolor="white" if rank else colour,
            linestyle=_DASHES[rank % len(_DASHES)],
            elinewidth=0.6,
            label=f"{name}, length {length}",
        )
        clean = line[line["frame_errors"] == 0].tail(1)
        axes.plot(clean["average_noise"], clean["fer_high"], "v", color=colour, fillstyle="none")
    for _, colour, column in _PROTECTIONS.values():
        axes.axvline(truth[column], color=colour, linewidth=0.8, alpha=0.7)
    axes.set(yscale="log", ylim=(None, 1.5), ylabel="frame error rate")
    axes.set_xlabel(f"average {CHANNELS[truth['channel']].noise_name}")
    axes.set_title(
        f"{truth['channel'].upper()}, model {truth['model']}, method {truth['method']}\n"
        f"rate {truth['rate']:.4f}, parity {truth['parity_noise']:.4g}"
    )
