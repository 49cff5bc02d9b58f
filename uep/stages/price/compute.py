"""For each task, the uniformly protected code of highest rate that truly decodes its noise."""

import numpy as np

from uep.stages.base import Job
from uep.study.points import CHANNEL_NAMES
from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import Array, Columns, runs
from uep.theory.maths.degrees import BEST, fractions_of, rate_of
from uep.theory.models.best import Designer, Goal


def compute(job: Job) -> Columns:
    return design_rivals(job.batch.tasks)


def design_rivals(tasks: Array) -> Columns:
    """The `rate` is NaN where no code decodes."""
    d_c, rate = np.zeros(len(tasks), dtype=np.int64), np.zeros(len(tasks))
    fractions = np.zeros((len(tasks), int(tasks["d_v_max"].max(initial=2)) - 1))
    for run in runs(tasks["channel"], tasks["d_v_min"], tasks["d_v_max"]):
        channel, d_v_min, d_v_max = tasks[run.start][["channel", "d_v_min", "d_v_max"]].item()
        designer = Designer("de", CHANNELS[CHANNEL_NAMES[channel]], d_v_min, d_v_max)
        noise = tasks["noise"][run]
        d_c[run], shares = designer.design(BEST, Goal(False, noise, noise=noise))
        rate[run] = np.round(rate_of(shares, d_c[run]), 11)
        fractions[run, : d_v_max - 1] = fractions_of(shares, d_c[run, None].clip(3))
    return {"d_c": d_c, "rate": rate, "fractions": fractions}
