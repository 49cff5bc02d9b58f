"""Sum-product thresholds without bisection.

Decoding fails exactly if it has a fixed point with errors. So the threshold is the least noise that
has one. Holding the messages at one Bhattacharyya parameter and solving for the noise finds a fixed
point in a few iterations, whereas decoding creeps past it in thousands. A ladder of such levels
traces the noise of all fixed points, and its dips are then searched.
"""

import math
from collections.abc import Callable
from functools import lru_cache

import numpy as np

from uep.theory.channels import Channel
from uep.theory.evolution.kernels import Dial
from uep.theory.evolution.quantiser import Quantiser
from uep.theory.maths.arrays import Floats

NoiseAt = Callable[[Floats, float, float], float]
"""From a state to start at, a level and a tolerance, to the noise; see `kernels.fixed_point`."""

_RUNGS = 0.3 + 1.6 * np.sinh(np.linspace(1.9, -2.5, 44))
"""Log-odds of the level over the channel's own, densest where good codes have their dips."""
_ROUGH, _FINE = 2e-5, 1e-7


@lru_cache(maxsize=32)
def dial_of(channel: Channel, quantiser: Quantiser) -> Dial:
    odds = np.exp(np.arange(-21, 9, 0.004))
    noises = channel.max_noise * np.concatenate([[0.0], odds / (1 + odds), [1.0]])
    spectra = quantiser.spectrum(channel, noises)
    rising = np.diff(spectra[:, 0], append=2.0) > 0
    entropy = (spectra * quantiser.tables.entropy).sum(axis=1)
    return Dial(noises[rising], spectra[rising, 0], entropy[rising], spectra[rising])


def least_noise(noise_at: NoiseAt, state: Floats, top: float, limit: float) -> float | None:
    """The least noise up to `limit` that has a fixed point, or None if that stays in doubt.

    `top` is the Bhattacharyya parameter of a noise known to be above it.
    """
    unsettled = []

    def solve(start: Floats, rung: float, tolerance: float) -> float:
        noise = noise_at(start, top / (1 + math.exp(-rung)), tolerance)
        if not noise > 0:
            unsettled.append(-noise)
        return abs(noise)

    states, noises = [], np.empty(len(_RUNGS))
    for index, rung in enumerate(_RUNGS):
        noises[index] = solve(state, rung, _ROUGH)
        states.append(state.copy())
    if noises[0] < min(noises[1], limit):
        return None
    least, padded = min(limit, noises.min() * 1.01), np.append(noises, np.inf)
    dips = 1 + np.flatnonzero((noises[1:] < noises[:-1]) & (noises[1:] <= padded[2:]))
    for dip in dips[np.argsort(noises[dips])]:
        # A parabola through three rungs cannot fall further than this under the middle one.
        if 2 * noises[dip] - noises[dip - 1 : dip + 2].max() < least * (1 + 10 * _ROUGH):
            span = _RUNGS[dip - 1] - _RUNGS[dip]
            least = min(least, _bottom(solve, states[dip], _RUNGS[dip], span))
    return float(least) if all(noise > least * 1.001 for noise in unsettled) else None


def _bottom(solve: NoiseAt, state: Floats, middle: float, span: float) -> float:
    """The bottom of a dip, by parabolas through three points that draw closer together."""
    least = solve(state, middle, _FINE)
    for _ in range(3):
        span /= 2.5
        left, centre, right = (solve(state, middle + side * span, _FINE) for side in (-1, 0, 1))
        bend = max(left - 2 * centre + right, 1e-300)
        middle += span * min(max((left - right) / (2 * bend), -2.5), 2.5)
        least = min(least, left, centre, right)
    return min(least, solve(state, middle, _FINE))
