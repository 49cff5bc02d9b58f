"""The words of `uep run`, as Snakemake's arguments."""

from argparse import ArgumentParser, Namespace
from itertools import pairwise
from pathlib import Path
from typing import Any

from snakemake import cli

from uep.cli.workflow import HOME
from uep.errors import InputError
from uep.pipeline import STAGES
from uep.pipeline.internals import option_takes_value

_RULES = ["all", *(rule for stage in STAGES.values() for rule in stage.rules)]


def take_config(words: list[str]) -> tuple[str | None, list[str]]:
    """The config and the other words. Snakemake would take a YAML file for a finished target."""
    words = [
        part for w in words for part in (w.split("=", 1) if w.startswith("--configf") else [w])
    ]
    for index, (before, word) in enumerate(pairwise(["", *words])):
        if before in ("--configfile", "--configfiles"):
            return word, words[: index - 1] + words[index + 1 :]
        stray = word.endswith((".yaml", ".yml")) and "=" not in word and not _takes_value(before)
        if not word.startswith("-") and (stray or (index == 0 and not _is_target(word))):
            return word, words[:index] + words[index + 1 :]
    return None, words


def _is_target(word: str) -> bool:
    named = word in STAGES or word in _RULES
    return word.endswith((".parquet", ".html")) or (named and not Path(word).is_file())


def _takes_value(word: str) -> bool:
    return word.startswith("-") and "=" not in word and option_takes_value(word)


def parse(options: list[str]) -> tuple[ArgumentParser, Namespace]:
    """With our defaults for what neither the options nor a profile say."""
    parse_args: Any = cli.parse_args
    try:
        parser, arguments = parse_args(
            ["--snakefile", str(HOME / "Snakefile"), "--rerun-incomplete", *options]
        )
    except Exception as error:
        raise InputError(str(error)) from None
    for entry in arguments.config or []:
        if not entry.partition("=")[0].isidentifier() or "=" not in entry:
            raise InputError(
                f"--config {entry}: this replaces a top-level key, as in output=elsewhere. "
                "Change a sweep in the config file"
            )
    sources = parser.get_source_to_settings_dict()
    in_profiles = {key for name, own in sources.items() if name.startswith("config") for key in own}
    if "scheduler" not in in_profiles and not any(
        w.split("=")[0] == "--scheduler" for w in options
    ):
        arguments.scheduler = "greedy"
    if arguments.cores is None and arguments.jobs is None and arguments.executor in (None, "local"):
        arguments.cores = cli.parse_cores("all")
    for option, end in {"targets": -1, "until": -1, "forcerun": 0, "omit_from": 0}.items():
        if given := getattr(arguments, option):
            setattr(arguments, option, type(given)(_rule(word, end) for word in given))
    return parser, arguments


def _rule(word: str, end: int) -> str:
    """A stage stands for its first or last rule. A word that is neither is a file, or a slip."""
    if word in STAGES:
        return STAGES[word].rules[end]
    if word.isidentifier() and word not in _RULES:
        raise InputError(
            f"{word} is neither a stage ({', '.join(STAGES)}) nor a rule ({', '.join(_RULES)})"
        )
    return word
