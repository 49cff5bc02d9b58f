"""Error counts for a batch of tasks that share one matrix."""

from dataclasses import astuple

import numpy as np

from uep.errors import InputError
from uep.finite.code import Code
from uep.finite.construct import construct
from uep.finite.matrix import four_cycles
from uep.finite.monte_carlo import Effort, Link, count_errors
from uep.stages.base import Job
from uep.stages.decoding import decoder_in
from uep.stages.given.sources import unpack
from uep.study.points import CHANNEL_NAMES
from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import Columns
from uep.theory.maths.degrees import shares_of


def compute(job: Job) -> Columns:
    """`counts[task]` is k, the 4-cycles and the fields of `Counts`, unless there is a `problem`."""
    tasks, given = job.batch.tasks, list(unpack(job.batch.attachment).values())
    length, seed = int(tasks[0]["length"]), int(tasks[0]["seed"])
    counts = np.zeros((len(tasks), 7), np.int64)
    try:
        if given:
            code = given[0].code(length, seed)
        else:
            code = Code.of(
                construct(int(tasks[0]["d_c"]), shares_of(tasks[0]["fractions"]), length, seed)
            )
        counts[:, :2] = code.k, four_cycles(code.matrix)
    except InputError as error:
        return {"counts": counts, "problem": np.full(len(tasks), str(error))}
    for task, row in zip(tasks, counts, strict=True):
        channel = CHANNELS[CHANNEL_NAMES[task["channel"]]]
        parity, info = task[["parity_noise", "info_noise"]].item()
        link = Link(code, channel, parity, info, not given, decoder_in(task))
        effort = Effort(*task[["iterations", "frame_errors", "max_frames"]].item())
        row[2:] = astuple(count_errors(link, effort, [int(task["matrix"])], job.threads))
    matrix = {"matrix": tasks[0]["matrix"], "shape": np.array(code.matrix.shape)}
    found = {"counts": counts, "problem": np.full(len(tasks), "")}
    return found | matrix | {"edges": np.stack(code.matrix.nonzero())}
