"""Simulated error rates."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.ticker import NullFormatter

from uep.present.figures.schemes import noise_name
from uep.present.figures.style import (
    COLOURS,
    MARKERS,
    SCHEME_STYLE,
    Drawn,
    paged,
    panels,
    plain,
    with_legend,
)
from uep.present.results import KEY, Sweep, spaced
from uep.present.slices import groups, named_verified
from uep.present.words import channel_name
from uep.theory.channels import CHANNELS

_PROTECTIONS = {"uniform": ("uniform", "none"), "uep": ("unequal", "parity")}
_DASHES = ("-", "--", "-.", ":")
_MOST_PANELS, _MOST_CODES = 60, 12


def noise_axis(sweep: Sweep) -> str:
    """The column that the levels were asked for in."""
    settings = sweep.config["simulate"] or {}
    return "info_noise" if settings.keys() & {"info_noise", "target_fer"} else "average_noise"


def noise_label(axis: str, channel: str) -> str:
    name = CHANNELS[channel].noise_name
    return f"average {name}" if axis == "average_noise" else f"{name}, unprotected"


def _levels(sweep: Sweep) -> tuple[pd.DataFrame, list[str]]:
    """Those on a channel, each with its code's name and thresholds; and the keys of a code."""
    runs = sweep.simulation.dropna(subset="fer")
    if len(sweep.given):
        keys, truths = (
            ["code", "channel", "given_parity_noise"],
            sweep.given.assign(given_parity_noise=sweep.given["parity_noise"]),
        )
    else:
        keys, truths, runs = KEY, named_verified(sweep), runs.drop(columns="code")
    columns = [
        *dict.fromkeys([*keys, "decoder", "code"]),
        "uniform_noise",
        "parity_noise",
        "info_noise",
        "average_noise",
    ]
    return runs.merge(truths[columns], on=[*keys, "decoder"], suffixes=("", "_true")), keys


def waterfalls(sweep: Sweep) -> Drawn:
    """A panel for each code and decoder that has more than one level, unless decoders are many."""
    if sweep.simulation.empty or len(sweep.schemes) or sweep.simulation["decoder"].nunique() > 2:
        return
    (runs, keys), axis = _levels(sweep), noise_axis(sweep)
    views = [
        _distinct(rows) for _, rows in groups(runs, *keys, "decoder") if rows[axis].nunique() > 1
    ]
    if sweep.best["d_v_min"].nunique() == len(views) > 1:  # `error_floor` shows their uniform runs
        views = [rows for rows in views if (rows["protection"] == "uep").any()]
    lengths = sorted(runs["length"].unique(), reverse=True)

    def draw(axes: Axes, rows: pd.DataFrame) -> None:
        first, parity = (
            rows.iloc[0],
            rows["given_parity_noise" if axis == "info_noise" else "parity_noise_true"].iloc[0],
        )
        for (length, protection), line in groups(rows, "length", "protection"):
            (name, scheme), rank = _PROTECTIONS[protection], lengths.index(length)
            style = SCHEME_STYLE[scheme] | {"linestyle": _DASHES[rank % 4]}
            style |= {"markerfacecolor": "white"} if rank else {}
            draw_error_rates(axes, line, axis, label=f"{name}, length {length}", **style)
            if protection == "uniform" or parity == first["parity_noise_true"]:
                threshold = first["uniform_noise" if protection == "uniform" else f"{axis}_true"]
                axes.axvline(threshold, color=style["color"], linewidth=0.8, alpha=0.5)
        title = f"{channel_name(first['channel'])}, {plain(first['code'], 40)}, parity {parity:.4g}"
        axes.set_title(f"{title}\n{plain(first['decoder'], 62)}", fontsize=7)
        axes.set_xlabel(noise_label(axis, first["channel"]))

    yield from paged("waterfall", views[:_MOST_PANELS], draw, columns=2)


