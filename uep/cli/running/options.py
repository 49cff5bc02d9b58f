"""The words of `uep run`, as Snakemake's arguments."""

import re
from argparse import ArgumentParser, Namespace
from itertools import pairwise
from pathlib import Path
from typing import Any

from snakemake import cli

from uep.api.workflow import HOME, snakefile
from uep.errors import InputError
from uep.pipeline.internals import option_takes_value

RULES_BY_STAGE = {
    Path(file).stem: rules
    for file in re.findall(r'(?m)^include: "(.*)"', snakefile().read_text("utf-8"))
    if (rules := re.findall(r"(?m)^(?:rule|checkpoint) (\w+):", (HOME / file).read_text("utf-8")))
}
"""A stage has the name of its rule file."""
_RULES = ["all", *(rule for rules in RULES_BY_STAGE.values() for rule in rules)]
_RESULT_SUFFIXES = (".parquet", ".html", ".csv", ".md", ".tex", ".pdf", ".png", ".alist", ".qc")
_FIRST_RULE = 0
_LAST_RULE = -1
_RULE_OF_A_STAGE = {
    "targets": _LAST_RULE,
    "until": _LAST_RULE,
    "forcerun": _FIRST_RULE,
    "omit_from": _FIRST_RULE,
}
"""Snakemake's options that take rules, and which of a stage's rules its name stands for there."""


def take_config(words: list[str]) -> tuple[str | None, list[str]]:
    """Return the config file that the words name, if any, and the other words.

    It follows `--configfile`, or is the first word, or is any YAML file that no option takes:
    Snakemake would take that for a target which is already made.
    """
    words = [part for word in words for part in _split_if_configfile(word)]
    for index, (previous, word) in enumerate(pairwise(["", *words])):
        if previous in ("--configfile", "--configfiles"):
            return word, words[: index - 1] + words[index + 1 :]
        if word.startswith("-"):
            continue
        is_yaml = word.endswith((".yaml", ".yml")) and "=" not in word
        if (is_yaml and not _awaits_value(previous)) or (index == 0 and not _is_target(word)):
            return word, words[:index] + words[index + 1 :]
    return None, words


def parse(options: list[str]) -> tuple[ArgumentParser, Namespace]:
    """Return Snakemake's parser and arguments, with our defaults for what is not chosen.

    The options and a profile both count as chosen.
    """
    parse_args: Any = cli.parse_args
    try:
        parser, arguments = parse_args(
            ["--snakefile", str(snakefile()), "--rerun-incomplete", *options]
        )
    except Exception as error:
        raise InputError(str(error)) from None
    _check_overrides(arguments.config or [])
    if not _chooses_scheduler(parser, options):
        arguments.scheduler = "greedy"  # Snakemake's default solves an integer program each round
    is_local = arguments.executor in (None, "local")
    if is_local and arguments.cores is None and arguments.jobs is None:
        arguments.cores = cli.parse_cores("all")
    for name, position in _RULE_OF_A_STAGE.items():
        if words := getattr(arguments, name):
            setattr(arguments, name, type(words)(_as_rule(word, position) for word in words))
    return parser, arguments


def _split_if_configfile(word: str) -> list[str]:
    return word.split("=", 1) if word.startswith("--configf") else [word]


def _is_target(word: str) -> bool:
    is_name = word in RULES_BY_STAGE or word in _RULES
    return word.endswith(_RESULT_SUFFIXES) or (is_name and not Path(word).is_file())


def _awaits_value(word: str) -> bool:
    return word.startswith("-") and "=" not in word and option_takes_value(word)


def _check_overrides(overrides: list[str]) -> None:
    for override in overrides:
        key, equals, _ = override.partition("=")
        if not equals or not key.isidentifier():
            raise InputError(
                f"--config {override}: this replaces a top-level key, as in output=elsewhere. "
                "Change a sweep in the config file"
            )


def _chooses_scheduler(parser: Any, options: list[str]) -> bool:
    sources = parser.get_source_to_settings_dict()
    profiles = [settings for source, settings in sources.items() if source.startswith("config")]
    in_profile = any("scheduler" in settings for settings in profiles)
    return in_profile or any(word.partition("=")[0] == "--scheduler" for word in options)


def _as_rule(word: str, position: int) -> str:
    """Turn a stage's name into one of its rules. Other words are rules or files, or slips."""
    if word in RULES_BY_STAGE:
        return RULES_BY_STAGE[word][position]
    if word.isidentifier() and word not in _RULES:
        stages, rules = ", ".join(RULES_BY_STAGE), ", ".join(_RULES)
        raise InputError(f"{word} is neither a stage ({stages}) nor a rule ({rules})")
    return word
