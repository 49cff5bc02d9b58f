"""What all jobs that write under fixed names have in common."""

import json
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from uep.store.publish import MANIFEST, publish, record


def read_sweeps(path: str) -> dict[str, Any]:
    return dict(json.loads(Path(path).read_bytes()))


@contextmanager
def stamped(stamp: str, publish_to: Path | None = None) -> Iterator[Path]:
    """Make the folder `stamp` only once the job is done, and first remove the job's older ones.

    Yields a scratch folder that becomes the stamp. Its files are copied to `publish_to`.
    """
    final = Path(stamp)
    for older in sorted(final.parent.glob(f"{final.name.partition('-')[0]}-*"), reverse=True):
        shutil.rmtree(older.rename(older.with_suffix(".partial")))  # never half a stamp
    scratch = final.with_suffix(".partial")
    scratch.mkdir(parents=True)
    yield scratch
    if publish_to:
        files = sorted(scratch.iterdir())
        publish(files, publish_to)
        record([file.name for file in files], scratch / MANIFEST)
    scratch.rename(final)
