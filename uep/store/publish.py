"""Keeping a folder such as `figures/` equal to what a stage made, without touching users' files.

A manifest beside the folder lists our files with their checksums. A file that it does not list, or
that has changed since, is the user's.
"""

import hashlib
import json
from collections.abc import Iterable
from pathlib import Path

from uep.errors import InputError
from uep.store.atomic import write_bytes

MANIFEST = ".uep-files"
Listing = dict[str, list[str]]
"""By name, the checksums that a file of ours can have. Version 0.1 listed names alone."""


class ForeignFileError(InputError):
    def __init__(self, paths: list[Path]) -> None:
        names = ", ".join(map(str, paths[:12])) + f" and {len(paths) - 12} more" * (len(paths) > 12)
        super().__init__(
            f"the results would replace files that uep did not write, or that were edited since: "
            f"{names}. Move them, or choose another output folder."
        )


def listed(manifest: Path) -> Listing:
    try:
        found = json.loads(manifest.read_bytes())
        return {Path(name).name: found[name] if isinstance(found, dict) else [] for name in found}
    except (OSError, ValueError, TypeError):
        return {}


def record(listing: Listing, manifest: Path) -> None:
    write_bytes(manifest, json.dumps(listing, sort_keys=True).encode())


def published(folder: Path) -> list[Path]:
    return [folder / name for name in sorted(listed(_manifest(folder)))]


def foreign(folder: Path, names: Iterable[str]) -> list[Path]:
    """Those of these names under which the folder holds something that is not ours."""
    ours, paths = listed(_manifest(folder)), (folder / name for name in sorted(names))

    def is_ours(path: Path) -> bool:
        known = path.name in ours and path.is_file() and not path.is_symlink()
        return known and (not ours[path.name] or _checksum(path) in ours[path.name])

    return [path for path in paths if (path.exists() or path.is_symlink()) and not is_ours(path)]


def publish(files: Iterable[Path], folder: Path) -> Listing:
    """Copy `files` into `folder`, and remove those that an earlier call put there."""
    sources, earlier = {file.name: file for file in files}, listed(_manifest(folder))
    if clashes := foreign(folder, sources):
        raise ForeignFileError(clashes)
    listing = {name: [_checksum(source)] for name, source in sources.items()}
    if not sources and not earlier:
        return listing
    outdated = earlier.keys() - sources.keys()
    for path in {folder / name for name in outdated} - set(foreign(folder, outdated)):
        path.unlink(missing_ok=True)
    # Claim the old and the new content first, so that a crash leaves no file that is nobody's.
    old = {name: [_checksum(folder / name)] for name in sources if (folder / name).exists()}
    record({name: old.get(name, []) + new for name, new in listing.items()}, _manifest(folder))
    for name, source in sources.items():
        write_bytes(folder / name, source.read_bytes())
    record(listing, _manifest(folder))
    return listing


def _manifest(folder: Path) -> Path:
    return folder.with_name(f"{MANIFEST}-{folder.name}")


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]
