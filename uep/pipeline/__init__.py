"""From a study to the files and jobs that it needs. Stages are known by their interface alone."""

from uep.present.catalogue import PRESENTING
from uep.stages.catalogue import COMPUTING

STAGES = {stage.name: stage for stage in (*COMPUTING, *PRESENTING)}
WATCHED = "UEP_WATCHED"
"""Set for jobs whose logs `uep run` shows itself, so that they keep off the terminal."""
