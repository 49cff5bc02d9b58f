"""`uep run`: Snakemake, in this process, with our defaults and our view of its log."""

import os
import shlex
import signal
import sys
from contextlib import suppress
from pathlib import Path

from snakemake import cli
from snakemake.exceptions import print_exception
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from uep.caches import cache_home, make_writable
from uep.cli.options import parse, take_config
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
    config, options = take_config([word for word in words if word not in own])
    parser, arguments = parse(options)
    folder = Path(arguments.directory or "")
    path = _find_config(config, folder)
    if config:  # it beats a profile's, as in Snakemake
        arguments.configfile = []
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
    signal.signal(signal.SIGINT, _stop)
    succeeded = False
    try:
        with suppress(KeyboardInterrupt):
            succeeded = cli.args_to_api(arguments, parser)
    except Exception as error:
        print_exception(error)
    if Flow.request.stopped:
        again = shlex.join(["uep", "run", "--resume", *as_typed])
        print(
            f"uep: the run was stopped. Finished jobs are kept: go on with `{again}`",
            file=sys.stderr,
        )
        return 130
    if Flow.current and (watched or "--verbose" in words):
        named = (*(arguments.until or ()), *(arguments.forcerun or ()))
        _close(Flow.current, folder, set(filter(str.isidentifier, named)), succeeded)
    return 0 if succeeded else 1


def _stop(_number: int, _frame: object) -> None:
    """Snakemake swallows the interrupt, and ends its jobs."""
    Flow.request.stopped = True
    raise KeyboardInterrupt


def _find_config(given: str | None, folder: Path) -> Path:
    """A named config is sought here first, and the default one in the working folder first."""
    places = (
        [Path(given), folder / given] if given else [folder / "config.yaml", Path("config.yaml")]
    )
    return next(filter(Path.exists, places), places[0])


def _find_cache(folder: Path) -> None:
    """Snakemake cannot do without its records and a cache. An unusable cache is replaced."""
    if not make_writable(folder / ".snakemake"):
        raise InputError(
            f"cannot write in {folder.absolute()}, where Snakemake keeps its records. Run in "
            "another folder, and name the config"
        )
    if not make_writable(cache_home() / "snakemake"):
        os.environ["XDG_CACHE_HOME"] = str((folder / ".snakemake" / "cache").absolute())


def _close(flow: Flow, folder: Path, asked: set[str], succeeded: bool) -> None:
    summary = folder / flow.plan.stamps[REPORT.name] / SUMMARY
    rules = ["all", *(rule for stage in flow.plan.stages for rule in stage.rules)]
    if not succeeded and (not flow.left or asked - set(rules)):
        files = ", ".join(
            str(file) for stage in flow.plan.stages for file in flow.plan.files(stage)
        )
        print(
            f"uep: this config has the rules {', '.join(rules)}, and makes {files}",
            file=sys.stderr,
        )
    if not flow.left or not flow.engine.executes:
        return
    for log in flow.engine.log_files:
        print(f"Snakemake's log: {os.path.relpath(log)}", file=sys.stderr, flush=True)
    if succeeded and summary.exists():
        print(f"\n{summary.read_text('utf-8')}\nReport: {folder / flow.file(REPORT.files[0])}")
    elif not succeeded:
        print("uep: the run failed. Finished jobs are kept for the next one.", file=sys.stderr)
