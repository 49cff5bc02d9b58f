"""Telling our files in a folder such as `figures/` from those that users keep there.

A manifest beside the folder lists our files with their checksums. A file that it does not list, or
that has changed since, is the user's.
"""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path

from uep.errors import InputError
from uep.store.archive import checksum
from uep.store.atomic import write_bytes

Listing = dict[str, list[str]]
"""By file name, the checksums that a file of ours may have. Version 0.1 listed no checksums."""

_MOST_NAMED = 12


class ForeignFileError(InputError):
    """A run would replace files that are the user's."""

    def __init__(self, paths: list[Path]) -> None:
        names = ", ".join(map(str, paths[:_MOST_NAMED]))
        if len(paths) > _MOST_NAMED:
            names += f" and {len(paths) - _MOST_NAMED} more"
        super().__init__(
            f"the results would replace files that uep did not write, or that were edited since: "
            f"{names}. Move them, or choose another output folder."
        )


def read_manifest(folder: Path) -> Listing:
    """Read a folder's manifest. One that is missing or damaged lists nothing."""
    try:
        stored = json.loads(_manifest_of(folder).read_bytes())
        if not isinstance(stored, dict):
            stored = {name: [] for name in stored}
        return {Path(name).name: checksums for name, checksums in stored.items()}
    except (OSError, ValueError, TypeError):
        return {}


def foreign_files(paths: Sequence[Path]) -> list[Path]:
    """Return those of some existing files that are not ours."""
    listings = {folder: read_manifest(folder) for folder in {path.parent for path in paths}}
    return [path for path in paths if not _is_listed(path, listings[path.parent])]


def claim(folder: Path, checksums: Mapping[str, str]) -> None:
    """List the files that are to come into a folder, and remove those of ours that they outdate.

    So the folder never mixes the files of two studies, even if only one of them is asked for.
    """
    earlier = read_manifest(folder)
    listing = {name: [value] for name, value in checksums.items()}
    for name in earlier:
        if earlier[name] != listing.get(name) and _is_listed(folder / name, earlier):
            (folder / name).unlink()
    if listing != earlier:
        write_bytes(_manifest_of(folder), json.dumps(listing, sort_keys=True).encode())


def _is_listed(path: Path, listing: Listing) -> bool:
    """Say whether a path is a plain file that is listed, and unchanged as far as we can tell."""
    if path.name not in listing or not path.is_file() or path.is_symlink():
        return False
    checksums = listing[path.name]
    return not checksums or checksum(path) in checksums


def _manifest_of(folder: Path) -> Path:
    return folder.with_name(f".uep-files-{folder.name}")
