"""From a resolved sweep to its points, as one sorted structured array."""

from collections.abc import Mapping
from decimal import Decimal
from enum import IntEnum
from math import prod
from typing import Any, TypeAlias

import numpy as np

from uep.theory.channels import CHANNELS
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, run_starts
from uep.theory.maths.degrees import BEST
from uep.theory.models import MODELS

Axis: TypeAlias = list[Any] | dict[str, float]
"""Sorted values, or `{"from": ..., "to": ..., "step": ...}`."""
Grid: TypeAlias = Mapping[str, Any]
"""One channel with its reads, one model, and an axis for each other input."""

Sweeps: TypeAlias = Mapping[str, Mapping[str, Any]]
"""Resolved sweeps by name; see `Study`."""

CHANNEL_NAMES = tuple(CHANNELS)
MODEL_NAMES = tuple(MODELS)


class Given(IntEnum):
    """Which quantity a point's `value` is."""

    RATE = 0
    NOISE = 1
    INFO_NOISE = 2

    @property
    def key(self) -> str:
        return self.name.lower()


POINT = np.dtype(
    [
        ("channel", "i1"),
        ("model", "i1"),
        ("d_v_max", "i2"),
        ("d_v_min", "i2"),
        ("grid_step", "f8"),  # 0 for a model that has none
        ("given", "i1"),
        ("d_c", "i2"),  # or BEST
        ("parity_noise", "f8"),
        ("value", "f8"),
        ("id", "u8"),
    ]
)
ORDER = (
    "channel",
    "model",
    "d_v_max",
    "d_v_min",
    "grid_step",
    "given",
    "d_c",
    "parity_noise",
    "value",
)


def axis_length(axis: Axis) -> int:
    """The number of values, without making them."""
    if isinstance(axis, list):
        return len(axis)
    start, stop, step = (Decimal(repr(axis[key])) for key in ("from", "to", "step"))
    return int((stop - start) / step) + 1


def axis_values(axis: Axis) -> Floats:
    """The values, each exactly the float that its decimal digits would give.

    >>> axis_values({"from": 0.1, "to": 0.3, "step": 0.1}).tolist()
    [0.1, 0.2, 0.3]
    """
    if isinstance(axis, list):
        return floats([BEST if value == "best" else value for value in axis])
    start, step = Decimal(repr(axis["from"])), Decimal(repr(axis["step"]))
    places = max(0, *(-int(number.as_tuple().exponent) for number in (start, step)))
    counts = np.arange(axis_length(axis))
    if places > 14:  # the scaled integers would not be exact as floats
        return floats([float(start + count * step) for count in counts.tolist()])
    return (float(start.scaleb(places)) + counts * float(step.scaleb(places))) / 10.0**places


def channel_key(grid: Grid) -> str:
    return grid["channel"] + "".join(map(str, grid.get("reads", [])))


def designed(sweeps: Sweeps) -> Sweeps:
    """The sweeps that design their codes for a channel."""
    return {name: own for name, own in sweeps.items() if not own.keys() & {"code", "medium"}}


def point_count(sweep: Mapping[str, Any]) -> int:
    """From the lengths of the axes, so points that grids share count twice."""
    return sum(prod(axis_lengths(grid).values()) for grid in sweep["points"])


def axis_lengths(axes: Mapping[str, Any]) -> dict[str, int]:
    return {name: axis_length(axis) for name, axis in axes.items() if isinstance(axis, list | dict)}


def expand(grids: list[Grid]) -> Array:
    """Every point of the grids once, in the order of the results."""
    points = np.concatenate([_expand_grid(grid) for grid in grids])
    return points if len(grids) == 1 else in_order(points)


def in_order(points: Array) -> Array:
    """Sort points and drop repeats."""
    points = points[np.lexsort([points[key] for key in reversed(ORDER)])]
    return points[run_starts(points["id"])]


def _expand_grid(grid: Grid) -> Array:
    given = next(kind for kind in Given if kind.key in grid)
    axes = {
        "d_v_max": grid["d_v_max"],
        "d_v_min": grid["d_v_min"],
        "grid_step": grid.get("grid_step", [0.0]),
        "d_c": grid["d_c"],
        "parity_noise": grid["parity_noise"],
        "value": grid[given.key],
    }
    mesh = np.meshgrid(*map(axis_values, axes.values()), indexing="ij", sparse=True)
    points = np.zeros(np.broadcast_shapes(*(axis.shape for axis in mesh)), dtype=POINT)
    points["channel"] = CHANNEL_NAMES.index(channel_key(grid))
    points["model"] = MODEL_NAMES.index(grid["model"])
    points["given"] = given
    for key, values in zip(axes, mesh, strict=True):
        points[key] = values
    d_v_max, d_v_min, *others = mesh
    kind = ids.text_id(f"{channel_key(grid)} {grid['model']} {given.key}")
    usual = ids.extend(kind, d_v_max, *others)
    # The usual d_v_min is no part of an id, because released ids were made without it.
    points["id"] = np.where(d_v_min == 2, usual, ids.extend(usual, d_v_min))
    return points.ravel()
