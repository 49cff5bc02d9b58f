"""Telling our files in the output folder from the user's, which are never removed or replaced."""

import os
import re
from collections.abc import Collection
from pathlib import Path

from uep.errors import InputError
from uep.pipeline.names import WORK
from uep.pipeline.plan import Plan
from uep.stages.base import Stage
from uep.store.manifest import ForeignFileError, claim, foreign_files

_MARKS = {
    ".parquet": rb"uep\.format_version",
    ".html": rb'<h2 id="provenance">Provenance</h2>\s*<p>Made by uep ',
    ".log": rb"\A(uep job |\Z)|(\A|\n)\w+ (done|failed) in \d+\.\d\d s\n\Z",
}
"""By suffix, what every release has left in the files that it wrote."""
_MOST_BYTES_SEARCHED = 2**28
_PARQUET_TAIL = 8
"""A parquet file ends with its footer, the footer's length in four bytes, and `PAR1`."""


def is_ours(path: Path) -> bool:
    """Say whether uep wrote a result or log, by a mark in its content."""
    if not path.is_file() or path.is_symlink():
        return False
    size = path.stat().st_size
    with path.open("rb") as file:
        if path.suffix == ".parquet" and size >= _PARQUET_TAIL:  # only its footer counts
            file.seek(-_PARQUET_TAIL, os.SEEK_END)
            footer_size = int.from_bytes(file.read(4), "little")
            file.seek(max(size - _PARQUET_TAIL - footer_size, 0))
        return bool(re.search(_MARKS[path.suffix], file.read(_MOST_BYTES_SEARCHED)))


def check_output(plan: Plan) -> None:
    """Refuse a run, before it writes anything, if a user's file has the name of a result.

    In a folder that is new to us, the names of stages that are off count too, since such a file
    would pass for a result.
    """
    for name in (WORK, "logs", *(stage.folder for stage in plan.stages if stage.folder)):
        if plan.folder(name).is_file():
            raise InputError(
                f"{plan.folder(name)} is a file, where the results need a folder; move it"
            )
    used_before = any(is_ours(file) for stage in plan.stages for file in results_of(plan, stage))
    clashes = []
    for stage in plan.stages if used_before else plan.declared.values():
        is_on = bool(stage.collector) and plan.has(stage)
        files = [*results_of(plan, stage), *([plan.path(stage.log)] if is_on else [])]
        clashes += [file for file in files if os.path.lexists(file) and not is_ours(file)]
        if is_on and not used_before:
            clashes += foreign_files(_unpacked(plan, stage))
    if clashes:
        raise ForeignFileError(clashes)


def check_due(plan: Plan, outputs: Collection[Path]) -> None:
    """Refuse jobs that would replace a user's table or the like, themselves or by a new archive."""
    at_risk = [
        file
        for stage in plan.stages
        for file in _unpacked(plan, stage)
        if file in outputs or plan.path(stage.archive) in outputs
    ]
    if clashes := foreign_files(at_risk):
        raise ForeignFileError(clashes)


def results_of(plan: Plan, stage: Stage) -> list[Path]:
    """Return the files with fixed names that a stage writes outside the working folder."""
    return [file for file in plan.files(stage).values() if plan.work not in file.parents]


def existing_outputs(plan: Plan) -> list[Path]:
    """List the files under the names that our rules write."""
    results = filter(Path.exists, plan.files(*plan.stages).values())
    unpacked = (file for stage in plan.stages for file in _unpacked(plan, stage))
    return [*plan.work.glob("*/*.npz"), *results, *unpacked]


def _unpacked(plan: Plan, stage: Stage) -> list[Path]:
    """List the files in a stage's folder that have a name which the stage may use."""
    if not stage.folder:
        return []
    any_suffix = "|".join(map(re.escape, stage.suffixes))
    pattern = f"({stage.names(plan.study.sweeps)})({any_suffix})"
    return sorted(x for x in plan.folder(stage.folder).glob("*") if re.fullmatch(pattern, x.name))


def withdraw(plan: Plan) -> None:
    """Remove our results of the stages that this config has switched off."""
    for stage in plan.declared.values():
        if not plan.has(stage):
            for file in filter(is_ours, results_of(plan, stage)):
                file.unlink()
            if stage.folder:
                claim(plan.folder(stage.folder), {})
