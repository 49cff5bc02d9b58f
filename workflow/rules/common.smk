import os
import re
import shlex
import sys
from pathlib import Path

# In a clone, run the package beside the Snakefile, whatever else is installed.
CLONE = workflow.basedir if Path(workflow.basedir, "uep", "jobs").is_dir() else ""
sys.path[:0] = [CLONE] if CLONE else []
SEARCH_PATH = os.pathsep.join(filter(None, [CLONE, os.environ.get("PYTHONPATH")]))
JOB = shlex.join(["env", f"PYTHONPATH={SEARCH_PATH}", sys.executable, "-P", "-m"])
# A shell function, not a param: Snakemake would rerun everything when the folder moved.
shell.prefix('set -euo pipefail; uep_job() {{ {JOB} uep.jobs "$@"; }}; ')


def growing(base):
    """A resource that doubles with every retry."""
    return lambda wildcards, attempt: base * 2 ** (attempt - 1)


def simulation_memory(wildcards, attempt):
    length = int(re.findall(r"simulate-n(\d+)-", wildcards.batch)[-1])
    return growing(1500 + length // 100)(wildcards, attempt)
