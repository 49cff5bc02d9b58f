"""See `uep.stages.base`."""

from uep.stages.base import Stage

GIVEN = Stage(
    "given",
    rules=("measure_given", "collect_given"),
    sharded=True,
    job="collect_given",
    collector="uep.stages.given.rows",
    files=("given.parquet",),
    serves=lambda sweep: "code" in sweep,
)
