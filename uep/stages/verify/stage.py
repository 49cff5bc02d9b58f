"""See `uep.stages.base`."""

from uep.stages.base import Stage
from uep.stages.gains.stage import GAINS

VERIFY = Stage(
    "verify",
    sharded=True,
    job="collect_verified",
    collector="uep.stages.verify.rows",
    after=(GAINS,),
    files=("verified.parquet",),
    serves=lambda sweep: sweep["verify"],
)
