"""This version beside version 0.1, which git unpacks from the history."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.decoders import mackay_like
from benchmarks.measure import best_time, run_config, verdict
from uep import find_threshold
from uep.finite.formats.alist import format_alist

RELEASE = "66da562"
ROOT = Path(__file__).resolve().parents[1]


def probe(source: Path, name: str, *arguments):
    command = [sys.executable, ROOT / "benchmarks/probe.py", name, json.dumps(arguments)]
    environment = os.environ | {"PYTHONPATH": str(source)}
    return json.loads(subprocess.check_output(command, env=environment))


def de_points(release: Path) -> None:
    old, new = (probe(source, "de_points") for source in (release, ROOT))
    detail = f"{new['cpu']:.2f} s against {old['cpu']:.2f} s"
    verdict("a de point, times less CPU", old["cpu"] / new["cpu"], detail, at_least=4)
    ratios = [a / b for a, b in zip(new["thresholds"], old["thresholds"], strict=True)]
    detail = f"the highest is {max(ratios):.4f}"
    verdict("its lowest threshold over 0.1's", min(ratios), detail, at_least=0.999)


def sum_product(release: Path) -> None:
    file = release / "code.alist"
    file.write_text(format_alist(mackay_like()))
    for name, *setting in (("waterfall", "awgn", 0.85), ("floor", "bsc", 0.004)):
        old, new = (probe(source, "frames", str(file), *setting) for source in (release, ROOT))
        detail = f"{1e3 * new:.3f} ms against {1e3 * old:.3f} ms a frame"
        verdict(f"sum-product, {name}, times faster", old / new, detail, at_least=1)


def five_g(release: Path) -> None:
    if not os.environ.get("UEP_REFERENCE_CODES"):
        print("5G base graph 2: skipped; set UEP_REFERENCE_CODES to a folder with 5G_bg2.csv")
        return
    table = Path(os.environ["UEP_REFERENCE_CODES"], "5G_bg2.csv")
    old, new = (
        probe(release, "regular_threshold"),
        best_time(lambda: find_threshold("awgn", alist=table))[0],
    )
    detail = f"{new:.2f} s against {old:.3f} s"
    verdict("5G base graph 2 on awgn, over 0.1's (3,6)", new / old, detail, at_most=300)


def default_run(release: Path) -> None:
    """Each version's own config.yaml, with no kernel compiled yet."""
    costs = []
    for source in (release, ROOT):
        with TemporaryDirectory() as folder:
            shutil.copy(source / "config.yaml", folder)
            costs.append(run_config(Path(folder), PYTHONPATH=str(source), NUMBA_CACHE_DIR=folder))
    old, new = costs
    detail = (
        f"{new.cpu:.0f} s against {old.cpu:.0f} s; wall {new.wall:.0f} s against {old.wall:.0f} s"
    )
    verdict("CPU of the default run over 0.1's", new.cpu / old.cpu, detail, at_most=1)


def main() -> None:
    with TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", RELEASE], cwd=ROOT)
        subprocess.run(["tar", "-x", "-C", folder], input=archive, check=True)
        for benchmark in (de_points, sum_product, five_g, default_run):
            benchmark(Path(folder))


if __name__ == "__main__":
    main()
