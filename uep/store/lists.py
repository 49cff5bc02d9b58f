"""Lists: how Snakemake learns that a file with a fixed name, such as `gains.parquet`, is outdated.

A collecting rule has a list among its inputs. The list has a fixed name too, and says all that the
results depend on. The planner writes it again only when they are outdated.

A list is two lines of JSON. The first is short, so that it is cheap to check.
"""

import json
import time
from pathlib import Path
from typing import Any, NamedTuple


class Listed(NamedTuple):
    """What a collecting job is told."""

    digest: str
    """A hash of the config and of the code of this stage and all before it."""
    collector: str
    """The module that writes the results."""
    sweeps: dict[str, Any]
    """The resolved config."""
    shards: list[str]
    """Relative to `shards/`. They can be too many for a command line."""

    def pack(self) -> bytes:
        """Return the content of the file.

        It includes the time. Snakemake skips a job whose input is newer but has the checksum that
        it recorded, and its record may be older than the results, as after a stopped run.
        """
        lines = [[self.digest, time.time_ns()], self[1:]]
        return "\n".join(json.dumps(line, sort_keys=True) for line in lines).encode()

    @classmethod
    def read(cls, path: Path) -> "Listed":
        """Undo `pack`."""
        (digest, _time), fields = map(json.loads, path.read_bytes().splitlines())
        return cls(digest, *fields)


def digest_in(path: Path) -> str | None:
    """Return a list's digest, or None if the file is missing or damaged."""
    try:
        with path.open("rb") as file:
            return str(json.loads(file.readline())[0])
    except (OSError, ValueError, LookupError, TypeError):
        return None
