"""The rows of simulation.parquet."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from uep.finite.counts import Counts
from uep.stages.simulate.tasks import PROTECTIONS, Waterfall
from uep.store.lookup import Shards
from uep.theory.maths.arrays import Array

_COPIED = ["sweep", "point_id", "method", "channel", "model", "status", "reason", "design_id"]
_OUT_OF_RANGE = "this average would need information noise beyond the channel's range"
_TOO_SHORT = "the length is too short for a matrix of these degrees"


def simulation_rows(waterfall: Waterfall, shards: Shards) -> Iterator[dict[str, Any]]:
    """Each row that has a matrix also has its id, as `matrix`."""
    shared = {key: waterfall.row[key] for key in _COPIED} | {"length": waterfall.length}
    shared |= {key: waterfall.settings[key] for key in ("iterations", "seed")}
    for index, protection in enumerate(PROTECTIONS):
        if waterfall.tasks is None:
            yield shared | {"protection": protection}
            continue
        for level, task in zip(waterfall.levels, waterfall.tasks[index], strict=True):
            place = {"average_noise": level, "parity_noise": task["parity_noise"]}
            yield shared | {"protection": protection} | place | _measured(task, shared, shards)


def _measured(task: Array, shared: Mapping[str, Any], shards: Shards) -> dict[str, Any]:
    if np.isnan(task["info_noise"]):
        return {"status": "infeasible", "reason": _OUT_OF_RANGE}
    k, cycles, *counts = shards.take(task["id"][None], ["counts"])["counts"][0].tolist()
    if not k:
        return {"status": "infeasible", "reason": _TOO_SHORT}
    return {
        "status": "ok",
        "reason": None,
        "info_noise": task["info_noise"],
        "k": k,
        "four_cycles": cycles,
        "code_file": f"{shared['design_id']}-n{shared['length']}-seed{shared['seed']}.alist",
        "matrix": int(task["matrix"]),
        **Counts(k, *counts).with_rates(),
    }
