"""Checks that span keys, defaults, and one canonical form for configs that mean the same."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from math import prod
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from uep.errors import InputError
from uep.study.document import Document, Key
from uep.study.messages import explain
from uep.study.model import Axes, Config, Range, Simulate, Sweep
from uep.study.points import Given, Grid, axis_length
from uep.theory.channels import CHANNELS
from uep.theory.models import MODELS

MAX_POINTS = 2_000_000
MAX_VERIFIED_POINTS = 100_000
MAX_SIMULATIONS = 100_000

_GIVEN = [kind.key for kind in Given]


@dataclass(frozen=True)
class Study:
    output: str
    shard_size: int | None
    sweeps: dict[str, dict[str, Any]]
    """By name: `points` (a list of grids), `verify` and `simulate`. Itself valid config."""


def load_study(path: Path, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read a config file, with top-level keys replaced by `overrides`."""
    document = Document.read(path)
    for key, value in (overrides or {}).items():
        document.data[key] = value if isinstance(value, dict) else str(value)
    try:
        config = Config.model_validate(document.data)
    except ValidationError as error:
        raise explain(error, document) from None
    sweeps: dict[str, dict[str, Any]] = {}
    for name, sweep in sorted(config.sweeps.items()):
        if name.casefold() in map(str.casefold, sweeps):
            raise document.error(
                ("sweeps", name), "differs from another name only in case; rename it"
            )
        sweeps[name] = _resolve_sweep(sweep, document, ("sweeps", name))
    _check_sizes(sweeps, document)
    output = os.path.normpath(os.path.expanduser(config.output))
    if any(folder.is_file() for folder in (Path(output), *Path(output).parents)):
        raise document.error(
            ("output",), f"a file is in the way of {output}; choose another folder"
        )
    return Study(output, config.shard_size, sweeps)


def single_point(**axes: Any) -> list[Grid]:
    """Check one point, given as arguments, as if it stood in a config."""
    document = Document("")
    try:
        entry = Axes.model_validate(
            {key: value for key, value in axes.items() if value is not None}
        )
    except ValidationError as error:
        raise explain(error, document) from None
    grids = _grids(_stated(entry, (), document), document, ())
    _check_grid_step(entry, grids, document, ())
    return grids


Stated = dict[str, tuple[Any, Key]]
"""Axes in canonical form, each with the key that gave it."""


def _resolve_sweep(sweep: Sweep, document: Document, key: Key) -> dict[str, Any]:
    shared, grids = _stated(sweep, key, document), []
    for index, entry in enumerate(sweep.points):
        entry_key = (*key, "points", index) if "points" in sweep.model_fields_set else key
        own = _stated(entry, entry_key, document)
        replaced = _GIVEN if own.keys() & _GIVEN else []
        inherited = {name: axis for name, axis in shared.items() if name not in replaced}
        entry_grids = _grids(inherited | own, document, entry_key)
        _check_grid_step(entry, entry_grids, document, entry_key)
        grids += entry_grids
    _check_grid_step(sweep, grids, document, key)
    simulate = sweep.simulate and _resolve_simulate(sweep.simulate)
    if simulate and "noise" in simulate:
        for channel in {grid["channel"] for grid in grids}:
            _check_noise(channel, simulate["noise"], (*key, "simulate", "noise"), document)
    unique = {json.dumps(grid, sort_keys=True): grid for grid in grids}
    points = [unique[text] for text in sorted(unique)]
    return {"points": points, "verify": sweep.verify or bool(simulate), "simulate": simulate}


def _resolve_simulate(simulate: Simulate) -> dict[str, Any]:
    axes = ("length", "method", "noise")
    stated = {name: value for name, value in simulate if value is not None}
    return {name: _canonical(value) if name in axes else value for name, value in stated.items()}


def _canonical(axis: Any) -> Any:
    if isinstance(axis, Range):
        return {"from": axis.start, "to": axis.to, "step": axis.step or 1.0}
    return sorted(set(axis)) if isinstance(axis, list) else [axis]


def _stated(axes: Axes, key: Key, document: Document) -> Stated:
    names = [name for name in Axes.model_fields if name in axes.model_fields_set]
    if len(given := [name for name in names if name in _GIVEN]) > 1:
        raise document.error(
            (*key, given[1]), f"cannot go with {given[0]}; keep exactly one of them"
        )
    return {name: (_canonical(getattr(axes, name)), (*key, name)) for name in names}


def _grids(stated: Stated, document: Document, key: Key) -> list[Grid]:
    for name, example in (("channel", "bec"), ("d_c", "8")):
        if name not in stated:
            raise document.error(key, f"{name} is missing; add it, as in {name}: {example}")
    if not stated.keys() & _GIVEN:
        raise document.error(key, "give exactly one of rate, noise and info_noise")
    axes: dict[str, Any] = {"model": ["exit"], "d_v_max": [5]}
    axes |= {name: axis for name, (axis, _) in stated.items()}
    grids: list[Grid] = []
    for channel, model in product(axes["channel"], axes["model"]):
        listing = MODELS[model]
        if channel not in listing.shard_sizes:
            others = " or ".join(name for name in MODELS if channel in MODELS[name].shard_sizes)
            message = f"model {model} does not cover {channel}; use {others} there"
            raise document.error(stated["model"][1], message)
        for name in stated.keys() & {"noise", "info_noise", "parity_noise"}:
            _check_noise(channel, *stated[name], document)
        defaults = {
            "parity_noise": [CHANNELS[channel].default_parity_noise],
            "grid_step": [listing.default_grid_step],
        }
        grid: dict[str, Any] = defaults | axes | {"channel": channel, "model": model}
        if listing.default_grid_step is None:
            del grid["grid_step"]
        grids.append(grid)
    return grids


def _check_noise(channel: str, axis: Any, key: Key, document: Document) -> None:
    try:
        CHANNELS[channel].check_noise(
            "the value", axis[-1] if isinstance(axis, list) else axis["to"]
        )
    except InputError as error:
        raise document.error(key, str(error)) from None


def _check_grid_step(axes: Axes, grids: list[Grid], document: Document, key: Key) -> None:
    if axes.grid_step is not None and not any("grid_step" in grid for grid in grids):
        raise document.error((*key, "grid_step"), "only model paper has a grid_step; remove it")


def _check_sizes(sweeps: dict[str, dict[str, Any]], document: Document) -> None:
    """Count from the lengths of the axes, before any is expanded."""
    limits = {"points": MAX_POINTS, "verified points": MAX_VERIFIED_POINTS}
    limits["simulations"] = MAX_SIMULATIONS
    totals = dict.fromkeys(limits, 0)
    for name, sweep in sweeps.items():
        lengths = [_lengths(grid) for grid in sweep["points"]]
        points = sum(prod(grid.values()) for grid in lengths)
        runs = {"noise": 10} | _lengths(sweep["simulate"] or {"noise": []})
        counts = (points, points * sweep["verify"], points * 2 * prod(runs.values()))
        for what, count in zip(limits, counts, strict=True):
            totals[what] += count
            if totals[what] > limits[what]:
                longest = max((size, axis) for grid in lengths for axis, size in grid.items())[1]
                raise document.error(
                    ("sweeps", name, "simulate" if what == "simulations" else longest),
                    f"the config passes the limit of {limits[what]:,} {what}; "
                    "use a larger step or fewer values",
                )


def _lengths(axes: Mapping[str, Any]) -> dict[str, int]:
    return {name: axis_length(axis) for name, axis in axes.items() if isinstance(axis, list | dict)}
