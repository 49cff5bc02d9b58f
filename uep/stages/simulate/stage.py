"""See `uep.stages.base`."""

import math
import re

from uep.stages.base import Stage
from uep.stages.gains.stage import GAINS
from uep.stages.given.stage import GIVEN
from uep.stages.schemes.stage import SCHEMES
from uep.stages.verify.stage import VERIFY

SIMULATE = Stage(
    "simulate",
    rules=("simulate_codes", "end_round", "collect_simulation"),
    sharded=True,
    job="collect_simulation",
    collector="uep.stages.simulate.rows",
    after=(GAINS, VERIFY, GIVEN, SCHEMES),
    files=("simulation.parquet", "operating_points.parquet"),
    folder="codes",
    may_write=lambda name, _: bool(re.fullmatch(r"[0-9a-f]{16}-n\d+-seed\d+\.(alist|qc)", name)),
    round_rule="end_round",
    serves=lambda sweep: sweep["simulate"],
)


def memory_mb(group: str, threads: int) -> int:
    """Each thread holds 64 frames' messages and beliefs, and a block of frames."""
    length, edges = map(int, re.findall(r"-[ne](\d+)", group)[:2])
    return 1000 + threads * (250 + (edges + 5 * length) // 3500)


def runtime_minutes(job_minutes: float) -> int:
    """A job watches the clock, and stops at 1.5 times its share. It must also start and compile."""
    return math.ceil(1.5 * job_minutes + 5)
