"""A shard is `<batch>.<stage>-<fingerprint>.npz`, with a mark for each stage that led to it."""

from pathlib import Path

from uep.sources import fingerprint
from uep.stages.base import Stage


def shard_mark(stage: Stage, modules: tuple[str, ...]) -> str:
    return f".{stage.name}-{fingerprint(stage.module('compute'), *modules)}"


def shard_pattern(stage: Stage) -> str:
    """With Snakemake's wildcards. None holds the user's text, which cluster commands can garble."""
    marks = "".join(f".{link.name}-{{{link.name},[0-9a-f]+}}" for link in chain_of(stage))
    return f"{{group,[a-z0-9-]+}}/{{batch,[0-9a-f]+}}{marks}.npz"


def shard_list(output: Path, stage: Stage) -> Path:
    """Names the shards that a stage collects, which can be too many for a command line."""
    return output / "shards" / "lists" / f"{stage.name}.json"


def round_folder(output: Path) -> Path:
    """Holds an empty file for each round of jobs that the latest run has finished."""
    return output / "shards" / "rounds"


def earlier_shard(shard: Path) -> Path:
    return shard.with_name(shard.name.rsplit(".", 2)[0] + ".npz")


def chain_of(stage: Stage) -> list[Stage]:
    """The stages that work on one batch, up to this one."""
    return [*(chain_of(stage.builds_on) if stage.builds_on else []), stage]
