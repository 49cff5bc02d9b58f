"""Thresholds and gains, code by code and decoder by decoder."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import COLOURS, MARKERS, Drawn, paged, panels, plain, with_legend
from uep.present.results import Sweep, spaced
from uep.present.slices import groups, measured, named_verified
from uep.theory.channels import CHANNELS

_MOST_CODES = 12


def gain_by_decoder(sweep: Sweep) -> Drawn:
    """For given codes, and for designed ones under a decoder of the user's choice."""
    rows = measured(sweep.given)
    if sweep.verified["decoder"].nunique() > 1:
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
            grid[0].set(title=f"{channel.upper()}{details}\nuniform (open) and unequal (filled)")
            grid[0].set_xlabel(f"average {CHANNELS[channel].noise_name}")
            yield f"gain_by_decoder_{channel}", with_legend(figure)


def _dots(noises: Axes, gains: Axes, rows: pd.DataFrame, names: list[str]) -> None:
    decoders = groups(rows, "decoder")[: len(COLOURS)]
    shifts = 0.7 * ((np.arange(len(decoders)) + 0.5) / len(decoders) - 0.5)
    for index, ((label,), own) in enumerate(decoders):
        y = own["code"].map(names.index).to_numpy(float) + shifts[index]
        colour = COLOURS[index]
        noises.hlines(y, own["uniform_noise"], own["average_noise"], color=colour, linewidth=0.8)
        noises.plot(own["uniform_noise"], y, MARKERS[index], color=colour, markerfacecolor="white")
        noises.plot(own["average_noise"], y, MARKERS[index], color=colour, label=label)
        bars = gains.barh(y, own["gain_pct"], 0.6 / len(decoders), color=colour)
        if own["energy_gain_db"].notna().all():
            energies = [f"{value:+z.1f} dB" for value in own["energy_gain_db"]]
            gains.bar_label(bars, energies, padding=2, fontsize=6)
            gains.set_title("labels: the gain at equal energy")
            gains.use_sticky_edges = False
            gains.margins(x=0.25)
    gains.axvline(0, color="0.3", linewidth=0.6)
    gains.set_xlabel("gain (%), before the price")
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
        axes.set_title(f"{rows['channel'].iloc[0].upper()}\n{rows['decoder'].iloc[0]}", fontsize=7)

    yield from paged(
        "gain_by_parity_noise", [v for v in views if v["parity_noise"].nunique() > 2], draw
    )
