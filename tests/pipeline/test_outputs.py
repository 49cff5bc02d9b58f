import re
import shutil
import subprocess
import zipfile

import duckdb
import pandas as pd
import polars
import pyarrow.parquet as pq
import pytest

import uep
from tests.project import ROOT, SNAKEMAKE, UEP, Project
from uep.finite.formats.alist import read_alist
from uep.present.captions import FIGURE_CAPTIONS, split_name
from uep.present.results import KEY
from uep.store.schemas import SCHEMAS
from uep.theory.channels import CHANNELS

NAME = "Größe 1.5_x-y"
SWEEPS = {
    "0 first": {"channel": "bec", "d_c": 6, "rate": 0.9, "simulate": True},
    NAME: {
        "channel": "bec",
        "model": ["exit", "de"],
        "d_c": [6, 7, 8],
        "d_v_max": [3, 5],
        "rate": [0.3, 0.6, 0.65],
    },
    "beyond": {
        "channel": "bsc",
        "model": "paper",
        "d_c": [7, 8, 9],
        "rate": 0.6,
        "grid_step": [0.01, 0.02],
    },
    "table": {
        "model": "paper",
        "verify": True,
        "points": [
            {"channel": "bec", "d_c": 8, "noise": 0.2, "parity_noise": [0.001, 0.01]},
            {"channel": "bsc", "d_c": 7, "noise": 0.082},
        ],
    },
    "frames": {
        "channel": "awgn",
        "d_c": 7,
        "rate": 0.6,
        "simulate": {"method": 1, "length": [30, 1000], "max_frames": 200},
    },
}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("outputs") / "study")
    project.configure(SWEEPS)
    project.run()
    return project


@pytest.mark.parametrize("name", SCHEMAS)
def test_files_have_their_schema_and_provenance_and_any_reader_opens_them(study, name):
    path = study.results / f"{name}.parquet"
    assert pq.read_schema(path).equals(SCHEMAS[name])
    rows = len(uep.read_results(path))
    assert (
        0 < rows == len(polars.read_parquet(path)) == len(duckdb.read_parquet(str(path)).fetchall())
    )
    about = uep.read_provenance(path)
    assert (about["format_version"], about["version"]) == (1, uep.__version__)
    assert set(about["config"]["sweeps"]) == set(SWEEPS)


def test_a_newer_format_is_refused(study, tmp_path):
    table = pq.read_table(study.results / "gains.parquet")
    for metadata, message in (({"uep.format_version": "2"}, "Upgrade uep"), ({}, "did not write")):
        pq.write_table(table.replace_schema_metadata(metadata), tmp_path / "gains.parquet")
        with pytest.raises(uep.InputError, match=message):
            uep.read_results(tmp_path / "gains.parquet")


def test_every_point_has_two_rows_and_they_are_those_of_the_api(study):
    rows = pq.read_table(study.results / "gains.parquet").to_pylist()
    assert [row["method"] for row in rows] == [1, 2] * (1 + 36 + 6 + 3 + 1)
    for row in rows[::5]:
        axes = {name: row[name] for name in ("model", "d_c", "d_v_max", "grid_step")}
        axes |= {name: row[f"given_{name}"] for name in ("rate", "noise", "parity_noise")}
        assert uep.design_point(row["channel"], **axes)[row["method"] - 1] == row | {"sweep": None}


def test_best_rows_bear_the_most_noise_among_valid_rows(study):
    gains, best = study.read(), study.read("best")
    place = ["sweep", "model", "d_v_max", "grid_step", "given_rate"]
    assert "above_capacity" in set(gains.loc[gains["sweep"] == "beyond", "status"])
    assert len(best) == 2 * len(gains.dropna(subset="given_rate").drop_duplicates(place))
    for _, pair in best.groupby(place, dropna=False):
        rivals = gains[gains["status"] == "ok"].merge(pair[place].head(1))
        borne = []
        for method, column in ((1, "uniform_noise"), (2, "average_noise")):
            own, row = rivals[rivals["method"] == method], pair.iloc[method - 1]
            borne.append(own[column].max())
            assert (
                row["d_c"] == own.loc[own[column].idxmax(), "d_c"]
                if len(own)
                else pd.isna(row["d_c"])
            )
        fair = 100 * (borne[1] / borne[0] - 1)
        assert pair["fair_gain_pct"].tolist() == pytest.approx([fair] * 2, nan_ok=True)
    edges = best.query(
        "model == 'exit' and d_v_max == 5 and given_rate == 0.6 and channel == 'bec'"
    )
    assert edges[["d_c", "d_c_at_edge"]].to_numpy().tolist() == [[7, False], [6, True]]


