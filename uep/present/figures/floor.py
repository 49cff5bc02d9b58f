"""What a higher d_v_min costs in threshold, and buys in frame errors."""

import pandas as pd

from uep.present.figures.style import COLOURS, MARKERS, Drawn, panels, with_legend
from uep.present.figures.waterfall import draw_error_rates, noise_axis, noise_label
from uep.present.results import Sweep, spaced
from uep.present.slices import groups, main_slice, measured, title


def error_floor(sweep: Sweep) -> Drawn:
    """For each channel and model, at the highest rate: the uniform design if it is simulated."""
    method = 1 if sweep.simulation.empty else sweep.simulation["method"].min()
    best = measured(sweep.best[sweep.best["method"] == method])
    for (channel, model), rows in groups(best, "channel", "model"):
        rows = main_slice(rows[rows["given_rate"] == rows["given_rate"].max()], free="d_v_min")
        if len(rows) < 2:
            continue
        rows, runs = (
            rows.iloc[spaced(len(rows), len(COLOURS))],
            _runs(sweep.simulation, rows, method),
        )
        figure, grid = panels(1 + bool(len(runs)))
        column = "uniform_noise" if method == 1 else "average_noise"
        grid[0].plot(rows["d_v_min"], rows[column], color="0.6")
        for index, (_, code) in enumerate(rows.iterrows()):
            label = f"d_v_min {code['d_v_min']}, d_c {code['d_c']:.0f}"
            label += ", at the stability limit" * bool(code["at_stability_limit"])
            colour, marker = COLOURS[index], MARKERS[index]
            grid[0].plot(
                code["d_v_min"], code[column], marker, color=colour, label=label, markersize=5
            )
            if len(own := runs[runs["point_id"] == code["point_id"]]):
                draw_error_rates(grid[1], own, noise_axis(sweep), color=colour, marker=marker)
        grid[0].set(
            title=title(rows, "given_rate", extra=f", method {method}"),
            xlabel="d_v_min",
            ylabel="threshold",
        )
        grid[0].locator_params(axis="x", integer=True)
        for axes in grid[1:]:
            axes.set_title(
                "length {length}, {protection} noise\n{decoder}".format(**runs.iloc[0]).replace(
                    "uep", "unequal"
                )
            )
            axes.set_xlabel(noise_label(noise_axis(sweep), channel))
        yield f"error_floor_{channel}_{model}", with_legend(figure)


def _runs(simulation: pd.DataFrame, codes: pd.DataFrame, method: int) -> pd.DataFrame:
    """At the greatest length, under the first decoder and the noise that they are designed for."""
    runs = simulation.dropna(subset="fer")
    runs = runs[runs["point_id"].isin(codes["point_id"]) & (runs["method"] == method)]
    runs = runs[
        (runs["length"] == runs["length"].max())
        & (runs["protection"] == ("uniform", "uep")[method - 1])
    ]
    return runs[runs["decoder"].isin(runs["decoder"].head(1))]
