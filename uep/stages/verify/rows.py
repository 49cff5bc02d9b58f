"""The rows of verified.parquet."""

from collections.abc import Sequence

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from uep.notes import unpack_notes
from uep.stages.base import Work
from uep.stages.gains.codes import codes_of, sweep_rows
from uep.stages.verify.pairs import Pairs, pair_columns
from uep.stages.verify.schema import VERIFIED
from uep.stages.verify.tasks import threshold_tasks, verified_sweeps
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import Array


def collect(work: Work) -> None:
    """Write verified.parquet."""
    sweeps = verified_sweeps(work.sweeps)
    parts = (
        verified_table(gains, sweeps[name].decoders, work.shards)
        for name, gains in sweep_rows(work.inputs, "gains.parquet", sweeps).items()
    )
    write_parquet(work.outputs["verified.parquet"], VERIFIED, parts, work.sweeps)


def verified_table(gains: pa.Table, decoders: Sequence[Decoder], shards: Shards) -> pa.Table:
    """Return a row for each row of gains.parquet and each decoder, with the decoders innermost."""
    codes = codes_of(gains)
    tables = [_under_decoder(gains, codes, decoder, shards) for decoder in decoders]
    order = np.arange(len(decoders) * len(gains)).reshape(len(decoders), -1).T.ravel()
    return pa.concat_tables(tables).take(order)


def _under_decoder(gains: pa.Table, codes: Array, decoder: Decoder, shards: Shards) -> pa.Table:
    """Replace the model's figures by measured ones. A row without a code keeps its status."""
    tasks = threshold_tasks(codes, decoder)
    uniform = shards.take(tasks.uniform["id"], ["threshold", "notes"])
    unequal = shards.take(tasks.unequal["id"], ["threshold", "notes"])
    pairs = Pairs(
        channel=codes["channel"],
        rate=codes["rate"],
        info_share=codes["rate"],
        parity_noise=codes["parity_noise"],
        uniform_noise=uniform["threshold"],
        info_noise=unequal["threshold"],
    )
    notes = [
        [*unpack_notes(first), *unpack_notes(second)]
        for first, second in zip(uniform["notes"], unequal["notes"], strict=True)
    ]
    has_code = gains["design_id"].is_valid().to_numpy()
    code_of_row = pa.array(np.cumsum(has_code) - 1, mask=~has_code)
    columns = {name: gains[name] for name in VERIFIED.names if name != "decoder"}
    columns["decoder"] = [decoder.label] * len(gains)
    for name, values in pair_columns(pairs, notes).items():
        columns[name] = values.take(code_of_row)
    for name in ("status", "reason", "notes"):
        columns[name] = pc.if_else(has_code, columns[name], gains[name].combine_chunks())
    return pa.table(columns, schema=VERIFIED)
