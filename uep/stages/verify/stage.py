"""See `uep.stages.base`."""

from uep.stages.base import Stage
from uep.stages.gains.stage import GAINS

VERIFY = Stage(
    "verify",
    rules=("verify_codes", "collect_verified"),
    sharded=True,
    job="collect_verified",
    collector="uep.stages.verify.rows",
    after=(GAINS,),
    files=("verified.parquet",),
    serves=lambda sweep: sweep["verify"],
)
