"""The commands around the Snakemake workflow."""

import json
import os
import re
import shutil
import sys
from collections.abc import Callable
from itertools import pairwise
from pathlib import Path
from typing import NoReturn

from uep.errors import InputError
from uep.pipeline import CONFIG_VARIABLE

_PACKAGE = Path(__file__).resolve().parents[1]
_HOME = _PACKAGE / "_workflow" if (_PACKAGE / "_workflow").is_dir() else _PACKAGE.parent
"""Where the Snakefile is: inside an installed package, or beside it in a clone."""
_STARTER_FILES = (
    "config.yaml",
    "workflow/config.schema.json",
    "workflow/profiles/slurm/config.yaml",
)
_SETS_CORES = re.compile(r"-[cje].*|--(cores|jobs|executor|profile|workflow-profile)(=.*)?")


def init(folder: str = ".") -> None:
    for name in _STARTER_FILES:
        target = Path(folder, name)
        if target.exists():
            print(f"kept  {target}, which exists")
            continue
        target.parent.mkdir(parents=True, exist_ok=True)
        target.write_bytes((_HOME / name).read_bytes())
        print(f"wrote {target}")
    print("Edit config.yaml, then use `uep run` in that folder.")


def run(words: list[str]) -> NoReturn:
    """Become Snakemake, so that signals and the exit code are its own."""
    config, options = _take_config(words)
    if not Path(config).exists():
        raise InputError(f"there is no {config}; `uep init` writes a config to start from")
    if "--resume" in options:
        # What a killed run leaves. Its files are whole or absent, so none needs distrusting.
        options.remove("--resume")
        for records in ("locks", "incomplete"):
            shutil.rmtree(Path(".snakemake", records), ignore_errors=True)
    defaults = ["--snakefile", str(_HOME / "Snakefile"), "--scheduler", "greedy"]
    if not any(map(_SETS_CORES.fullmatch, options)) and "SNAKEMAKE_PROFILE" not in os.environ:
        defaults += ["--cores", "all"]
    command = [sys.executable, "-P", "-m", "snakemake", *defaults, "--rerun-incomplete", *options]
    os.execve(sys.executable, command, os.environ | {CONFIG_VARIABLE: os.path.abspath(config)})


def _take_config(words: list[str]) -> tuple[str, list[str]]:
    """The config and the other words. Snakemake would take a YAML file for a finished target."""
    words = [
        part for w in words for part in (w.split("=", 1) if w.startswith("--configf") else [w])
    ]
    for index, (before, word) in enumerate(pairwise(["", *words])):
        if before in ("--configfile", "--configfiles"):
            return word, words[: index - 1] + words[index + 1 :]
        stray = word.endswith((".yaml", ".yml")) and "=" not in word and "profile" not in before
        if not word.startswith("-") and (index == 0 or stray):
            return word, words[:index] + words[index + 1 :]
    return "config.yaml", words


def clean(config: str = "config.yaml", dry_run: bool = False) -> None:
    from uep.pipeline.clean import remove, unused_files
    from uep.pipeline.plan import Plan
    from uep.study.resolve import load_study

    unused = unused_files(Plan(load_study(Path(config))))
    if dry_run:
        print(*unused, f"{len(unused)} unused files would be removed", sep="\n")
    else:
        remove(unused)
        print(f"removed {len(unused)} unused files")


def schema() -> None:
    from uep.study.model import json_schema

    print(json.dumps(json_schema(), indent=1))


COMMANDS: dict[str, Callable[..., None]] = {"init": init, "clean": clean, "schema": schema}
