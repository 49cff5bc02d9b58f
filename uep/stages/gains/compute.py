"""From designed codes to the figures of both gain methods."""

import numpy as np

from uep.stages.design.grouping import by_model
from uep.study.points import Given
from uep.theory.gains.figures_of_merit import DIGITS, FIGURES, figures_of_merit, graded
from uep.theory.gains.searches import SEARCHES, Codes
from uep.theory.maths.arrays import Array, Columns, Floats, significant
from uep.theory.maths.degrees import rate_of, shares_of
from uep.theory.models import Model
from uep.theory.status import Outcome


def measure_gains(points: Array, designs: Columns) -> Columns:
    """The designs, with a `[point, method - 1]` column for each figure and the final outcome."""
    result = {name: np.full((len(points), 2), np.nan) for name in FIGURES}
    outcome = designs["outcome"].copy()
    for model, part in by_model(points):
        for method in (0, 1):
            rows = part.start + np.flatnonzero(outcome[part, method] == Outcome.OK)
            shares = shares_of(designs["fractions"][rows, method, : model.d_v_max - 1])
            rate = np.round(rate_of(shares, model.d_c), 11)
            rate = np.where(points["given"][rows] == Given.RATE, points["value"][rows], rate)
            measure = _first_method if method == 0 else _second_method
            uniform, parity, info = measure(model, shares, rate, points["parity_noise"][rows])
            paired = parity <= significant(info, DIGITS) * (1 + 1e-9)
            outcome[rows[~paired], method] = Outcome.PARITY_TOO_NOISY
            figures = figures_of_merit(
                model.channel, rate[paired], uniform[paired], parity[paired], info[paired]
            )
            for name, values in figures.items():
                result[name][rows[paired], method] = values
            outcome[rows[paired], method] = graded(model.channel, figures)
    return {**result, "outcome": outcome, "fractions": designs["fractions"]}


def _first_method(
    model: Model, shares: Floats, rate: Floats, lowest: Floats
) -> tuple[Floats, Floats, Floats]:
    uniform = significant(model.threshold(shares, None), DIGITS)
    parity, info = np.full((2, len(rate)), np.nan)
    rows = lowest <= uniform
    codes = Codes(shares[rows], rate[rows], uniform[rows], lowest[rows])
    parity[rows], info[rows] = SEARCHES[model.search](model).best_pair(codes)
    return uniform, significant(parity, DIGITS), info


def _second_method(
    model: Model, shares: Floats, rate: Floats, parity: Floats
) -> tuple[Floats, Floats, Floats]:
    uniform = SEARCHES[model.search](model).uniform_threshold(shares)
    return uniform, parity, model.threshold(shares, parity)
