"""What all jobs that write a shard have in common."""

from pathlib import Path

from uep.errors import InputError
from uep.pipeline.fingerprint import job_fingerprint
from uep.store.shards import batch_of, read_batch
from uep.study.points import MODEL_NAMES
from uep.theory.maths.arrays import Array


def tasks_for(job: str, shard: Path) -> Array:
    """The batch that `shard` is named after, provided that the code is that in its name too."""
    tasks = read_batch(batch_of(shard))
    models = [MODEL_NAMES[tasks["model"][0]]] if "model" in (tasks.dtype.names or ()) else []
    if not shard.name.endswith(f".{job}-{job_fingerprint(job, *models)}.npz"):
        raise InputError(f"the code changed while the job for {shard} waited; run again")
    return tasks
