"""See `uep.stages.base`."""

from uep.stages.base import Stage
from uep.theory.models import module_of

SCHEMES = Stage(
    "schemes",
    rules=("design_schemes", "collect_schemes"),
    sharded=True,
    job="collect_schemes",
    collector="uep.stages.schemes.rows",
    files=("schemes.parquet",),
    serves=lambda sweep: "medium" in sweep,
    modules=lambda sweeps: [module_of("de")],
)
