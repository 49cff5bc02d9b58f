"""The rows of curves.parquet: the EXIT charts and decodable regions of example codes."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa

from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import floats
from uep.theory.maths.degrees import shares_of
from uep.theory.models import load_model

_CHARTED_IN_THE_PAPER = {("bec", 6, 0.28), ("bsc", 15, 0.028)}  # the inputs of its Figs. 2 and 3
_REGION_POINTS = {"continuous": 161, "lattice": 161, "coarse": 8}
_CHART_POINTS = 400


def examples(parts: Iterable[pa.Table]) -> list[dict[str, Any]]:
    """Per sweep, channel and model: the code that the paper charts, or else a good code that gains.

    That is the method 1 code with the largest product of gain and efficiency to the 20th power.
    """
    chosen: dict[tuple[str, ...], tuple[float, dict[str, Any]]] = {}
    for part in parts:
        numbers = ("method", "d_c", "given_noise", "grid_step", "gain_pct", "uniform_efficiency")
        method, d_c, noise, step, gain, efficiency = (part[name].to_numpy() for name in numbers)
        channels, models, status = (
            part[name].to_numpy() for name in ("channel", "model", "status")
        )
        score = np.log(np.abs(gain) + 0.01) + 20 * np.log(efficiency)
        score -= 1e3 * (method == 2) + 1e4 * (status != "ok")
        for name, degree, level in _CHARTED_IN_THE_PAPER:
            score += 1e5 * (
                (channels == name) & (d_c == degree) & (noise == level) & (step == 0.01)
            )
        for channel, model in dict.fromkeys(zip(channels, models, strict=True)):
            own = np.where(
                (channels == channel) & (models == model) & ~np.isnan(score), score, -np.inf
            )
            key, best = (part["sweep"][0].as_py(), channel, model), int(own.argmax())
            if own[best] > chosen.get(key, (-np.inf,))[0]:
                chosen[key] = own[best], part.slice(best, 1).to_pylist()[0]
    return [row for _, row in chosen.values()]


def with_curves(row: dict[str, Any]) -> dict[str, Any]:
    channel, rate, uniform = CHANNELS[row["channel"]], row["rate"], row["uniform_noise"]
    model = load_model(row["model"]).build(channel, row["d_c"], row["d_v_max"], row["grid_step"])
    shares = shares_of(floats(row["fractions"]))
    steps = np.linspace(0, 1, _REGION_POINTS[model.search]) ** 1.5
    parity = np.union1d(
        steps * min(1.5 * uniform, channel.max_noise), [uniform, row["parity_noise"]]
    )
    curves = {
        "region_parity": parity,
        "region_info": np.nan_to_num(
            model.search_threshold(np.tile(shares, (len(parity), 1)), parity)
        ),
        "capacity_info": np.nan_to_num(
            channel.shannon_info_noise(np.full_like(parity, rate), parity)
        ),
    }
    even = model.exit_chart(shares, uniform, uniform)
    uneven = model.exit_chart(shares, row["parity_noise"], row["info_noise"])
    if even and uneven:
        order = np.argsort(even.a_priori)[:: -(-len(even.a_priori) // _CHART_POINTS)]
        curves["a_priori"], curves["inverse_check"] = (
            even.a_priori[order],
            even.inverse_check[order],
        )
        curves["variable_uniform"], curves["variable_uep"] = (
            even.variable[order],
            uneven.variable[order],
        )
    return row | curves
