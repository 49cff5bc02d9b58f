"""True thresholds for a batch of tasks."""

import numpy as np

from uep.stages.base import Job
from uep.stages.decoding import decoder_in, parity_in
from uep.stages.thresholds import true_threshold
from uep.study.points import CHANNEL_NAMES
from uep.theory.channels import CHANNELS
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.maths.arrays import Array, Columns, floats
from uep.theory.maths.degrees import shares_of


def compute(job: Job) -> Columns:
    return measure_thresholds(job.batch.tasks)


def measure_thresholds(tasks: Array) -> Columns:
    found = [_threshold(task) for task in tasks]
    return {
        "threshold": floats([x for x, _ in found]),
        "note": np.array([x for _, x in found], str),
    }


def _threshold(task: Array) -> tuple[float, str]:
    ensemble = Ensemble.accumulator(int(task["d_c"]), shares_of(task["fractions"]))
    channel = CHANNELS[CHANNEL_NAMES[task["channel"]]]
    threshold, cautions = true_threshold(ensemble, channel, parity_in(task), decoder_in(task))
    return threshold, " ".join(cautions)
