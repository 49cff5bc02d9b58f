"""See `uep.stages.base`."""

import re

from uep.stages.base import Stage
from uep.stages.gains.stage import GAINS
from uep.stages.given.stage import GIVEN
from uep.stages.verify.stage import VERIFY

SIMULATE = Stage(
    "simulate",
    rules=("simulate_codes", "collect_simulation"),
    sharded=True,
    job="collect_simulation",
    collector="uep.stages.simulate.rows",
    after=(GAINS, VERIFY, GIVEN),
    files=("simulation.parquet",),
    folder="codes",
    may_write=lambda name, _: bool(re.fullmatch(r"[0-9a-f]{16}-n\d+-seed\d+\.alist", name)),
    serves=lambda sweep: sweep["simulate"],
)


def memory_mb(group: str, threads: int) -> int:
    """Each thread holds 64 frames' messages and beliefs, and a block of frames."""
    length, edges = map(int, re.findall(r"-[ne](\d+)", group)[:2])
    return 1000 + threads * (250 + (edges + 5 * length) // 3500)
