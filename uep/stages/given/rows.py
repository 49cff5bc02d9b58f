"""The rows of given.parquet."""

import json

import numpy as np
import pyarrow as pa

from uep.notes import Note, unpack_notes
from uep.stages.base import Work
from uep.stages.decoding import channel_number
from uep.stages.given.schema import GIVEN
from uep.stages.given.tasks import cases
from uep.stages.verify.pairs import Pairs, pair_columns
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.study.sweep import GivenOnChannel, of_kind
from uep.theory.maths.arrays import floats

_SHARD_COLUMNS = ("threshold", "notes", "ensemble", "facts")


def collect(work: Work) -> None:
    """Write given.parquet."""
    sweeps = of_kind(work.sweeps, GivenOnChannel)
    parts = (_table(name, sweep, work.shards) for name, sweep in sweeps.items())
    write_parquet(work.outputs["given.parquet"], GIVEN, parts, work.sweeps)


def _table(name: str, sweep: GivenOnChannel, shards: Shards) -> pa.Table:
    """Return a row for each of a sweep's `cases`."""
    all_cases = list(cases(sweep))
    uniform_tasks = np.concatenate([case.uniform_task() for case in all_cases])
    unequal_tasks = np.concatenate([case.unequal_task() for case in all_cases])
    uniform = shards.take(uniform_tasks["id"], _SHARD_COLUMNS)
    unequal = shards.take(unequal_tasks["id"], _SHARD_COLUMNS)

    rows = []
    notes = []
    for index, case in enumerate(all_cases):
        uniform_kind = str(uniform["ensemble"][index])
        kind = str(unequal["ensemble"][index]) or uniform_kind
        labels = {
            "sweep": name,
            "code": case.code.name,
            "channel": case.channel.key,
            "decoder": case.decoder.label,
            "ensemble": kind or None,
        }
        rows.append(json.loads(uniform["facts"][index]) | labels)
        row_notes = unpack_notes(uniform["notes"][index]) + unpack_notes(unequal["notes"][index])
        if kind != uniform_kind:
            row_notes.append(Note("mixed_ensembles"))
        notes.append(row_notes)

    table = pa.Table.from_pylist(rows, GIVEN)
    pairs = Pairs(
        channel=np.array([channel_number(case.channel) for case in all_cases]),
        rate=table["rate"].to_numpy(),
        info_share=table["info_share"].to_numpy(),
        parity_noise=floats([case.parity_noise for case in all_cases]),
        uniform_noise=uniform["threshold"],
        info_noise=unequal["threshold"],
    )
    measured = pair_columns(pairs, notes)
    return pa.table({column: measured.get(column, table[column]) for column in GIVEN.names})
