"""Which thresholds the designed codes need. Rows that have the same code share their tasks."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from uep.stages.about import counted
from uep.stages.base import Files, Group
from uep.stages.decoding import (
    UNIFORM,
    decoder_field,
    decoder_in,
    decoding_axes,
    threshold_seconds,
)
from uep.stages.gains.codes import about_codes, codes_of, sweep_rows, widest
from uep.study.sweep import DesignedOnChannel, Study, Sweeps, of_kind
from uep.theory.decoders import Decoder
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, records

_THRESHOLDS_PER_POINT = 4
"""Two methods' codes, each under uniform and under unequal noise."""


class ThresholdTasks(NamedTuple):
    """Two tasks for each code."""

    uniform: Array
    unequal: Array
    """At the parity noise of the code's row."""


def verified_sweeps(sweeps: Sweeps) -> dict[str, DesignedOnChannel]:
    """Return the sweeps that ask for this stage."""
    designed = of_kind(sweeps, DesignedOnChannel)
    return {name: sweep for name, sweep in designed.items() if sweep.verify}


def threshold_tasks(codes: Array, decoder: Decoder) -> ThresholdTasks:
    """Return the tasks that measure codes, as `codes_of` gives them, under one decoder."""
    field = decoder_field(decoder, len(codes))

    def at(parity_noise: Floats) -> Array:
        return records(
            id=ids.extend(codes["design"], codes["channel"], parity_noise, field.number),
            parity_noise=parity_noise,
            decoder=field.column,
            **{name: codes[name] for name in ("design", "channel", "d_c", "fractions")},
        )

    return ThresholdTasks(at(np.full(len(codes), UNIFORM)), at(codes["parity_noise"]))


def groups(study: Study, results: Files) -> Iterator[Group]:
    """Yield one group with the tasks of all sweeps that ask for verification."""
    sweeps = verified_sweeps(study.sweeps)
    tables = sweep_rows(results, "gains.parquet", sweeps)
    width = widest(tables)
    parts = [
        np.column_stack(threshold_tasks(codes_of(gains, width), decoder)).ravel()
        for name, gains in tables.items()
        for decoder in sweeps[name].decoders
    ]

    def about(tasks: Array) -> str:
        points = about_codes(tables, tasks, decoding_axes(tasks))
        return f"{counted(len(tasks), 'threshold')}; {points}"

    yield Group("verify", np.concatenate(parts), _seconds, about)


def _seconds(tasks: Array) -> Floats:
    return floats([threshold_seconds(decoder_in(task)) for task in tasks])


def rough_seconds(sweeps: Sweeps) -> float:
    """Estimate the stage's time before any code is designed."""
    return sum(
        _THRESHOLDS_PER_POINT * sweep.point_count * threshold_seconds(decoder)
        for sweep in verified_sweeps(sweeps).values()
        for decoder in sweep.decoders
    )
