"""The designed codes of chosen sweeps, read back from gains.parquet for a later stage."""

from collections.abc import Collection
from pathlib import Path

import numpy as np
import pyarrow as pa

from uep.store.parquet import read_parts
from uep.study.points import CHANNEL_NAMES
from uep.theory.maths.arrays import Array, records
from uep.theory.maths.degrees import design_ids


def sweep_rows(path: Path, sweeps: Collection[str]) -> dict[str, pa.Table]:
    parts: dict[str, list[pa.Table]] = {}
    for part in read_parts(path):
        if (name := part["sweep"][0].as_py()) in sweeps:
            parts.setdefault(name, []).append(part)
    return {name: pa.concat_tables(tables) for name, tables in parts.items()}


def codes_of(*tables: pa.Table) -> Array:
    """For each row that has a code: its `row` number, `design` id, channel, degrees and noise."""
    rows = pa.concat_tables(tables)
    present = np.flatnonzero(rows["design_id"].is_valid())
    rows = rows.take(present)
    lists = rows["fractions"].to_pylist()
    fractions = np.zeros((len(lists), max(map(len, lists), default=1)))
    for padded, values in zip(fractions, lists, strict=True):
        padded[: len(values)] = values
    numbers = {name: rows[name].to_numpy() for name in ("d_c", "rate", "parity_noise")}
    return records(
        row=present,
        design=design_ids(numbers["d_c"], fractions),
        channel=np.array([CHANNEL_NAMES.index(name) for name in rows["channel"].to_pylist()], int),
        fractions=fractions,
        **numbers,
    )