def test_simulations_compare_at_equal_average_noise(study):
    runs = study.read("simulation")
    assert runs.loc[runs["sweep"] == "0 first", "status"].tolist() == ["rate_unreachable"] * 4
    runs = runs.query("status == 'ok' and length == 1000")
    average = CHANNELS["awgn"].average(runs["k"] / 1000, runs["parity_noise"], runs["info_noise"])
    assert average == pytest.approx(runs["average_noise"].to_numpy())
    fer = runs.pivot(index="average_noise", columns="protection", values="fer")
    assert fer["uep"].mean() < fer["uniform"].mean()
    assert fer.iloc[0].max() < 0.1 < 0.5 < fer.iloc[-1].min()
    assert read_alist(study.results / "codes" / runs["code_file"].iloc[0]).shape == (400, 1000)
    assert re.search(r"n30-seed1.alist has \d+ 4-cycles", study.last.stderr)


def test_verified_rows_are_the_thresholds_of_their_codes(study):
    rows = study.read().merge(
        study.read("verified").dropna(subset="rate"), on=KEY, suffixes=("", "_true")
    )
    for row in rows.query("channel == 'bec'").itertuples():
        code = {"d_c": row.d_c, "info_degrees": dict(zip(row.degrees, row.fractions, strict=True))}
        for parity, true in (
            (None, row.uniform_noise_true),
            (row.parity_noise, row.info_noise_true),
        ):
            assert uep.find_threshold("bec", **code, parity_noise=parity)[
                "threshold"
            ] == pytest.approx(true)


def test_every_kind_of_figure_is_drawn_in_both_formats(study):
    names = {
        kind: {p.stem for p in study.results.glob(f"figures/*.{kind}")} for kind in ("pdf", "png")
    }
    assert names["pdf"] == names["png"]
    assert {split_name(name)[1] for name in names["pdf"]} == set(FIGURE_CAPTIONS)


def test_differences_from_the_paper_are_marked(study):
    tables = study.results / "tables"
    assert r"**0.300\*** | 0.299" in (tables / "paper_table_1.md").read_text()
    assert r"\textbf{8.7*} & 8.6" in (tables / "paper_table_1.tex").read_text()
    assert "**" not in (tables / "paper_table_2.md").read_text()
    assert pd.read_csv(tables / "paper_comparison.csv")["gain_pct_true"].round().tolist() == [
        12,
        25,
    ]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_alone_and_as_input(study, tmp_path):
    tables = sorted(study.results.glob("tables/*.tex"))
    for index, table in enumerate(tables):
        shutil.copy(table, tmp_path / f"t{index}.tex")
    inputs = "".join(rf"\input{{t{index}}}\clearpage" for index in range(len(tables)))
    (tmp_path / "all.tex").write_text(
        rf"\documentclass{{article}}\begin{{document}}{inputs}\end{{document}}"
    )
    for name in ("all", "t0", f"t{len(tables) - 1}"):
        command = ["pdflatex", "-halt-on-error", "-interaction=batchmode", name]
        subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
        assert (tmp_path / f"{name}.pdf").stat().st_size > 1000


def test_the_report_is_self_contained_and_its_numbers_are_the_parquets(study):
    page = (study.results / "report.html").read_text()
    assert not re.search(r'(src|href)="(?!data:|#)', page)
    best = study.read("best").query("model == 'de' and d_v_max == 5")
    low, high = best["fair_gain_pct"].agg(["min", "max"])
    assert f'<p class="big">{low:z.1f} to {high:z.1f} %</p>' in page
    assert "1 of the 2 rows in this run agree" in page
    assert NAME in page
    assert not re.search(r"\b(nan|None)\b", re.sub(r"base64,[^\"]*", "", page))


def test_snakemakes_own_report_has_captions(study):
    assert study.call(*UEP, "run", "--report", "report.zip").returncode == 0
    with zipfile.ZipFile(study.folder / "report.zip") as archive:
        assert b"magnifies that tunnel" in archive.read("report/report.html")


def test_a_sweep_without_any_code_still_gives_every_file_and_replaces_the_default_config(project):
    project.configure(
        {"none": {"channel": "bsc", "d_c": 30, "noise": 0.3, "simulate": True}}, output="o u't"
    )
    (project.folder / "config.yaml").rename(project.folder / "other.yaml")
    shutil.copy(ROOT / "config.yaml", project.folder)
    project.run("--configfile", "other.yaml", command=(*SNAKEMAKE, "-s", ROOT / "Snakefile"))
    project.results = project.folder / "o u't"
    for name in ("gains", "verified", "simulation"):
        assert set(project.read(name)["status"]) == {"infeasible"}
    assert len(project.read()) == 2
    assert project.read("best").empty
    assert "No point of this run has a valid code" in (project.results / "report.html").read_text()


def test_the_linter_asks_for_nothing_but_an_environment(project):
    project.configure({"a": SWEEPS["frames"]})
    lints = project.call(*SNAKEMAKE, "-s", ROOT / "Snakefile", "--lint").stderr
    assert set(re.findall(r"^ +\* (.*):$", lints, re.MULTILINE)) == {
        "Specify a conda environment or container for each rule."
    }
