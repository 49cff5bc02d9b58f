"""Channels, decoders and parity noises as fields of tasks, for the stages that decode."""

import json
from dataclasses import astuple
from typing import Any, NamedTuple

import numpy as np

from uep.theory.channels import CHANNELS, Channel
from uep.theory.decoders import DECODERS, Decoder
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array

UNIFORM = -1.0
"""In place of a parity noise: the parity bits see the same noise as the information bits."""

_FLOATING_POINT_COST = 6
"""How much longer min-sum's density evolution takes on the levels that stand for floating point."""


class DecoderField(NamedTuple):
    """A decoder, as tasks hold it."""

    column: Array
    """The tasks' field `decoder`, which `decoder_in` reads."""
    number: Array
    """A hash for the tasks' ids. It has 52 bits, so that a float holds it exactly."""


def decoder_field(decoder: Decoder, count: int) -> DecoderField:
    """Return the field for `count` tasks that find a threshold under this decoder."""
    text = json.dumps(astuple(decoder.for_thresholds))
    return DecoderField(np.full(count, text, dtype="S160"), ids.text_id(text) >> np.uint64(12))


def decoder_in(task: Array) -> Decoder:
    """Return a task's decoder."""
    return Decoder(*json.loads(bytes(task["decoder"])))


def channel_number(channel: Channel) -> int:
    """Return the value of a task's field `channel`: the place in `CHANNELS`."""
    return list(CHANNELS).index(channel.key)


def channel_in(task: Array) -> Channel:
    """Return a task's channel."""
    return list(CHANNELS.values())[int(task["channel"])]


def parity_in(task: Array) -> float | None:
    """Return a task's parity noise, or None if its noise is uniform."""
    return None if task["parity_noise"] == UNIFORM else float(task["parity_noise"])


def threshold_seconds(decoder: Decoder, edge_types: float = 2, steps: int = 1) -> float:
    """Estimate the time of one threshold, for edge types with degrees up to 8.

    An iteration of flooding is one step. A layered one has a step for each of `Layers.slices`.
    """
    kind = DECODERS[decoder.name]
    fixed_seconds, seconds_per_type = kind.seconds
    seconds = steps * fixed_seconds + edge_types * seconds_per_type
    is_floating_point = "bits" in kind.settings and not decoder.bits
    return _FLOATING_POINT_COST * seconds if is_floating_point else seconds


def decoding_axes(tasks: Array) -> dict[str, list[Any]]:
    """Return the parity noises and decoders of some tasks, to describe their batch."""
    noises = tasks["parity_noise"][tasks["parity_noise"] != UNIFORM]
    return {"parity_noise": list(noises), "decoder": [decoder_in(task).label for task in tasks]}
