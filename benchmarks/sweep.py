"""CPU per point of a whole 10,000-point run, against a script that bisects around linprog."""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from benchmarks.measure import run_workflow, verdict
from tests.peers import PlainExit, j_table
from uep import read_results

TARGETS = {"bec": 100, "bsc": 10, "awgn": 10}
SAMPLE = 40
# Ten check degrees, each with 1,000 rates that it can reach, so that no point comes free.
POINTS = [
    {"d_c": d_c, "rate": {"from": round(top - 0.0999, 4), "to": top, "step": 0.0001}}
    for d_c in range(8, 18)
    for top in [round(1 - 2 / d_c - 0.01, 2)]
]


def plain_cpu(rows) -> float:
    """Per point, for the two designs alone: the script is spared gains, start-up and figures."""
    j_table()
    started = time.process_time()
    for row in rows.itertuples():
        plain = PlainExit(row.channel, row.d_c, row.d_v_max)
        uniform = plain.most_noise(row.given_rate)
        plain.most_noise(row.given_rate, row.given_parity_noise)
        assert np.isclose(uniform, row.uniform_noise, rtol=2e-3), (uniform, row)
    return (time.process_time() - started) / len(rows)


def main(channels) -> None:
    for channel in channels:
        with TemporaryDirectory() as folder:
            cost = run_workflow(Path(folder), {"sweep": {"channel": channel, "points": POINTS}})
            rows = read_results(Path(folder, "results", "gains.parquet"))
        rows = rows[(rows["method"] == 1) & (rows["status"] == "ok")]
        assert len(rows) == 10_000
        ours, plain = cost.cpu / len(rows), plain_cpu(rows.sample(SAMPLE, random_state=1))
        detail = f"{1e3 * ours:.2f} ms against {1e3 * plain:.0f} ms of CPU per point"
        verdict(f"{channel} sweep, times less CPU", plain / ours, detail, at_least=TARGETS[channel])


if __name__ == "__main__":
    main(sys.argv[1:] or TARGETS)
