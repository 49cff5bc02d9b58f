"""One code up close: its EXIT chart, and the region of noise that it decodes."""

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from uep.present.figures.labels import model_name
from uep.present.figures.layout import Drawn, finished, paged, panels
from uep.present.figures.style import BLUE, GREEN, GREY, RED, SHANNON, Style
from uep.present.results import Row, dicts
from uep.present.slices import groups
from uep.present.words import channel_name
from uep.stages.curves.schema import CHARTED_IN_THE_PAPER
from uep.theory.channels import CHANNELS

_CURVE_STYLES: dict[str, Style] = {
    "variable_uniform": {"color": GREEN, "linestyle": "-"},
    "variable_uep": {"color": BLUE, "linestyle": "--"},
    "inverse_check": {"color": RED, "linestyle": "-."},
}
_TUNNEL_START = 0.25
"""Under this a-priori information the tunnel is wide, so it does not set the scale."""


def examples(curves: pd.DataFrame) -> Drawn:
    """Yield the EXIT chart and the region of one code for each channel, named with its sweep."""
    for (sweep,), codes in groups(_example_codes(curves), "sweep"):
        for code in dicts(codes.dropna(subset="a_priori")):
            yield f"{sweep}-exit_chart_{code['channel']}_{code['model']}", _exit_chart(code)
        yield from paged(f"{sweep}-region", dicts(codes), _draw_region)


def _example_codes(curves: pd.DataFrame) -> pd.DataFrame:
    """Choose the code that the paper charts, or else the one whose noises are furthest apart."""
    gaining = curves[curves["parity_noise"] < curves["info_noise"]]
    inputs = zip(gaining["channel"], gaining["d_c"], gaining["uniform_noise"].round(6), strict=True)
    ranked = gaining.assign(
        not_in_paper=[key not in CHARTED_IN_THE_PAPER for key in inputs],
        lacks_chart=gaining["a_priori"].isna(),
        noise_ratio=gaining["uniform_noise"] / gaining["info_noise"],
    ).sort_values(["not_in_paper", "lacks_chart", "method", "noise_ratio"], kind="stable")
    return ranked.drop_duplicates("channel").sort_index()


def _exit_chart(code: Row) -> Figure:
    figure, (chart, tunnel) = panels(2)
    labels = {
        "variable_uniform": "variable nodes, uniform noise {uniform_noise:.4g}",
        "variable_uep": "variable nodes, noise {parity_noise:.4g} on parity bits "
        "and {info_noise:.4g} on information bits",
        "inverse_check": "check nodes, inverse",
    }
    a_priori = code["a_priori"]
    gaps = {name: 100 * (code[name] - code["inverse_check"]) for name in _CURVE_STYLES}
    for name, style in _CURVE_STYLES.items():
        chart.plot(a_priori, code[name], label=labels[name].format(**code), **style)
        tunnel.plot(a_priori, gaps[name], **style)
    chart.set(title=_title(code), ylabel="extrinsic information (bit)")
    chart.set_ylim(code["inverse_check"].min(), 1)

    all_gaps = np.array(list(gaps.values()))
    narrow_part = all_gaps[:, a_priori >= min(_TUNNEL_START, a_priori.max())]
    top = max(1.3 * narrow_part.max(), 0.01)
    tunnel.set(title="The tunnel, magnified", ylabel="gap to the check curve (0.01 bit)")
    tunnel.set_ylim(all_gaps.min() - top / 20, top)
    for axes in (chart, tunnel):
        axes.set(xlabel="a-priori information (bit)", xlim=(0, 1))
    return finished(figure)


def _draw_region(axes: Axes, code: Row) -> None:
    channel = CHANNELS[code["channel"]]
    parity = code["region_parity"]
    threshold = code["region_info"]
    limit = code["capacity_info"]
    uniform = code["uniform_noise"]
    axes.fill_between(parity, threshold, color=BLUE, alpha=0.2, linewidth=0, label="decodes")
    axes.plot(parity, threshold, color=BLUE, label="threshold")
    axes.plot(parity, limit, label="Shannon limit", **SHANNON)

    cleaner = parity[parity <= uniform]
    same_average = channel.info_noise_for(code["rate"], cleaner, uniform)
    axes.plot(cleaner, same_average, ":", color=GREY, label="no gain in average noise")
    axes.plot(uniform, uniform, "o", color=GREEN, markersize=6, label="uniform threshold")
    pair = (code["parity_noise"], code["info_noise"])
    axes.plot(*pair, "s", color=RED, label="best pair found", clip_on=False)

    axes.set(title=_title(code), xlabel="parity bits' noise", ylabel="information bits' noise")
    axes.set(xlim=(0, parity.max()), ylim=(0, 1.1 * max(threshold.max(), limit.max())))


def _title(code: Row) -> str:
    return (
        f"{channel_name(code['channel'])}, method {code['method']}, {model_name(code['model'])}\n"
        f"rate {code['rate']:.4f}, d_c {code['d_c']}"
    )
