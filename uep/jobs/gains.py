"""Run both gain methods on one shard of designs."""

from pathlib import Path

from uep.jobs.shard import tasks_for
from uep.stages.gains.compute import measure_gains
from uep.store.shards import read_shard, write_shard


def run(shard: str, designs: str) -> None:
    tasks = tasks_for("gains", Path(shard))
    write_shard(Path(shard), tasks, measure_gains(tasks, read_shard(Path(designs))))
