"""The page from dumps to a verdict: its commands run, and give what it says."""

import json
import runpy

import pandas as pd
import pytest

from tests.project import ROOT
from tests.test_docs import blocks_of, run_block
from uep import compare_schemes, fit_medium

SCRIPT = ROOT / "docs/scripts/synthetic_dumps.py"


@pytest.mark.long
def test_the_fitted_medium_gives_the_verdict_of_its_weights(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    weights = runpy.run_path(str(SCRIPT))["ERROR_RATES"]
    fit = fit_medium("written.bin", "read.bin", page_bits=32768, output="chip.csv")
    assert fit["warnings"] == []
    for row in fit["patterns"]:
        assert row["error_rate_low"] < weights[row["pattern"]] < row["error_rate_high"]
    fitted = compare_schemes(counts="chip.csv", schemes="every")
    exact = compare_schemes(flips=weights, noise=sum(weights.values()) / 8, schemes="every")
    for ours, theirs in zip(fitted, exact, strict=True):
        assert ours["is_best"] == theirs["is_best"]
        assert ours["overall_rate"] == pytest.approx(theirs["overall_rate"], abs=0.002)


@pytest.mark.long
def test_a_new_user_can_follow_the_page(project):
    (project.folder / "docs").symlink_to(ROOT / "docs")
    answers = []
    for language, text in blocks_of("measurements"):
        if text.startswith("uep compare"):
            run_block(project, language, f"{text.strip()} --schemes every --json > rows.json")
            answers.append(json.loads((project.folder / "rows.json").read_text()))
        else:
            run_block(project, language, text)
    as_measured, worn = ({row["scheme"]: row for row in rows} for rows in answers)
    assert not any(row["recommended"] for row in as_measured.values())
    assert as_measured["none"]["simulated_noise"] == pytest.approx(0.012, rel=0.08)
    assert as_measured["none"]["overall_rate"] == pytest.approx(0.875)
    assert worn["all"]["status"] == "rate_unreachable"
    assert worn["reverse"]["recommended"]
    study = pd.read_parquet(project.folder / "results/operating_points.parquet")
    for scheme, noise in (("none", 0.045), ("reverse", 0.09)):
        assert worn[scheme]["simulated_noise"] == pytest.approx(noise, rel=0.08)
        assert study.set_index("scheme").loc[scheme, "info_noise"] == pytest.approx(noise, rel=0.08)
    assert (project.folder / "results/report.html").is_file()
