"""Time and memory from 10,000 to 1,000,000 points, and the cost of a run with nothing to do."""

from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import run_workflow, verdict


def measure(points: int):
    """A first run, in which every point has a code, and the quickest of three reruns."""
    step = 0.1 / (points // 4)
    rates = {"from": round(0.7 + step, 12), "to": 0.8, "step": round(step, 12)}
    sweeps = {"sweep": {"channel": "bec", "d_c": [10, 11, 12, 13], "rate": rates}}
    with TemporaryDirectory() as folder:
        first = run_workflow(Path(folder), sweeps)
        return first, min(run_workflow(Path(folder), sweeps).wall for _ in range(3))


def main() -> None:
    first, idle = {}, {}
    for points in (100, 10_000, 100_000, 1_000_000):
        first[points], idle[points] = measure(points)
    for small, large in ((10_000, 100_000), (100_000, 1_000_000)):
        detail = f"{first[large].wall:.0f} s against {first[small].wall:.0f} s"
        ratio = first[large].wall / first[small].wall
        verdict(f"time for {large:,} points over {small:,}", ratio, detail, at_most=10)
    verdict("largest process, MB", first[1_000_000].peak_mb, "1,000,000 points", at_most=1000)
    detail = f"{idle[100_000]:.2f} s against {idle[100]:.2f} s"
    verdict("no-op run, 100,000 points over 100", idle[100_000] / idle[100], detail, at_most=2)


if __name__ == "__main__":
    main()
