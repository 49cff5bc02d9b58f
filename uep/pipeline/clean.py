"""Removing the shards that a study does not use."""

import re
import shutil
from pathlib import Path

from uep.errors import InputError
from uep.pipeline.plan import Plan, designs_of
from uep.store.atomic import PARTIAL
from uep.store.shards import batch_of

_OURS = re.compile(r"[0-9a-f]{16}\..+\.(npy|npz|log)|([a-z_]+-)?[0-9a-f]{12}(\.json|\.partial)?")


def unused_files(plan: Plan) -> list[Path]:
    """Shards of removed points or of older code, their logs, and killed jobs' leftovers."""
    if not all(Path(stamp).exists() for job, stamp in plan.stamps.items() if "collect" in job):
        raise InputError(
            "the results are not up to date with this config; run it first, then clean"
        )
    shards = [*plan.gains_shards, *map(designs_of, plan.gains_shards)]
    shards += plan.verify_shards if plan.verifies else []
    shards += plan.simulate_shards if plan.simulates else []
    used = {plan.sweeps_file, *map(Path, plan.stamps.values())}
    used |= {*map(Path, shards), *(batch_of(Path(shard)) for shard in shards)}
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
