"""The collector of the stage `gains`."""

from uep.stages.base import Work
from uep.stages.gains.best import best_parts
from uep.stages.gains.rows import gains_parts
from uep.stages.gains.schema import BEST, GAINS
from uep.store.parquet import write_parquet
from uep.study.sweep import DesignedOnChannel, of_kind


def collect(work: Work) -> None:
    """Write gains.parquet and best.parquet."""
    sweeps = of_kind(work.sweeps, DesignedOnChannel)
    points = {name: sweep.points() for name, sweep in sweeps.items()}
    gains = (part for name in sweeps for part in gains_parts(name, points[name], work.shards))
    write_parquet(work.outputs["gains.parquet"], GAINS, gains, work.sweeps)
    best = (part for name in sweeps for part in best_parts(name, points[name], work.shards))
    write_parquet(work.outputs["best.parquet"], BEST, best, work.sweeps)
