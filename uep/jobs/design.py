"""Solve the LPs of one batch of points."""

from pathlib import Path

from uep.jobs.shard import tasks_for
from uep.stages.design.compute import design_codes
from uep.store.shards import write_shard


def run(shard: str) -> None:
    tasks = tasks_for("design", Path(shard))
    write_shard(Path(shard), tasks, design_codes(tasks))
