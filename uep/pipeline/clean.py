"""Finding and removing the shards that a study does not use."""

import re
import shutil
from pathlib import Path

from uep.errors import InputError
from uep.pipeline.plan import Plan
from uep.store.atomic import PARTIAL
from uep.store.shards import batch_of

_OUR_NAMES = re.compile(
    r"""
    [0-9a-f]{16} (\.batch | \.tasks\.npy)                # a batch, also of version 0.1
    | [0-9a-f]{16} (\.[a-z]+-[0-9a-f]{12})+ \.(npz|log)  # a shard, or its log
    | [a-z_]+-[0-9a-f]{12} (\.partial)?                  # the end of a round; up to 0.4, a stamp
    | [0-9a-f]{12} \.json                                # up to 0.4, a resolved config
    """,
    re.VERBOSE,
)


def unused_files(plan: Plan) -> list[Path]:
    """List the shards of removed points or of older code, their logs, and killed jobs' leftovers.

    Raises
    ------
    InputError
        If the study has not been run, since it is then unknown which shards it uses.
    """
    if not all(plan.is_current(x) for x in plan.stages if x.sharded and x.collector):
        raise InputError(
            f"{plan.work.parent} is not up to date with this config; run it first, then clean. "
            "For a module's results, the config's `output` must include the prefix"
        )
    shards = [shard for stage in plan.stages for shard in plan.planned(stage).shards]
    used = {*shards, *map(batch_of, shards), *(shard.with_suffix(".log") for shard in shards)}
    ours = [path for path in plan.work.glob("*/*") if _OUR_NAMES.fullmatch(path.name)]
    return sorted({*ours, *partial_files(plan)} - used)


def partial_files(plan: Plan) -> list[Path]:
    """List the files that jobs were writing when they were stopped."""
    folders = {plan.work, *plan.work.glob("*/")}
    folders |= {file.parent for file in plan.files(*plan.declared.values()).values()}
    folders |= {plan.folder(stage.folder) for stage in plan.declared.values() if stage.folder}
    return [file for folder in folders for file in folder.glob(f".*{PARTIAL}")]


def remove(paths: list[Path]) -> None:
    """Remove files, and folders with all that they hold."""
    for path in paths:
        if path.is_dir():
            shutil.rmtree(path)
        else:
            path.unlink()
