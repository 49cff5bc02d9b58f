"""Write simulation.parquet, and the simulated matrices as alist files."""

import sys
from itertools import groupby
from pathlib import Path

import pyarrow as pa

from uep.finite.formats.alist import format_alist
from uep.finite.matrix import from_edges
from uep.jobs.stamp import read_sweeps, stamped
from uep.stages.simulate.rows import simulation_rows
from uep.stages.simulate.tasks import waterfalls
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.store.schemas import SIMULATION
from uep.store.shards import read_shard


def run(stamp: str, folder: str, sweeps_file: str, *shard_files: str) -> None:
    output, sweeps = Path(folder), read_sweeps(sweeps_file)
    with stamped(stamp, publish_to=output / "codes") as scratch:
        shards = Shards(shard_files)
        rows = [row for fall in waterfalls(output, sweeps) for row in simulation_rows(fall, shards)]
        groups = groupby(rows, key=lambda row: row["sweep"])
        parts = (pa.Table.from_pylist(list(group), SIMULATION) for _, group in groups)
        write_parquet(output / "simulation.parquet", parts, sweeps)
        unwritten = {row["matrix"]: row for row in rows if "matrix" in row}
        for shard in map(read_shard, map(Path, shard_files)):
            if "matrix" in shard and (row := unwritten.pop(int(shard["matrix"]), None)):
                checks, variables = shard["edges"]
                matrix = from_edges(checks, variables, (row["length"] - row["k"], row["length"]))
                (scratch / row["code_file"]).write_text(format_alist(matrix))
                if row["four_cycles"]:
                    note = f"{row['four_cycles']} 4-cycles, which we could not avoid at this length"
                    print(f"uep: {row['code_file']} has {note}", file=sys.stderr)
