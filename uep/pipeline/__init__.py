"""From a study to the files and jobs that it needs. Stages are known by their interface alone."""

WATCHED = "UEP_WATCHED"
"""Set for jobs whose logs `uep run` shows itself, so that they keep off the terminal."""
JOB_MODULE = "uep.pipeline.job"
"""It stands in the command line of every process of a job."""
