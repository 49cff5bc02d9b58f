"""Decoders and parity noises as fields of tasks, for the stages that decode."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from uep.theory.decoders import DECODERS, Decoder
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats

UNIFORM = -1.0
"""In place of a parity noise: the uniform threshold."""


def decoders_of(sweep: Mapping[str, Any]) -> list[Decoder]:
    return [Decoder(**settings) for settings in sweep["decoder"]]


def decoder_field(decoder: Decoder, count: int) -> tuple[Array, Array]:
    """The field for `count` tasks, and a number for their ids."""
    text = json.dumps(list(asdict(decoder).values()))
    return np.full(count, text, dtype="S160"), ids.text_id(text) >> np.uint64(12)


def decoder_in(task: Array) -> Decoder:
    return Decoder(*json.loads(bytes(task["decoder"])))


def parity_in(task: Array) -> float | None:
    return None if task["parity_noise"] == UNIFORM else float(task["parity_noise"])


def threshold_seconds(decoder: Decoder) -> float:
    """The rough cost for each edge type. Floating point needs many more levels than hardware."""
    floating = "bits" in DECODERS[decoder.name].settings and not decoder.bits
    return DECODERS[decoder.name].seconds * (4 if floating else 1)


def task_seconds(tasks: Array) -> Floats:
    return floats([threshold_seconds(decoder_in(task)) for task in tasks])


def decoding_words(tasks: Array) -> dict[str, list[Any]]:
    noises = tasks["parity_noise"][tasks["parity_noise"] != UNIFORM]
    return {"parity_noise": list(noises), "decoder": [decoder_in(task).label for task in tasks]}
