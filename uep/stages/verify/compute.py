"""True thresholds for a batch of tasks."""

from uep.stages.verify.tasks import UNIFORM
from uep.study.points import CHANNEL_NAMES
from uep.theory.channels import CHANNELS
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.threshold import true_threshold
from uep.theory.maths.arrays import Array, Columns, floats
from uep.theory.maths.degrees import shares_of


def measure_thresholds(tasks: Array) -> Columns:
    return {"threshold": floats([_threshold(task) for task in tasks])}


def _threshold(task: Array) -> float:
    ensemble = Ensemble.accumulator(int(task["d_c"]), shares_of(task["fractions"]))
    parity = None if task["parity_noise"] == UNIFORM else float(task["parity_noise"])
    return true_threshold(ensemble, CHANNELS[CHANNEL_NAMES[task["channel"]]], parity)
