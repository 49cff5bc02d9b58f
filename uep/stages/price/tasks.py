"""Which rivals a table of codes needs. A rival depends on no protection rate, and on no model."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from uep.stages.base import Group, counted, in_words, sweeps_holding
from uep.stages.gains.codes import channels_of, sweep_rows
from uep.stages.price.stage import PRICE
from uep.study.points import CHANNEL_NAMES, Sweeps, point_count
from uep.study.resolve import Study
from uep.theory.decoders import Decoder
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, records
from uep.theory.models import MODELS, degree_cost

_COSTS = 2 * floats([MODELS["de"].seconds[name] for name in CHANNEL_NAMES])


def groups(study: Study) -> Iterator[Group]:
    each = {
        name: rival_tasks(rows)[1] for name, rows in true_rows(Path(study.output), study.sweeps)
    }

    def about(tasks: Array) -> str:
        sweeps = sweeps_holding({name: own["id"] for name, own in each.items()}, tasks)
        axes = {"sweep": sweeps, "channel": np.take(CHANNEL_NAMES, tasks["channel"])}
        numbers = {name: tasks[name] for name in ("d_v_min", "d_v_max", "noise")}
        return f"{counted(len(tasks), 'uniform rival')}; {in_words(axes | numbers)}"

    tasks = np.sort(np.concatenate([*each.values()]), order=["channel", "d_v_max", "d_v_min"])
    yield Group("price", tasks, _seconds, about, tuple(PRICE.modules(study.sweeps)))


def _seconds(tasks: Array) -> Floats:
    return _COSTS[tasks["channel"]] * degree_cost(tasks["d_v_max"])


def rough_seconds(sweeps: Sweeps) -> float:
    grids = (grid for sweep in PRICE.sweeps(sweeps).values() for grid in sweep["points"])
    return float(
        sum(
            2 * point_count({"points": [g]}) * _COSTS[CHANNEL_NAMES.index(g["channel"])]
            for g in grids
        )
    )


def true_rows(output: Path, sweeps: Sweeps) -> Iterator[tuple[str, pa.Table]]:
    names = PRICE.sweeps(sweeps)
    gains, verified = (
        sweep_rows(output / f"{file}.parquet", names) for file in ("gains", "verified")
    )
    return ((name, with_limits(verified[name], gains[name])) for name in names)


def with_limits(verified: pa.Table, gains: pa.Table) -> pa.Table:
    """The verified rows under sum-product, with their points' degree limits."""
    rows = verified.filter(pc.field("decoder") == Decoder().label)
    return rows.append_column("d_v_min", gains["d_v_min"]).append_column(
        "d_v_max", gains["d_v_max"]
    )


def rival_tasks(rows: pa.Table) -> tuple[Array, Array]:
    """The numbers of the rows that can have a rival, and its task for each."""
    usable = pc.and_(rows["info_noise"].is_valid(), pc.invert(rows["at_range_end"].fill_null(True)))
    rows = rows.filter(usable)
    numbers = {
        "channel": channels_of(rows),
        **{name: rows[name].to_numpy() for name in ("d_v_min", "d_v_max")},
        "noise": rows["info_noise"].to_numpy(),
    }
    identifiers = ids.extend(ids.text_id("rival"), *numbers.values())
    return np.flatnonzero(usable), records(id=identifiers, **numbers)
