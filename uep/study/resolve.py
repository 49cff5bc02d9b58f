"""Checks that span keys, defaults, and one canonical form for configs that mean the same."""

import json
import os
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import product
from pathlib import Path
from typing import Any, TypeVar

from pydantic import BaseModel, ValidationError

from uep.errors import InputError
from uep.finite.options import default_frames
from uep.study.codes import resolve_codes
from uep.study.document import Document, Key
from uep.study.entries import resolve_decoders, resolve_protections
from uep.study.limits import check_sizes
from uep.study.messages import explain
from uep.study.model import Axes, Config, Simulate, Sweep
from uep.study.points import Given, Grid, axis_values
from uep.study.values import Range
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder
from uep.theory.models import MODELS

Checked = TypeVar("Checked", bound=BaseModel)
_GIVEN = [kind.key for kind in Given]


@dataclass(frozen=True)
class Study:
    output: str
    shard_size: int | None
    job_minutes: float
    sweeps: dict[str, dict[str, Any]]
    """By name: `points` (a list of grids), `verify`, `simulate` and, where they apply, `decoder`,
    `protection_rate` and `code`. Itself valid config, beside the files of its codes."""
    files: dict[str, bytes]
    """The content of those files, by its SHA-256."""


def load_study(path: Path, overrides: Mapping[str, Any] | None = None) -> Study:
    """Read a config file, with top-level keys replaced by `overrides`."""
    return study_of(Document.read(path), path.parent, overrides)


def study_of(document: Document, folder: Path, overrides: Mapping[str, Any] | None = None) -> Study:
    """The files of codes are relative to `folder`."""
    for key, value in (overrides or {}).items():
        document.data[key] = value if isinstance(value, dict) else str(value)
    try:
        config = Config.model_validate(document.data)
    except ValidationError as error:
        raise explain(error, document) from None
    sweeps: dict[str, dict[str, Any]] = {}
    files: dict[str, bytes] = {}
    for name, sweep in sorted(config.sweeps.items()):
        if name.casefold() in map(str.casefold, sweeps):
            raise document.error(
                ("sweeps", name), "differs from another name only in case; rename it"
            )
        sweeps[name] = _resolve_sweep(sweep, document, ("sweeps", name))
        if sweep.code:
            place = "sweeps", name, "code"
            sweeps[name]["code"] = resolve_codes(sweep.code, folder, files, document, place)
    check_sizes(sweeps, document)
    output = os.path.normpath(os.path.expanduser(config.output))
    if any(folder.is_file() for folder in (Path(output), *Path(output).parents)):
        raise document.error(
            ("output",), f"a file is in the way of {output}; choose another folder"
        )
    return Study(output, config.shard_size, config.job_minutes, sweeps, files)


def checked(model: type[Checked], /, **values: Any) -> Checked:
    """Arguments as the config's model of them; None stands for one that is not given."""
    try:
        return model.model_validate({k: v for k, v in values.items() if v is not None})
    except ValidationError as error:
        raise explain(error, Document("")) from None


def single_point(**axes: Any) -> list[Grid]:
    """Check one point, given as arguments, as if it stood in a config."""
    document = Document("")
    entry = checked(Axes, **axes)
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
        entry_grids = (_code_grids if sweep.code else _grids)(inherited | own, document, entry_key)
        _check_grid_step(entry, entry_grids, document, entry_key)
        grids += entry_grids
    _check_grid_step(sweep, grids, document, key)
    simulate = sweep.simulate and _resolve_simulate(sweep.simulate, document, (*key, "simulate"))
    if sweep.code and "lifting" in (simulate or {}):
        message = "is for designed codes; a given one takes lifting among the keys of its code"
        raise document.error((*key, "simulate", "lifting"), message)
    for name in (simulate or {}).keys() & {"noise", "info_noise"}:
        for channel in {grid["channel"] for grid in grids}:
            _check_noise(channel, (simulate or {})[name], (*key, "simulate", name), document)
    unique = {json.dumps(grid, sort_keys=True): grid for grid in grids}
    points = [unique[text] for text in sorted(unique)]
    return {"points": points, "simulate": simulate} | _later_stages(sweep, grids, document, key)


