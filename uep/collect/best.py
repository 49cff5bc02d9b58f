"""The rows of best.parquet: per rate, the best check degree for each method."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from uep.collect.gains import MEASURED, row_columns, row_groups
from uep.gains.figures_of_merit import gain_pct
from uep.maths.arrays import Array, Floats, run_starts
from uep.points import Given
from uep.status import LAST_RANKED
from uep.store.lookup import Shards
from uep.store.schemas import BEST

_RIVALS_SHARE = ("channel", "model", "d_v_max", "grid_step", "parity_noise", "value")


def best_parts(sweep: str, points: Array, shards: Shards) -> Iterator[pa.Table]:
    points = points[points["given"] == Given.RATE]
    scores = _scores(points, shards)
    keys = [points[key] for key in _RIVALS_SHARE]
    winners = []
    for score in scores.T:
        order = np.lexsort([points["d_c"], -score, *keys[::-1]])
        winners.append(order[run_starts(*(key[order] for key in keys))])
    for part in row_groups(points[winners[0]]):
        rows = np.column_stack([winner[part] for winner in winners])
        yield _table(sweep, points[rows.ravel()], scores[rows, [0, 1]], shards)


def _scores(points: Array, shards: Shards) -> Floats:
    """The noise that each method's code bears; minus its outcome if it may not be ranked."""
    scores = np.empty((len(points), 2))
    for part in row_groups(points):
        found = shards.take(points["id"][part], ("outcome", "uniform_noise", "average_noise"))
        borne = np.column_stack([found["uniform_noise"][:, 0], found["average_noise"][:, 1]])
        scores[part] = np.where(found["outcome"] <= LAST_RANKED, borne, -found["outcome"])
    return scores


def _table(sweep: str, points: Array, scores: Floats, shards: Shards) -> pa.Table:
    rows = np.arange(len(points))
    measured = {k: v[rows, rows % 2] for k, v in shards.take(points["id"], MEASURED).items()}
    columns = row_columns(sweep, points, measured)
    unranked = pa.array(scores.ravel() < 0)
    for name in {"point_id", "d_c", "design_id", "degrees", *MEASURED} - {"outcome"}:
        columns[name] = pc.if_else(unranked, None, columns[name])
    fair = np.repeat(gain_pct(scores[:, 1], scores[:, 0]), 2)
    columns["fair_gain_pct"] = pa.array(fair, mask=np.repeat(scores.min(axis=1) < 0, 2))
    return pa.table(columns, schema=BEST)
