"""Which scheme is the best, over the code's rate and the protection's."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes

from uep.present.figures.style import SCHEME_STYLE, Drawn, every, paged
from uep.present.prices import decisive, priced_rows
from uep.present.results import Sweep, spaced
from uep.present.slices import groups, title

_DASHES = (":", "-.", (0, (5, 1, 1, 1, 1, 1)))


def break_even(sweep: Sweep) -> Drawn:
    rows = priced_rows(sweep.net, sweep.gains).dropna(subset="parity_wins_below")
    views = [decisive(own) for _, own in groups(rows, "channel")]
    # Codes at different parity noises lie on no one curve.
    views = [v for v in views if v["rate"].nunique() > v["given_parity_noise"].nunique() == 1]
    yield from paged("break_even", views, _regions)


def _regions(axes: Axes, rows: pd.DataFrame) -> None:
    codes = rows.drop_duplicates("rate")
    rate, low, high = codes[["rate", "break_even_rate", "parity_wins_below"]].to_numpy().T
    even = codes["rival_rate"].to_numpy() * (high - 1 + 1 / rate)  # R_u / R_a: none against all
    low, high = np.minimum(low, even), np.maximum(high, even)
    band = bool((high - low > 1e-9).any())
    bottom = min(low.min(), rows["protection_rate"].min()) - 0.05
    for scheme, ends in {"none": (bottom, low), "all": (high, 1), "parity": (low, high)}.items():
        style: dict[str, Any] = {"color": SCHEME_STYLE[scheme]["color"], "linewidth": 0}
        style["alpha"] = 1 if scheme == "parity" else 0.22
        axes.fill_between(
            rate, *ends, label="parity is best" * (scheme == "parity" and band), **style
        )
    axes.plot(rate, low, "o-", color="0.2", linewidth=0.5, markersize=2, markevery=every(len(rate)))
    axes.text(0.04, 0.97, "all is best", transform=axes.transAxes, va="top")
    axes.text(0.96, 0.03, "none is best", transform=axes.transAxes, ha="right")
    each = groups(rows.sort_values("protection_rate", kind="stable"), "protection")
    for index, dashes in zip(spaced(len(each), len(_DASHES)), _DASHES, strict=False):
        (label,), own = each[index]
        level = own["protection_rate"].iloc[0]
        axes.axhline(level, color="k", linewidth=0.8, linestyle=dashes, label=f"protection {label}")
    axes.set(title=title(rows), xlabel="code rate", ylabel="protection's rate")
    axes.set(xlim=(rate.min(), rate.max()), ylim=(max(bottom, 0), 1))
