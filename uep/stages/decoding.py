"""Decoders and parity noises as fields of tasks, for the stages that decode."""

import json
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

import numpy as np

from uep.theory.decoders import DECODERS, Decoder
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array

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


def threshold_seconds(decoder: Decoder, size: float = 2) -> float:
    """`size` is as in `Kind.seconds`. Floating point needs many more levels than hardware."""
    kind = DECODERS[decoder.name]
    floating = "bits" in kind.settings and not decoder.bits
    return (kind.seconds[0] + size * kind.seconds[1]) * (6 if floating else 1)


def decoding_words(tasks: Array) -> dict[str, list[Any]]:
    noises = tasks["parity_noise"][tasks["parity_noise"] != UNIFORM]
    return {"parity_noise": list(noises), "decoder": [decoder_in(task).label for task in tasks]}
