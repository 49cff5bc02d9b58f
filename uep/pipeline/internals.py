"""Every use of what Snakemake does not promise to keep. `tests/pipeline/test_internals.py` has a
test for each, which fails when Snakemake changes it."""

import base64
import json
from collections.abc import Callable, Iterable
from contextlib import suppress
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Record:
    """A lock, or the mark of a job that was started and did not end."""

    paths: list[str]
    drop: Callable[[], None]
    job_id: str | None = None


@dataclass(frozen=True)
class Engine:
    """Snakemake's workflow object."""

    workflow: Any

    @property
    def is_main_process(self) -> bool:
        return bool(self.workflow.is_main_process)

    @property
    def module(self) -> str | None:
        """The namespace, if another Snakefile uses this one as a module."""
        modifier = self.workflow.modifier
        return None if modifier.is_main_snakefile() else str(modifier.namespace)

    @property
    def config_files(self) -> list[Path]:
        return list(map(Path, self.workflow.overwrite_configfiles))

    @property
    def config_overrides(self) -> dict[str, Any]:
        return dict(self.workflow.config_settings.config)

    @property
    def executes(self) -> bool:
        """Whether jobs will really run. That is known only once the rules have been read."""
        workflow = self.workflow
        return workflow.execution_settings is not None and not (workflow.dryrun or workflow.touch)

    @property
    def executor(self) -> str:
        return str(self.workflow.executor_plugin.name)

    @property
    def is_remote(self) -> bool:
        return bool(self.workflow.non_local_exec)

    @property
    def log_files(self) -> list[str]:
        return list(self.workflow.logger_manager.get_logfile())

    def pass_on(self, variable: str) -> None:
        self.workflow.register_envvars(variable)

    def forced(self) -> tuple[list[str], list[str]]:
        """The output patterns of the rules that are forced, and the forced files."""
        dag = self.workflow.dag
        patterns = [str(file) for rule in dag.forcerules for file in rule.output]
        return patterns, [str(file) for file in dag.forcefiles]

    def force(self, paths: Iterable[Path]) -> None:
        self.workflow.dag.forcefiles.update(map(str, paths))

    def records(self) -> tuple[list[Record], list[Record]]:
        """The locks and the unfinished jobs, from files and from a database if that is in use."""
        persistence = self.workflow.persistence
        found = _in_files(Path(persistence.path))
        more = _in_database(persistence) if hasattr(persistence, "engine") else ([], [])
        return found[0] + more[0], found[1] + more[1]


def _in_files(folder: Path) -> tuple[list[Record], list[Record]]:
    """The record of a started job is named by its output, in base64 cut into folders."""
    locks = [Record(x.read_text().splitlines(), x.unlink) for x in folder.glob("locks/*")]
    unfinished = []
    for file in filter(Path.is_file, (folder / "incomplete").rglob("*")):
        name = "".join(part.lstrip("@") for part in file.relative_to(folder).parts[1:])
        job_id = None
        with suppress(OSError, ValueError):
            job_id = json.loads(file.read_bytes()).get("external_jobid")
        with suppress(ValueError):
            output = base64.urlsafe_b64decode(name).decode()
            unfinished.append(Record([output], file.unlink, job_id))
    return locks, unfinished


def _in_database(persistence: Any) -> tuple[list[Record], list[Record]]:
    """Snakemake drops all of a folder's locks at once, whichever run they are from."""
    from snakemake.persistence.db import MetadataRecordORM as Row
    from sqlmodel import Session, select

    paths = [path for _, path in persistence._read_locks()]
    with Session(persistence.engine) as session:
        query = select(Row).where(Row.namespace == persistence.namespace, Row.incomplete)
        unfinished = [
            Record([x.target], partial(persistence._unmark_incomplete, x.target), x.external_jobid)
            for x in session.scalars(query)
        ]
    return [Record(paths, persistence.cleanup_locks)] * bool(paths), unfinished


def option_takes_value(word: str) -> bool:
    """Of Snakemake's command line, where options may be cut short."""
    from snakemake.cli import get_argument_parser

    actions = get_argument_parser()._option_string_actions
    known = (
        [actions[word]]
        if word in actions
        else [a for k, a in actions.items() if k.startswith(word)]
    )
    return known[0].nargs not in (0, "*") if known else word.startswith("--")
