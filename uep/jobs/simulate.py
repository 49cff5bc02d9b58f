"""Build one matrix and run one batch of simulations on it."""

from pathlib import Path

from uep.jobs.shard import tasks_for
from uep.stages.simulate.compute import simulate_batch
from uep.store.shards import write_shard


def run(shard: str, threads: str) -> None:
    tasks = tasks_for("simulate", Path(shard))
    write_shard(Path(shard), tasks, simulate_batch(tasks, int(threads)))
