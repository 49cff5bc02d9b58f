"""The tasks of the design and the gains: the points of all sweeps, each once."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np

from uep.stages.about import counted, in_words, sweeps_holding
from uep.stages.base import Files, Group
from uep.study.points import CHANNEL_NAMES, MODEL_NAMES, Given, in_order
from uep.study.sweep import DesignedOnChannel, Study, Sweeps, of_kind
from uep.theory.maths.arrays import Array, Floats, runs
from uep.theory.maths.degrees import BEST, MAX_D_C, nodes_per_edge
from uep.theory.models import MODELS, degree_cost, module_of

_DESIGNS_PER_CLIMB = 3.0
"""About how many check degrees the search for the best one tries."""
_TYPICAL_RATE = 0.8
"""Stands in the estimate of a cost for the rate of a point that gives a noise."""
_MEMORY_ADVICE = "`d_v_max`, or the number of points in a job (`shard_size`)"


def groups(study: Study, results: Files) -> Iterator[Group]:
    """Yield the points of each channel and model."""
    sweeps = of_kind(study.sweeps, DesignedOnChannel)
    if not sweeps:
        return
    parts = [sweep.points() for sweep in sweeps.values()]
    points = in_order(np.concatenate(parts)) if len(parts) > 1 else parts[0]
    about = partial(_about, {name: part["id"] for name, part in zip(sweeps, parts, strict=True)})
    for run in runs(points["channel"], points["model"]):
        channel, model = _channel_and_model(points[run])
        folder, modules = f"{channel}-{model}", (module_of(model),)
        yield Group(folder, points[run], _seconds, about, modules, memory_advice=_MEMORY_ADVICE)


def model_modules(sweeps: Sweeps) -> list[str]:
    """Return the modules of the models that these sweeps design with."""
    designed = of_kind(sweeps, DesignedOnChannel).values()
    return sorted({module_of(grid.model) for sweep in designed for grid in sweep.grids})


def rough_seconds(sweeps: Sweeps) -> float:
    """Estimate the CPU time of all points."""
    grids = [grid for sweep in of_kind(sweeps, DesignedOnChannel).values() for grid in sweep.grids]
    return float(sum(_seconds(grid.points()).sum() for grid in grids))


def _channel_and_model(points: Array) -> tuple[str, str]:
    return CHANNEL_NAMES[points["channel"][0]], MODEL_NAMES[points["model"][0]]


def _seconds(points: Array) -> Floats:
    """Estimate each point's CPU time, for the design and the gains together."""
    channel, model = _channel_and_model(points)
    listing = MODELS[model]
    per_design = listing.seconds[channel] * degree_cost(points["d_v_max"])
    if listing.default_grid_step:
        per_design *= 0.5 + 0.5 * listing.default_grid_step / points["grid_step"]

    gives_rate = points["given"] == Given.RATE
    rate = np.where(gives_rate, points["value"], _TYPICAL_RATE)
    d_v_min = points["d_v_min"]
    d_v_max = points["d_v_max"]
    possible_d_c = np.clip(rate / (1 - rate) * (d_v_max - d_v_min), 1, MAX_D_C)
    at_best_d_c = _DESIGNS_PER_CLIMB if listing.one_peak else possible_d_c
    per_edge = nodes_per_edge(rate, points["d_c"].clip(3), d_v_min, d_v_max)
    at_given_d_c = np.where(gives_rate & np.isnan(per_edge), 0.01, 1.0)  # no LP, if unreachable
    return per_design * np.where(points["d_c"] == BEST, at_best_d_c, at_given_d_c)


def _about(ids_by_sweep: dict[str, Array], points: Array) -> str:
    channel, model = _channel_and_model(points)
    d_c: list[Any] = np.unique(points["d_c"]).tolist()
    if BEST in d_c:
        d_c = ["best" if degree == BEST else str(degree) for degree in d_c]
    axes = {
        "sweep": sweeps_holding(ids_by_sweep, points),
        "channel": [channel],
        "model": [model],
        "d_c": d_c,
        "d_v_min": points["d_v_min"],
        "d_v_max": points["d_v_max"],
        "parity_noise": points["parity_noise"],
        **{given.key: points["value"][points["given"] == given] for given in Given},
        "grid_step": points["grid_step"][points["grid_step"] > 0],
    }
    return f"{counted(len(points), 'point')}; {in_words(axes)}"
