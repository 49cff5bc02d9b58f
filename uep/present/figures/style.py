"""The look that all figures share: one or two columns of a paper wide, and colour-blind safe."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, TypeAlias, TypeVar

import matplotlib as mpl
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties, findfont, get_font
from matplotlib.ticker import MaxNLocator

from uep.theory.maths.arrays import chunks

View = TypeVar("View")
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
SCHEME_STYLE: dict[str, dict[str, Any]] = {
    "none": {"color": BLUE, "marker": "o", "linestyle": "-"},
    "parity": {"color": RED, "marker": "s", "linestyle": "--"},
    "all": {"color": GREEN, "marker": "D", "linestyle": "-."},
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
mpl.rcdefaults()  # whatever a matplotlibrc says
mpl.rcParams.update(_SETTINGS)


def panels(
    count: int, columns: int = 3, right: float = 0.2, height: float = 2.45, labels: float = 0.0
) -> tuple[Figure, list[Axes]]:
    """A grid of panels, with room for two lines of title over each, and for `labels` on the left.

    Sizes are in inches.
    """
    columns = 2 if count == 4 else min(count, columns)
    rows = -(-count // columns)
    width = 3.5 if columns == 1 else 7.16
    labels = max(labels, 0.0)
    figure = Figure(figsize=(width, rows * height))
    cell = (width - labels) / columns
    grid = []
    for index in range(count):
        row, column = divmod(index, columns)
        left, bottom = labels + column * cell + 0.66, (rows - 1 - row) * height + 0.42
        box = (left, bottom, cell - 0.66 - right, height - 0.82)
        x, y, w, h = box / figure.get_size_inches()[[0, 1, 0, 1]]
        axes = figure.add_axes((x, y, w, h))
        axes.xaxis.set_major_locator(MaxNLocator(5, steps=[1, 2, 5, 10]))
        axes.yaxis.set_major_locator(MaxNLocator(6, steps=[1, 2, 5, 10]))
        axes.xaxis.set_label_coords(0.5, -0.26 / box[3])
        axes.yaxis.set_label_coords(-0.52 / box[2], 0.5)
        grid.append(axes)
    return figure, grid


def paged(
    kind: str, views: Sequence[View], draw: Callable[[Axes, View], None], **grid: Any
) -> Drawn:
    """A panel for each view, and at most four panels in a figure."""
    for page, part in enumerate(chunks(len(views), 4), start=1):
        figure, each = panels(len(views[part]), **grid)
        for axes, view in zip(each, views[part], strict=True):
            draw(axes, view)
        yield kind + f"_{page}" * (page > 1), with_legend(figure)


def with_legend(figure: Figure) -> Figure:
    """Add one legend under all panels, and make the figure taller for it."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        handles, labels = axes.get_legend_handles_labels()
        entries |= dict(zip(labels, handles, strict=True))
    (width, height), longest = figure.get_size_inches(), max(map(len, entries), default=0)
    widths = sum(0.45 + 0.052 * len(label) for label in entries)
    fitting = len(entries) if widths < width else int(width / (0.45 + 0.052 * longest))
    rows = -(-len(entries) // max(fitting, 1))
    more = 0.15 * rows + 0.06
    for axes in figure.axes:
        _fit_ticks(axes)
        x, y, w, h = axes.get_position().bounds
        axes.set_position(
            (x, (y * height + more) / (height + more), w, h * height / (height + more))
        )
    figure.set_size_inches(width, height + more)
    if entries:
        spacing: dict[str, Any] = {"borderaxespad": 0, "fontsize": 7, "columnspacing": 1.2}
        figure.legend(
            entries.values(), entries, loc="lower center", ncols=-(-len(entries) // rows), **spacing
        )
    return figure


def _fit_ticks(axes: Axes) -> None:
    """Long numbers shrink to the room that `panels` leaves before the axis's label."""
    axis = axes.yaxis
    if axes.get_ylabel() and axes.get_yscale() == "linear":
        texts = axis.get_major_formatter().format_ticks(list(axis.get_majorticklocs()))
        if (longest := max(map(len, texts), default=0)) > 6:
            axes.tick_params("y", labelsize=max(46 / longest, 5))


def plain(text: str, most: int) -> str:
    """A user's text as a label: shortened, never a formula, with ? for what the font lacks."""
    known = get_font(findfont(FontProperties())).get_charmap()
    text = "".join(letter if ord(letter) in known else "?" for letter in text)
    text = text if len(text) <= most else f"{text[: most // 2]}…{text[1 - most // 2 :]}"
    text = text.replace("$", r"\$")
    return f" {text}" if text.startswith("_") else text


def every(count: int) -> int:
    """How often to mark the points of a line, so that marks do not crowd."""
    return max(1, count // 12)


def save_figure(figure: Figure, folder: Path, name: str) -> None:
    figure.savefig(folder / f"{name}.pdf", metadata={"CreationDate": None})
    figure.savefig(folder / f"{name}.png", pil_kwargs={"compress_level": 3})
