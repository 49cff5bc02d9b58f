"""From true thresholds to the columns that verified.parquet and given.parquet share."""

from collections.abc import Iterable

import numpy as np
import pyarrow as pa

from uep.stages.failures import FAILED
from uep.theory.channels import CHANNELS
from uep.theory.gains.figures_of_merit import FIGURES, FLAGS, PRICES, figures_of_merit, graded
from uep.theory.maths.arrays import Array, Floats
from uep.theory.status import Outcome

_OF_THE_PAIR = {"average_noise", "uep_efficiency", "shannon_break_even_rate"}
_HAIR = 2e-4


def judged(codes: Array, thresholds: Floats, notes: Array) -> dict[str, pa.Array]:
    """`codes` have a channel, rate, share and parity noise.

    `thresholds[code]` are the uniform one and the information bits': 0 where there is none, perhaps
    `FAILED`, and the second NaN where the parity bits are not known. `notes[code]` are the remarks
    on both.
    """
    (uniform, info), parity = np.maximum(thresholds, 0).T, codes["parity_noise"]
    # A pair that is the uniform one comes back a hair to either side.
    info = np.where((info < parity) & (info > parity * (1 - _HAIR)), parity, info)
    figures = {name: np.full(len(codes), np.nan) for name in (*FIGURES, *PRICES, *FLAGS)}
    outcome = np.full(len(codes), Outcome.OK)
    for index, channel in enumerate(CHANNELS.values()):
        own = codes["channel"] == index
        noises = uniform[own], parity[own], np.nan_to_num(info[own])
        part = figures_of_merit(channel, codes["rate"][own], noises, codes["share"][own])
        part["uep_efficiency"][~(info[own] > 0)] = np.nan
        outcome[own] = graded(part)
        for name, values in part.items():
            figures[name][own] = values
    credible = outcome != Outcome.ABOVE_CAPACITY
    outcome[credible & np.isnan(info)] = Outcome.NO_PARITY_COLUMNS
    outcome[credible & (info < parity)] = Outcome.PARITY_TOO_NOISY
    outcome[credible & ((uniform == 0) | (info == 0))] = Outcome.NO_THRESHOLD
    outcome[(thresholds == FAILED).any(axis=1)] = Outcome.FAILED
    paired = (info > 0) & (info >= parity)
    missing = dict.fromkeys(_OF_THE_PAIR, ~paired) | {"info_noise": ~(info > 0)}
    missing |= dict.fromkeys(("uniform_noise", "uniform_efficiency"), uniform == 0)
    missing |= dict.fromkeys(("gain_pct", "energy_gain_db"), ~paired | (uniform == 0))
    columns = {
        name: pa.array(values, mask=~np.isfinite(values) | missing.get(name, False))
        for name, values in figures.items()
    }
    kinds = [Outcome(number) for number in outcome]
    reasons = [_reason(kind.reason, own) for kind, own in zip(kinds, notes.tolist(), strict=True)]
    texts = {"status": [kind.status for kind in kinds], "reason": reasons}
    return columns | {name: pa.array(values, pa.string()) for name, values in texts.items()}


def _reason(first: str | None, notes: Iterable[str]) -> str | None:
    remarks = " ".join(dict.fromkeys(filter(None, notes)))
    return ". ".join(filter(None, [first, remarks])) or None
