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


class DamagedError(InputError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path} is damaged. Delete that file and run again: it will be made anew."
        )


@dataclass(frozen=True)
class Batch:
    tasks: Array
    """A structured array with an `id` field."""
    about: str = ""
    """The tasks in the config's words."""
    seconds: float = 0.0
    """Their rough cost."""
    modules: tuple[str, ...] = ()
    """Those that the stage loads by name for these tasks."""
    attachment: bytes = b""

    def pack(self) -> tuple[str, bytes]:
        """The name and content of its file."""
        buffer = io.BytesIO()
        buffer.write(json.dumps([self.about, self.seconds, self.modules]).encode() + b"\n")
        np.save(buffer, self.tasks)
        buffer.write(self.attachment)
        return _name(buffer.getvalue()), buffer.getvalue()

    @classmethod
    def read(cls, path: Path) -> "Batch":
        data = path.read_bytes()
        if _name(data) + BATCH != path.name:
            raise DamagedError(path)
        buffer = io.BytesIO(data)
        about, seconds, modules = json.loads(buffer.readline())
        return cls(np.lib.format.read_array(buffer), about, seconds, tuple(modules), buffer.read())


def batch_of(shard: Path) -> Path:
    return shard.with_name(shard.name.partition(".")[0] + BATCH)


def _name(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def write_shard(path: Path, tasks: Array, columns: Columns) -> None:
    with whole_file(path) as file:
        np.savez(file, id=tasks["id"], **columns)  # type: ignore[arg-type]


def read_shard(path: Path) -> Columns:
    data = path.read_bytes()
    try:
        with np.load(io.BytesIO(data)) as archive:
            if archive.zip is None or archive.zip.testzip() or "id" not in archive:
                raise DamagedError(path)
            return dict(archive)
    except Exception:  # a flipped bit can surface as nearly any error
        raise DamagedError(path) from None
