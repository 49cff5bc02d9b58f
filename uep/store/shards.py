"""Batches of tasks, and the shards that hold their results.

A batch is a structured array with an `id` field, in a file named by its content. A shard is a
checksummed archive of columns with a row per task, `id` among them.
"""

import hashlib
import io
from pathlib import Path

import numpy as np

from uep.errors import InputError
from uep.store.atomic import whole_file
from uep.theory.maths.arrays import Array, Columns

TASKS = ".tasks.npy"


class DamagedError(InputError):
    def __init__(self, path: Path) -> None:
        super().__init__(
            f"{path} is damaged. Delete that file and run again: it will be made anew."
        )


def pack_batch(tasks: Array) -> tuple[str, bytes]:
    """The name and content of a batch's file."""
    buffer = io.BytesIO()
    np.save(buffer, tasks)
    return _name(buffer.getvalue()), buffer.getvalue()


def batch_of(shard: Path) -> Path:
    return shard.with_name(shard.name.partition(".")[0] + TASKS)


def read_batch(path: Path) -> Array:
    data = path.read_bytes()
    if _name(data) + TASKS != path.name:
        raise DamagedError(path)
    return np.asarray(np.load(io.BytesIO(data)))


def _name(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:16]


def write_shard(path: Path, tasks: Array, columns: Columns) -> None:
    with whole_file(path) as file:
        np.savez(file, allow_pickle=False, id=tasks["id"], **columns)


def read_shard(path: Path) -> Columns:
    data = path.read_bytes()
    try:
        with np.load(io.BytesIO(data)) as archive:
            if archive.zip is None or archive.zip.testzip() or "id" not in archive:
                raise DamagedError(path)
            return dict(archive)
    except Exception:  # a flipped bit can surface as nearly any error
        raise DamagedError(path) from None