def _later_stages(sweep: Sweep, grids: list[Grid], document: Document, key: Key) -> dict[str, Any]:
    """What follows the design. Whatever needs true thresholds switches `verify` on."""
    priced = sweep.protection_rate is not None
    if not (sweep.verify or sweep.simulate or sweep.decoder or sweep.code or priced):
        return {"verify": False}
    try:
        decoders = resolve_decoders(sweep.decoder, with_sum_product=priced and not sweep.code)
        for decoder, channel in product(decoders, sorted({grid["channel"] for grid in grids})):
            Decoder(**decoder).check_covers(channel, simulated=bool(sweep.simulate))
    except InputError as error:
        raise document.error((*key, "decoder"), str(error)) from None
    found = {"verify": not sweep.code, "decoder": decoders}
    if isinstance(sweep.protection_rate, Range):
        return found | {"protection_rate": _canonical(sweep.protection_rate)}
    return found | (
        {"protection_rate": resolve_protections(sweep.protection_rate)} if priced else {}
    )


def _resolve_simulate(simulate: Simulate, document: Document, key: Key) -> dict[str, Any]:
    axes = ("length", "method", "noise", "info_noise", "target_fer")
    stated = {name: value for name, value in simulate if value is not None}
    if "noise" in stated and "info_noise" in stated:
        raise document.error((*key, "info_noise"), "cannot go with noise; keep one of them")
    if "noise_tolerance" in stated and "target_fer" not in stated:
        raise document.error((*key, "noise_tolerance"), "goes with target_fer; add that")
    stated = stated if "target_fer" in stated else {"max_frames": default_frames(None)} | stated
    return {name: _canonical(value) if name in axes else value for name, value in stated.items()}


def _canonical(axis: Any) -> Any:
    if isinstance(axis, Range):
        return {"from": axis.start, "to": axis.to, "step": axis.step or 1.0}
    values = set(axis) if isinstance(axis, list) else {axis}
    return sorted(values, key=lambda value: 0 if value == "best" else value)


def _stated(axes: Axes, key: Key, document: Document) -> Stated:
    names = [name for name in Axes.model_fields if name in axes.model_fields_set]
    if len(given := [name for name in names if name in _GIVEN]) > 1:
        raise document.error(
            (*key, given[1]), f"cannot go with {given[0]}; keep exactly one of them"
        )
    return {name: (_canonical(getattr(axes, name)), (*key, name)) for name in names}


def _grids(stated: Stated, document: Document, key: Key) -> list[Grid]:
    channels = _channels(stated, document, key)
    if not stated.keys() & _GIVEN:
        raise document.error(key, "give exactly one of rate, noise and info_noise")
    axes: dict[str, Any] = {"model": ["exit"], "d_c": ["best"], "d_v_min": [2], "d_v_max": [5]}
    axes |= {name: axis for name, (axis, _) in stated.items()}
    if (lowest := axis_values(axes["d_v_min"])[0]) > (highest := axis_values(axes["d_v_max"])[-1]):
        raise document.error(stated["d_v_min"][1], f"{lowest:g} is above d_v_max, {highest:g}")
    grids: list[Grid] = []
    for channel, model in product(channels, axes["model"]):
        listing = MODELS[model]
        if channel not in listing.seconds:
            others = " or ".join(name for name in MODELS if channel in MODELS[name].seconds)
            message = f"model {model} does not cover {channel}; use {others} there"
            raise document.error(stated["model"][1], message)
        defaults = {
            "parity_noise": [CHANNELS[channel].default_parity_noise],
            "grid_step": [listing.default_grid_step],
        }
        grid: dict[str, Any] = defaults | axes | {"channel": channel, "model": model}
        if listing.default_grid_step is None:
            del grid["grid_step"]
        grids.append(grid)
    return grids


def _code_grids(stated: Stated, document: Document, key: Key) -> list[Grid]:
    if foreign := sorted(stated.keys() - {"channel", "parity_noise"}):
        raise document.error(stated[foreign[0]][1], "cannot go with code, which is not designed")
    own = {name: axis for name, (axis, _) in stated.items()}
    return [
        {"parity_noise": [CHANNELS[channel].default_parity_noise]} | own | {"channel": channel}
        for channel in _channels(stated, document, key)
    ]


def _channels(stated: Stated, document: Document, key: Key) -> list[str]:
    """The channels, provided that all noises are in their ranges."""
    if "channel" not in stated:
        raise document.error(key, "channel is missing; add it, as in channel: bec")
    for channel in stated["channel"][0]:
        for name in sorted(stated.keys() & {"noise", "info_noise", "parity_noise"}):
            _check_noise(channel, *stated[name], document)
    return list(stated["channel"][0])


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
