"""Stamps: folders whose names say which config and code the files with fixed names are from."""

import re
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from uep.store.publish import MANIFEST, publish, record


@contextmanager
def stamped(stamp: Path, publish_to: Path | None) -> Iterator[Path]:
    """Make the folder `stamp` only once the job is done, and first remove the job's older ones.

    Yields a scratch folder that becomes the stamp. Its files are copied to `publish_to`.
    """
    remove_stamps(stamp.parent, stamp.name.partition("-")[0])
    scratch = stamp.with_suffix(".partial")
    scratch.mkdir(parents=True)
    yield scratch
    if publish_to:
        record(publish(sorted(scratch.iterdir()), publish_to), scratch / MANIFEST)
    scratch.rename(stamp)


def remove_stamps(folder: Path, job: str) -> None:
    for stamp in sorted(folder.glob(f"{job}-*"), reverse=True):
        if re.fullmatch(rf"{job}-[0-9a-f]{{12}}(\.partial)?", stamp.name):
            shutil.rmtree(stamp.rename(stamp.with_suffix(".partial")))  # never half a stamp
