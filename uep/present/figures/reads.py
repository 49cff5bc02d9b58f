"""What one more read of a Flash cell buys, beside what protection buys."""

import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import SCHEME_STYLE, Drawn, paged, plain
from uep.present.results import Sweep, spaced
from uep.present.slices import groups, main_slice, most_trusted


def reads(sweep: Sweep) -> Drawn:
    views = [view for view in (*_designed(sweep), *_given(sweep)) if view["reads"].nunique() > 1]
    yield from paged("reads", [views[index] for index in spaced(len(views), 4)], _draw)


def _designed(sweep: Sweep) -> list[pd.DataFrame]:
    """Each method's code under the noise that it is made for."""
    rows = sweep.best.dropna(subset=["reads", "rate"])
    if rows.empty:
        return []
    rows = main_slice(most_trusted(rows))
    rows = rows.assign(
        uniform_noise=rows["uniform_noise"].where(rows["method"] == 1),
        info_noise=rows["info_noise"].where(rows["method"] == 2),
    )
    title = (
        "the best code of rate {given_rate:g}\nmodel {model}, parity noise {given_parity_noise:g}"
    )
    return [own.assign(title=title.format(**own.iloc[0])) for _, own in groups(rows, "given_rate")]


def _given(sweep: Sweep) -> list[pd.DataFrame]:
    rows = sweep.given.dropna(subset="reads")
    return [
        own.assign(title=f"{plain(code, 24)}, parity noise {noise:g}\n{plain(decoder, 48)}")
        for (code, decoder, noise), own in groups(rows, "code", "decoder", "parity_noise")
    ]


def _draw(axes: Axes, rows: pd.DataFrame) -> None:
    labels = {"none": "no protection", "parity": "protected parity, before the price"}
    for scheme, column in (("none", "uniform_noise"), ("parity", "info_noise")):
        line = rows.dropna(subset=column)
        axes.plot(line["reads"], line[column], label=labels[scheme], **SCHEME_STYLE[scheme])
    axes.set(
        title=rows["title"].iloc[0], xlabel="reads of a cell", ylabel="raw bit error rate borne"
    )
    axes.title.set_fontsize(7)
    axes.set_xticks(sorted(rows["reads"].unique()))
