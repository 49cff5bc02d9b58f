"""Which thresholds a table of codes needs. A task's id does not depend on the row that asks."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from uep.stages.base import Group, counted
from uep.stages.decoding import (
    UNIFORM,
    decoder_field,
    decoder_in,
    decoders_of,
    decoding_words,
    threshold_seconds,
)
from uep.stages.gains.codes import about_codes, codes_of, sweep_rows, widest
from uep.stages.verify.stage import VERIFY
from uep.study.points import Sweeps, point_count
from uep.study.resolve import Study
from uep.theory.decoders import Decoder
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, records


def groups(study: Study) -> Iterator[Group]:
    sweeps = VERIFY.sweeps(study.sweeps)
    tables = sweep_rows(Path(study.output, "gains.parquet"), sweeps)
    width = widest(tables)
    parts = [
        threshold_tasks(codes_of(rows, width), decoder).ravel()
        for name, rows in tables.items()
        for decoder in decoders_of(sweeps[name])
    ]

    def about(tasks: Array) -> str:
        return f"{counted(len(tasks), 'threshold')}; " + about_codes(
            tables, tasks, decoding_words(tasks)
        )

    def seconds(tasks: Array) -> Floats:
        return floats([threshold_seconds(decoder_in(task)) for task in tasks])

    yield Group("verify", np.concatenate(parts), seconds, about)


def rough_seconds(sweeps: Sweeps) -> float:
    return sum(
        4 * point_count(sweep) * sum(map(threshold_seconds, decoders_of(sweep)))
        for sweep in VERIFY.sweeps(sweeps).values()
    )


def threshold_tasks(codes: Array, decoder: Decoder) -> Array:
    """`[code, 0]` is the uniform threshold, and `[code, 1]` that at the row's parity noise."""
    both = np.repeat(codes, 2)
    parity = np.where(np.arange(len(both)) % 2, both["parity_noise"], UNIFORM)
    field, number = decoder_field(decoder.unscheduled, len(both))
    return records(
        id=ids.extend(both["design"], both["channel"], parity, number),
        parity_noise=parity,
        decoder=field,
        **{name: both[name] for name in ("design", "channel", "d_c", "fractions")},
    ).reshape(-1, 2)
