"""The Markov source that holds the most data under a systematic code: the scheme `shaped`.

Information cells come from the source, with the entropy rate H, and detection leaves the
equivocation E in each. Parity cells are random, and each carries C = 1 - E(random data) bits. A
code at capacity needs E / C parity cells for each information cell, so the *ideal rate* is

    H / (1 + E / C).
"""

from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np
from scipy.optimize import brentq

from uep.theory.maths.arrays import floats
from uep.theory.media.ascent import (
    LEAST_CAPACITY_TO_LEAP,
    Step,
    creep,
    leap,
    log_transitions,
    step_at_price,
)
from uep.theory.media.constraint import Constraint
from uep.theory.media.detectors import DETECTORS
from uep.theory.media.equivocation import Costs, Estimate, SampleSize, equivocation
from uep.theory.media.medium import Medium
from uep.theory.media.samples import ROW_CELLS
from uep.theory.media.source import RANDOM, MarkovSource

_SIZE = SampleSize(16, ROW_CELLS)
_STEPS = 12
_STEPS_AT_ONE_ENTROPY = 8
_DAMPING = 0.7
"""Of a step at one entropy rate, whose price may be far above 1."""
_SOFTENING = 0.1
"""The share of random data in the constraint's source, where a search starts from it."""
_DIGITS = 4
"""Of a source's probabilities. Results show them, and the search is no more exact than that."""


def ideal_rate(medium: Medium, noise: float, detector: str, source: MarkovSource) -> Estimate:
    """Return the data bits per cell, H / (1 + E / C), with `source` and a code at capacity.

    Parameters
    ----------
    medium, noise
        The medium and its noise.
    detector
        A key of `DETECTORS`. With feedback, E is the entropy rate given the reads, and C is the
        information rate of random data.
    source
        The source of the information cells.
    """
    of_parity = entropy_left(medium, noise, detector, RANDOM)
    capacity = _parity_capacity(medium, noise, detector)
    if source.is_random:
        return Estimate(capacity, of_parity.error)
    left = entropy_left(medium, noise, detector, source)
    rate = _rate_of(source.entropy_rate, left.value, capacity)
    # The slopes of the rate along E and along C carry the errors of both.
    slope = rate / (capacity + left.value)
    error = slope * np.hypot(left.error, left.value / capacity * of_parity.error)
    return Estimate(rate, float(error))


@lru_cache(maxsize=256)
def entropy_left(medium: Medium, noise: float, detector: str, source: MarkovSource) -> Estimate:
    """Return E: the bits of entropy that the detector leaves in a cell from `source`."""
    return equivocation(medium, noise, DETECTORS[detector], source, _SIZE)


@lru_cache(maxsize=64)
def best_source(
    medium: Medium, noise: float, detector: str, constraint: Constraint, min_entropy: float = 0.0
) -> MarkovSource:
    """Return the source with the highest `ideal_rate` that is found.

    The search starts from random data and from the constraint, since there may be an optimum near
    each. Those two sources compete as they are, too, and so the result loses to neither.

    Parameters
    ----------
    medium, noise, detector
        As in `ideal_rate`. The source remembers one cell less than the medium's window.
    constraint
        Its source of most entropy is the second start.
    min_entropy
        The lowest entropy rate that the source may have, up to 1.
    """
    capacity = _parity_capacity(medium, noise, detector)
    step = partial(_step_toward_best_rate, capacity=capacity)
    candidates = [RANDOM, MarkovSource.of_constraint(constraint)]
    for source in map(_rounded, _searched(medium, noise, detector, constraint, step, _STEPS)):
        if source.entropy_rate < min_entropy:
            source = least_entropy_left(medium, noise, detector, constraint, min_entropy)
        candidates.append(source)
    eligible = [source for source in candidates if source.entropy_rate >= min(min_entropy, 1)]
    return max(eligible, key=lambda source: ideal_rate(medium, noise, detector, source).value)


