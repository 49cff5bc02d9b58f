"""Batches of tasks, and the shards that hold their results.

A batch is all that a job needs, in a file named by its content. A shard is a checksummed archive of
columns with a row per task, `id` among them.
"""

import hashlib
import io
import json
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from uep.errors import InputError
from uep.store.atomic import whole_file
from uep.theory.maths.arrays import Array, Columns

BATCH = ".batch"
"""The suffix of a batch's file."""
FEWER_TASKS = "the number of tasks in a job (`shard_size`)"


class DamagedError(InputError):
    """A batch or shard does not match its checksum."""

    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path} is damaged. Delete that file and run again: it will be made anew."
        )


@dataclass(frozen=True)
class Batch:
    """The work of one job."""

    tasks: Array
    """A structured array with an `id` field."""
    about: str = ""
    """The tasks in the config's words."""
    seconds: float = 0.0
    """Their rough CPU time."""
    modules: tuple[str, ...] = ()
    """The modules that the stage loads by name for these tasks."""
    attachment: bytes = b""
    """Whatever else the tasks need, such as a matrix."""
    needs: tuple[str, ...] = ()
    """The names of the finished shards, in the batch's folder, that the job goes on from."""
    memory_advice: str = FEWER_TASKS
    """What a user should lower when the job runs out of memory."""

    def pack(self) -> tuple[str, bytes]:
        """Return the name of its file, without the suffix, and the content.

        The content is a line of JSON, the tasks in numpy's format, and the attachment.
        """
        buffer = io.BytesIO()
        head = [self.about, self.seconds, self.modules, self.needs, self.memory_advice]
        buffer.write(json.dumps(head).encode() + b"\n")
        np.save(buffer, self.tasks)
        buffer.write(self.attachment)
        return _name(buffer.getvalue()), buffer.getvalue()

    @classmethod
    def read(cls, path: Path) -> "Batch":
        """Read a batch's file, checking its content against its name."""
        data = path.read_bytes()
        if _name(data) + BATCH != path.name:
            raise DamagedError(path)
        buffer = io.BytesIO(data)
        about, seconds, modules, needs, advice = json.loads(buffer.readline())
        tasks = np.lib.format.read_array(buffer)
        return cls(tasks, about, seconds, tuple(modules), buffer.read(), tuple(needs), advice)


def batch_of(shard: Path) -> Path:
    """Return the path of the batch that a shard holds the results of."""
    return shard.with_name(shard.name.partition(".")[0] + BATCH)


def _name(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def write_shard(path: Path, tasks: Array, columns: Columns) -> None:
    """Write the results of these tasks, and their ids, as a numpy archive."""
    with whole_file(path) as file:
        np.savez(file, id=tasks["id"], **columns)  # type: ignore[arg-type]


def read_shard(path: Path) -> Columns:
    """Read a shard's columns, checking the archive's checksums."""
    data = path.read_bytes()
    try:
        with np.load(io.BytesIO(data)) as archive:
            if archive.zip is None or archive.zip.testzip() or "id" not in archive:
                raise DamagedError(path)
            return dict(archive)
    except MemoryError:
        raise
    except Exception:  # a flipped bit can surface as nearly any error
        raise DamagedError(path) from None
