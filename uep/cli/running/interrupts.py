"""Ctrl-C and SIGTERM in the process that runs Snakemake. For a job's process, see `launch.sh`."""

import logging
import signal
import sys
import threading
import time
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress

import psutil
from snakemake.logging import logger as snakemake_logger

from uep.pipeline import JOB_MODULE
from uep.pipeline.internals import handle_sigterm
from uep.pipeline.request import Request

_POLL_SECONDS = 0.1


@contextmanager
def stoppable(request: Request) -> Iterator[None]:
    """Let either signal end the block and its jobs without a traceback, and set `request.stopped`.

    The interrupt must be raised as an exception, because that is how Snakemake knows to cancel its
    cluster jobs. It can land anywhere, so it may surface as another error, or in a finaliser or a
    background task, where Python would report it and go on. Such reports are silenced.

    After the block, the signals end the process at once.
    """

    def stop(number: int, _frame: object) -> None:
        request.stopped = number
        _silence_aftermath()
        _end_children(containing="")
        raise KeyboardInterrupt

    # A shell's background job inherits an ignored SIGINT, and must go on ignoring it.
    numbers = [x for x in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(x) != signal.SIG_IGN]
    handle_sigterm(stop)
    threading.Thread(target=_end_jobs_once_stopped, args=[request], daemon=True).start()
    with suppress(KeyboardInterrupt):
        try:
            for number in numbers:
                signal.signal(number, stop)
            yield
        finally:
            for number in numbers:
                signal.signal(number, signal.SIG_DFL)


def _silence_aftermath() -> None:
    """The jobs and tasks that end with the run have not failed, so nothing may report them."""
    sys.unraisablehook = lambda unraisable: None
    threading.excepthook = lambda arguments: None
    warnings.simplefilter("ignore")
    snakemake_logger.addFilter(lambda record: record.levelno < logging.WARNING)
    for name in ("asyncio", "concurrent.futures"):
        logging.getLogger(name).disabled = True


def _end_jobs_once_stopped(request: Request) -> None:
    """A job that Snakemake was just starting has missed the signal. `scancel` must be spared."""
    while True:
        time.sleep(_POLL_SECONDS)
        if request.stopped:
            _end_children(containing=JOB_MODULE)


def _end_children(containing: str) -> None:
    for child in psutil.Process().children(recursive=True):
        with suppress(psutil.Error):
            if containing in " ".join(child.cmdline()):
                child.terminate()
