"""`uep run`: Snakemake, in this process, with our defaults and our view of its log."""

import logging
import os
import re
import shlex
import shutil
import signal
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from contextlib import chdir, contextmanager, suppress
from pathlib import Path
from tempfile import TemporaryFile

from snakemake import cli
from snakemake.exceptions import WorkflowError, print_exception
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

from uep.caches import cache_home, make_writable
from uep.cli.running import console
from uep.cli.running.interrupts import stoppable
from uep.cli.running.options import parse, take_config
from uep.errors import InputError, explained
from uep.pipeline import WATCHED
from uep.pipeline.flow import Flow
from uep.pipeline.ownership import results_of
from uep.pipeline.request import Request

_OPTIONS_WITH_THEIR_OWN_OUTPUT = """
    dryrun touch lint list_rules list_target_rules print_compilation containerize report dag
    rulegraph filegraph d3dag unlock cleanup_metadata cleanup_shadow list_changes list_input_changes
    list_params_changes list_untracked summary detailed_summary archive delete_all_output reporter
    delete_temp_output generate_unit_tests list_conda_envs debug_dag printshellcmds quiet logger"""
"""With any of these options of Snakemake's, its log is shown in place of our progress bars."""
_RECORDS = ".snakemake"
_BYTES_FOR_RECORDS = 2**15
"""About what Snakemake's log and locks need for a run to start."""
_EXIT_FOR_SIGNALS = 128
"""A shell adds the number of the signal to this."""


def run(words: list[str]) -> int:
    """Run the workflow, and return the exit code. `words` are those after `uep run`."""
    words = list(map(_with_home_expanded, words))
    verbose = "--verbose" in words
    config, options = take_config([word for word in words if word not in ("--resume", "--verbose")])
    parser, arguments = parse(options)
    folder = Path(arguments.directory or "")
    request = Flow.request = Request(
        config=_choose_config(config, folder, arguments),
        resume="--resume" in words,
        names_executor=any(word.startswith(("--exe", "--profile", "-e")) for word in options),
        options=[word for word in words if word != "--resume"],
        from_uep_run=True,
    )
    watched = not verbose and not _has_its_own_output(arguments)
    if watched:
        _show_our_progress(arguments)
    with _leaving_no_folder_if_refused(folder):
        _make_room_for_snakemake(folder)
        succeeded = _run_snakemake(parser, arguments, request)

    if request.stopped:
        again = shlex.join(["uep", "run", "--resume", *request.options])
        how = "" if request.stopped == signal.SIGINT else " by SIGTERM, and its jobs were ended"
        _say(f"uep: the run was stopped{how}. Finished jobs are kept: go on with `{again}`")
        return _EXIT_FOR_SIGNALS + request.stopped
    if Flow.current and (watched or verbose):
        _close(Flow.current, folder, succeeded)
    return 0 if succeeded else 1


def _with_home_expanded(word: str) -> str:
    """Expand a `~` that the shell has left, as it does in quotes or in `--directory=~/study`."""
    match = re.fullmatch(r"(--[\w-]+=)?(~.*)", word)
    return (match[1] or "") + os.path.expanduser(match[2]) if match else word


def _choose_config(named: str | None, folder: Path, arguments: Namespace) -> Path:
    """Return the config file, which counts unless a profile's `configfile` is left standing.

    A named config is sought here first, and the default one in the working folder first.
    """
    if named:
        arguments.configfile = []  # the command line beats a profile, as in Snakemake
        places = [Path(named), folder / named]
    else:
        places = [folder / "config.yaml", Path("config.yaml")]
    path = next(filter(Path.exists, places), places[0])
    if not arguments.configfile and not path.exists():
        raise InputError(f"there is no {named or path}; `uep init` writes a config to start from")
    return path.absolute()


def _has_its_own_output(arguments: Namespace) -> bool:
    return any(getattr(arguments, name, None) for name in _OPTIONS_WITH_THEIR_OWN_OUTPUT.split())


def _show_our_progress(arguments: Namespace) -> None:
    LoggerPluginRegistry().register_plugin("snakemake_logger_plugin_uep", console)
    arguments.logger = ["uep"]
    os.environ[WATCHED] = "1"


@contextmanager
def _leaving_no_folder_if_refused(folder: Path) -> Iterator[None]:
    """Snakemake makes its working folder and records before the config is even read."""
    records = folder.absolute() / _RECORDS
    new_folders = [path for path in (records, *records.parents) if not os.path.lexists(path)]
    try:
        yield
    except (InputError, SystemExit):
        # Where the study has a working folder, another run may be using the records.
        may_be_in_use = Flow.current and (records.parent / Flow.current.plan.work).exists()
        if new_folders and not may_be_in_use:
            shutil.rmtree(records, ignore_errors=True)
            with suppress(OSError):
                for path in new_folders[1:]:
                    path.rmdir()
        raise


def _make_room_for_snakemake(folder: Path) -> None:
    """Snakemake cannot do without its records and a cache. An unusable cache is replaced."""
    if not make_writable(folder / _RECORDS):
        raise InputError(
            f"cannot write in {folder.absolute()}, where Snakemake keeps its records. Run in "
            "another folder, and name the config"
        )
    _check_free_space(folder / _RECORDS)
    if not make_writable(cache_home() / "snakemake"):
        os.environ["XDG_CACHE_HOME"] = str((folder / _RECORDS / "cache").absolute())


def _check_free_space(records: Path) -> None:
    """Try a write, which also finds a used-up quota. Snakemake would fail with tracebacks."""
    try:
        with TemporaryFile(dir=records) as probe:
            probe.write(bytes(_BYTES_FOR_RECORDS))
            probe.flush()
            os.fsync(probe.fileno())
    except OSError as error:
        error.filename = str(records)
        raise InputError(explained(error)) from None


def _run_snakemake(parser: ArgumentParser, arguments: Namespace, request: Request) -> bool:
    """Return whether it succeeded."""
    logging.raiseExceptions = False  # or a full disk prints a traceback for each line of the log
    try:
        with stoppable(request):
            return bool(cli.args_to_api(arguments, parser))
    except Exception as error:
        if isinstance(error, OSError) and not request.stopped:
            _say(f"uep: {explained(error)}")
        elif not request.stopped:
            print_exception(error)
        elif isinstance(error, WorkflowError):  # such as a failure to cancel cluster jobs
            _say(f"uep: {error}")
    return False


def _close(flow: Flow, folder: Path, succeeded: bool) -> None:
    """End a run with its log and its closing screen, or with what can be asked for."""
    if not flow.has_started:
        if not succeeded:
            files = [str(x) for stage in flow.plan.stages for x in results_of(flow.plan, stage)]
            _say(f"uep: this config makes {', '.join(files)}, and its tables and figures")
        return
    if not flow.engine.executes():
        return
    for log in flow.engine.log_files():
        _say(f"Snakemake's log: {os.path.relpath(log)}")
    if not succeeded:
        _say("uep: the run failed. Finished jobs are kept for the next one.")
        return
    with chdir(folder):
        if screen := flow.closing_screen(folder):
            print(screen)


def _say(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
