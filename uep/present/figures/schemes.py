"""The three schemes on a medium."""

import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import SCHEME_STYLE, Drawn, every, paged, plain
from uep.present.results import Sweep
from uep.present.slices import groups


def schemes(sweep: Sweep) -> Drawn:
    """With the widest degrees."""
    rows = sweep.schemes.dropna(subset="overall_rate")
    rows = rows[rows["d_v_max"] == rows["d_v_max"].max()]
    rows = rows[rows["d_v_min"] == rows["d_v_min"].min()].sort_values("noise", kind="stable")
    kinds = {own["name"]: "flips" in own for own in sweep.config.get("medium", [])}

    def draw(axes: Axes, own: pd.DataFrame) -> None:
        for scheme, style in SCHEME_STYLE.items():
            if len(line := own[own["scheme"] == scheme]):
                axes.plot(
                    line["noise"],
                    line["overall_rate"],
                    label=f"protect {scheme}",
                    markevery=every(len(line)),
                    **style,
                )
        limit = own.drop_duplicates("noise")
        axes.plot(
            limit["noise"],
            limit["capacity"],
            label="the detector's capacity",
            color="black",
            linestyle=":",
            linewidth=0.9,
        )
        axes.set(
            title=medium_title(own),
            ylabel="overall rate",
            xlabel=noise_name(kinds[own["medium"].iloc[0]]),
        )

    each = sorted(groups(rows, "medium", "constraint", "detector"), key=lambda item: item[0])
    yield from paged("schemes", [own for _, own in each if own["noise"].nunique() > 1], draw)


def medium_title(rows: pd.DataFrame) -> str:
    first = rows.iloc[0]
    return f"{plain(first['medium'], 30)}\n{first['constraint']}, detector {first['detector']}"


def noise_name(flips: bool) -> str:
    return "raw bit error rate" if flips else "noise deviation sigma"