@lru_cache(maxsize=64)
def least_entropy_left(
    medium: Medium, noise: float, detector: str, constraint: Constraint, entropy_rate: float
) -> MarkovSource:
    """Return the source that leaves the least equivocation E, of those with this entropy rate.

    That is the best source for a code whose rate is fixed. The source's entropy rate is not under
    `entropy_rate`, and is over it only where giving up more entropy would not lower E. The other
    parameters are as in `best_source`.
    """
    if entropy_rate >= 1:
        return RANDOM
    step = partial(_step_at_entropy_rate, entropy_rate=entropy_rate)
    sources = _searched(medium, noise, detector, constraint, step, _STEPS_AT_ONE_ENTROPY)
    sources.append(MarkovSource.of_constraint(constraint))
    # The margin makes up for rounding the probabilities.
    wanted = min(entropy_rate + 1e-4, 1)
    candidates = [_rounded(_tempered(source, wanted)) for source in sources]
    return min(candidates, key=lambda source: entropy_left(medium, noise, detector, source).value)


def _parity_capacity(medium: Medium, noise: float, detector: str) -> float:
    return max(1 - entropy_left(medium, noise, detector, RANDOM).value, 1e-9)


def _rate_of(entropy_rate: float, left: float, capacity: float) -> float:
    return entropy_rate / (1 + left / capacity)


def _searched(
    medium: Medium, noise: float, detector: str, constraint: Constraint, step: Step, leaps: int
) -> list[MarkovSource]:
    """Return the source at which the search ends, from each start."""
    search = partial(leap, steps=leaps)
    if _parity_capacity(medium, noise, detector) < LEAST_CAPACITY_TO_LEAP:
        search = partial(creep)
    return [search(medium, noise, DETECTORS[detector], each, step) for each in _starts(constraint)]


def _starts(constraint: Constraint) -> list[MarkovSource]:
    """The constraint's source is softened, since a branch that is never written has no cost."""
    ones = floats(MarkovSource.of_constraint(constraint).ones)
    return [RANDOM, MarkovSource(tuple(ones + _SOFTENING * (0.5 - ones)))]


def _rounded(source: MarkovSource) -> MarkovSource:
    """Round each probability toward one half."""
    steps = np.trunc((floats(source.ones) - 0.5) * 10**_DIGITS)
    return MarkovSource(tuple(np.round(0.5 + steps / 10**_DIGITS, _DIGITS)))


def _step_toward_best_rate(
    source: MarkovSource, costs: Costs, length: float, capacity: float
) -> MarkovSource:
    """The rate R = H / (1 + E / C) rises where H - (R / C) E does: Dinkelbach's method."""
    rate = _rate_of(source.entropy_rate, costs.equivocation, capacity)
    return step_at_price(source, costs, length, rate / capacity)


def _step_at_entropy_rate(
    source: MarkovSource, costs: Costs, length: float, entropy_rate: float
) -> MarkovSource:
    """Step at the price, a Lagrange multiplier, that leads to this entropy rate."""

    def stepped(log_price: float) -> MarkovSource:
        return step_at_price(source, costs, _DAMPING * length, np.exp(log_price))

    return _with_entropy_rate(stepped, entropy_rate, -5.0, 7.0, tolerance=0.01)


def _tempered(source: MarkovSource, entropy_rate: float) -> MarkovSource:
    """Raise the source's probabilities to the power at which it has this entropy rate.

    The power 0 gives random data, and the entropy rate falls as the power grows.
    """

    def raised(power: float) -> MarkovSource:
        return MarkovSource.of_branch_weights(np.exp(power * log_transitions(source)))

    # At the highest power, the probabilities span a factor of e^20.
    highest = 20 / max(float(np.ptp(log_transitions(source))), 0.1)
    return _with_entropy_rate(raised, entropy_rate, 0.0, highest, tolerance=1e-6)


def _with_entropy_rate(
    family: Callable[[float], MarkovSource],
    entropy_rate: float,
    low: float,
    high: float,
    tolerance: float,
) -> MarkovSource:
    """Return the source nearest to this entropy rate, in a family whose entropy rate falls."""

    @cache
    def excess(parameter: float) -> float:
        return family(parameter).entropy_rate - entropy_rate

    if excess(low) <= 0:
        return family(low)
    if excess(high) >= 0:
        return family(high)
    return family(brentq(excess, low, high, xtol=tolerance))
