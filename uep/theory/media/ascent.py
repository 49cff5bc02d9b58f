"""Improving a Markov source step by step, by the generalised Blahut-Arimoto algorithm.

The aim is the most of H - price * E, where H is the source's entropy rate and E its equivocation.
At a price of 1, with feedback, that is the information rate. Each step samples the costs of the
branches, and moves to the source that would be best if the costs stayed as they are (Kavčić 2001;
Vontobel, Kavčić, Arnold and Loeliger 2008).

Where the reads say little, the aim is flat in most directions and the plain algorithm is slow. Up
to a point, longer steps make up for that: `leap`. Beyond it they overshoot in the directions that
are not flat, and the search can end under its start. So `creep` keeps the steps short, and gathers
speed by momentum.
"""

from collections.abc import Callable

import numpy as np

from uep.theory.maths.arrays import Floats
from uep.theory.media.detectors import Detector
from uep.theory.media.equivocation import Costs, SampleSize, branch_costs
from uep.theory.media.medium import Medium
from uep.theory.media.source import MarkovSource

Step = Callable[[MarkovSource, Costs, float], MarkovSource]
"""Returns a better source, from a source, its costs and the length of the step."""

LEAST_CAPACITY_TO_LEAP = 0.4
"""In bits per cell of random data. A leap is then 2.5 plain steps long."""

_ROWS = 16
_FIRST_ROW = 2**16
"""A search samples other rows than those on which its result is judged."""
_LEAP_CELLS_PER_STATE = 512
"""In each row of a step."""
_AVERAGED_LEAPS = 4
_CREEP_STEPS = 48
_CREEP_CELLS = 4096
"""In each row of a step."""
_MOMENTUM = 0.9
_FEW_VISITS = 20
"""A cost from this many samples counts half."""
_LEAST_TRANSITION = 1e-4
"""A transition without probability could never come back."""
_LARGEST_CHANGE = 2.0
"""Of the logarithm of a branch's weight, in one step."""


def leap(
    medium: Medium, noise: float, detector: Detector, start: MarkovSource, step: Step, steps: int
) -> MarkovSource:
    """Return the source that a few steps lead to from `start`, each of the length H / (H - E)."""
    sources = [start.with_memory(medium.window - 1)]
    for number in range(steps):
        source = sources[-1]
        is_averaged = number >= steps - _AVERAGED_LEAPS
        cells = _LEAP_CELLS_PER_STATE * len(source.ones) * (2 if is_averaged else 1)
        costs = branch_costs(medium, noise, detector, source, _rows_of_step(number, cells))
        length = source.entropy_rate / max(source.entropy_rate - costs.equivocation, 0.02)
        sources.append(step(source, costs, max(length, 1)))
    return _mean_of(sources[-_AVERAGED_LEAPS:])


def creep(
    medium: Medium, noise: float, detector: Detector, start: MarkovSource, step: Step
) -> MarkovSource:
    """Return the source that many plain steps lead to from `start`, with Nesterov's momentum.

    Each step sets out from where most of the last move, made once more, would lead.
    """
    sources = [start.with_memory(medium.window - 1)] * 2
    for number in range(_CREEP_STEPS):
        before, now = map(log_transitions, sources[-2:])
        ahead = _changed(now, _MOMENTUM * (now - before))
        costs = branch_costs(medium, noise, detector, ahead, _rows_of_step(number, _CREEP_CELLS))
        sources.append(step(ahead, costs, 1.0))
    return _mean_of(sources[-_CREEP_STEPS // 2 :])


def step_at_price(source: MarkovSource, costs: Costs, length: float, price: float) -> MarkovSource:
    """Return the next source on the way to the most of H - price * E.

    The slope along branch b is -log P(b) - price * cost(b), and the branch's probability is
    multiplied by exp(length * slope). The plain algorithm has a length of 1. The step is shorter
    for a branch with few samples.
    """
    logarithms = log_transitions(source)
    slopes = -logarithms - price * costs.by_branch
    # Adding a constant to all slopes would give the same source.
    slopes -= slopes @ costs.visits / costs.visits.sum()
    return _changed(logarithms, length * slopes * costs.visits / (costs.visits + _FEW_VISITS))


def log_transitions(source: MarkovSource) -> Floats:
    """Return the logarithm of each branch's probability, which is kept finite."""
    return np.log(np.maximum(source.transitions, _LEAST_TRANSITION))


def _changed(logarithms: Floats, changes: Floats) -> MarkovSource:
    """Return the source whose branch weights have these logarithms plus these changes."""
    changes = changes.clip(-_LARGEST_CHANGE, _LARGEST_CHANGE)
    return MarkovSource.of_branch_weights(np.exp(logarithms + changes))


def _rows_of_step(number: int, cells: int) -> SampleSize:
    """Every step has samples of its own."""
    return SampleSize(_ROWS, cells, _FIRST_ROW + number * _ROWS)


def _mean_of(sources: list[MarkovSource]) -> MarkovSource:
    """The sampling errors of a search's last steps partly cancel in it (Polyak averaging)."""
    return MarkovSource(tuple(np.mean([source.ones for source in sources], axis=0)))
