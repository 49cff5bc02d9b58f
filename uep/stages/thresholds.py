"""A threshold by density evolution, as the stages that need one store it."""

from typing import NamedTuple

import numpy as np

from uep.notes import Note
from uep.stages.failures import FAILED, succeeds
from uep.theory.channels import Channel
from uep.theory.decoders import TARGET_BER, Decoder
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.schedule import schedule_notes
from uep.theory.evolution.stability import Vanishing
from uep.theory.evolution.threshold import evolution_of


class Threshold(NamedTuple):
    """The highest noise on the information bits that decodes."""

    noise: float
    """0 if no noise decodes, and `FAILED` after a numerical failure."""
    notes: list[Note]


def true_threshold(
    ensemble: Ensemble, channel: Channel, parity: float | None, decoder: Decoder
) -> Threshold:
    """Run density evolution at a parity noise or, for None, under uniform noise.

    A numerical failure is returned and not raised, so the other tasks of a batch keep their
    results.
    """
    result = Threshold(FAILED, [])

    def evolve() -> None:
        nonlocal result
        evolution = evolution_of(ensemble, channel, parity, decoder)
        noise = evolution.threshold()
        if np.isfinite(noise):
            result = Threshold(noise, [*evolution.notes(noise), *schedule_notes(evolution, noise)])

    succeeds(evolve)
    return result


def has_lasting_errors(ensemble: Ensemble, parity: float | None, decoder: Decoder) -> bool:
    """Whether the decoder must end without errors, and bits of degree 1 rule that out."""
    if decoder.name != "sum-product" or decoder.target_ber:
        return False
    return not Vanishing.of(ensemble, parity == 0).corrects(ensemble)


def floor_notes(
    ensemble: Ensemble, channel: Channel, parity: float | None, decoder: Decoder
) -> list[Note]:
    """For an ensemble that `has_lasting_errors`, note the noise up to which they are rare."""
    if not has_lasting_errors(ensemble, parity, decoder):
        return []
    noise = true_threshold(ensemble, channel, parity, Decoder(target_ber=TARGET_BER)).noise
    if noise <= 0:
        return []
    return [Note("threshold_at_ber", noise=noise, ber=TARGET_BER, is_uniform=parity is None)]
