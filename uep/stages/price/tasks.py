"""Which rivals a study needs.

A designed code has two, which depend on no protection rate: the best uniform code at the raw noise
that it bears, and the best at its parity noise. A given code's rival is itself, shortened.
"""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from uep.stages.base import Group, counted, in_words, sweeps_holding
from uep.stages.decoding import threshold_seconds
from uep.stages.gains.codes import codes_of, sweep_rows, widest
from uep.stages.given.tasks import cases, group_of
from uep.stages.price.protections import protections_of
from uep.stages.price.stage import PRICE
from uep.study.points import CHANNEL_NAMES, Sweeps, axis_length, channel_key, designed, point_count
from uep.study.resolve import Study
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, records
from uep.theory.models import MODELS, degree_cost

_COSTS = 2 * floats([MODELS["de"].seconds[name] for name in CHANNEL_NAMES])


def groups(study: Study) -> Iterator[Group]:
    sweeps = PRICE.sweeps(study.sweeps)
    if tables := sweep_rows(Path(study.output, "gains.parquet"), designed(sweeps)):
        yield _designed(tables, tuple(PRICE.modules(study.sweeps)))
    if given := [shortened_tasks(sweep).ravel() for sweep in sweeps.values() if "code" in sweep]:
        yield group_of("shortened", np.concatenate(given), study)


def _designed(tables: Mapping[str, pa.Table], modules: tuple[str, ...]) -> Group:
    each = {name: rival_tasks(rows, widest(tables)).ravel() for name, rows in tables.items()}

    def about(tasks: Array) -> str:
        sweeps = sweeps_holding({name: own["id"] for name, own in each.items()}, tasks)
        axes = {"sweep": sweeps, "channel": np.take(CHANNEL_NAMES, tasks["channel"])}
        numbers = {name: tasks[name] for name in ("d_v_min", "d_v_max", "parity_noise")}
        return f"{counted(len(tasks), 'uniform rival')}; {in_words(axes | numbers)}"

    tasks = np.concatenate([*each.values()])
    order = np.lexsort([tasks[key] for key in ("d_v_min", "d_v_max", "channel")])
    return Group("price", tasks[order], _seconds, about, modules)


def _seconds(tasks: Array) -> Floats:
    return _COSTS[tasks["channel"]] * degree_cost(tasks["d_v_max"])


def rough_seconds(sweeps: Sweeps) -> float:
    total = 0.0
    for sweep in PRICE.sweeps(sweeps).values():
        if "code" in sweep:
            each = sum(threshold_seconds(case.decoder, 30) for case in cases(sweep))
            total += each * axis_length(sweep["protection_rate"])
            continue
        for grid in sweep["points"]:
            cost = _COSTS[CHANNEL_NAMES.index(channel_key(grid))]
            total += (2 * point_count({"points": [grid]}) + 1) * float(cost)
    return total


def rival_tasks(gains: pa.Table, width: int = 1) -> Array:
    """For each row with a code: `[code, 0]` is the rival of scheme `none`, `[code, 1]` of `all`.

    The second has no code, and a `d_c` of 0: its noise is the parity noise itself.
    """
    both = np.repeat(codes_of(gains, width), 2)
    for name in ("design", "d_c", "fractions"):
        both[name][1::2] = 0
    numbers = {
        "channel": both["channel"],
        **{name: gains[name].to_numpy()[both["row"]] for name in ("d_v_min", "d_v_max")},
        "parity_noise": gains["given_parity_noise"].to_numpy()[both["row"]],
    }
    return records(
        id=ids.extend(both["design"], *numbers.values()),
        d_c=both["d_c"].astype(np.int64),
        fractions=both["fractions"],
        **numbers,
    ).reshape(-1, 2)


def shortened_tasks(sweep: Mapping[str, Any]) -> Array:
    """`[row of given.parquet, protection]`. Keeping the part R_c of the information bits gives the
    overall rate of protecting the parity bits."""
    rates = floats([rate for rate, _ in protections_of(sweep["protection_rate"])])
    return np.stack([case.shortened_tasks(rates) for case in cases(sweep)])
