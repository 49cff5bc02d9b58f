"""The rows of best.parquet: per rate, the best check degree for each method.

*Peers* are the points that differ in nothing but their check degree.
"""

from collections.abc import Iterator

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from uep.stages.gains.rows import MEASURED, row_columns, row_groups
from uep.stages.gains.schema import BEST
from uep.store.lookup import Shards
from uep.study.points import Given
from uep.theory.channels import CHANNELS
from uep.theory.gains.figures_of_merit import gain_pct
from uep.theory.gains.price import energy_gain_db
from uep.theory.maths import degrees
from uep.theory.maths.arrays import Array, Columns, Floats, run_starts
from uep.theory.status import LAST_RANKED

_PEERS_SHARE = ("channel", "model", "d_v_max", "d_v_min", "grid_step", "parity_noise", "value")


def best_parts(sweep: str, points: Array, shards: Shards) -> Iterator[pa.Table]:
    """For each set of peers and each method, the point of highest score, and then of lowest d_c.

    Sorting by (what peers share, -score, d_c) puts each winner first in its set. Sets have the
    same places in every such order, so one list of `firsts` serves them all.
    """
    points = points[points["given"] == Given.RATE]
    scores, keys = _scores(points, shards), [points[key] for key in _PEERS_SHARE]

    def ordered(*within: Array) -> Array:
        """The points with peers together. Among them, the last of `within` counts most."""
        return np.lexsort([*within, *keys[::-1]])

    by_degree = ordered(points["d_c"])
    firsts = run_starts(*(key[by_degree] for key in keys))
    lasts = np.append(firsts, len(points))[1:] - 1
    swept = points["d_c"][by_degree[np.column_stack([firsts, lasts])]]
    swept[swept[:, 0] == degrees.BEST] = 3, degrees.MAX_D_C
    winners = [ordered(points["d_c"], -score)[firsts] for score in scores.T]
    for part in row_groups(points[winners[0]]):
        rows = np.column_stack([winner[part] for winner in winners])
        ends = np.repeat(swept[part], 2, axis=0)
        yield _table(sweep, points[rows.ravel()], scores[rows, [0, 1]], ends, shards)


def fair_columns(channel: Array, measured: Columns) -> Columns:
    """Method 2's pair against method 1's uniform threshold, in rows that alternate between them."""
    uniform, energy = measured["uniform_noise"][::2], np.full(len(channel) // 2, np.nan)
    average, parity, info = (measured[f"{x}_noise"][1::2] for x in ("average", "parity", "info"))
    for index, medium in enumerate(CHANNELS.values()):
        own = channel[::2] == index
        energy[own] = energy_gain_db(medium, uniform, parity, info, measured["rate"][1::2])[own]
    ranked = (measured["outcome"].reshape(-1, 2) <= LAST_RANKED).all(axis=1)
    found = {"fair_gain_pct": gain_pct(average, uniform), "fair_energy_gain_db": energy}
    return {name: np.repeat(np.where(ranked, both, np.nan), 2) for name, both in found.items()}


def _at_edge(points: Array, d_c: Array, swept: Array) -> Array:
    """Whether d_c is the lowest or highest swept, although the next could reach the rate."""
    limits = points["d_v_min"][:, None], points["d_v_max"][:, None]
    with np.errstate(divide="ignore"):
        beyond = degrees.nodes_per_edge(
            points["value"][:, None], swept + np.array([-1, 1]), *limits
        )
    return ((d_c[:, None] == swept) & ~np.isnan(beyond)).any(axis=1)


def _scores(points: Array, shards: Shards) -> Floats:
    """The noise that each method's code bears; minus its outcome if it may not be ranked."""
    scores = np.empty((len(points), 2))
    for part in row_groups(points):
        found = shards.take(points["id"][part], ("outcome", "uniform_noise", "average_noise"))
        borne = np.column_stack([found["uniform_noise"][:, 0], found["average_noise"][:, 1]])
        scores[part] = np.where(found["outcome"] <= LAST_RANKED, borne, -found["outcome"])
    return scores


def _table(sweep: str, points: Array, scores: Floats, swept: Array, shards: Shards) -> pa.Table:
    rows = np.arange(len(points))
    measured = {k: v[rows, rows % 2] for k, v in shards.take(points["id"], MEASURED).items()}
    columns = row_columns(sweep, points, measured)
    columns["d_c_at_edge"] = pa.array(_at_edge(points, measured["d_c"], swept))
    unranked = pa.array(scores.ravel() < 0)
    for name in {"point_id", "design_id", "degrees", "d_c_at_edge", *MEASURED} - {"outcome"}:
        columns[name] = pc.if_else(unranked, None, columns[name])
    for name, values in fair_columns(points["channel"], measured).items():
        columns[name] = pa.array(values, from_pandas=True)
    return pa.table(columns, schema=BEST)
