"""Telling our files in the output folder from the user's, which are never removed or replaced."""

import re
from collections.abc import Collection
from pathlib import Path

from uep.errors import InputError
from uep.pipeline import STAGES
from uep.pipeline.plan import Plan
from uep.pipeline.stamps import remove_stamps
from uep.store.publish import ForeignFileError, foreign, publish

_MARKS = {
    ".parquet": rb"uep\.format_version",
    ".html": rb'<h2 id="provenance">Provenance</h2>\s*<p>Made by uep ',
    ".log": rb"\A(uep job |\Z)|(\A|\n)\w+ (done|failed) in \d+\.\d\d s\n\Z",
}


def is_ours(path: Path) -> bool:
    """By a mark in its content, which every release has left."""
    if not path.is_file() or path.is_symlink():
        return False
    with path.open("rb") as file:
        if path.suffix == ".parquet" and path.stat().st_size >= 8:  # only its footer counts
            file.seek(-8, 2)
            footer = int.from_bytes(file.read(4), "little")
            file.seek(max(path.stat().st_size - 8 - footer, 0))
        return bool(re.search(_MARKS[path.suffix], file.read(2**28)))


def check_output(plan: Plan, pending: Collection[Path]) -> None:
    """Refuse a run that would replace a user's file. `pending` are the stamps still to be made.

    In a folder that is new to us, the names of stages that are off count too, since such a file
    would pass for a result.
    """
    folders = ["shards", "logs", *(stage.folder for stage in plan.stages if stage.folder)]
    if blocked := [plan.output / name for name in folders if (plan.output / name).is_file()]:
        raise InputError(f"{blocked[0]} is a file, where the results need a folder; move it")
    used_before = any(is_ours(file) for stage in plan.stages for file in plan.files(stage))
    clashes = []
    for stage in plan.stages if used_before else STAGES.values():
        files = [*plan.files(stage), *[plan.log(stage)] * (stage.name in plan.stamps)]
        clashes += [f for f in files if (f.exists() or f.is_symlink()) and not is_ours(f)]
        if stage.folder and plan.stamps.get(stage.name) in pending:
            folder, sweeps = plan.output / stage.folder, plan.study.sweeps
            clashes += foreign(
                folder, [f.name for f in folder.glob("*") if stage.may_write(f.name, sweeps)]
            )
    if clashes:
        raise ForeignFileError(clashes)


def withdraw(plan: Plan) -> None:
    """Remove our results of the stages that this config has switched off."""
    for stage in STAGES.values():
        if stage.job and stage not in plan.stages:
            remove_stamps(plan.work / "stamps", stage.job)
            for file in filter(is_ours, plan.files(stage)):
                file.unlink()
            if stage.folder:
                publish([], plan.output / stage.folder)
