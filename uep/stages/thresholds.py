"""A true threshold, as the stages that need one store it."""

import numpy as np

from uep.stages.failures import FAILED, succeeds
from uep.theory.channels import Channel
from uep.theory.decoders import Decoder
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.threshold import evolution_of


def true_threshold(
    ensemble: Ensemble, channel: Channel, parity: float | None, decoder: Decoder
) -> tuple[float, list[str]]:
    """The threshold, or `FAILED`, and the cautions that go with it."""
    found: list[tuple[float, list[str]]] = []

    def compute() -> None:
        evolution = evolution_of(ensemble, channel, parity, decoder)
        threshold = evolution.threshold()
        found.append((threshold, evolution.cautions(threshold)))

    return found[0] if succeeds(compute) and np.isfinite(found[0][0]) else (FAILED, [])
