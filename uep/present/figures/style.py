"""The look that all figures share: one or two columns of a paper wide, and colour-blind safe."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any, TypeAlias

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

Drawn: TypeAlias = Iterator[tuple[str, Figure]]
"""Figures by name: a kind of `uep.present.captions`, with details after it."""

# The palette of Okabe and Ito.
BLUE, RED, GREEN, PINK, ORANGE, SKY = (
    "#0072B2",
    "#D55E00",
    "#009E73",
    "#CC79A7",
    "#E69F00",
    "#56B4E9",
)
COLOURS = (BLUE, RED, GREEN, PINK, ORANGE, SKY, "#000000", "#777777")
MARKERS = "osD^vP<>"
METHOD_STYLE: dict[int, dict[str, Any]] = {
    1: {"color": BLUE, "marker": "o"},
    2: {"color": RED, "marker": "s"},
}
SHANNON: dict[str, Any] = {"color": "black", "linestyle": "--", "linewidth": 0.9}

_SETTINGS: Any = {
    "font.size": 8,
    "axes.titlesize": 8,
    "axes.titley": 1.0,  # a fixed place spares a measuring pass
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "savefig.dpi": 200,
}
mpl.rcParams.update(_SETTINGS)


def panels(count: int, columns: int = 3, right: float = 0.12) -> tuple[Figure, list[Axes]]:
    """A grid of panels, with room for two lines of title over each and a legend under all."""
    columns = min(count, columns)
    rows = -(-count // columns)
    width, height, legend = (3.5 if columns == 1 else 7.16), 2.45, 0.36
    figure = Figure(figsize=(width, rows * height + legend))
    grid = []
    for index in range(count):
        row, column = divmod(index, columns)
        left, bottom = column * width / columns + 0.66, (rows - 1 - row) * height + legend + 0.42
        box = (left, bottom, width / columns - 0.66 - right, height - 0.82)
        x, y, w, h = box / figure.get_size_inches()[[0, 1, 0, 1]]
        axes = figure.add_axes((x, y, w, h))
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.xaxis.set_label_coords(0.5, -0.26 / box[3])
        axes.yaxis.set_label_coords(-0.5 / box[2], 0.5)
        grid.append(axes)
    return figure, grid


def with_legend(figure: Figure) -> Figure:
    """Add one legend for all panels."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    fitting = int(figure.get_figwidth() / (0.5 + 0.05 * max(map(len, entries), default=0)))
    columns = max(fitting, min(4, -(-len(entries) // 2)), 1 + (figure.get_figwidth() > 4) * 2)
    figure.legend(
        entries.values(),
        entries,
        loc="lower center",
        ncols=columns,
        borderaxespad=0,
        fontsize=7,
        columnspacing=1.2,
    )
    return figure


def every(count: int) -> int:
    """How often to mark the points of a line, so that marks do not crowd."""
    return max(1, count // 12)


def save_figure(figure: Figure, folder: Path, name: str) -> None:
    figure.savefig(folder / f"{name}.pdf", metadata={"CreationDate": None})
    figure.savefig(folder / f"{name}.png", pil_kwargs={"compress_level": 3})
