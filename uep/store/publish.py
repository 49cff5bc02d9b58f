"""Keeping a folder such as `figures/` equal to what a stage made, without touching users' files."""

import json
from collections.abc import Iterable
from pathlib import Path

from uep.store.atomic import write_bytes

MANIFEST = ".uep-files"


def listed(manifest: Path) -> list[str]:
    try:
        return [Path(name).name for name in json.loads(manifest.read_bytes())]
    except (OSError, ValueError, TypeError):
        return []


def record(names: Iterable[str], manifest: Path) -> None:
    write_bytes(manifest, json.dumps(sorted(names)).encode())


def publish(files: Iterable[Path], folder: Path) -> None:
    """Copy `files` into `folder`, and remove those that an earlier call put there."""
    sources = {file.name: file for file in files}
    manifest = folder.with_name(f"{MANIFEST}-{folder.name}")
    earlier = set(listed(manifest))
    if not sources and not earlier:
        return
    # Claim the names first, so that a crash leaves no file that nobody would remove.
    record(earlier | sources.keys(), manifest)
    for name in earlier - sources.keys():
        (folder / name).unlink(missing_ok=True)
    for name, source in sources.items():
        write_bytes(folder / name, source.read_bytes())
    record(sources, manifest)
