"""What happens between reading the rules and running the first job."""

import re
import shutil
from pathlib import Path
from typing import IO

from uep.errors import InputError
from uep.pipeline.clean import partial_files, remove
from uep.pipeline.internals import Engine
from uep.pipeline.names import WORK
from uep.pipeline.ownership import check_output, withdraw
from uep.pipeline.plan import Plan
from uep.pipeline.request import Request
from uep.pipeline.takeover import hold, take_over


def check_storage(engine: Engine) -> None:
    """Refuse a storage provider under which the planner cannot work."""
    provider = engine.storage_provider()
    if provider not in (None, "fs"):
        raise InputError(
            f"the default storage provider {provider} cannot work: the planner reads and writes "
            "the output folder directly. Use `fs`, or none"
        )
    if provider and not shutil.which("rsync"):
        raise InputError("the storage provider fs needs the program rsync; install it")


def start_run(plan: Plan, engine: Engine, request: Request) -> IO[bytes] | None:
    """Check that the run replaces no file of the user's, and take the output folder over.

    Return the lock that keeps other runs out while it is open. A run that only looks, such as a
    dry run, changes no file and gets no lock.
    """
    _check_moved_as_one(plan)
    check_output(plan)
    if not engine.executes():
        return None
    if engine.is_remote():
        _check_folders_for_cluster(plan.work.parent.absolute(), Path.cwd())
    lock = hold(plan.work)
    take_over(plan, engine, request)
    withdraw(plan)
    remove([*plan.work.glob("rounds/round-*"), *partial_files(plan)])
    plan.ledger.is_open = True
    engine.forget_files()
    return lock


def _check_moved_as_one(plan: Plan) -> None:
    """Jobs find their files by name, and shards beside their list."""
    for name in (name for stage in plan.stages for name in stage.files):
        if plan.path(name) != plan.work.parent / name or plan.work.name != WORK:
            raise InputError(
                f"`replace_prefix` must move the output folder {plan.study.output} as a whole"
            )


def _check_folders_for_cluster(*folders: Path) -> None:
    """Executors put a job's inputs into a shell command, in quotes that these characters escape."""
    for folder in folders:
        if unsafe := re.search(r'[$`"\\]', str(folder)):
            raise InputError(
                f"Snakemake cannot pass {folder} to a cluster job, because of the {unsafe[0]} in "
                "it; choose another name for that folder"
            )
