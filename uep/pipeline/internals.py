"""Every use of what Snakemake does not promise to keep, each with its reason.

`tests/pipeline/test_internals.py` checks each, and fails when Snakemake changes one.
"""

import os
import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache, partial, wraps
from importlib.metadata import version
from pathlib import Path
from types import SimpleNamespace
from typing import Any, ParamSpec, TypeVar

from uep.errors import InputError

_Arguments = ParamSpec("_Arguments")
_Result = TypeVar("_Result")

TESTED_VERSION = "9.27.2"
_CLUSTER_RESOURCES = ("cluster", "clusters", "slurm_cluster")
"""The Slurm plugin passes any of these to `sbatch --clusters`."""
_CLUSTER_NAMES = re.compile(r"""['"]?([\w.,-]+)['"]?""")


def _private(function: Callable[_Arguments, _Result]) -> Callable[_Arguments, _Result]:
    """Give a message in place of a traceback if Snakemake has changed what a function uses."""

    @wraps(function)
    def guarded(*args: _Arguments.args, **kwargs: _Arguments.kwargs) -> _Result:
        try:
            return function(*args, **kwargs)
        except (AttributeError, ImportError, TypeError) as error:
            raise InputError(
                f"Snakemake {version('snakemake')} has changed a part that uep relies on "
                f"({function.__name__}: {error}). Update uep, or go back to the Snakemake that it "
                f"was tested with: pip install snakemake=={TESTED_VERSION}"
            ) from None

    return guarded


@dataclass(frozen=True)
class Engine:
    """A view of Snakemake's workflow object."""

    workflow: Any

    @_private
    def is_main_process(self) -> bool:
        """False in a job's Snakemake on a node, which must not read a config edited meanwhile."""
        return bool(self.workflow.is_main_process)

    @_private
    def module(self) -> str:
        """Name the modules that are being read, or none. Each holds a study of its own."""
        names, modifier = [], self.workflow.modifier
        while not modifier.is_main_snakefile():
            names.append(str(modifier.namespace))
            modifier = modifier.parent_modifier
        return "/".join(names)

    @_private
    def config_sources(self) -> tuple[list[Path], dict[str, Any]]:
        """Return what `--configfile` and `--config` gave. The global `config` has them merged."""
        files = list(map(Path, self.workflow.overwrite_configfiles))
        return files, dict(self.workflow.config_settings.config)

    @_private
    def storage_provider(self) -> str | None:
        """Name the default storage provider, so that one which cannot work is refused."""
        return self.workflow.storage_settings.default_storage_provider or None

    @_private
    def locator(self) -> Callable[[Path], Path]:
        """Return what Snakemake does to a rule's path, for a module's prefix or for storage.

        The planner must write its files to where the rules will look for them.
        """
        modify = self.workflow.modifier.path_modifier.modify
        return cache(_private(lambda path: _place(modify(str(path)))))

    @_private
    def add_defaults(self, target: str, on_success: Callable[[], None]) -> None:
        """Once all rules are read, supply a default target if there is none, and a last step.

        An included file cannot set the default target, and its `onsuccess` replaces the user's.
        """
        workflow, check = self.workflow, self.workflow.check

        @_private
        def add_defaults_and_check() -> None:
            workflow.default_target = workflow.default_target or target
            workflow.onsuccess(partial(end, workflow._onsuccess))
            check()

        def end(users_handler: Callable[[Any], None], log: Any) -> None:
            on_success()
            users_handler(log)

        workflow.check = add_defaults_and_check

    @_private
    def executes(self) -> bool:
        """Say whether jobs will really run. If not, the planner may change no file."""
        workflow = self.workflow
        return workflow.execution_settings is not None and not (workflow.dryrun or workflow.touch)

    @_private
    def forget_files(self) -> None:
        """Have Snakemake look at the disk again. It caches which files exist, and we add some."""
        known = self.workflow.iocache
        known.clear()
        known.exists_local.has_inventory.clear()
        known.exists_in_storage.has_inventory.clear()

    @_private
    def executor(self) -> str:
        """Name the executor plugin, so that a resumed run can be held to the same one."""
        return str(self.workflow.executor_plugin.name)

    @_private
    def is_remote(self) -> bool:
        """Say whether jobs go to other machines, which some folder names do not survive."""
        return bool(self.workflow.non_local_exec)

    @_private
    def slurm_clusters(self) -> list[str]:
        """Name the Slurm clusters in use, whose queues may hold the jobs of a killed run.

        Where an expression chooses the cluster job by job, the name is `all`.
        """
        settings = [
            str(rule.resources[name].raw or "all")
            for rule in self.workflow.rules
            for name in _CLUSTER_RESOURCES
            if name in rule.resources
        ]
        settings += filter(None, [os.environ.get("SBATCH_CLUSTERS")])
        literals = map(_CLUSTER_NAMES.fullmatch, settings)
        return sorted({name for x in literals for name in (x[1] if x else "all").split(",")})

    @_private
    def log_files(self) -> list[str]:
        """Name Snakemake's own logs, which `uep run` points to since it hides their text."""
        return list(self.workflow.logger_manager.get_logfile())

    @_private
    def is_forcing(self) -> bool:
        """Say whether the command line forces jobs, whose shards may then change."""
        settings = self.workflow.dag_settings
        return bool(settings.forceall or settings.forcerun or settings.forcetargets)

    @_private
    def after_each_decision(self, callback: Callable[[], None]) -> None:
        """Call back whenever Snakemake has decided what to run, before it starts those jobs."""
        self.workflow.dag.dag_processors.append(SimpleNamespace(process=callback))

    @_private
    def jobs(self, finished: bool) -> dict[int, list[Path]]:
        """Return the outputs of this run's finished jobs, or of those due, by the job's number."""
        dag = self.workflow.dag
        jobs = dag.finished_jobs if finished else dag.needrun_jobs()
        return {dag.jobid(job): list(map(_place, job.output)) for job in jobs if job.output}

    @_private
    def locked_files(self) -> list[Path]:
        """List what runs have locked. Under the storage provider `fs`, a lock names a copy."""
        locks = self.workflow.persistence._read_locks()
        return [Path(name) for _, path in locks for name in (path, path.rpartition("/fs/")[2])]

    @_private
    def unlock(self) -> None:
        """Do what `--unlock` does, so that resuming takes a single command."""
        self.workflow.persistence.cleanup_locks()
        Path(self.workflow.persistence.path, "locks").mkdir(exist_ok=True)

    @_private
    def trust(self, files: Iterable[Path]) -> None:
        """Declare files complete, though a run ended before it heard from their jobs."""
        for file in files:
            self.workflow.persistence._unmark_incomplete(str(file))


def _place(file: Any) -> Path:
    """Return where a rule's file is kept: with the storage provider, if it has one."""
    stored = getattr(file, "flags", {}).get("storage_object")
    return Path(stored.query if stored else file)


@_private
def handle_sigterm(handler: Callable[[int, Any], None]) -> None:
    """Replace the scheduler's handler of SIGTERM, which waits for all running jobs."""
    from snakemake.scheduling.job_scheduler import JobScheduler

    patched: Any = JobScheduler
    patched.exit_gracefully = wraps(patched.exit_gracefully)(lambda _, *args: handler(*args))


@_private
def option_takes_value(word: str) -> bool:
    """Say whether an option of Snakemake's takes the next word. If so, that is no config file."""
    from snakemake.cli import get_argument_parser

    actions = get_argument_parser()._option_string_actions
    names = [word] if word in actions else [name for name in actions if name.startswith(word)]
    if not names:
        return word.startswith("--")
    return actions[names[0]].nargs not in (0, "*")
