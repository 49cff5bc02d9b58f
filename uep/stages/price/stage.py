"""See `uep.stages.base`."""

from uep.stages.base import Stage
from uep.stages.gains.stage import GAINS
from uep.stages.given.stage import GIVEN
from uep.theory.models import module_of

PRICE = Stage(
    "price",
    rules=("design_rivals", "collect_net"),
    sharded=True,
    job="collect_net",
    collector="uep.stages.price.rows",
    after=(GAINS, GIVEN),
    files=("net.parquet",),
    serves=lambda sweep: "protection_rate" in sweep,
    modules=lambda sweeps: [module_of("de")],
)
