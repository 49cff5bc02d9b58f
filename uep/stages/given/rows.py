"""The rows of given.parquet."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
import pyarrow as pa

from uep.stages.base import Work
from uep.stages.given.schema import GIVEN as SCHEMA
from uep.stages.given.stage import GIVEN
from uep.stages.given.tasks import cases
from uep.stages.verify.judge import judged
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.study.points import CHANNEL_NAMES
from uep.theory.maths.arrays import records

_MIXED = "The uniform threshold is the protograph's, so the gain compares two different ensembles."


def collect(work: Work) -> None:
    parts = (_table(name, sweep, work.shards) for name, sweep in GIVEN.sweeps(work.sweeps).items())
    write_parquet(work.output / "given.parquet", SCHEMA, parts, work.sweeps)


def _table(name: str, sweep: Mapping[str, Any], shards: Shards) -> pa.Table:
    each = list(cases(sweep))
    found = shards.take(
        np.concatenate([case.tasks()["id"] for case in each]), ["threshold", "facts"]
    )
    facts, rows, notes = list(map(json.loads, found["facts"].tolist())), [], []
    for case, uniform, unequal in zip(each, facts[::2], facts[1::2], strict=True):
        labels = {"sweep": name, "code": case.entry["name"], "decoder": case.decoder.label}
        kind = unequal["ensemble"] or uniform["ensemble"]
        rows.append(uniform | labels | {"channel": CHANNEL_NAMES[case.channel], "ensemble": kind})
        remarks = [*uniform["notes"], *unequal["notes"], *[_MIXED] * (kind != uniform["ensemble"])]
        notes.append([" ".join(dict.fromkeys(remarks))])
    table = pa.Table.from_pylist(rows, SCHEMA)
    codes = records(
        channel=np.array([case.channel for case in each]),
        parity_noise=np.array([case.parity_noise for case in each]),
        rate=table["rate"].to_numpy(),
        share=table["info_share"].to_numpy(),
    )
    measured = judged(codes, found["threshold"].reshape(-1, 2), np.array(notes))
    return pa.table({name: measured.get(name, table[name]) for name in SCHEMA.names})
