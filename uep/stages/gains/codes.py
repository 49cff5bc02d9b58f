"""The designed codes of chosen sweeps, read back from gains.parquet for a later stage."""

from collections.abc import Collection, Mapping
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from uep.stages.about import in_words
from uep.stages.base import Files
from uep.store.parquet import read_parts
from uep.study.points import CHANNEL_NAMES
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, records
from uep.theory.maths.degrees import design_ids

_DESCRIBING_COLUMNS = """
    sweep channel model d_c d_v_min d_v_max given_rate given_noise given_info_noise method"""


def sweep_rows(results: Files, file: str, sweeps: Collection[str]) -> dict[str, pa.Table]:
    """Return a results file's rows for each of these sweeps. Without sweeps it need not exist."""
    if not sweeps:
        return {}
    parts: dict[str, list[pa.Table]] = {}
    for part in read_parts(results[file]):
        name = part["sweep"][0].as_py()
        if name in sweeps:
            parts.setdefault(name, []).append(part)
    return {name: pa.concat_tables(tables) for name, tables in parts.items()}


def codes_of(rows: pa.Table, width: int = 1) -> Array:
    """Return a record for each row of gains.parquet that has a code.

    Its fields are the `row` number, the `design` id, the `channel` as an index into
    `CHANNEL_NAMES`, `fractions` padded with zeros to at least `width`, `d_c`, `rate` and
    `parity_noise`.
    """
    row_numbers = np.flatnonzero(rows["design_id"].is_valid())
    rows = rows.take(row_numbers)
    lists = rows["fractions"].to_pylist()
    fractions = np.zeros((len(lists), max([width, *map(len, lists)])))
    for padded, values in zip(fractions, lists, strict=True):
        padded[: len(values)] = values
    channels = [CHANNEL_NAMES.index(name) for name in rows["channel"].to_pylist()]
    d_c = rows["d_c"].to_numpy()
    return records(
        row=row_numbers,
        design=design_ids(d_c, fractions),
        channel=np.array(channels, dtype=np.int64),
        fractions=fractions,
        d_c=d_c,
        rate=rows["rate"].to_numpy(),
        parity_noise=rows["parity_noise"].to_numpy(),
    )


def widest(tables: Mapping[str, pa.Table]) -> int:
    """Return the length of the longest list of fractions that these rows can have."""
    return max(int(pc.max(rows["d_v_max"]).as_py()) - 1 for rows in tables.values())


def about_codes(tables: Mapping[str, pa.Table], tasks: Array, more: Mapping[str, Any]) -> str:
    """Describe the points whose codes these tasks hold, and `more` axes, in the config's words."""
    held_ids = pa.array(ids.to_hex(np.unique(tasks["design"]))).cast(pa.string())
    channels = [CHANNEL_NAMES[index] for index in np.unique(tasks["channel"])]
    is_held = pc.field("design_id").isin(held_ids) & pc.field("channel").isin(channels)
    rows = pa.concat_tables(tables.values()).filter(is_held)
    axes = {
        name.removeprefix("given_"): rows[name].drop_null().to_pylist()
        for name in _DESCRIBING_COLUMNS.split()
    }
    return in_words({**axes, **more})
