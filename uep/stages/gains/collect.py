"""Write gains.parquet and best.parquet."""

from uep.stages.base import Work
from uep.stages.gains.best import best_parts
from uep.stages.gains.rows import gains_parts
from uep.stages.gains.schema import BEST, GAINS
from uep.store.parquet import write_parquet
from uep.study.points import designed, expand


def collect(work: Work) -> None:
    points = {name: expand(sweep["points"]) for name, sweep in designed(work.sweeps).items()}
    for file, schema, rows in (("gains", GAINS, gains_parts), ("best", BEST, best_parts)):
        parts = (part for name, own in points.items() for part in rows(name, own, work.shards))
        write_parquet(work.output / f"{file}.parquet", schema, parts, work.sweeps)
