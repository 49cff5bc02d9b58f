"""For each task, the uniformly protected code of highest rate that truly decodes its noise."""

from functools import partial

import numpy as np

from uep.stages.base import Job
from uep.stages.failures import FAILED, failing
from uep.stages.thresholds import true_threshold
from uep.study.points import CHANNEL_NAMES
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.gains.figures_of_merit import DIGITS
from uep.theory.maths.arrays import Array, Columns, Ints, floats, runs, significant
from uep.theory.maths.degrees import BEST, fractions_of, rate_of, shares_of
from uep.theory.models.best import Designer, Goal


def compute(job: Job) -> Columns:
    if job.batch.attachment:
        from uep.stages.given import compute as given  # scipy.sparse is slow to import

        return given.compute(job)
    return design_rivals(job.batch.tasks)


def design_rivals(tasks: Array) -> Columns:
    """Each task's `noise`, and its rival there. The `rate` is NaN if it has none, or `FAILED`."""
    noise = significant(floats([_noise(task) for task in tasks]), DIGITS)
    d_c, rate = np.zeros(len(tasks), dtype=np.int64), np.where(noise == FAILED, FAILED, np.nan)
    fractions = np.zeros((len(tasks), int(tasks["d_v_max"].max(initial=2)) - 1))

    def design(designer: Designer, rows: Ints) -> None:
        d_c[rows], shares = designer.design(BEST, Goal(False, noise[rows], noise=noise[rows]))
        rate[rows] = np.round(rate_of(shares, d_c[rows]), 11)
        fractions[rows, : designer.d_v_max - 1] = fractions_of(shares, d_c[rows, None].clip(3))

    for run in runs(tasks["channel"], tasks["d_v_min"], tasks["d_v_max"]):
        index, *limits = tasks[run.start][["channel", "d_v_min", "d_v_max"]].item()
        channel, own = CHANNELS[CHANNEL_NAMES[index]], noise[run]
        wanted = (own >= tasks["parity_noise"][run]) & ~channel.is_at_end(own.clip(0))
        if len(rows := run.start + np.flatnonzero(wanted)):
            rate[failing(partial(design, Designer("de", channel, *limits)), rows)] = FAILED
    return {"noise": noise, "d_c": d_c, "rate": rate, "fractions": fractions}


def _noise(task: Array) -> float:
    parity, channel = float(task["parity_noise"]), CHANNELS[CHANNEL_NAMES[task["channel"]]]
    if not task["d_c"]:
        return parity
    ensemble = Ensemble.accumulator(int(task["d_c"]), shares_of(task["fractions"]))
    return true_threshold(ensemble, channel, parity, Decoder())[0]
