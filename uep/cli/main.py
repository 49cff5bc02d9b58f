"""The entry point of `uep`: start a command, and turn what goes wrong into an exit code.

The commands are imported only after `main` has made Ctrl-C safe, since that takes seconds.
"""

import signal
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from uep.cli.streams import Forgiving
from uep.errors import InputError, explained

EXIT_BAD_INPUT = 2
EXIT_STOPPED = 130


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, by default this process's, and return its exit code."""
    if arguments is not None:
        return _run_reporting_errors(list(arguments))
    sys.stdout = Forgiving(sys.stdout)
    sys.stderr = Forgiving(sys.stderr)
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        # Python's handler would raise KeyboardInterrupt inside an import, with a traceback.
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    return _run_reporting_errors(sys.argv[1:])


def _run_reporting_errors(words: list[str]) -> int:
    try:
        return _run(words)
    except (InputError, OSError) as error:
        print(f"uep: {explained(error, in_run=False)}", file=sys.stderr)
        return EXIT_BAD_INPUT
    except MemoryError:
        print("uep: out of memory; lower the code's length, or --threads", file=sys.stderr)
        return EXIT_BAD_INPUT
    except KeyboardInterrupt:
        print("uep: stopped", file=sys.stderr)
        return EXIT_STOPPED


def _run(words: list[str]) -> int:
    if words[:1] == ["run"] and words[1:] not in (["-h"], ["--help"]):
        from uep.cli.running.command import run  # it installs a handler of its own for Ctrl-C

        return run(words[1:])
    from uep.cli import parser, questions, workflow

    command, arguments = parser.parse(words)
    if command in workflow.COMMANDS:
        with _raising_on_interrupt():
            workflow.COMMANDS[command](**arguments)
    else:
        answer = questions.load(command)
        with _raising_on_interrupt():
            answer(arguments)
    return 0


@contextmanager
def _raising_on_interrupt() -> Iterator[None]:
    """Let Ctrl-C raise KeyboardInterrupt, so that the work can clean up after itself."""
    if signal.getsignal(signal.SIGINT) is not signal.SIG_DFL:
        yield
        return
    signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
