"""Thresholds and gains, code by code and decoder by decoder."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import COLOURS, MARKERS, Drawn, paged, panels, plain, with_legend
from uep.present.follow_up import is_a_printed_table
from uep.present.results import Sweep, spaced
from uep.present.slices import groups, measured, named_verified
from uep.present.words import channel_name
from uep.theory.channels import CHANNELS

_MOST_CODES = 12


def gain_by_decoder(sweep: Sweep) -> Drawn:
    """For given codes, unless they are a table of the follow-up paper; and for designed ones under
    several decoders, unless real frames compare those."""
    if is_a_printed_table(sweep):
        return
    rows = measured(sweep.given)
    if sweep.verified["decoder"].nunique() > 1 and sweep.simulation.empty:
        rows = measured(named_verified(sweep))
    for (channel,), own in groups(rows, "channel"):
        details = ""
        if len(sweep.given):
            noises = own["parity_noise"]
            own = own[noises == (noises[noises > 0].min() if noises.any() else 0)]
            details = f", parity {own['parity_noise'].iloc[0]:g}"
        if len(own) > 1:
            names = own["code"].unique()
            names = names[spaced(len(names), _MOST_CODES)].tolist()
            height = 0.95 + len(names) * max(0.2, 0.11 * own["decoder"].nunique() + 0.1)
            figure, grid = panels(
                2, height=height, labels=min(max(map(len, names)), 40) * 0.058 - 0.4
            )
            _dots(grid[0], grid[1], own[own["code"].isin(names)], names)
            grid[0].set(
                title=f"{channel_name(channel)}{details}\nuniform (open) and unequal (filled)"
            )
            grid[0].set_xlabel(f"{CHANNELS[channel].noise_name} borne")
            yield f"gain_by_decoder_{channel}", with_legend(figure)


def _dots(noises: Axes, gains: Axes, rows: pd.DataFrame, names: list[str]) -> None:
    decoders = groups(rows, "decoder")[: len(COLOURS)]
    shifts = 0.7 * ((np.arange(len(decoders)) + 0.5) / len(decoders) - 0.5)
    for index, ((label,), own) in enumerate(decoders):
        y = own["code"].map(names.index).to_numpy(float) + shifts[index]
        colour = COLOURS[index]
        noises.hlines(y, own["uniform_noise"], own["info_noise"], color=colour, linewidth=0.8)
        noises.plot(own["uniform_noise"], y, MARKERS[index], color=colour, markerfacecolor="white")
        noises.plot(own["info_noise"], y, MARKERS[index], color=colour, label=label)
        gains.hlines(y, 0, own["gain_pct"], color=colour, linewidth=0.8)
        gains.plot(own["gain_pct"], y, MARKERS[index], color=colour)
        if own["energy_gain_db"].notna().all():
            for gain, energy, height in zip(own["gain_pct"], own["energy_gain_db"], y, strict=True):
                place: dict[str, Any] = {"textcoords": "offset points", "va": "center"}
                gains.annotate(
                    f"{energy:+z.1f} dB", (max(gain, 0), height), (5, 0), size=6, **place
                )
            gains.set_title("labels: the gain at equal energy")
            gains.margins(x=0.25)
    gains.axvline(0, color="0.3", linewidth=0.6)
    gains.set_xlabel("gain in average noise (%)")
    noises.set_yticks(range(len(names)), [plain(name, 40) for name in names])
    gains.set_yticks([])
    for axes in (noises, gains):
        axes.set_ylim(len(names) - 0.5, -0.5)


def given_by_parity_noise(sweep: Sweep) -> Drawn:
    views = [own for _, own in groups(measured(sweep.given), "channel", "decoder")]
    names = sweep.given["code"].unique()
    shown = names[spaced(len(names), len(COLOURS))].tolist()

    def draw(axes: Axes, rows: pd.DataFrame) -> None:
        for (name,), line in groups(rows[rows["code"].isin(shown)], "code"):
            index = shown.index(name)
            style = MARKERS[index] + "-"
            axes.plot(
                line["parity_noise"],
                line["gain_pct"],
                style,
                color=COLOURS[index],
                label=plain(name, 36),
            )
        axes.set(xlabel="parity noise", ylabel="gain (%)")
        axes.set_title(
            f"{channel_name(rows['channel'].iloc[0])}\n{rows['decoder'].iloc[0]}", fontsize=7
        )

    yield from paged(
        "gain_by_parity_noise", [v for v in views if v["parity_noise"].nunique() > 2], draw
    )
