"""The rows of net.parquet."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pyarrow as pa

from uep.stages.base import Work
from uep.stages.price.schema import NET
from uep.stages.price.tasks import rival_tasks, true_rows
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.study.points import Axis, axis_values
from uep.theory.gains.price import break_even_rate, loco_rate, overall_rate
from uep.theory.status import Outcome


def collect(work: Work) -> None:
    parts = (
        pa.Table.from_pylist(
            [*net_rows(rows, work.sweeps[name]["protection_rate"], work.shards)], NET
        )
        for name, rows in true_rows(work.output, work.sweeps)
    )
    write_parquet(work.output / "net.parquet", NET, parts, work.sweeps)


def net_rows(truths: pa.Table, axis: Axis, shards: Shards) -> Iterator[dict[str, Any]]:
    """A row for each of `truths` and protection. One without a threshold keeps its status."""
    numbers, tasks = rival_tasks(truths)
    rivals = shards.take(tasks["id"], ["rate", "d_c", "fractions"])
    protections = _protections(axis)
    place = {number: index for index, number in enumerate(numbers.tolist())}
    for number, truth in enumerate(truths.to_pylist()):
        row = {name: truth.get(name) for name in NET.names}
        outcome = Outcome.UNPRICED_AT_END if truth["at_range_end"] else None
        if number in place:
            rate, d_c, fractions = (column[place[number]] for column in rivals.values())
            outcome = Outcome.NO_RIVAL if np.isnan(rate) else Outcome.OK
        if outcome is Outcome.OK:
            row["rival_rate"], row["rival_d_c"] = float(rate), int(d_c)
            row["rival_fractions"] = fractions[: row["d_v_max"] - 1].tolist()
            row["break_even_rate"] = float(break_even_rate(row["rate"], rate, row["rate"]))
        if outcome is not None:
            row |= {"status": outcome.status, "reason": outcome.reason}
        for protection_rate, label in protections:
            overall = row["rate"] and overall_rate(row["rate"], protection_rate)
            gain = row["rival_rate"] and round(100 * (overall / row["rival_rate"] - 1), 8) + 0.0
            priced = {"overall_rate": overall, "net_gain_pct": gain}
            yield row | priced | {"protection": label, "protection_rate": protection_rate}


def _protections(axis: Axis) -> list[tuple[float, str]]:
    """Each protection's rate and label, in the order of the rates."""
    found = []
    for value in axis if isinstance(axis, list) else axis_values(axis).tolist():
        if isinstance(value, dict):
            found.append((loco_rate(**value["loco"]), "LOCO ({m}, {x})".format(**value["loco"])))
        else:
            found.append((value, f"rate {value:.10g}"))
    return sorted(found)
