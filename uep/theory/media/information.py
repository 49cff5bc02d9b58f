"""Information rates on a medium, in bits per cell: of a given source, and of the best one."""

from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from uep.notes import Note
from uep.theory.media.ascent import LEAST_CAPACITY_TO_LEAP, creep, leap, step_at_price
from uep.theory.media.constraint import KINDS, Constraint
from uep.theory.media.detectors import Turbo
from uep.theory.media.equivocation import (
    Estimate,
    SampleSize,
    draw_path,
    equivocation,
    posteriors_of,
)
from uep.theory.media.medium import MAX_WINDOW, Medium
from uep.theory.media.samples import ROW_CELLS
from uep.theory.media.source import RANDOM, MarkovSource

_SIZE = SampleSize(32, ROW_CELLS)
_STEPS = 12
_MEMORY = MAX_WINDOW - 1
"""Of the limit's source. One cell less loses 0.003 on PR4 and EPR4, and one more gains nothing."""
_LONG_MEMORY = _MEMORY + 2
"""Of a second source, where the first may remember too little."""
_STEP = partial(step_at_price, price=1.0)
_SIGNIFICANT = 3
"""In standard errors."""
_MOST_RELATIVE_ERROR = 0.005
"""With a larger standard error, a source that holds 2 % more would not stand out."""


class Limit(NamedTuple):
    """The highest information rate that was found for a medium at one noise."""

    rate: float
    error: float
    """The standard error of `rate`."""
    source: MarkovSource
    notes: tuple[Note, ...] = ()
    """Has `limit_may_be_low` where `rate` is not known to be close to the capacity."""


@lru_cache(maxsize=64)
def information_rate(medium: Medium, noise: float, source: MarkovSource = RANDOM) -> Estimate:
    """Return the mutual information between cells from `source` and their reads, per cell.

    No detector and code can hold more with that source, and feedback between them can approach it.
    It is the mean of log2 P(cells | reads) / P(cells) over a million sampled cells, which equals
    log2 p(reads | cells) / p(reads) (Arnold, Loeliger, Vontobel, Kavčić and Zeng 2006).
    """
    path = draw_path(medium, noise, source, _SIZE)
    posteriors = posteriors_of(medium, noise, path)
    first_states = path.branches[:, 0] // 2
    of_first_states = np.log2(posteriors.state[:, 0] / path.source.stationary[first_states])
    priors = path.source.transitions.astype(np.float32)[path.branches]
    of_transitions = np.log2(posteriors.transition / priors).sum(axis=1, dtype=float)
    rate = Estimate.of_rows((of_first_states + of_transitions) / _SIZE.cells)
    # Sampling error, and the cells before each row, could take it out of its range.
    return Estimate(min(max(rate.value, 0.0), source.entropy_rate), rate.error)


@lru_cache(maxsize=64)
def limit(medium: Medium, noise: float) -> Limit:
    """Return the highest information rate of a Markov source, and that source.

    It is a lower bound on the capacity of the medium. Unless it has a note, it is a close one: no
    scheme can hold much more. It is never under the rate of random data or of a constraint's
    source.

    The source remembers four cells. That may be too few where the reads say little, and on some
    media of flips. There the search goes on with six. The note is given if that gains, if the
    samples could not show a gain, or if the search loses to one of those simple sources.
    """
    says_little = information_rate(medium, noise).value < LEAST_CAPACITY_TO_LEAP
    start = RANDOM.with_memory(_MEMORY)
    if says_little:
        source = creep(medium, noise, Turbo(), start, _STEP)
    else:
        source = leap(medium, noise, Turbo(), start, _STEP, _STEPS)
    # Each of the two estimates has the smaller error at its end of the range of noise.
    measured = partial(_by_information if says_little else _by_equivocation, medium, noise)
    found = measured(source)

    rivals = [
        _by_information(medium, noise, simple)
        for simple in _simple_sources()
        if simple.entropy_rate >= found.rate
    ]
    if says_little or _flips_need_memory(medium, noise):
        longer = creep(medium, noise, Turbo(), source.with_memory(_LONG_MEMORY), _STEP)
        rivals.append(measured(longer))
    best = max([*rivals, found], key=lambda candidate: candidate.rate)

    is_beaten = best.rate - found.rate > _SIGNIFICANT * np.hypot(best.error, found.error)
    if is_beaten or best.error > _MOST_RELATIVE_ERROR * best.rate:
        return best._replace(notes=(Note("limit_may_be_low"),))
    return best


def _by_information(medium: Medium, noise: float, source: MarkovSource) -> Limit:
    # `information_rate` is cached by its arguments, and others leave out the default.
    if source.is_random:
        return Limit(*information_rate(medium, noise), RANDOM)
    return Limit(*information_rate(medium, noise, source), source)


def _by_equivocation(medium: Medium, noise: float, source: MarkovSource) -> Limit:
    left = equivocation(medium, noise, Turbo(), source, _SIZE)
    return Limit(max(source.entropy_rate - left.value, 0.0), left.error, source)


def _simple_sources() -> list[MarkovSource]:
    """Return random data, and each constraint's source in both polarities."""
    constrained = [MarkovSource.of_constraint(Constraint(kind, m=2)) for kind in KINDS]
    return [RANDOM, *constrained, *(source.inverted() for source in constrained)]


def _flips_need_memory(medium: Medium, noise: float) -> bool:
    """Say whether the medium is one of flips on which a longer memory may gain 1 % or so.

    On random media that was seen where several patterns are read wrong more often than right, and
    with the widest window where random data loses over a quarter of its bits.
    """
    if not medium.flips:
        return False
    is_wide_and_noisy = medium.window == MAX_WINDOW and information_rate(medium, noise).value < 0.75
    return is_wide_and_noisy or int(np.count_nonzero(medium.error_rates(noise) > 0.5)) > 1
