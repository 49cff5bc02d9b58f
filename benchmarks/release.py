"""A guard against slowing down: this version beside the last release, from the git history."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.decoders import mackay_like
from benchmarks.measure import HARDWARE, run_config, run_workflow, verdict
from benchmarks.scaling import bec_sweep
from uep.finite.codes.formats.alist import format_alist

RELEASE = "5fb6244"
SLOWEST = 1.15
"""The largest ratio of CPU times that counts as noise."""
REPEATS = 4
LEVELS = [("awgn", 0.631, 10, 4000), ("bsc", 0.02, 10, 4000), ("awgn", 0.86, 50, 600)]
ROOT = Path(__file__).resolve().parents[1]


def probe(source: Path, name: str, *arguments):
    command = [sys.executable, ROOT / "benchmarks/probe.py", name, json.dumps(arguments)]
    environment = os.environ | {"PYTHONPATH": str(source)}
    return json.loads(subprocess.check_output(command, env=environment))


def de_points(release: Path) -> None:
    for channel in ("bsc", "awgn"):
        old, new = (probe(source, "de_point", channel) for source in (release, ROOT))
        detail = f"{new:.2f} s against {old:.2f} s"
        verdict(f"a de point on {channel}, over the release's", new / old, detail, at_most=SLOWEST)


def frames(release: Path) -> None:
    """A (3,6) code of length 8,000. The first two settings lie in its floor, at 10 iterations."""
    file = release / "code.alist"
    file.write_text(format_alist(mackay_like()))
    for decoder, speed in ((HARDWARE, 10), ({}, 1)):
        for channel, noise, iterations, count in LEVELS:
            setting = (channel, noise, count * speed, decoder | {"iterations": iterations})
            old, new = (probe(x, "frames", str(file), *setting) for x in (release, ROOT))
            name = f"{decoder.get('decoder', 'sum-product')}, {channel} {noise}, over the release's"
            detail = f"{1e6 * new:.1f} against {1e6 * old:.1f} µs a frame"
            verdict(name, new / old, detail, at_most=SLOWEST)


def large_sweep(release: Path) -> None:
    """100,000 points, and their rerun with nothing to do. The two versions take turns."""
    costs = {(source, kind): [] for source in (release, ROOT) for kind in ("sweep", "rerun")}
    for _ in range(REPEATS):
        for source in (release, ROOT):
            variables = {"PYTHONPATH": str(source), "PYTHONDONTWRITEBYTECODE": ""}
            with TemporaryDirectory() as folder:
                for kind in ("sweep", "rerun", "rerun"):
                    cost = run_workflow(Path(folder), bec_sweep(100_000), **variables)
                    costs[source, kind].append(cost)
    for kind in ("sweep", "rerun"):
        for measure, unit, most in (("wall", "s", SLOWEST), ("peak_mb", "MB", 1)):
            old, new = (min(getattr(x, measure) for x in costs[y, kind]) for y in (release, ROOT))
            name = f"a {kind} of 100,000 points in {unit}, over the release's"
            verdict(name, new / old, f"{new:.4g} against {old:.4g}", at_most=most)


def default_run() -> None:
    """config.yaml on two cores, with no kernel compiled yet."""
    with TemporaryDirectory() as folder:
        shutil.copy(ROOT / "config.yaml", folder)
        cost = run_config(Path(folder), NUMBA_CACHE_DIR=folder)
    verdict("minutes of the default study", cost.wall / 60, f"{cost.cpu:.0f} s of CPU", at_most=4)
    verdict("its largest process, in GB", cost.peak_mb / 1000, "resident", at_most=1)


def main() -> None:
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for benchmark in (large_sweep, de_points, frames):
            benchmark(Path(folder))
    default_run()


if __name__ == "__main__":
    main()
