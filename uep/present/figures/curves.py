"""One code up close: its EXIT chart, and the region of noise that it decodes."""

from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import BLUE, GREEN, RED, SHANNON, Drawn, paged, panels, with_legend
from uep.present.results import dicts
from uep.present.slices import groups
from uep.present.words import channel_name
from uep.stages.curves.stage import CHARTED_IN_THE_PAPER
from uep.theory.channels import CHANNELS


def examples(curves: pd.DataFrame) -> Drawn:
    """One code for each channel, among those that gain: the one that the paper charts, or else the
    one whose pair of noises is furthest apart."""
    curves = curves[curves["parity_noise"] < curves["info_noise"]]
    inputs = zip(curves["channel"], curves["d_c"], curves["uniform_noise"].round(6), strict=True)
    ranked = curves.assign(
        other=[key not in CHARTED_IN_THE_PAPER for key in inputs],
        chartless=curves["a_priori"].isna(),
        nearness=curves["uniform_noise"] / curves["info_noise"],
    ).sort_values(["other", "chartless", "method", "nearness"], kind="stable")
    chosen = ranked.drop_duplicates("channel")
    for (sweep,), own in groups(chosen.sort_index(), "sweep"):
        for kind, figure in chain(_exit_charts(own), paged("region", dicts(own), _region)):
            yield f"{sweep}-{kind}", figure


def _exit_charts(curves: pd.DataFrame) -> Drawn:
    for code in dicts(curves.dropna(subset="a_priori")):
        figure, (chart, tunnel) = panels(2)
        x, check = code["a_priori"], code["inverse_check"]
        pair = f"parity {code['parity_noise']:.4g}, info {code['info_noise']:.4g}"
        lines = (
            (
                code["variable_uniform"],
                GREEN,
                "-",
                f"variable nodes, uniform {code['uniform_noise']:.4g}",
            ),
            (code["variable_uep"], BLUE, "--", f"variable nodes, {pair}"),
            (check, RED, "-.", "check nodes, inverse"),
        )
        for y, colour, dashes, label in lines:
            chart.plot(x, y, color=colour, linestyle=dashes, label=label)
            tunnel.plot(x, 100 * (y - check), color=colour, linestyle=dashes)
        gaps = 100 * (np.array([y for y, *_ in lines[:2]]) - check)
        middle = gaps[:, x >= min(0.25, x.max())]
        top = max(1.3 * middle.max(), 0.01)
        chart.set(title=_title(code), ylabel="extrinsic information", ylim=(check.min(), 1))
        tunnel.set(title="The tunnel", ylabel="gap to the check curve (0.01 bit)")
        tunnel.set_ylim(min(gaps.min(), 0) - top / 20, top)
        for axes in (chart, tunnel):
            axes.set(xlabel="a-priori information", xlim=(0, 1))
        yield f"exit_chart_{code['channel']}_{code['model']}", with_legend(figure)


def _region(axes: Axes, code: dict[str, Any]) -> None:
    channel, uniform = CHANNELS[code["channel"]], code["uniform_noise"]
    parity, info, limit = code["region_parity"], code["region_info"], code["capacity_info"]
    axes.fill_between(parity, info, color=BLUE, alpha=0.2, linewidth=0)
    axes.plot(parity, info, color=BLUE, label="threshold")
    axes.plot(parity, limit, label="capacity", **SHANNON)
    better = parity[parity <= uniform]
    equal = channel.info_noise_for(code["rate"], better, uniform)
    axes.plot(better, equal, ":", color="0.3", label="equal average")
    axes.plot(uniform, uniform, "o", color=GREEN, label="uniform")
    axes.plot(
        code["parity_noise"], code["info_noise"], "s", color=RED, label="unequal", clip_on=False
    )
    axes.set(title=_title(code), xlabel="parity noise", ylabel="information noise")
    axes.set(xlim=(0, parity.max()), ylim=(0, 1.1 * max(info.max(), limit.max())))


def _title(code: dict[str, Any]) -> str:
    return (
        f"{channel_name(code['channel'])}, model {code['model']}, method {code['method']}\n"
        f"rate {code['rate']:.4f}, d_c {code['d_c']}"
    )
