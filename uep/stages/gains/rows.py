"""The rows of gains.parquet: for each point, one of method 1 and then one of method 2."""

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

FIGURE_COLUMNS = (*FIGURES, *PRICES, *FLAGS, "at_stability_limit", "gain_at_given_parity_pct")
SHARD_COLUMNS = (*FIGURE_COLUMNS, "outcome", "fractions", "d_c")
_NUMBERS_PER_ROW_GROUP = 200_000


def row_groups(points: Array) -> Iterator[slice]:
    """Cut points into parts whose rows take little memory, whatever the length of their lists."""
    numbers_per_point = int(points["d_v_max"].max(initial=0)) + 5
    return chunks(len(points), _NUMBERS_PER_ROW_GROUP // numbers_per_point)


def gains_parts(sweep: str, points: Array, shards: Shards) -> Iterator[pa.Table]:
    """Yield a sweep's rows, a row group at a time."""
    for part in row_groups(points):
        yield gains_table(sweep, points[part], shards.take(points["id"][part], SHARD_COLUMNS))


def gains_table(sweep: str | None, points: Array, measured: Columns) -> pa.Table:
    """Return the two rows of each point, from the columns that `measure_gains` gives."""
    return pa.table(row_columns(sweep, np.repeat(points, 2), by_row(measured)), schema=GAINS)


def by_row(measured: Columns) -> Columns:
    """Flatten columns from (points, 2, ...) to rows that alternate between the methods."""
    return {name: column.reshape(-1, *column.shape[2:]) for name, column in measured.items()}


def row_columns(sweep: str | None, points: Array, measured: Columns) -> dict[str, pa.Array]:
    """Return the columns of gains.parquet. `points` and `measured` have an entry for each row."""
    no_code = measured["outcome"] > LAST_WITH_FIGURES
    figures = {
        name: pa.array(measured[name], mask=no_code | np.isnan(measured[name]))
        for name in FIGURE_COLUMNS
    }
    return {
        "sweep": pa.repeat(pa.scalar(sweep, pa.string()), len(points)),
        "method": pa.array(np.arange(len(points)) % 2 + 1),
        "d_c": pa.array(measured["d_c"].astype(np.int64), mask=measured["d_c"] == BEST),
        **_input_columns(points),
        **status_columns(measured["outcome"]),
        **_code_columns(points, measured, no_code),
        **figures,
    }


def _input_columns(points: Array) -> dict[str, pa.Array]:
    given_values = {
        f"given_{given.key}": pa.array(points["value"], mask=points["given"] != given)
        for given in Given
    }
    return {
        "point_id": _hex(points["id"]),
        "channel": pa.array(CHANNEL_NAMES).take(points["channel"]),
        "reads": pa.nulls(len(points), pa.int64()),  # `with_names` takes them from the channel
        "model": pa.array(MODEL_NAMES).take(points["model"]),
        "d_v_min": pa.array(points["d_v_min"].astype(np.int64)),
        "d_v_max": pa.array(points["d_v_max"].astype(np.int64)),
        "grid_step": pa.array(points["grid_step"], mask=points["grid_step"] == 0),
        "given_parity_noise": pa.array(points["parity_noise"]),
        **given_values,
    }


def _code_columns(points: Array, measured: Columns, no_code: Array) -> dict[str, pa.Array]:
    """A row's lists run from degree 2 to its own d_v_max. A shard pads them to its widest."""
    lengths = np.where(no_code, 0, points["d_v_max"] - 1)
    is_listed = np.arange(measured["fractions"].shape[1]) < lengths[:, None]
    fractions = np.where(is_listed, measured["fractions"], 0.0)
    degrees = np.nonzero(is_listed)[1] + 2
    offsets = pa.array(np.append(0, np.cumsum(lengths)), pa.int32())
    nulls = pa.array(no_code)
    return {
        "design_id": _hex(design_ids(measured["d_c"], fractions), mask=no_code),
        "degrees": pa.ListArray.from_arrays(offsets, degrees, mask=nulls),
        "fractions": pa.ListArray.from_arrays(offsets, fractions[is_listed], mask=nulls),
    }


def _hex(identifiers: Array, mask: Array | None = None) -> pa.Array:
    return pa.array(ids.to_hex(identifiers), mask=mask).cast(pa.string())
