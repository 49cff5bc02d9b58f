"""Presenting rows that the stages really compute, at the edges where most columns are null."""

import re

import pandas as pd
import pytest

from tests.present.synthetic import results_in, screen_of

FEW_FRAMES = {"max_frames": 64, "iterations": 10}
EVERY_PROTECTION = {"protections": ["uniform", "uep", "shortened"], **FEW_FRAMES}
FLIPS = {"medium": {"flips": {"101": 40}}}
SWEEPS = {
    "no_code": {"channel": "bsc", "d_c": 30, "noise": 0.3, "protection_rate": 0.9},
    "range_end": {"channel": "awgn", "d_c": 4, "rate": 0.3334},
    "no_parity": {
        "channel": "bec",
        "code": {"base": [[3, 3]]},
        "protection_rate": 0.9,
        "simulate": {"length": 200, "info_noise": [0.3, 0.4], **EVERY_PROTECTION},
    },
    "levels": {
        "channel": "bec",
        "code": {"regular": [3, 6]},
        "protection_rate": [0.8, 0.9],
        "simulate": {"length": 400, "info_noise": [0.45, 0.5], **EVERY_PROTECTION},
    },
    "few_frames": {
        "channel": "bec",
        "code": {"regular": [3, 6]},
        "protection_rate": 0.9,
        "simulate": {"length": 400, "target_fer": 0.1, **EVERY_PROTECTION},
    },
    "out_of_reach": FLIPS | {"code": {"regular": [3, 6]}, "overall_rate": 0.9, "schemes": "every"},
    "one_scheme": FLIPS | {"code": {"regular": [3, 15]}, "noise": 0.02, "schemes": ["reverse"]},
    "medium_levels": FLIPS
    | {"code": {"regular": [3, 15]}, "overall_rate": 0.6, "schemes": ["none", "reverse"]}
    | {"simulate": {"length": 600, "noise": [0.05, 0.07], **FEW_FRAMES}},
}


@pytest.mark.long
def test_every_sweep_is_presented_without_a_null_or_an_artefact(project):
    project.configure(SWEEPS)
    project.compute(until="report")
    page = re.sub(r'base64,[^"]*|<pre>.*</pre>', "", (project.results / "report.html").read_text())
    screen = screen_of(results_in(project.results))
    assert not re.search(r"\b(nan|None|inf)\b", page + screen)
    assert all(f">{name}</h3>" in page for name in SWEEPS)

    assert project.read().query("sweep == 'range_end'")["gain_pct"].max() > 300
    ranges = pd.read_csv(project.results / "tables/gain_ranges.csv")
    assert ranges["highest_pct"].max() < 300

    def verdicts(sweep):
        return pd.read_csv(project.results / f"tables/{sweep}-verdicts.csv")

    assert verdicts("out_of_reach")["verdict"].tolist() == ["no verdict"]
    assert verdicts("levels")["basis"].tolist() == ["simulated"] * 4 + ["asymptotic"] * 2
    assert verdicts("medium_levels")["verdict"].iloc[-1] == "see the simulation"
