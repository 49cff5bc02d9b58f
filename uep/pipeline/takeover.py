"""Making sure that no earlier run still works on an output folder, and clearing up after one."""

import errno
import fcntl
import json
import os
import shlex
import subprocess
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import IO

from uep.errors import InputError
from uep.pipeline.internals import Engine, Record
from uep.store.atomic import write_bytes


@dataclass
class Request:
    """What `uep run` knows, and Snakemake's own command line does not say."""

    config: Path = Path("config.yaml")
    resume: bool = False
    names_executor: bool = False
    options: list[str] = field(default_factory=list)
    stopped: bool = False
    """Whether the user has asked the run to stop."""


def hold(work: Path) -> IO[bytes]:
    """Lock the folder while the file is open. Unlike Snakemake's, this lock ends with its run."""
    work.mkdir(parents=True, exist_ok=True)
    file = (work / ".uep-lock").open("ab")
    try:
        fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except OSError as error:  # some cluster file systems have no locks
        if error.errno in (errno.EAGAIN, errno.EACCES):
            raise InputError(f"another run is working on {work.parent}; wait, or end it") from None
    return file


def take_over(work: Path, engine: Engine, request: Request) -> None:
    """Check on an earlier run that did not end, drop its records if asked to, and note this run."""
    note, executor = work / ".uep-run", engine.executor
    locks, unfinished = ([x for x in found if _is_within(x, work)] for found in engine.records())
    earlier, options = "local", None
    with suppress(OSError, ValueError):
        earlier, options = json.loads(note.read_bytes())
    if options is None and any(record.job_id for record in unfinished):
        earlier = "slurm"  # version 0.1 left no note
    if (locks or unfinished) and earlier == "slurm" and (jobs := _slurm_jobs()):
        raise InputError(
            f"an earlier run still has jobs in Slurm's queue. Wait for them, or end them with "
            f"`scancel {' '.join(jobs)}`; then use --resume"
        )
    if request.resume and earlier not in ("local", executor) and not request.names_executor:
        before = "--profile PROFILE" if options is None else shlex.join(options)
        raise InputError(
            f"the last run used the executor {earlier}, and this one would use {executor}. Go on "
            f"as before with `uep run --resume {before}`, or add `--executor {executor}`"
        )
    if locks and not request.resume:
        raise InputError("an earlier run was killed and left its lock; add --resume to finish it")
    # Our files are whole or absent, so none needs distrusting.
    for record in [*locks, *unfinished] if request.resume else []:
        record.drop()
    write_bytes(note, json.dumps([executor, request.options]).encode())


def _is_within(record: Record, work: Path) -> bool:
    """Whether it names files of this study."""
    paths = map(Path, record.paths)
    return any(work in path.parents or path.parent == work.parent for path in paths)


def _slurm_jobs() -> list[str]:
    """The user's waiting and running jobs that Snakemake submitted from this folder."""
    command = ["squeue", "--me", "--noheader", "--format=%i|%k|%Z"]
    try:
        lines = subprocess.run(
            command, capture_output=True, text=True, check=True, timeout=120
        ).stdout
    except FileNotFoundError:
        return []  # the folder was moved off the cluster
    except (OSError, subprocess.SubprocessError) as error:
        raise InputError(f"cannot tell whether an earlier run's jobs have ended: {error}") from None
    jobs = (line.split("|", 2) for line in lines.splitlines() if line.count("|") > 1)
    here = os.path.realpath(".")
    return [
        job
        for job, comment, folder in jobs
        if comment.startswith("rule_") and os.path.realpath(folder) == here
    ]
