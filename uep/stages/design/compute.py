"""From points to the two codes of each: one designed for uniform noise, one for unequal noise."""

import numpy as np

from uep.stages.design.grouping import by_model
from uep.study.points import Given
from uep.theory.maths.arrays import Array, Columns, Floats
from uep.theory.maths.degrees import fractions_of, nodes_per_edge, rate_of
from uep.theory.models import Model
from uep.theory.status import Outcome


def design_codes(points: Array) -> Columns:
    """`fractions[point, method - 1]`, NaN where there is no code, and each `outcome`."""
    fractions = np.zeros((len(points), 2, int(points["d_v_max"].max()) - 1))
    outcome = np.zeros((len(points), 2), dtype=np.int8)
    for model, part in by_model(points):
        shares, outcome[part] = _design(model, points[part])
        fractions[part, :, : model.d_v_max - 1] = fractions_of(shares, model.d_c)
    return {"fractions": fractions, "outcome": outcome}


def _design(model: Model, points: Array) -> tuple[Floats, Array]:
    value, parity, given = points["value"], points["parity_noise"], Given(points["given"][0])
    shares = np.full((len(points), 2, model.d_v_max - 1), np.nan)
    outcome = np.full((len(points), 2), Outcome.NO_CODE)
    rate = value
    if given is Given.NOISE:
        shares[:, 0] = model.highest_rate(None, value)
        rate = rate_of(shares[:, 0], model.d_c)
    elif given is Given.INFO_NOISE:
        ordered = parity <= value
        shares[ordered, 1] = model.highest_rate(parity[ordered], value[ordered])
        outcome[~ordered] = Outcome.PARITY_TOO_NOISY
        rate = rate_of(shares[:, 1], model.d_c)

    per_edge = nodes_per_edge(rate, model.d_c, model.d_v_max)
    reached = ~np.isnan(per_edge)
    if given is Given.RATE:
        outcome[~reached] = Outcome.RATE_UNREACHABLE
    if given is not Given.NOISE:
        shares[reached, 0] = model.most_noise(per_edge[reached], None)
    if given is not Given.INFO_NOISE:
        shares[reached, 1] = model.most_noise(per_edge[reached], parity[reached])
        outcome[reached, 1] = Outcome.PARITY_TOO_NOISY
    outcome[~np.isnan(shares[..., 0])] = Outcome.OK
    return shares, outcome
