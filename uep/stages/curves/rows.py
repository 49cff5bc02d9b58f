"""The rows of curves.parquet: the EXIT charts and decodable regions of example codes."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa

from uep.stages.base import Work
from uep.stages.curves.schema import CURVES
from uep.stages.curves.stage import CHARTED_IN_THE_PAPER
from uep.store.parquet import read_parts, write_parquet
from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import floats
from uep.theory.maths.degrees import shares_of
from uep.theory.models.best import Designer

_CHART_POINTS = 400


def collect(work: Work) -> None:
    rows = examples(read_parts(work.output / "gains.parquet"))
    parts = (pa.Table.from_pylist([with_curves(row)], CURVES) for row in rows)
    write_parquet(work.output / "curves.parquet", CURVES, parts, work.sweeps)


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
        score -= 1e2 * part["reason"].is_valid().to_numpy()
        for name, degree, level in CHARTED_IN_THE_PAPER:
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
    settings = row["d_v_min"], row["d_v_max"], row["grid_step"]
    model = Designer(row["model"], channel, *settings).model(row["d_c"])
    shares = shares_of(floats(row["fractions"]))
    steps = np.linspace(0, 1, 161 if model.accuracy < 1e-6 else 25) ** 1.5
    parity = np.union1d(
        steps * min(1.5 * uniform, channel.max_noise), [uniform, row["parity_noise"]]
    )
    rates = np.full_like(parity, rate)
    curves = {
        "region_parity": parity,
        "region_info": np.nan_to_num(
            model.search_threshold(np.tile(shares, (len(parity), 1)), parity)
        ),
        "capacity_info": np.nan_to_num(channel.shannon_info_noise(rates, parity, rates)),
    }
    even = model.exit_chart(shares, uniform, uniform)
    uneven = model.exit_chart(shares, row["parity_noise"], row["info_noise"])
    if even and uneven:
        order = np.argsort(even.a_priori)[:: -(-len(even.a_priori) // _CHART_POINTS)]
        curves["a_priori"] = even.a_priori[order]
        curves["inverse_check"] = even.inverse_check[order]
        curves["variable_uniform"] = even.variable[order]
        curves["variable_uep"] = uneven.variable[order]
    return row | curves
