"""`python -m uep.jobs JOB LOG ARGUMENT...`"""

import gc
import sys
import time
import traceback
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from uep.errors import InputError


def main(job: str, log: str, *arguments: str) -> int:
    """Run a job. What goes wrong is written both to the log and to the terminal."""
    started, problem = time.perf_counter(), ""
    try:
        gc.disable()  # imports make many objects and no garbage
        module = import_module(f"uep.jobs.{job}")
        gc.freeze()
        gc.enable()
        module.run(*arguments)
    except (InputError, OSError) as error:
        problem = f"uep: {error}\n"
    except Exception:
        problem = traceback.format_exc()
    sys.stderr.write(problem)
    with suppress(OSError):
        seconds = time.perf_counter() - started
        Path(log).write_text(
            f"{problem}{job} {'failed' if problem else 'done'} in {seconds:.2f} s\n"
        )
    gc.freeze()  # or the interpreter's exit sweeps every module
    return 1 if problem else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
