"""The rows of verified.parquet."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from uep.stages.base import Work
from uep.stages.decoding import decoders_of
from uep.stages.gains.codes import codes_of, sweep_rows
from uep.stages.verify.judge import judged
from uep.stages.verify.schema import VERIFIED
from uep.stages.verify.stage import VERIFY
from uep.stages.verify.tasks import threshold_tasks
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import records


def collect(work: Work) -> None:
    sweeps = VERIFY.sweeps(work.sweeps)
    parts = (
        verified_table(rows, decoders_of(sweeps[name]), work.shards)
        for name, rows in sweep_rows(work.output / "gains.parquet", sweeps).items()
    )
    write_parquet(work.output / "verified.parquet", VERIFIED, parts, work.sweeps)


def verified_table(rows: pa.Table, decoders: list[Decoder], shards: Shards) -> pa.Table:
    """A row for each row of gains.parquet and decoder. One without a code keeps its status."""
    codes, tables = codes_of(rows), []
    facts = records(
        share=codes["rate"], **{x: codes[x] for x in ("channel", "rate", "parity_noise")}
    )
    has_code = rows["design_id"].is_valid()
    places = pa.array(np.cumsum(has_code.to_numpy()) - 1, mask=~has_code.to_numpy())
    for decoder in decoders:
        found = shards.take(threshold_tasks(codes, decoder)["id"].ravel(), ["threshold", "note"])
        own = judged(facts, found["threshold"].reshape(-1, 2), found["note"].reshape(-1, 2))
        columns = {name: rows[name] for name in VERIFIED.names if name != "decoder"}
        columns |= {name: values.take(places) for name, values in own.items()}
        columns |= {x: pc.if_else(has_code, columns[x], rows[x]) for x in ("status", "reason")}
        tables.append(pa.table(columns | {"decoder": [decoder.label] * len(rows)}, schema=VERIFIED))
    order = np.arange(len(decoders) * len(rows)).reshape(len(decoders), -1).T.ravel()
    return pa.concat_tables(tables).take(order)
