"""The rows of simulation.parquet, and the simulated matrices as alist files."""

from collections.abc import Iterator
from itertools import groupby
from typing import Any

import numpy as np
import pyarrow as pa

from uep.finite.counts import Counts
from uep.finite.formats.alist import format_alist
from uep.finite.matrix import from_edges
from uep.stages.base import Work
from uep.stages.simulate.schema import SIMULATION
from uep.stages.simulate.subjects import Subject, subjects
from uep.stages.simulate.tasks import PROTECTIONS, lacks_parity, waterfall
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.theory.maths.arrays import Array
from uep.theory.status import Outcome

_KEY = ["sweep", "point_id", "method", "channel", "model", "design_id", "code"]
_OUT_OF_RANGE = "this average would need information noise beyond the channel's range"


def collect(work: Work) -> None:
    rows = [row for subject in subjects(work.output, work.sweeps) for row in _rows(subject, work)]
    groups = groupby(rows, key=lambda row: row["sweep"])
    parts = (pa.Table.from_pylist(list(group), SIMULATION) for _, group in groups)
    write_parquet(work.output / "simulation.parquet", SIMULATION, parts, work.sweeps)
    unwritten = {row["matrix"]: row for row in rows if "matrix" in row}
    for shard in work.shards:
        if "matrix" in shard and (row := unwritten.pop(int(shard["matrix"]), None)):
            (checks, variables), (m, n) = shard["edges"], shard["shape"]
            text = format_alist(from_edges(checks, variables, (m, n)))
            (work.scratch / row["code_file"]).write_text(text)
            if row["four_cycles"] and row["built"]:
                cycles = f"{row['four_cycles']} 4-cycles, which we could not avoid at this length"
                work.notes.append(f"{row['code_file']} has {cycles}")


def _rows(subject: Subject, work: Work) -> Iterator[dict[str, Any]]:
    """Each row that has a matrix also has its id, as `matrix`, and says whether we `built` it."""
    row, settings = subject.row, work.sweeps[subject.row["sweep"]]["simulate"]
    shared = {key: row.get(key) for key in _KEY} | {
        key: settings[key] for key in ("iterations", "seed")
    }
    shared |= {"length": subject.length, "decoder": subject.decoder.label}
    shared |= {"given_parity_noise": row.get("given_parity_noise", row["parity_noise"])}
    levels, tasks = waterfall(subject, settings)
    for protection, own in zip(PROTECTIONS, tasks, strict=True):
        if not len(levels):
            status = {key: subject.truth[key] for key in ("status", "reason")}
            yield shared | {"protection": protection} | status
        for level, task in zip(levels, own, strict=True):
            place = {"average_noise": level, "parity_noise": task["parity_noise"]}
            yield (
                shared | {"protection": protection} | place | _measured(task, subject, work.shards)
            )


def _measured(task: Array, subject: Subject, shards: Shards) -> dict[str, Any]:
    if np.isnan(task["info_noise"]) and lacks_parity(subject):
        return {
            "status": Outcome.NO_PARITY_COLUMNS.status,
            "reason": Outcome.NO_PARITY_COLUMNS.reason,
        }
    if np.isnan(task["info_noise"]):
        return {"status": "infeasible", "reason": _OUT_OF_RANGE}
    found = shards.take(task["id"][None], ["counts", "problem"])
    if problem := str(found["problem"][0]):
        return {"status": "infeasible", "reason": problem}
    k, cycles, *counts = found["counts"][0].tolist()
    return {
        "status": "ok",
        "info_noise": task["info_noise"],
        "k": k,
        "four_cycles": cycles,
        "code_file": f"{subject.code:016x}-n{subject.length}-seed{task['seed']}.alist",
        "matrix": int(task["matrix"]),
        "built": not subject.row.get("lifting"),
        **Counts(*counts).with_rates(),
    }
