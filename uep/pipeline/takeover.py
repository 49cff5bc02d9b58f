"""Making sure that no earlier run still works on an output folder, and clearing up after one."""

import errno
import fcntl
import json
import os
import shlex
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import IO

import psutil

from uep.errors import InputError
from uep.pipeline import JOB_MODULE
from uep.pipeline.internals import Engine
from uep.pipeline.ownership import existing_outputs
from uep.pipeline.plan import Plan
from uep.pipeline.request import Request
from uep.pipeline.slurm import cancel_commands, queued_jobs
from uep.sources import digest
from uep.store.atomic import write_bytes

_LOCK = ".uep-lock"
_LAST_RUN = ".uep-run"


@dataclass(frozen=True)
class _Run:
    """How a run was started. The working folder keeps this of the latest run."""

    executor: str
    options: list[str]
    """The words after `uep run`."""
    clusters: list[str] = field(default_factory=list)
    """The Slurm clusters, other than the default one, that its jobs go to."""


def hold(work: Path) -> IO[bytes]:
    """Lock a study's working folder for as long as the returned file is open.

    Unlike Snakemake's lock, this one ends with its process, so it tells a live run from a dead one.
    """
    work.mkdir(parents=True, exist_ok=True)
    file = (work / _LOCK).open("ab")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # any other error means that this file system has no locks
        if error.errno in (errno.EAGAIN, errno.EACCES):
            file.close()
            raise InputError(f"another run is working on {work.parent}; wait, or end it") from None
    return file


def take_over(plan: Plan, engine: Engine, request: Request) -> None:
    """Check on an earlier run that did not end, drop its records, and note this run.

    Raises
    ------
    InputError
        If the earlier run still has jobs, if resuming would change the executor unasked,
        or if the earlier run left its lock and `--resume` was not given.
    """
    work = plan.work
    is_locked = any(work in x.parents or x.parent == work.parent for x in engine.locked_files())
    current = _Run(engine.executor(), request.options, engine.slurm_clusters())
    earlier = _last_run(work) or current
    if (is_locked or request.resume) and earlier.executor == "slurm":
        _refuse_while_queued({*earlier.clusters, *current.clusters})
    marker = f"UEP_WORKS_ON_{digest(os.path.realpath(work))}"
    _refuse_while_running(marker)
    os.environ[marker] = "1"  # jobs inherit it
    if request.resume and not request.names_executor:
        _refuse_other_executor(earlier, current)
    if is_locked and not request.resume:
        raise InputError(
            "an earlier run was killed and left its lock; add --resume to `uep run` to finish it"
        )
    write_bytes(work / _LAST_RUN, json.dumps(asdict(current)).encode())
    if is_locked:
        engine.unlock()
    engine.trust(existing_outputs(plan))  # our files are whole or absent


def _last_run(work: Path) -> _Run | None:
    try:
        stored = json.loads((work / _LAST_RUN).read_bytes())
        return _Run(**stored) if isinstance(stored, dict) else _Run(*stored)  # 0.2 and 0.3: a list
    except (OSError, ValueError, TypeError):  # a new folder, or one of version 0.1
        return None


def _refuse_while_queued(clusters: set[str]) -> None:
    if jobs := queued_jobs(clusters):
        commands = " and ".join(f"`{command}`" for command in cancel_commands(jobs))
        raise InputError(
            "an earlier run still has jobs in Slurm's queue. Wait for them, or end them with "
            f"{commands}; then use `uep run --resume`"
        )


def _refuse_while_running(marker: str) -> None:
    """Jobs on this machine live on if only the main process is killed."""
    numbers = []
    for process in psutil.process_iter():
        with suppress(psutil.Error):  # it has ended, or is another user's
            if {"-m", JOB_MODULE} <= set(process.cmdline()) and marker in process.environ():
                numbers.append(str(process.pid))
    if numbers:
        raise InputError(
            "an earlier run still has jobs on this machine. Wait for them, or end them with "
            f"`kill {' '.join(numbers)}`; then use `uep run --resume`"
        )


def _refuse_other_executor(earlier: _Run, current: _Run) -> None:
    """Keep a study that was meant for a cluster from running on the login node by accident."""
    if earlier.executor in ("local", current.executor):
        return
    options = shlex.join(earlier.options) if earlier.options else "--profile PROFILE"
    raise InputError(
        f"the last run used the executor {earlier.executor}, and this one would use "
        f"{current.executor}. Go on as before with `uep run --resume {options}`, or add "
        f"`--executor {current.executor}`"
    )
