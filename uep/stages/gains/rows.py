"""The rows of gains.parquet."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa

from uep.stages.columns import status_columns
from uep.stages.gains.schema import GAINS
from uep.store.lookup import Shards
from uep.study.points import CHANNEL_NAMES, MODEL_NAMES, Given
from uep.theory.gains.figures_of_merit import FIGURES, FLAGS, PRICES
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Columns, chunks
from uep.theory.maths.degrees import BEST, design_ids
from uep.theory.status import LAST_WITH_FIGURES

_NUMBERS = (*FIGURES, *PRICES, *FLAGS, "at_stability_limit")
MEASURED = (*_NUMBERS, "outcome", "fractions", "d_c")


def row_groups(points: Array) -> Iterator[slice]:
    return chunks(len(points), 200_000 // (int(points["d_v_max"].max(initial=0)) + 5))


def gains_parts(sweep: str, points: Array, shards: Shards) -> Iterator[pa.Table]:
    for part in row_groups(points):
        yield gains_table(sweep, points[part], shards.take(points["id"][part], MEASURED))


def gains_table(sweep: str | None, points: Array, measured: Columns) -> pa.Table:
    """Two rows for each point."""
    return pa.table(row_columns(sweep, np.repeat(points, 2), by_row(measured)), schema=GAINS)


def by_row(measured: Columns) -> Columns:
    return {name: column.reshape(-1, *column.shape[2:]) for name, column in measured.items()}


def row_columns(sweep: str | None, points: Array, measured: Columns) -> dict[str, pa.Array]:
    """The columns for rows that alternate between the methods, each with its point and results."""
    outcome = measured["outcome"]
    no_code = outcome > LAST_WITH_FIGURES
    width = np.where(no_code, 0, points["d_v_max"] - 1)
    used = np.arange(measured["fractions"].shape[1]) < width[:, None]
    offsets, nulls = pa.array(np.append(0, np.cumsum(width)), pa.int32()), pa.array(no_code)
    fractions = np.where(used, measured["fractions"], 0.0)
    given = {f"given_{g.key}": pa.array(points["value"], mask=points["given"] != g) for g in Given}
    return {
        "sweep": pa.repeat(pa.scalar(sweep, pa.string()), len(points)),
        "point_id": _hex(points["id"]),
        "method": pa.array(np.arange(len(points)) % 2 + 1),
        "channel": pa.array(CHANNEL_NAMES).take(points["channel"]),
        "reads": pa.nulls(len(points), pa.int64()),  # the channel's key holds them
        "model": pa.array(MODEL_NAMES).take(points["model"]),
        "d_c": pa.array(measured["d_c"].astype(np.int64), mask=measured["d_c"] == BEST),
        "d_v_min": pa.array(points["d_v_min"].astype(np.int64)),
        "d_v_max": pa.array(points["d_v_max"].astype(np.int64)),
        "grid_step": pa.array(points["grid_step"], mask=points["grid_step"] == 0),
        **given,
        "given_parity_noise": pa.array(points["parity_noise"]),
        **status_columns(outcome),
        "design_id": _hex(design_ids(measured["d_c"], fractions), no_code),
        "degrees": pa.ListArray.from_arrays(offsets, np.nonzero(used)[1] + 2, mask=nulls),
        "fractions": pa.ListArray.from_arrays(offsets, fractions[used], mask=nulls),
        **{
            name: pa.array(measured[name], mask=no_code | np.isnan(measured[name]))
            for name in _NUMBERS
        },
    }


def _hex(identifiers: Array, mask: Array | None = None) -> pa.Array:
    return pa.array(ids.to_hex(identifiers), mask=mask).cast(pa.string())
