"""Error counts for a batch of tasks that share one matrix."""

import numpy as np

from uep.errors import InputError
from uep.finite.code import Code
from uep.finite.construct import construct
from uep.finite.matrix import four_cycles
from uep.finite.monte_carlo import Effort, Link, count_errors
from uep.study.points import CHANNEL_NAMES
from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import Array, Columns
from uep.theory.maths.degrees import shares_of


def simulate_batch(tasks: Array, threads: int) -> Columns:
    """`counts[task]` is k, 4-cycles, frames, frame and bit errors; zeros without a matrix."""
    first = tasks[0]
    counts = np.zeros((len(tasks), 5), dtype=np.int64)
    shares, length = shares_of(first["fractions"]), int(first["length"])
    try:
        code = Code.of(construct(int(first["d_c"]), shares, length, int(first["seed"])))
    except InputError:
        return {"counts": counts}
    counts[:, :2] = code.k, four_cycles(code.matrix)
    for task, row in zip(tasks, counts, strict=True):
        channel = CHANNELS[CHANNEL_NAMES[task["channel"]]]
        link = Link(code, channel, task["parity_noise"], task["info_noise"], random_codewords=True)
        effort = Effort(int(task["iterations"]), int(task["frame_errors"]), int(task["max_frames"]))
        found = count_errors(link, effort, [int(task["matrix"])], threads)
        row[2:] = found.frames, found.frame_errors, found.bit_errors
    return {"counts": counts, "matrix": first["matrix"], "edges": np.stack(code.matrix.nonzero())}
