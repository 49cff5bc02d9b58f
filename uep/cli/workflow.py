"""The commands around the Snakemake workflow: `uep init`, `uep clean` and `uep schema`."""

import json
import os
import shlex
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import TYPE_CHECKING

from uep.api.workflow import HOME, snakefile
from uep.errors import InputError

if TYPE_CHECKING:
    from uep.pipeline.plan import Plan

_STARTER_FILES = {
    "config.yaml": "workflow/starter.yaml",
    "Snakefile": "workflow/starter.smk",
    "workflow/config.schema.json": "workflow/config.schema.json",
    "workflow/profiles/slurm/config.yaml": "workflow/profiles/slurm/config.yaml",
}
"""What `init` writes, each with its source under `HOME`."""


def init(folder: str = ".", paper: bool = False) -> None:
    """Write what a study needs into a folder. A file that exists is kept.

    With `paper`, the config is the default study and not the short starter.
    """
    sources = _STARTER_FILES | ({"config.yaml": "config.yaml"} if paper else {})
    root = Path(os.path.expanduser(folder))
    for name in sources:
        _check_nothing_in_the_way(root / name)
    for name, source in sources.items():
        target = root / name
        if os.path.lexists(target):
            print(f"kept  {target}, which exists")
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        with target.open("xb") as file:
            file.write((HOME / source).read_bytes())
        print(f"wrote {target}")
    go_there = "" if root == Path() else f"cd {shlex.quote(str(root))} && "
    print(f"Edit {root / 'config.yaml'}, then run `{go_there}snakemake --cores 2` or `uep run`.")


def _check_nothing_in_the_way(target: Path) -> None:
    """Refuse before anything is written if a folder on the way to `target` cannot be made."""
    nearest = next(path for path in target.absolute().parents if os.path.lexists(path))
    if not nearest.is_dir():
        raise InputError(f"{nearest} is a file, where `uep init` needs a folder; move it")
    if not os.path.lexists(target) and not os.access(nearest, os.W_OK | os.X_OK):
        raise InputError(f"cannot write in {nearest}; choose another folder")


def clean(config: str = "config.yaml", dry_run: bool = False) -> None:
    """Remove the shards that a config does not use or, with `dry_run`, only list them."""
    from uep.pipeline.clean import remove, unused_files
    from uep.pipeline.takeover import hold

    plan = load_plan(Path(os.path.expanduser(config)))
    if dry_run:
        unused = unused_files(plan)
        print(*unused, f"{len(unused)} unused files would be removed", sep="\n")
        return
    with hold(plan.work) if plan.work.is_dir() else nullcontext():
        unused = unused_files(plan)
        remove(unused)
    print(f"removed {len(unused)} unused files")


def load_plan(config: Path) -> "Plan":
    """Return a config's plan. Snakemake must read the rule files, since they declare the stages."""
    from snakemake.api import SnakemakeApi
    from snakemake.settings.types import OutputSettings, ResourceSettings

    from uep.pipeline.flow import Flow
    from uep.pipeline.request import Request

    Flow.request = Request(config)
    with SnakemakeApi(OutputSettings(dryrun=True)) as api:
        api.workflow(ResourceSettings(), snakefile=snakefile()).dag()
    assert Flow.current
    return Flow.current.plan


def schema() -> None:
    """Print the JSON schema of the config."""
    from uep.study.model import json_schema

    print(json.dumps(json_schema(), indent=1))


COMMANDS: dict[str, Callable[..., None]] = {"init": init, "clean": clean, "schema": schema}
