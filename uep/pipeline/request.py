"""What `uep run` tells the workflow beyond Snakemake's own command line."""

from dataclasses import dataclass, field
from pathlib import Path


@dataclass
class Request:
    """The defaults are those of a run that was started with plain `snakemake`."""

    config: Path = Path("config.yaml")
    """The config file, unless Snakemake was given one."""
    resume: bool = False
    """Whether to drop the lock and the records of a run that was killed."""
    names_executor: bool = False
    """Whether the command line chooses an executor, by itself or through a profile."""
    options: list[str] = field(default_factory=list)
    """The words after `uep run`, without `--resume`, for messages that repeat the command."""
    from_uep_run: bool = False
    """`uep run` prints the closing screen itself, after its progress bars."""
    stopped: int = 0
    """Becomes the number of the signal that stops the run: SIGINT (Ctrl-C) or SIGTERM."""
