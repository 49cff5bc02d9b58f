"""Built matrices beside Wi-Fi's, and a 4 KiB sector. Wi-Fi's need UEP_REFERENCE_CODES."""

import os
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.measure import HARDWARE, verdict
from uep import build_code, simulate_code

CASES = [
    # the standard's file, its size, and both levels in dB with their targets
    ("N648_R12.qc", {"length": 648, "rate": 1 / 2, "d_v_max": 12}, (2.0, 1.2), (3.0, 5e-5)),
    ("N1944_R56.qc", {"length": 1944, "rate": 5 / 6, "d_v_max": 8}, (3.5, 0.5), (4.2, 2.6e-5)),
]
SECTOR = "--channel bsc --rate 0.9014 --length 36352 --lifting 256 --d-v-min 5 --d-v-max 5"


def fer(path, decibels: float) -> float:
    effort = {"iterations": 50, "frame_errors": 2000, "max_frames": 2_000_000, "threads": 2}
    return simulate_code(path, "awgn", ebn0=decibels, **effort)["fer"]


def beside_wifi(folder: Path, standard: Path, size, waterfall, floor) -> None:
    path = folder / standard.name
    degrees = build_code("awgn", **size, lifting=27, output=path)["degree_counts"]
    ours, theirs = ([fer(own, x) for x, _ in (waterfall, floor)] for own in (path, standard))
    detail = f"{ours[0]:.2g} against {theirs[0]:.2g}; degrees {degrees}"
    verdict(
        f"over {standard.name} at {waterfall[0]} dB",
        ours[0] / theirs[0],
        detail,
        at_most=waterfall[1],
    )
    verdict(f"at {floor[0]} dB", ours[1], f"the standard's is {theirs[1]:.2g}", at_most=floor[1])


def sector(folder: Path) -> None:
    started, path = time.perf_counter(), folder / "sector.qc"
    command = [sys.executable, "-m", "uep", "build", *SECTOR.split(), "--output", path]
    process = subprocess.Popen(command, env=os.environ | {"NUMBA_CACHE_DIR": str(folder)})
    peak = os.wait4(process.pid, 0)[2].ru_maxrss / 1024
    verdict(
        "a sector's seconds to build", time.perf_counter() - started, "with compiling", at_most=60
    )
    verdict("its MB", peak, "at the peak", at_most=1000)
    found = simulate_code(path, "bsc", noise=0.005, **HARDWARE, max_frames=10**6, threads=2)
    verdict("its frame errors", found["frame_errors"], f"in {found['frames']:,}", at_most=0)


def main() -> None:
    with TemporaryDirectory() as name:
        folder, standards = Path(name), os.environ.get("UEP_REFERENCE_CODES")
        sector(folder)  # first, since a child's peak starts at its parent's
        for file, *case in CASES if standards else []:
            beside_wifi(folder, Path(standards, file), *case)
        build_code("awgn", **CASES[0][1], output=folder / "plain.alist")
        verdict(
            "without a lifting, at 3 dB",
            fer(folder / "plain.alist", 3.0),
            "length 648",
            at_most=1.5e-4,
        )


if __name__ == "__main__":
    main()
