"""`uep run`: Snakemake, in this process, with our defaults and our view of its log."""

import os
import sys
from argparse import ArgumentParser, Namespace
from itertools import pairwise
from pathlib import Path
from typing import Any

from snakemake import cli
from snakemake.exceptions import print_exception
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from uep.caches import cache_home, make_writable
from uep.cli.workflow import HOME
from uep.errors import InputError
from uep.pipeline import WATCHED, console
from uep.pipeline.flow import Flow
from uep.pipeline.takeover import Request
from uep.present.catalogue import REPORT, SUMMARY

_LOOKING = """
    dryrun touch lint list_rules list_target_rules print_compilation containerize report dag
    rulegraph filegraph d3dag unlock cleanup_metadata cleanup_shadow list_changes list_input_changes
    list_params_changes list_untracked summary detailed_summary archive delete_all_output reporter
    delete_temp_output generate_unit_tests list_conda_envs debug_dag printshellcmds quiet logger"""
"""Snakemake's options that ask for an output of its own."""


def run(words: list[str]) -> int:
    own = {"--resume", "--verbose"}
    config, options = _take_config([word for word in words if word not in own])
    parser, arguments = _parse(options)
    folder = Path(arguments.directory or "")
    path = _find_config(config, folder)
    if not (arguments.configfile or path.exists()):
        raise InputError(f"there is no {config or path}; `uep init` writes a config to start from")
    names_executor = any(word.startswith(("--exe", "--profile", "-e")) for word in options)
    as_typed = [word for word in words if word != "--resume"]
    Flow.request = Request(path.absolute(), "--resume" in words, names_executor, as_typed)
    _find_cache(folder)
    watched = "--verbose" not in words and not any(
        getattr(arguments, x, None) for x in _LOOKING.split()
    )
    if watched:
        LoggerPluginRegistry().register_plugin("snakemake_logger_plugin_uep", console)
        arguments.logger, os.environ[WATCHED] = ["uep"], "1"
    try:
        succeeded = cli.args_to_api(arguments, parser)
    except Exception as error:
        print_exception(error)
        return 1
    if Flow.current and Flow.current.left and (watched or "--verbose" in words):
        _close(Flow.current, folder, succeeded)
    return 0 if succeeded else 1


def _take_config(words: list[str]) -> tuple[str | None, list[str]]:
    """The config and the other words. Snakemake would take a YAML file for a finished target."""
    words = [
        part for w in words for part in (w.split("=", 1) if w.startswith("--configf") else [w])
    ]
    for index, (before, word) in enumerate(pairwise(["", *words])):
        if before in ("--configfile", "--configfiles"):
            return word, words[: index - 1] + words[index + 1 :]
        stray = word.endswith((".yaml", ".yml")) and "=" not in word and not _takes_value(before)
        if not word.startswith("-") and (index == 0 or stray):
            return word, words[:index] + words[index + 1 :]
    return None, words


def _takes_value(word: str) -> bool:
    if not word.startswith("-") or "=" in word:
        return False
    actions = cli.get_argument_parser()._option_string_actions
    known = (
        [actions[word]]
        if word in actions
        else [a for k, a in actions.items() if k.startswith(word)]
    )
    return known[0].nargs not in (0, "*") if known else word.startswith("--")


def _parse(options: list[str]) -> tuple[ArgumentParser, Namespace]:
    """Snakemake's arguments, with our defaults for what neither they nor a profile say."""
    parse: Any = cli.parse_args
    try:
        parser, arguments = parse(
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
    return parser, arguments


def _find_config(given: str | None, folder: Path) -> Path:
    """A named config is sought here first, and the default one in the working folder first."""
    places = (
        [Path(given), folder / given] if given else [folder / "config.yaml", Path("config.yaml")]
    )
    return next(filter(Path.exists, places), places[0])


def _find_cache(folder: Path) -> None:
    """Snakemake cannot do without a cache, so an unusable one is replaced."""
    if not make_writable(cache_home() / "snakemake"):
        os.environ["XDG_CACHE_HOME"] = str((folder / ".snakemake" / "cache").absolute())


def _close(flow: Flow, folder: Path, succeeded: bool) -> None:
    summary = folder / flow.plan.stamps[REPORT.name] / SUMMARY
    if flow.workflow.execution_settings is None or flow.workflow.dryrun:
        return
    for log in flow.workflow.logger_manager.get_logfile():
        print(f"Snakemake's log: {os.path.relpath(log)}", file=sys.stderr, flush=True)
    if succeeded and summary.exists():
        print(f"\n{summary.read_text('utf-8')}\nReport: {folder / flow.file(REPORT.files[0])}")
    elif not succeeded:
        print("uep: the run failed. Finished jobs are kept for the next one.", file=sys.stderr)
