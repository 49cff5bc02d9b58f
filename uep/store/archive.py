"""Archives: how a job declares files whose names it cannot know in advance, such as figures.

The job's output is one zip file. A second rule copies each file out of it, so that each is a target
of its own. That rule runs this module, which starts fast since it needs only the standard library:

    python -m uep.store.archive ARCHIVE FILE...
"""

import hashlib
import shutil
import sys
from pathlib import Path
from zipfile import BadZipFile, ZipFile, ZipInfo

from uep.errors import InputError, explained
from uep.store.atomic import whole_file


def checksum(path: Path) -> str:
    """Return a short hash of a file's content."""
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def pack(folder: Path, archive: Path) -> None:
    """Write an archive of a folder's files, each with its checksum."""
    with whole_file(archive) as file, ZipFile(file, "w") as packed:
        for path in sorted(folder.iterdir()):
            member = ZipInfo(path.name)
            member.comment = checksum(path).encode()
            with path.open("rb") as source, packed.open(member, "w", force_zip64=True) as target:
                shutil.copyfileobj(source, target)


def contents(archive: Path) -> dict[str, str]:
    """Return the checksum of each file in an archive, by name."""
    try:
        with ZipFile(archive) as packed:
            return {member.filename: member.comment.decode() for member in packed.infolist()}
    except (BadZipFile, ValueError):
        raise _damaged(archive) from None


def unpack(archive: Path, *targets: Path) -> None:
    """Write each target from the archive's file of the same name."""
    try:
        with ZipFile(archive) as packed:
            for target in targets:
                with packed.open(target.name) as source, whole_file(target) as file:
                    shutil.copyfileobj(source, file)
    except BadZipFile:
        raise _damaged(archive) from None


def _damaged(archive: Path) -> InputError:
    return InputError(f"{archive} is damaged. Delete that file and run again: it will be made anew")


if __name__ == "__main__":
    try:
        unpack(*map(Path, sys.argv[1:]))
    except (InputError, OSError) as error:
        sys.exit(f"uep: {explained(error)}")
