"""Write verified.parquet."""

from pathlib import Path

from uep.jobs.stamp import read_sweeps, stamped
from uep.stages.gains.codes import sweep_rows
from uep.stages.verify.rows import verified_table
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet


def run(stamp: str, folder: str, sweeps_file: str, *shard_files: str) -> None:
    output, sweeps = Path(folder), read_sweeps(sweeps_file)
    with stamped(stamp):
        names, shards = [name for name in sweeps if sweeps[name]["verify"]], Shards(shard_files)
        rows = sweep_rows(output / "gains.parquet", names).values()
        write_parquet(
            output / "verified.parquet", (verified_table(r, shards) for r in rows), sweeps
        )
