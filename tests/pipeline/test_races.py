"""A run ends only when its targets are made, in whichever order its jobs finish."""

import pytest

from tests.project import UEP

# Python runs this at the start of every job. It makes the price job linger after it has written its
# shard, until Snakemake has planned again for the checkpoint that ends beside it.
LINGER = """
import atexit, sys, time
from pathlib import Path

def wait_for(pattern):
    deadline = time.monotonic() + 60
    while not list(Path("results").glob(pattern)) and time.monotonic() < deadline:
        time.sleep(0.05)

def linger():
    wait_for("verified.parquet")
    time.sleep(4)

words = " ".join(sys.orig_argv)
if "job compute price" in words:
    atexit.register(linger)
if "job collect verify" in words:
    wait_for("shards/price/*.npz")
"""


@pytest.mark.long
def test_a_job_that_has_written_its_shard_when_a_checkpoint_ends_does_not_end_the_run(project):
    hooks = project.folder / "hooks"
    hooks.mkdir()
    (hooks / "sitecustomize.py").write_text(LINGER)
    point = {"channel": "bec", "d_c": 7, "rate": 0.6, "protection_rate": 0.9}
    project.configure({"a": point | {"simulate": {"length": 100, "noise": 0.2, "max_frames": 9}}})
    command = (*UEP, "run", "config.yaml", "results/report.html", "--cores", "2")
    done = project.call(*command, env={"PYTHONPATH": str(hooks)})
    assert done.returncode == 0, done.stderr
    for name in ("net.parquet", "simulation.parquet", "report.html"):
        assert (project.results / name).is_file()
