"""The belief-propagation threshold of an ensemble, on any channel."""

import numpy as np

from uep.theory.channels import Channel
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.erasure import erasure_threshold
from uep.theory.evolution.quantiser import Quantiser
from uep.theory.maths.arrays import Floats, Ints, Watch
from uep.theory.maths.roots import last_below


def stability_limit(ensemble: Ensemble, channel: Channel, parity: float | None) -> float:
    """The highest information noise at which rare errors die out; 0 if there is none."""

    def excess(_: Ints, noise: Floats) -> Floats:
        parity_part = channel.bhattacharyya(noise if parity is None else parity)
        return ensemble.growth(parity_part, channel.bhattacharyya(noise)) - 1

    if excess(np.zeros(1, np.int64), np.zeros(1))[0] >= 0:  # the parity bits alone are unstable
        return 0.0
    return float(last_below(excess, 1, channel.max_noise)[0])


def true_threshold(
    ensemble: Ensemble,
    channel: Channel,
    parity: float | None = None,
    refine: int = 1,
    watch: Watch | None = None,
) -> float:
    """The highest information noise that decodes. Without `parity`, all bits see that noise."""
    stable_to = stability_limit(ensemble, channel, parity)
    if channel.only_erases:
        return erasure_threshold(ensemble, parity, stable_to)
    from uep.theory.evolution.quantised import Evolution  # numba is slow to import

    return Evolution(ensemble, channel, Quantiser().refined(refine)).threshold(
        parity, stable_to, watch
    )
