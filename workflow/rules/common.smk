# What all rule files share.
#
# Before any job runs, the planner (`flow`) reads the config and cuts each stage's tasks
# into batches of about half a minute of work. It leaves out the tasks that are computed
# already, and writes each batch to SHARDS/{group}/{batch}.batch. A rule file declares its
# stage with `StageRules`, and most then have two rules:
#
#   fan-out  runs once for each batch, on a cluster's node if there is one, and writes a
#            shard: SHARDS/{group}/{batch}.<stage>-{fingerprint}.npz
#   fan-in   reads all those shards, and writes a parquet file into RESULTS
#
# {batch} is a hash of the tasks, and {fingerprint} a hash of the code that computes them.
# So a change asks for new shards, and exactly their jobs run. A fan-in also reads a list,
# SHARDS/lists/<stage>.jsonl, of its shards, the config and the code. The planner writes
# the list again when one of those changes, and Snakemake then collects again.
#
# Jobs start through uep/pipeline/launch.sh, which `flow` names in $UEP_LAUNCH.

import sys
from pathlib import Path

# In a clone, run the package beside the Snakefile, whatever else is installed.
_home = Path(str(workflow.current_basedir)).parents[1]
if (_home / "uep" / "pipeline").is_dir():
    sys.path.insert(0, str(_home))

from uep.pipeline.flow import Flow
from uep.pipeline.rules import StageRules

flow = Flow.of(workflow, checkpoints, config)

RESULTS = flow.output  # the config's `output`
SHARDS = RESULTS / "shards"
LOGS = RESULTS / "logs"


envvars:
    flow.output_variable,


wildcard_constraints:
    fingerprint="[0-9a-f]+",
    earlier="[0-9a-f]+",


def growing(base):
    """A resource that doubles with every retry."""
    return lambda wildcards, attempt: base * 2 ** (attempt - 1)
