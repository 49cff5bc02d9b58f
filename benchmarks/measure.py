"""Timing, and the line that each benchmark prints."""

import json
import os
import subprocess
import sys
import time
from dataclasses import dataclass
from pathlib import Path

HARDWARE = {"decoder": "min-sum", "bits": 5, "offset": 0.5, "schedule": "layered"}


@dataclass
class Cost:
    wall: float
    cpu: float
    peak_mb: float


def run_workflow(folder: Path, sweeps: dict, **variables: str) -> Cost:
    (folder / "config.yaml").write_text(json.dumps({"sweeps": sweeps}))
    return run_config(folder, **variables)


def run_config(folder: Path, **variables: str) -> Cost:
    """The cost of `uep run` and all its jobs. The peak is that of the largest single process."""
    with (folder / "run.log").open("w") as log:
        started = time.perf_counter()
        command = [sys.executable, "-m", "uep", "run"]
        process = subprocess.Popen(
            command, cwd=folder, stdout=log, stderr=log, env=os.environ | variables
        )
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError((folder / "run.log").read_text()[-3000:])
    cpu = usage.ru_utime + usage.ru_stime
    return Cost(time.perf_counter() - started, cpu, usage.ru_maxrss / 1024)


def best_time(function, repeats=3):
    """The least wall time of several calls, and the last result."""
    times = []
    for _ in range(repeats):
        started = time.perf_counter()
        result = function()
        times.append(time.perf_counter() - started)
    return min(times), result


def verdict(name: str, value: float, detail: str, at_least=0.0, at_most=float("inf")) -> None:
    target = f">= {at_least:g}" if at_least else f"<= {at_most:g}"
    word = "met" if at_least <= value <= at_most else "MISSED"
    print(f"{name}: {value:.4g} (target {target}, {word}); {detail}", flush=True)
