"""Time and memory from 10,000 to 1,000,000 points, and the time of a run with nothing to do."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.measure import Cost, run_workflow, verdict

CHECK_DEGREES = [10, 11, 12, 13]
"""Each can reach all rates from 0.7 to 0.8, so every point has a code."""


class Measured(NamedTuple):
    """The costs of one size of sweep."""

    first_run: Cost
    idle_seconds: float
    """The wall time of the quickest of three reruns."""


def bec_sweep(point_count: int) -> dict:
    """Return the sweeps of a config with this many points on the BEC."""
    step = 0.1 / (point_count // len(CHECK_DEGREES))
    rates = {"from": round(0.7 + step, 12), "to": 0.8, "step": round(step, 12)}
    return {"sweep": {"channel": "bec", "d_c": CHECK_DEGREES, "rate": rates}}


def measure(point_count: int) -> Measured:
    """Run a sweep of this many points, and then run it again."""
    sweeps = bec_sweep(point_count)
    with TemporaryDirectory() as folder:
        first_run = run_workflow(Path(folder), sweeps)
        reruns = [run_workflow(Path(folder), sweeps) for _ in range(3)]
    return Measured(first_run, min(rerun.wall for rerun in reruns))


def main() -> None:
    """Print how the costs grow with the number of points."""
    measured = {count: measure(count) for count in (100, 10_000, 100_000, 1_000_000)}
    for few, many in ((10_000, 100_000), (100_000, 1_000_000)):
        short = measured[few].first_run.wall
        long = measured[many].first_run.wall
        detail = f"{long:.0f} s against {short:.0f} s"
        verdict(f"time for {many:,} points over {few:,}", long / short, detail, at_most=10)
    peak_mb = measured[1_000_000].first_run.peak_mb
    verdict("largest process, MB", peak_mb, "1,000,000 points", at_most=1000)
    short = measured[100].idle_seconds
    long = measured[100_000].idle_seconds
    detail = f"{long:.2f} s against {short:.2f} s"
    verdict("no-op run, 100,000 points over 100", long / short, detail, at_most=2)


if __name__ == "__main__":
    main()
