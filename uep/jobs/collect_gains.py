"""Write gains.parquet and best.parquet, and remove the results of stages that are switched off."""

from pathlib import Path

from uep.jobs.stamp import read_sweeps, stamped
from uep.stages.gains.best import best_parts
from uep.stages.gains.rows import gains_parts
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.store.publish import publish
from uep.study.points import expand


def run(stamp: str, folder: str, sweeps_file: str, *shard_files: str) -> None:
    output, sweeps = Path(folder), read_sweeps(sweeps_file)
    with stamped(stamp):
        shards = Shards(shard_files)
        points = {name: expand(sweep["points"]) for name, sweep in sweeps.items()}
        for file, rows in (("gains", gains_parts), ("best", best_parts)):
            parts = (part for name in sweeps for part in rows(name, points[name], shards))
            write_parquet(output / f"{file}.parquet", parts, sweeps)
        if not any(sweep["verify"] for sweep in sweeps.values()):
            (output / "verified.parquet").unlink(missing_ok=True)
        if not any(sweep["simulate"] for sweep in sweeps.values()):
            (output / "simulation.parquet").unlink(missing_ok=True)
            publish([], output / "codes")
