"""Gains and efficiencies from a code's rate and thresholds."""

import numpy as np

from uep.theory.channels import Channel
from uep.theory.gains.price import break_even_rate, energy_gain_db
from uep.theory.maths.arrays import Array, Columns, Floats, significant
from uep.theory.status import Outcome

FIGURES = (
    *("rate", "uniform_noise", "parity_noise", "info_noise", "average_noise", "gain_pct"),
    *("uniform_efficiency", "uep_efficiency", "shannon_gain_pct"),
)
PRICES = ("shannon_break_even_rate", "energy_gain_db")
"""These can be NaN for a valid code."""
FLAGS = ("at_range_end", "shannon_gain_is_bound")
DIGITS = 9
"""Noises are stored to this many digits, so that a threshold designed to be 0.28 reads 0.28."""


def gain_pct(average: Floats, uniform: Floats) -> Floats:
    return np.round(100 * (average / uniform - 1), 8) + 0.0


def figures_of_merit(
    channel: Channel, rate: Floats, noises: tuple[Floats, Floats, Floats], share: Floats
) -> Columns:
    """`noises` are the uniform threshold and the pair; `share` is that of `Channel.average`.

    The Shannon gain is that of a code that reached capacity under both kinds of protection.
    """
    uniform, parity, info = (significant(noise, DIGITS) for noise in noises)
    average = np.where(parity == info, info, channel.average(share, parity, info))
    capacity = channel.mean_capacity(share, parity, info)
    limit = channel.shannon_info_noise(rate, parity, share)
    at_capacity = channel.average(share, parity, limit), channel.shannon_limit(rate)
    with np.errstate(divide="ignore", invalid="ignore"):
        return {
            "rate": rate,
            "uniform_noise": uniform,
            "parity_noise": parity,
            "info_noise": info,
            "average_noise": average,
            "gain_pct": gain_pct(average, uniform),
            "uniform_efficiency": rate / channel.capacity(uniform),
            "uep_efficiency": rate / capacity,
            "shannon_gain_pct": gain_pct(*at_capacity),
            "shannon_break_even_rate": break_even_rate(rate, channel.capacity(info), share),
            "energy_gain_db": energy_gain_db(channel, uniform, parity, info, share),
            "at_range_end": channel.is_at_end(info),
            "shannon_gain_is_bound": (limit == channel.max_noise) & (not channel.ends_useless),
        }


def graded(figures: Columns) -> Array:
    """The outcome of codes that have figures."""
    beyond = np.fmax(figures["uniform_efficiency"], figures["uep_efficiency"]) > 1
    return np.select(
        [beyond, figures["at_range_end"], figures["shannon_gain_is_bound"]],
        [Outcome.ABOVE_CAPACITY, Outcome.INFO_AT_END, Outcome.SHANNON_BOUND],
        Outcome.OK,
    )
