"""Find one batch of true thresholds."""

from pathlib import Path

from uep.jobs.shard import tasks_for
from uep.stages.verify.compute import measure_thresholds
from uep.store.shards import write_shard


def run(shard: str) -> None:
    tasks = tasks_for("verify", Path(shard))
    write_shard(Path(shard), tasks, measure_thresholds(tasks))
