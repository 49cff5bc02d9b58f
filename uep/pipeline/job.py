"""The program that rules run, to compute a batch or to collect a stage's results.

It reads and writes the files that its command line names, and the shards that its list names.
A job's log says what the job held and how it ended. Its lines that start with `uep: ` are meant for
the terminal too.
"""

import errno
import gc
import os
import sys
import time
import traceback
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from types import ModuleType

import numpy as np

from uep.errors import Caller, InputError, explained, spelled_for
from uep.pipeline import WATCHED
from uep.pipeline.names import shard_mark
from uep.stages.base import Work
from uep.stages.job import Job
from uep.store.archive import pack
from uep.store.lists import Listed
from uep.store.lookup import Shards
from uep.store.shards import Batch, read_shard, write_shard
from uep.study.sweep import sweeps_of

_FOR_THE_USER = "uep: "
_COLLECTING_ADVICE = "the number of points, by dividing the sweeps among several configs"
_NO_MEMORY_IN_OTHER_WORDS = ("can't start new thread", "failed to map segment")
"""What Python says when a thread's stack or a library does not fit into a limit on memory."""


class _Log:
    """A job's log, whose first line marks the file as ours."""

    def __init__(self, path: Path, stage: str) -> None:
        self._path = path
        self._started = time.perf_counter()
        self._heading = f"uep job {stage}"
        self.memory_advice = _COLLECTING_ADVICE
        self.lines: list[str] = []

    def save_in_case_of_a_kill(self) -> None:
        """Write what the log must say if the job never gets to write again."""
        self._save(
            "If this is the last line, the job was ended from outside: by Ctrl-C, by a time limit, "
            f"or for lack of memory. If it was memory, lower {self.memory_advice}."
        )

    def close(self, failed: bool) -> None:
        """Write the final log. Unless `uep run` is reading the logs, also tell the terminal."""
        if WATCHED not in os.environ:
            shown = [line for line in self.lines if failed or line.startswith(_FOR_THE_USER)]
            with suppress(OSError):  # nobody may be listening any more
                os.write(2, "".join(f"{line}\n" for line in shown).encode(errors="replace"))
        seconds = time.perf_counter() - self._started
        self._save(f"{'failed' if failed else 'done'} in {seconds:.2f} s")

    def _save(self, last_line: str) -> None:
        with suppress(OSError):
            text = "\n".join([self._heading, *self.lines, last_line, ""])
            self._path.write_text(text, encoding="utf-8")


def main(words: list[str]) -> int:
    """Run a job, and return its exit code."""
    parser = ArgumentParser()
    parser.add_argument("kind", choices=["compute", "collect"])
    parser.add_argument("stage")
    parser.add_argument("--tasks", type=Path, help="a batch to compute, or a list to collect")
    parser.add_argument("--read", type=Path, nargs="*", default=[])
    parser.add_argument("--write", type=Path, nargs="+")
    parser.add_argument("--log", type=Path)
    parser.add_argument("--threads", type=int, default=1)
    job = parser.parse_args(words)
    log = _Log(job.log, job.stage)
    failed = False
    try:
        with np.errstate(all="ignore"), spelled_for(Caller.CONFIG):
            (_compute if job.kind == "compute" else _collect)(job, log)
    except Exception as error:
        failed = True
        log.lines.append(_explanation(error, log.memory_advice))
    log.close(failed)
    return int(failed)


def _compute(job: Namespace, log: _Log) -> None:
    (shard,) = job.write
    batch = Batch.read(job.tasks)
    log.lines.append(f"It holds {batch.about}")
    log.memory_advice = batch.memory_advice
    log.save_in_case_of_a_kill()
    if not shard.name.endswith(shard_mark(job.stage, batch.modules) + ".npz"):
        raise InputError(f"the code changed while the job for {shard} waited; run again")
    earlier = {path.name: read_shard(path) for path in job.read}
    columns = _load(f"uep.stages.{job.stage}.compute").compute(Job(batch, job.threads, earlier))
    write_shard(shard, batch.tasks, columns)


def _collect(job: Namespace, log: _Log) -> None:
    log.save_in_case_of_a_kill()
    listed = Listed.read(job.tasks)
    collector = _load(listed.collector)
    shards = Shards([str(job.tasks.parents[1] / name) for name in listed.shards])
    inputs, outputs = ({path.name: path for path in paths} for paths in (job.read, job.write))
    with TemporaryDirectory(prefix="uep-") as scratch:
        work = Work(inputs, outputs, sweeps_of(listed.sweeps), shards, Path(scratch), messages=[])
        collector.collect(work)
        for archive in (path for path in job.write if path.suffix == ".zip"):
            pack(work.scratch, archive)
    log.lines += [_FOR_THE_USER + message for message in work.messages]


def _explanation(error: Exception, memory_advice: str) -> str:
    """Return a message for a failure that the user can mend, and a traceback for any other."""
    if _is_lack_of_memory(error) and not isinstance(error, InputError):
        return (
            f"{_FOR_THE_USER}the job ran out of memory. Lower {memory_advice}. Fewer `--cores` "
            "help on one machine, and a larger `mem_mb` in the profile on a cluster."
        )
    if isinstance(error, InputError | OSError):
        return _FOR_THE_USER + explained(error)
    return "".join(traceback.format_exception(error)).rstrip()


def _is_lack_of_memory(error: Exception) -> bool:
    if isinstance(error, MemoryError) or getattr(error, "errno", None) == errno.ENOMEM:
        return True
    return any(words in str(error) for words in _NO_MEMORY_IN_OTHER_WORDS)


def _load(name: str) -> ModuleType:
    """Import a module with the garbage collector off: imports make many objects and no garbage."""
    gc.disable()
    module = import_module(name)
    gc.freeze()
    gc.enable()
    return module


if __name__ == "__main__":
    exit_code = main(sys.argv[1:])
    gc.freeze()  # or the interpreter's exit sweeps every module
    sys.exit(exit_code)
