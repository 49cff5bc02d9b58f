"""The commands around the Snakemake workflow."""

import json
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path

_PACKAGE = Path(__file__).resolve().parents[1]
HOME = _PACKAGE / "_workflow" if (_PACKAGE / "_workflow").is_dir() else _PACKAGE.parent
"""Where the Snakefile is: inside an installed package, or beside it in a clone."""


def init(folder: str = ".", paper: bool = False) -> None:
    sources = {"config.yaml": "config.yaml" if paper else "workflow/starter.yaml"}
    for name in (
        "config.yaml",
        "workflow/config.schema.json",
        "workflow/profiles/slurm/config.yaml",
    ):
        target = Path(folder, name)
        if target.exists() or target.is_symlink():
            print(f"kept  {target}, which exists")
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes((HOME / sources.get(name, name)).read_bytes())
        print(f"wrote {target}")
    print("Edit config.yaml, then use `uep run` in that folder.")


def clean(config: str = "config.yaml", dry_run: bool = False) -> None:
    from uep.pipeline.clean import remove, unused_files
    from uep.pipeline.plan import Plan
    from uep.pipeline.takeover import hold
    from uep.study.resolve import load_study

    plan = Plan(load_study(Path(config)))
    with hold(plan.work) if plan.work.is_dir() and not dry_run else nullcontext():
        unused = unused_files(plan)
        if dry_run:
            print(*unused, f"{len(unused)} unused files would be removed", sep="\n")
        else:
            remove(unused)
            print(f"removed {len(unused)} unused files")


def schema() -> None:
    from uep.study.model import json_schema

    print(json.dumps(json_schema(), indent=1))


COMMANDS: dict[str, Callable[..., None]] = {"init": init, "clean": clean, "schema": schema}
