"""A logger plugin for Snakemake, through which `uep run` shows progress and failed jobs."""

import errno
import logging
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from rich.console import Console
from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent

from uep.cli.running.progress import ProgressDisplay
from uep.errors import InputError, explained
from uep.pipeline.flow import Flow
from uep.store.shards import Batch, batch_of

JobFacts = dict[str, Any]
"""The fields of a log record about a job, such as `jobid`, `rule_name`, `output` and `log`."""

_MOST_MESSAGES_PER_JOB = 4
_ABOUT_A_FAILED_JOB = re.compile(
    r"RuleException:\s*CalledProcessError|Exiting because|(WorkflowError:\s*)?At least one job did"
)
"""Snakemake's messages that `_job_failed` replaces."""


class LogHandler(LogHandlerBase):
    """Takes the place of Snakemake's log in the terminal. Snakemake looks for this class's name."""

    writes_to_stream = True
    writes_to_file = False
    has_filter = True
    has_formatter = True
    needs_rulegraph = False

    def __post_init__(self) -> None:
        self._console = Console(
            stderr=True, markup=False, highlight=False, emoji=False, soft_wrap=True
        )
        self._progress = ProgressDisplay(self._console)
        self._running: dict[int, JobFacts] = {}
        self._finished: set[int] = set()
        self._failed_rules: set[str] = set()
        self._warnings: set[str] = set()

    def emit(self, record: logging.LogRecord) -> None:
        """Handle one record of Snakemake's log."""
        event = getattr(record, "event", None)
        facts = vars(record)
        if event == LogEvent.JOB_INFO and facts["output"]:
            self._running[facts["jobid"]] = facts
            self._show_progress()
        elif event == LogEvent.JOB_FINISHED and facts["job_id"] in self._running:
            self._job_finished(self._running.pop(facts["job_id"]))
        elif event == LogEvent.JOB_ERROR:
            # Snakemake reports a failed job more than once.
            was_running = self._running.pop(facts["jobid"], None)
            if was_running or facts["rule_name"] not in self._failed_rules:
                self._failed_rules.add(facts["rule_name"])
                self._job_failed(facts)
        elif record.levelno >= logging.WARNING:
            self._warn_once(record.getMessage().strip())

    def close(self) -> None:
        """Take the progress bars down."""
        self._progress.stop()
        super().close()

    def _show_progress(self) -> None:
        if Flow.current:
            self._progress.show(Flow.current.remaining, self._finished, len(self._running))

    def _warn_once(self, message: str) -> None:
        for number in (errno.ENOSPC, errno.EDQUOT):  # Snakemake's own writes end in tracebacks
            if f"[Errno {number}]" in message:
                message = f"uep: {explained(OSError(number, os.strerror(number)))}"
        if message not in self._warnings and not _ABOUT_A_FAILED_JOB.match(message):
            self._warnings.add(message)
            self._console.print(message)

    def _job_finished(self, job: JobFacts) -> None:
        self._finished.add(job["jobid"])
        messages = [line for line in _log_lines(job) if line.startswith("uep: ")]
        for message in messages[:_MOST_MESSAGES_PER_JOB]:
            self._console.print(message)
        if (left_out := len(messages) - _MOST_MESSAGES_PER_JOB) > 0:
            self._console.print(f"uep: and {left_out} more, in {job['log'][0]}")
        self._show_progress()

    def _job_failed(self, job: JobFacts) -> None:
        """Show the job's log, which says what it held and why it failed."""
        lines = [line for line in _log_lines(job) if not line.startswith("uep job ")]
        if not lines:
            with suppress(OSError, InputError, IndexError):
                lines.append(f"It holds {Batch.read(batch_of(_path(job['output'][0]))).about}")
            lines.append("It was ended, or refused by the cluster, before it began.")
        if job["rule_msg"]:  # the executor's own account
            lines.append(job["rule_msg"])
        heading = f"uep: a job of {job['rule_name']} failed."
        self._console.print("\n  ".join([heading, *lines, f"Logs: {', '.join(job['log'])}"]))


def _path(logged: str) -> Path:
    return Path(logged.removesuffix(" (send to storage)"))


def _log_lines(job: JobFacts) -> list[str]:
    try:
        return _path(job["log"][0]).read_text("utf-8", "replace").splitlines()
    except (OSError, IndexError):
        return []
