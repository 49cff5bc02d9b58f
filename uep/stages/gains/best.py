"""The rows of best.parquet: per rate, the best check degree for each method."""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from uep.stages.gains.rows import MEASURED, row_columns, row_groups
from uep.store.lookup import Shards
from uep.store.schemas import BEST
from uep.study.points import Given
from uep.theory.gains.figures_of_merit import gain_pct
from uep.theory.maths.arrays import Array, Floats, run_starts
from uep.theory.maths.degrees import nodes_per_edge
from uep.theory.status import LAST_RANKED

_RIVALS_SHARE = ("channel", "model", "d_v_max", "grid_step", "parity_noise", "value")


def best_parts(sweep: str, points: Array, shards: Shards) -> Iterator[pa.Table]:
    points = points[points["given"] == Given.RATE]
    scores = _scores(points, shards)
    keys = [points[key] for key in _RIVALS_SHARE]
    by_degree = np.lexsort([points["d_c"], *keys[::-1]])
    starts = run_starts(*(key[by_degree] for key in keys))
    degrees = points["d_c"][by_degree]
    swept = np.column_stack([degrees[starts], np.roll(degrees, 1)[np.roll(starts, -1)]])
    winners = [np.lexsort([points["d_c"], -score, *keys[::-1]])[starts] for score in scores.T]
    for part in row_groups(points[winners[0]]):
        rows = np.column_stack([winner[part] for winner in winners])
        chosen = points[rows.ravel()]
        at_edge = _at_edge(chosen, np.repeat(swept[part], 2, axis=0))
        yield _table(sweep, chosen, scores[rows, [0, 1]], at_edge, shards)


def _at_edge(points: Array, swept: Array) -> Array:
    """Whether d_c is the lowest or highest swept, although the next could reach the rate."""
    beyond = swept + np.array([-1, 1])
    with np.errstate(divide="ignore"):
        per_edge = nodes_per_edge(points["value"][:, None], beyond, points["d_v_max"][:, None])
    return ((points["d_c"][:, None] == swept) & ~np.isnan(per_edge)).any(axis=1)


def _scores(points: Array, shards: Shards) -> Floats:
    """The noise that each method's code bears; minus its outcome if it may not be ranked."""
    scores = np.empty((len(points), 2))
    for part in row_groups(points):
        found = shards.take(points["id"][part], ("outcome", "uniform_noise", "average_noise"))
        borne = np.column_stack([found["uniform_noise"][:, 0], found["average_noise"][:, 1]])
        scores[part] = np.where(found["outcome"] <= LAST_RANKED, borne, -found["outcome"])
    return scores


def _table(sweep: str, points: Array, scores: Floats, at_edge: Array, shards: Shards) -> pa.Table:
    rows = np.arange(len(points))
    measured = {k: v[rows, rows % 2] for k, v in shards.take(points["id"], MEASURED).items()}
    columns = row_columns(sweep, points, measured)
    unranked = pa.array(scores.ravel() < 0)
    for name in {"point_id", "d_c", "design_id", "degrees", *MEASURED} - {"outcome"}:
        columns[name] = pc.if_else(unranked, None, columns[name])
    fair = np.repeat(gain_pct(scores[:, 1], scores[:, 0]), 2)
    columns["fair_gain_pct"] = pa.array(fair, mask=np.repeat(scores.min(axis=1) < 0, 2))
    columns["d_c_at_edge"] = pa.array(at_edge, mask=scores.ravel() < 0)
    return pa.table(columns, schema=BEST)
