"""From the axes of a sweep's entry to its grids, with defaults, in one canonical form."""

from itertools import product
from typing import Any

from uep.errors import InputError
from uep.study.document import Document, Key
from uep.study.media import medium_of
from uep.study.model import Axes
from uep.study.points import Given, Grid, axis_values
from uep.study.values import Range
from uep.theory.channels import CHANNELS, Channel
from uep.theory.channels.flash import DEFAULT_READS
from uep.theory.media.medium import Medium
from uep.theory.models import MODELS

GIVEN = [*(kind.key for kind in Given), "overall_rate"]
_DEGREES = {"d_v_min": [2], "d_v_max": [5]}

Stated = dict[str, tuple[Any, Key]]
"""Axes in canonical form, each with the key that gave it."""


def canonical(axis: Any) -> Any:
    if isinstance(axis, Range):
        return {"from": axis.start, "to": axis.to, "step": axis.step or 1.0}
    values = set(axis) if isinstance(axis, list) else {axis}
    return sorted(values, key=lambda value: 0 if value == "best" else value)


def stated_axes(axes: Axes, key: Key, document: Document) -> Stated:
    names = [name for name in Axes.model_fields if name in axes.model_fields_set]
    if len(given := [name for name in names if name in GIVEN]) > 1:
        raise document.error(
            (*key, given[1]), f"cannot go with {given[0]}; keep exactly one of them"
        )
    return {name: (canonical(getattr(axes, name)), (*key, name)) for name in names}


def design_grids(stated: Stated, document: Document, key: Key) -> list[Grid]:
    channels = _channels(stated, document, key)
    if "overall_rate" in stated:
        raise document.error(stated["overall_rate"][1], "goes with a medium; a channel takes rate")
    if not stated.keys() & GIVEN:
        raise document.error(key, "give exactly one of rate, noise and info_noise")
    axes = {"model": ["exit"], "d_c": ["best"]} | _with_degrees(stated, document)
    grids: list[Grid] = []
    for channel, model in product(channels, axes["model"]):
        listing = MODELS[model]
        if channel.key not in listing.seconds:
            others = " or ".join(name for name in MODELS if channel.key in MODELS[name].seconds)
            message = f"model {model} does not cover {channel.name}; use {others} there"
            raise document.error(stated["model"][1], message)
        grid = _on(channel, {"grid_step": [listing.default_grid_step]} | axes) | {"model": model}
        if listing.default_grid_step is None:
            del grid["grid_step"]
        grids.append(grid)
    return grids


def code_grids(stated: Stated, document: Document, key: Key) -> list[Grid]:
    if foreign := sorted(stated.keys() - {"channel", "reads", "parity_noise"}):
        raise document.error(stated[foreign[0]][1], "cannot go with code, which is not designed")
    own = {name: axis for name, (axis, _) in stated.items()}
    return [_on(channel, own) for channel in _channels(stated, document, key)]


def medium_grids(media: list[Any], stated: Stated, document: Document, key: Key) -> list[Grid]:
    if foreign := sorted(stated.keys() - {"noise", "overall_rate", *_DEGREES}):
        message = "is for a channel, and cannot go with medium, which takes noise or overall_rate"
        raise document.error(stated[foreign[0]][1], message)
    if not stated.keys() & GIVEN:
        raise document.error(key, "give exactly one of noise and overall_rate")
    for medium in media if "noise" in stated else []:
        check_noise(medium_of(medium), *stated["noise"], document)
    return [_with_degrees(stated, document)]


def _with_degrees(stated: Stated, document: Document) -> dict[str, Any]:
    axes: dict[str, Any] = _DEGREES | {name: axis for name, (axis, _) in stated.items()}
    if (lowest := axis_values(axes["d_v_min"])[0]) > (highest := axis_values(axes["d_v_max"])[-1]):
        raise document.error(stated["d_v_min"][1], f"{lowest:g} is above d_v_max, {highest:g}")
    return axes


def _on(channel: Channel, axes: dict[str, Any]) -> dict[str, Any]:
    own = {name: axis for name, axis in axes.items() if name != "reads"} | {"channel": channel.name}
    reads = {"reads": [channel.reads]} if channel.reads else {}
    return {"parity_noise": [channel.default_parity_noise]} | own | reads


def _channels(stated: Stated, document: Document, key: Key) -> list[Channel]:
    """The channels, provided that all noises are in their ranges."""
    if "channel" not in stated:
        raise document.error(key, "channel is missing; add it, as in channel: bec, or a medium")
    reads = [None, *(axis_values(stated["reads"][0]) if "reads" in stated else [DEFAULT_READS])]
    found = [x for x in CHANNELS.values() if x.name in stated["channel"][0] and x.reads in reads]
    for channel, name in product(
        found, sorted(stated.keys() & {"noise", "info_noise", "parity_noise"})
    ):
        check_noise(channel, *stated[name], document)
    return found


def check_noise(channel: Channel | Medium, axis: Any, key: Key, document: Document) -> None:
    try:
        channel.check_noise("the value", axis[-1] if isinstance(axis, list) else axis["to"])
    except InputError as error:
        raise document.error(key, str(error)) from None


def check_used(axes: Axes, grids: list[Grid], document: Document, key: Key) -> None:
    for name, owner in {"grid_step": "model paper has a", "reads": "channel flash has"}.items():
        if getattr(axes, name) is not None and not any(name in grid for grid in grids):
            raise document.error((*key, name), f"only {owner} {name}; remove it")
