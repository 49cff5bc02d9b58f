"""From designed codes to their thresholds and gains. `uep.theory.gains.methods` has the methods."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from uep.stages.design.grouping import METHOD_1, METHOD_2, by_designer
from uep.stages.failures import failing
from uep.stages.job import Job
from uep.study.points import Given
from uep.theory.gains.figures_of_merit import (
    DIGITS,
    FIGURES,
    FLAGS,
    PRICES,
    figures_of_merit,
    graded,
)
from uep.theory.gains.methods import gain_at_parity_noise, method_1, method_2
from uep.theory.maths.arrays import Array, Columns, Floats, Ints, significant
from uep.theory.maths.degrees import rate_of, shares_of
from uep.theory.models import Model
from uep.theory.status import Outcome

_NEAR_INSTABILITY = 0.98
"""A code whose rare errors grow by more than this factor is at its stability limit."""


def compute(job: Job) -> Columns:
    """Measure the gains of a batch of points, from its shard of designs."""
    (designs,) = job.earlier.values()
    return measure_gains(job.batch.tasks, designs)


def measure_gains(points: Array, designs: Columns) -> Columns:
    """Measure the codes that `design_codes` gave for these points.

    Returns
    -------
    Columns
        Each is (points, 2), with a place for each method: those of `figures_of_merit`,
        `at_stability_limit`, `gain_at_given_parity_pct`, and the final `outcome`. The designs'
        `d_c` and `fractions` are kept.
    """
    shape = (len(points), 2)
    numbers = (*FIGURES, *PRICES, "gain_at_given_parity_pct")
    results: Columns = {name: np.full(shape, np.nan) for name in numbers}
    results |= {name: np.zeros(shape, dtype=bool) for name in (*FLAGS, "at_stability_limit")}
    # A code gets no figures only if its information bits must be cleaner than its parity bits.
    has_code = designs["outcome"] == Outcome.OK
    results["outcome"] = np.where(has_code, Outcome.PARITY_TOO_NOISY, designs["outcome"])
    results["fractions"] = designs["fractions"]
    results["d_c"] = designs["d_c"]
    for method in (METHOD_1, METHOD_2):
        for model, rows in _by_model(points, has_code[:, method], designs["d_c"][:, method]):
            failed = failing(partial(_measure_into, results, model, method, points), rows)
            results["outcome"][failed, method] = Outcome.FAILED
    return results


def _by_model(points: Array, has_code: Array, d_c: Array) -> Iterator[tuple[Model, Ints]]:
    """Yield the rows that have a code, in parts that one model can take in one call."""
    for designer, stretch in by_designer(points):
        rows = stretch[has_code[stretch]]
        for degree in np.unique(d_c[rows]).tolist():
            for part in designer.in_parts(rows[d_c[rows] == degree]):
                yield designer.model(degree), part


def _measure_into(results: Columns, model: Model, method: int, points: Array, rows: Ints) -> None:
    """Measure one method's codes in some rows, and store their figures there."""
    shares = shares_of(results["fractions"][rows, method, : model.width])
    rate = _rates(model, shares, points[rows])
    given_parity = points["parity_noise"][rows]
    if method == METHOD_1:
        thresholds = method_1(model, shares, rate, lowest_parity=given_parity)
    else:
        thresholds = method_2(model, shares, given_parity)

    kept = thresholds.parity <= significant(thresholds.info, DIGITS) * (1 + 1e-9)
    uniform, parity, info = (noise[kept] for noise in thresholds)
    figures = figures_of_merit(model.channel, rate[kept], (uniform, parity, info), rate[kept])
    outcome = graded(figures)
    # Stability is judged at the noise that the code was designed for.
    if method == METHOD_1:
        growth = model.growth(shares[kept], uniform, uniform)
        cannot_be_helped = figures["uniform_noise"] < given_parity[kept]
        outcome[cannot_be_helped & (outcome == Outcome.OK)] = Outcome.UNIFORM_ONLY
    else:
        growth = model.growth(shares[kept], parity, info)
    figures["outcome"] = outcome
    figures["at_stability_limit"] = growth > _NEAR_INSTABILITY
    at_given_parity = gain_at_parity_noise(model, shares, rate, thresholds, given_parity)
    figures["gain_at_given_parity_pct"] = at_given_parity[kept]
    for name, values in figures.items():
        results[name][rows[kept], method] = values


def _rates(model: Model, shares: Floats, points: Array) -> Floats:
    """Return each code's rate. One that was asked for is kept to its last digit."""
    of_codes = np.round(rate_of(shares, model.d_c), 11)
    return np.where(points["given"] == Given.RATE, points["value"], of_codes)
