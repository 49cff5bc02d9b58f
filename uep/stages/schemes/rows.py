"""The rows of schemes.parquet."""

import json
from typing import Any

import numpy as np
import pyarrow as pa

from uep.stages.base import Work
from uep.stages.schemes import schema, stage
from uep.stages.schemes.tasks import Case, cases
from uep.store.parquet import write_parquet
from uep.theory.gains.schemes import SCHEMES, best_scheme, near_tie
from uep.theory.status import Outcome

Row = dict[str, Any]


def collect(work: Work) -> None:
    parts = []
    for name, sweep in stage.SCHEMES.sweeps(work.sweeps).items():
        each = list(cases(sweep))
        found = work.shards.take(np.array([case.id for case in each], np.uint64), ["schemes"])
        pairs = zip(each, map(json.loads, found["schemes"].tolist()), strict=True)
        rows = [row | {"sweep": name} for pair in pairs for row in scheme_rows(*pair)]
        parts.append(pa.Table.from_pylist(rows, schema.SCHEMES))
    write_parquet(work.output / "schemes.parquet", schema.SCHEMES, parts, work.sweeps)


def scheme_rows(case: Case, computed: list[Row]) -> list[Row]:
    shared = dict.fromkeys(schema.SCHEMES.names) | case.columns
    shared["protection_rate"] = case.storage.constraint.rate
    rows: dict[str, Row] = {
        name: shared | own | {"scheme": name} for name, own in zip(SCHEMES, computed, strict=True)
    }
    measure = "overall_rate" if case.given == "noise" else "noise"
    merits = {name: row[measure] for name, row in rows.items() if row["rate"]}
    sound = all(row["status"] != Outcome.FAILED.status for row in rows.values())
    best = best_scheme(merits) if sound else None
    for name, row in rows.items():
        row["is_best"] = name == best
        if best and name != best and row["rate"] and not (row["reason"] or rows[best]["reason"]):
            near = merits[best] - merits[name] < (
                0.001 if case.given == "noise" else 0.005 * merits[best]
            )
            row["reason"] = near_tie(best) if near else None
    return list(rows.values())
