import sys
from pathlib import Path

# In a clone, run the package beside the Snakefile, whatever else is installed.
HOME = Path(str(workflow.current_basedir)).parents[1]
CLONE = str(HOME) if (HOME / "uep" / "pipeline").is_dir() else ""
sys.path[:0] = [CLONE] if CLONE else []

from uep.pipeline import STAGES
from uep.pipeline.flow import Flow

flow = Flow(workflow, checkpoints, config)
JOB_FUNCTION = flow.shell_prefix(CLONE)
shell.prefix("{JOB_FUNCTION}")


def growing(base):
    """A resource that doubles with every retry."""
    return lambda wildcards, attempt: base * 2 ** (attempt - 1)
