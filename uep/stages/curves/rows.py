"""The rows of curves.parquet: the EXIT charts and decodable regions of example codes."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np
import pyarrow as pa

from uep.stages.base import Work
from uep.stages.curves.schema import CHARTED_IN_THE_PAPER, CURVES
from uep.store.parquet import read_parts, write_parquet
from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import Array, Columns, Floats, floats
from uep.theory.maths.degrees import shares_of
from uep.theory.models import MODELS, Model
from uep.theory.models.best import Designer

Row = dict[str, Any]
_MOST_CHART_POINTS = 400


def collect(work: Work) -> None:
    """Write curves.parquet."""
    rows = examples(read_parts(work.inputs["gains.parquet"]))
    parts = (pa.Table.from_pylist([with_curves(row)], CURVES) for row in rows)
    write_parquet(work.outputs["curves.parquet"], CURVES, parts, work.sweeps)


def examples(parts: Iterable[pa.Table]) -> list[Row]:
    """Choose one row of gains.parquet for each sweep, channel and model that has a code."""
    best_scores: dict[tuple[str, str, str], float] = {}
    chosen: dict[tuple[str, str, str], Row] = {}
    for part in parts:
        scores = _scores(part)
        channels = part["channel"].to_numpy()
        models = part["model"].to_numpy()
        for channel, model in dict.fromkeys(zip(channels, models, strict=True)):
            candidates = np.where((channels == channel) & (models == model), scores, -np.inf)
            best = int(candidates.argmax())
            key = (part["sweep"][0].as_py(), channel, model)
            if candidates[best] > best_scores.get(key, -np.inf):
                best_scores[key] = candidates[best]
                chosen[key] = part.slice(best, 1).to_pylist()[0]
    return list(chosen.values())


def _scores(rows: pa.Table) -> Floats:
    """Rate how well each row serves as an example; minus infinity without a code.

    What counts, each far more than the next: that the paper charts this code, the status `ok`,
    method 1, no caveat, and last the product of its gain and its efficiency to the 20th power.
    """

    def column(name: str) -> Array:
        return rows[name].to_numpy()

    score = np.log(np.abs(column("gain_pct")) + 0.01) + 20 * np.log(column("uniform_efficiency"))
    score -= 1e3 * (column("method") == 2) + 1e4 * (column("status") != "ok")
    score -= 1e2 * rows["reason"].is_valid().to_numpy()
    on_papers_grid = column("grid_step") == MODELS["paper"].default_grid_step
    for channel, d_c, noise in CHARTED_IN_THE_PAPER:
        is_code = (column("channel") == channel) & (column("d_c") == d_c)
        score += 1e5 * (is_code & (column("given_noise") == noise) & on_papers_grid)
    return np.where(np.isnan(score), -np.inf, score)


def with_curves(row: Row) -> Row:
    """Add the list columns of curves.parquet to a row of gains.parquet."""
    channel = CHANNELS[row["channel"]]
    designer = Designer(row["model"], channel, row["d_v_min"], row["d_v_max"], row["grid_step"])
    model = designer.model(row["d_c"])
    shares = shares_of(floats(row["fractions"]))
    return row | _region(model, shares, row) | _exit_chart(model, shares, row)


def _region(model: Model, shares: Floats, row: Row) -> Columns:
    """Trace the code's threshold and the Shannon limit over the parity noise. 0 stands for none."""
    channel = model.channel
    count = 161 if model.accuracy < 1e-6 else 25  # a rough model is also a slow one
    highest = min(1.5 * row["uniform_noise"], channel.max_noise)
    steps = np.linspace(0, 1, count) ** 1.5 * highest
    parity = np.union1d(steps, [row["uniform_noise"], row["parity_noise"]])
    rate = np.full_like(parity, row["rate"])
    threshold = model.search_threshold(np.tile(shares, (len(parity), 1)), parity)
    return {
        "region_parity": parity,
        "region_info": np.nan_to_num(threshold),
        "capacity_info": np.nan_to_num(channel.shannon_info_noise(rate, parity, rate)),
    }


def _exit_chart(model: Model, shares: Floats, row: Row) -> Columns:
    """Trace the chart at both thresholds, if the model has one."""
    uniform = model.exit_chart(shares, row["uniform_noise"], row["uniform_noise"])
    unequal = model.exit_chart(shares, row["parity_noise"], row["info_noise"])
    if uniform is None or unequal is None:
        return {}
    stride = math.ceil(len(uniform.a_priori) / _MOST_CHART_POINTS)
    shown = np.argsort(uniform.a_priori)[::stride]
    return {
        "a_priori": uniform.a_priori[shown],
        "inverse_check": uniform.inverse_check[shown],
        "variable_uniform": uniform.variable[shown],
        "variable_uep": unequal.variable[shown],
    }