def decoders(sweep: Sweep) -> Drawn:
    """For each code at its greatest length, all decoders on the same axes."""
    if len(sweep.schemes) or sweep.simulation["decoder"].nunique() < 2:
        return
    (runs, keys), axis = _levels(sweep), noise_axis(sweep)
    names = runs["decoder"].unique()
    names = names[spaced(len(names), 2 * len(COLOURS))].tolist()
    each = [
        rows
        for _, rows in groups(runs[runs["decoder"].isin(names)], *keys)
        if rows[axis].nunique() > 1
    ]
    for number, rows in enumerate(each[:_MOST_CODES], start=1):
        sides = groups(_distinct(rows[rows["length"] == rows["length"].max()]), "protection")
        (figure, grid), first = panels(len(sides)), rows.iloc[0]
        for axes, ((protection,), own) in zip(grid, sides, strict=True):
            for (name,), line in groups(own, "decoder"):
                lap, index = divmod(names.index(name), len(COLOURS))
                style = {
                    "color": COLOURS[index],
                    "marker": MARKERS[index],
                    "linestyle": _DASHES[lap],
                }
                draw_error_rates(axes, line, axis, label=name, **style)
            title = f"{channel_name(first['channel'])}, {plain(first['code'], 44)}"
            axes.set_title(
                f"{title}\nlength {own['length'].iloc[0]}, {_PROTECTIONS[protection][0]} noise",
                fontsize=7,
            )
            axes.set_xlabel(noise_label(axis, first["channel"]))
        low, high = zip(*(axes.get_ylim() for axes in grid), strict=True)
        for axes in grid:
            axes.set_ylim(min(low), max(high))
        yield "decoders" + f"_{number}" * (number > 1), with_legend(figure)


def on_medium(sweep: Sweep) -> Drawn:
    """A panel for each case, decoder and length, with a line for each scheme."""
    keys = ["point_id", "medium", "scheme"]
    inputs = sweep.schemes[[*keys, "noise", "overall_rate", "given_overall_rate"]]
    runs = sweep.simulation.dropna(subset="fer").merge(inputs, on=keys)
    kinds = {own["name"]: "flips" in own for own in sweep.config.get("medium", [])}

    def draw(axes: Axes, rows: pd.DataFrame) -> None:
        first = rows.iloc[0]
        for (scheme,), line in groups(rows, "scheme"):
            draw_error_rates(
                axes, line, "info_noise", label=f"protect {scheme}", **SCHEME_STYLE[scheme]
            )
            axes.axvline(
                line["noise"].iloc[0],
                color=SCHEME_STYLE[scheme]["color"],
                linestyle=SCHEME_STYLE[scheme]["linestyle"],
                linewidth=0.7,
                alpha=0.6,
            )
        rates = ", ".join(f"{rate:.3g}" for rate in rows["overall_rate"].unique())
        title = f"{plain(first['medium'], 20)}, {first['constraint']}, {first['detector']}"
        title += f", {first['length']} cells"
        axes.set_title(f"{title}\n{plain(first['decoder'], 58)}", fontsize=7)
        axes.set_xlabel(f"{noise_name(kinds[first['medium']])}; overall rate {rates}", size=7)

    each = groups(runs, *keys[:2], "decoder", "length")
    views = [rows for _, rows in each if rows["info_noise"].nunique() > 1]
    yield from paged("real_frames", views[:_MOST_PANELS], draw, columns=2)


def _distinct(rows: pd.DataFrame) -> pd.DataFrame:
    """Without the unequal runs, if the parity noise is so high that they are the uniform ones."""
    unequal = (rows["parity_noise"] < rows["info_noise"]).any()
    return rows if unequal else rows[rows["protection"] == "uniform"]


def draw_error_rates(axes: Axes, line: pd.DataFrame, axis: str, **style: Any) -> None:
    """With intervals. The noisiest level at which no frame failed shows as an upper bound.

    Of the levels that a search ran close together, only the one with the most frames is drawn.
    """
    line = line.sort_values("frames", ascending=False, kind="stable")
    gaps = abs(line[axis].to_numpy()[:, None] / (line[axis].to_numpy() + 1e-300) - 1)
    crowded = line["target_fer"].notna().to_numpy() & np.tril(gaps < 0.004, -1).any(axis=1)
    line = line[~crowded].sort_values(axis)
    seen, clean = line[line["frame_errors"] > 0], line[line["frame_errors"] == 0].tail(1)
    noise, fer, low, high = seen[[axis, "fer", "fer_low", "fer_high"]].to_numpy().T
    axes.errorbar(noise, fer, yerr=[fer - low, high - fer], elinewidth=0.6, **style)
    axes.plot(clean[axis], clean["fer_high"], "v", color=style["color"], fillstyle="none")
    for target in line["target_fer"].dropna().unique():
        axes.axhline(target, color="0.5", linewidth=0.5, linestyle=":")
    axes.set(yscale="log", ylabel="frame error rate")
    axes.yaxis.set_minor_formatter(NullFormatter())
    if len(seen):  # whole decades, so that two are always named
        decades = 10.0 ** np.array([np.floor(np.log10(fer.min())), np.ceil(np.log10(fer.max()))])
        axes.update_datalim([(noise[0], decade) for decade in decades])
        axes.autoscale_view()
