"""Write curves.parquet."""

from pathlib import Path

import pyarrow as pa

from uep.jobs.stamp import stamped
from uep.stages.curves.rows import examples, with_curves
from uep.store.parquet import provenance, read_parts, write_parquet
from uep.store.schemas import CURVES


def run(stamp: str, folder: str) -> None:
    gains = Path(folder, "gains.parquet")
    with stamped(stamp):
        parts = (
            pa.Table.from_pylist([with_curves(row)], CURVES) for row in examples(read_parts(gains))
        )
        write_parquet(Path(folder, "curves.parquet"), parts, provenance(gains)["config"]["sweeps"])
