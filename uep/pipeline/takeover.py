"""Making sure that no earlier run still works on an output folder, and clearing up after one."""

import base64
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
from uep.store.atomic import write_bytes

_RECORDS = Path(".snakemake")


@dataclass
class Request:
    """What `uep run` knows, and Snakemake's own command line does not say."""

    config: Path = Path("config.yaml")
    resume: bool = False
    names_executor: bool = False
    options: list[str] = field(default_factory=list)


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


def take_over(work: Path, executor: str, request: Request) -> None:
    """Check on an earlier run that did not end, drop its records if asked to, and note this run."""
    note, locks, unfinished = work / ".uep-run", _locks(work), _unfinished(work)
    earlier, options = "local", None
    with suppress(OSError, ValueError):
        earlier, options = json.loads(note.read_bytes())
    if options is None and any(map(_has_job_id, unfinished)):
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
        record.unlink(missing_ok=True)
    write_bytes(note, json.dumps([executor, request.options]).encode())


def _locks(work: Path) -> list[Path]:
    """Those of Snakemake's locks that name files of this study."""
    return [lock for lock in _RECORDS.glob("locks/*") if _is_within(lock.read_text(), work)]


def _is_within(paths: str, work: Path) -> bool:
    return any(
        work in Path(line).parents or Path(line).parent == work.parent
        for line in paths.splitlines()
    )


def _unfinished(work: Path) -> list[Path]:
    """Snakemake names the record of a started job by its output, in base64 cut into folders."""
    found, folder = [], _RECORDS / "incomplete"
    for record in filter(Path.is_file, folder.rglob("*")):
        name = "".join(part.lstrip("@") for part in record.relative_to(folder).parts)
        with suppress(ValueError):
            found += [record] * _is_within(base64.urlsafe_b64decode(name).decode(), work)
    return found


def _has_job_id(record: Path) -> bool:
    with suppress(OSError, ValueError):
        return bool(json.loads(record.read_bytes()).get("external_jobid"))
    return False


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
