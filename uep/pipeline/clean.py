"""Removing the shards that a study does not use."""

import re
import shutil
from pathlib import Path

from uep.errors import InputError
from uep.pipeline.plan import Plan
from uep.store.atomic import PARTIAL
from uep.store.shards import batch_of

_OURS = re.compile(
    r"[0-9a-f]{16}(\.batch|\.tasks\.npy|(\.[a-z]+-[0-9a-f]{12})+\.(npz|log))"
    r"|[0-9a-f]{12}\.json|[a-z_]+-[0-9a-f]{12}(\.partial)?"
)


def unused_files(plan: Plan) -> list[Path]:
    """Shards of removed points or of older code, their logs, and killed jobs' leftovers."""
    if not all(plan.stamps[s.name].exists() for s in plan.stages if s.sharded and s.job):
        raise InputError(
            "the results are not up to date with this config; run it first, then clean"
        )
    shards = [shard for stage in plan.stages for shard in plan.shards(stage)]
    used = {plan.sweeps_file, *plan.stamps.values(), *shards, *map(batch_of, shards)}
    used |= {path.with_suffix(".log") for path in used}
    partial = [
        file
        for depth in ("", "*/", "shards/*/")
        for file in plan.output.glob(f"{depth}.*{PARTIAL}")
    ]
    ours = [path for path in plan.work.glob("*/*") if _OURS.fullmatch(path.name)]
    return sorted({*ours, *partial} - used)


def remove(paths: list[Path]) -> None:
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
