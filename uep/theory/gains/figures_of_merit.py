"""Gains and efficiencies from a code's rate and thresholds."""

import numpy as np

from uep.theory.channels import Channel
from uep.theory.maths.arrays import Array, Columns, Floats, significant
from uep.theory.status import Outcome

FIGURES = (
    *("rate", "uniform_noise", "parity_noise", "info_noise", "average_noise", "gain_pct"),
    *("uniform_efficiency", "uep_efficiency", "shannon_gain_pct"),
)
DIGITS = 9
"""Noises are stored to this many digits, so that a threshold designed to be 0.28 reads 0.28."""


def gain_pct(average: Floats, uniform: Floats) -> Floats:
    return np.round(100 * (average / uniform - 1), 8) + 0.0


def shannon_gain_pct(channel: Channel, rate: Floats, parity: Floats) -> Floats:
    """The gain of a code that reached capacity under both kinds of protection."""
    info = channel.shannon_info_noise(rate, parity)
    return gain_pct(channel.average(rate, parity, info), channel.shannon_limit(rate))


def figures_of_merit(
    channel: Channel, rate: Floats, uniform: Floats, parity: Floats, info: Floats
) -> Columns:
    uniform, parity, info = (significant(noise, DIGITS) for noise in (uniform, parity, info))
    average = np.where(parity == info, info, channel.average(rate, parity, info))
    capacity = (1 - rate) * channel.capacity(parity) + rate * channel.capacity(info)
    with np.errstate(divide="ignore"):
        return {
            "rate": rate,
            "uniform_noise": uniform,
            "parity_noise": parity,
            "info_noise": info,
            "average_noise": average,
            "gain_pct": gain_pct(average, uniform),
            "uniform_efficiency": rate / channel.capacity(uniform),
            "uep_efficiency": rate / capacity,
            "shannon_gain_pct": shannon_gain_pct(channel, rate, parity),
        }


def graded(channel: Channel, figures: Columns) -> Array:
    """The outcome of codes that have figures."""
    beyond = np.maximum(figures["uniform_efficiency"], figures["uep_efficiency"]) > 1
    at_end = figures["info_noise"] == channel.max_noise
    return np.select([beyond, at_end], [Outcome.ABOVE_CAPACITY, Outcome.INFO_AT_END], Outcome.OK)
