#!/usr/bin/env bash
# Every rule starts its job through this file:
#
#     bash "$UEP_LAUNCH" MODULE ARGUMENTS...
#
# The paths of this file and of Python come from the environment. In a rule's params they would
# make Snakemake rerun every job once the Python environment had moved.

# In a clone, jobs run the package beside the Snakefile, whatever else is installed.
root=${0%/uep/pipeline/*}
if [ -f "$root/Snakefile" ]; then
  export PYTHONPATH=$root${PYTHONPATH:+:$PYTHONPATH}
fi
export MPLBACKEND=agg MATPLOTLIBRC=/dev/null

# Python answers Ctrl-C with a traceback, even before it has run a line of ours. So the job runs in
# the background, where it inherits an ignored SIGINT. This shell takes Ctrl-C in its place and
# sends SIGTERM, which ends Python silently. No file is then left half written, since files get
# their names only once they are whole.
trap 'kill $(jobs -p) 2>/dev/null; wait 2>/dev/null; exit 130' INT TERM
"$UEP_PYTHON" -P -m "$@" &
wait $! 2>/dev/null
