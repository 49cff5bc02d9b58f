"""The parquet files name the schemes and decoders that the verdict names."""

import pandas as pd
import pytest

from uep import compare_schemes

MEDIUM = {"medium": {"flips": {"101": 40}}, "code": {"regular": [3, 18]}, "overall_rate": 0.81}
FRAMES = {"length": 648, "iterations": 30, "target_fer": 0.05}


@pytest.mark.long
def test_the_simulation_decides_what_schemes_parquet_recommends(project):
    sweep = MEDIUM | {"schemes": ["none", "shaped"]}
    project.configure({"long": sweep, "short": sweep | {"simulate": FRAMES}})
    project.run("results/schemes.parquet", "tables")
    rows = project.read("schemes")
    assert rows.loc[rows["recommended"], "scheme"].tolist() == ["shaped", "none"]
    asked = compare_schemes(
        flips="101:40", regular=(3, 18), overall_rate=0.81, schemes="none,shaped", **FRAMES
    )
    assert [row["recommended"] for row in asked] == rows["recommended"].tolist()[2:]
    table = pd.read_csv(project.results / "tables/short-verdicts.csv")
    assert table["verdict"].tolist() == ["not worth it", "see the simulation"]


def test_schemes_parquet_does_not_wait_for_the_simulation_of_another_sweep(project):
    deep = {"channel": "bec", "code": {"regular": [3, 6]}, "simulate": {"length": 100}}
    project.configure({"a": MEDIUM | {"schemes": ["none"]}, "b": deep})
    project.run("results/schemes.parquet", "--dry-run")
    assert "collect_schemes" in project.last.stdout
    assert "collect_simulation" not in project.last.stdout


@pytest.mark.long
def test_on_a_medium_only_the_better_decoder_is_the_best(project):
    decoders = ["sum-product", {"name": "min-sum", "bits": 4}]
    sweep = MEDIUM | {"decoder": decoders, "schemes": ["none"], "simulate": FRAMES}
    project.configure({"a": sweep})
    project.compute()
    points = project.read("operating_points").sort_values("info_noise")
    assert points["is_best_decoder"].tolist() == [False, True]
