"""The stage `simulate`: shortened codes, schemes at equal data, and agreement with the API."""

import json

import pytest

import uep
from tests.project import Project, read_matrix
from uep.finite.construction.design import Design
from uep.finite.construction.shapes import Shape, Size
from uep.finite.simulation.counts import Effort
from uep.finite.simulation.crossing import Target
from uep.finite.simulation.goals import CrossingGoal, LevelGoal
from uep.finite.simulation.settings import ChannelSetting, MediumSetting
from uep.stages.simulate.orders import Assignment, Order, Request
from uep.stages.simulate.recipes import (
    DesignedRecipe,
    GivenRecipe,
    ShortenedForScheme,
    ShortenedLikeProtection,
    recipe_id,
)
from uep.theory.decoders import Decoder
from uep.theory.media.constraint import Constraint
from uep.theory.media.medium import Medium
from uep.theory.media.source import MarkovSource
from uep.theory.schemes.scheme import Shaping

SHIFTS = """12 4 40
3 1 17 30 9 -1 15 28 1 0 -1 -1
26 5 -1 33 8 12 37 20 -1 0 0 -1
25 -1 20 8 33 39 14 11 0 -1 0 0
-1 18 36 22 -1 24 2 5 1 -1 -1 0
"""
MEDIUM = {"flips": {"101": 12}}
QUICK = {"target_fer": 0.2, "frame_errors": 30, "noise_tolerance": 0.1, "iterations": 20}
CONTROLLER = {"name": "min-sum", "bits": 5, "offset": 0.5, "schedule": "layered"}

SCHEME = Shaping(
    Medium.of_flips({"101": 9}),
    "turbo",
    Constraint("loco", 18, 1),
    MarkovSource((0.4, 0.5, 0.2, 0.5)),
)
DESIGN = Design(8, [0.25, 0.5], 2, 3)
ENTRY = {"name": "a", "regular": [3, 6]}
RECIPES = [
    DesignedRecipe("1f", DESIGN, 600, seed=1),
    DesignedRecipe("1f", DESIGN, 600, seed=2),
    DesignedRecipe("1f", DESIGN, Size(600, 400), seed=1),
    DesignedRecipe("1f", DESIGN, Size(600, 401), seed=1),
    DesignedRecipe("1f", DESIGN, Shape(4, 12, 50), seed=1),
    DesignedRecipe("1f", DESIGN, Shape(4, 12, 50), seed=1, shortened_bits=7),
    GivenRecipe(ENTRY, 600, 1),
    GivenRecipe(ENTRY, 600, 1, ShortenedLikeProtection(0.9)),
    GivenRecipe(ENTRY, 600, 1, ShortenedLikeProtection(0.9), "2"),
    GivenRecipe(ENTRY, 600, 1, ShortenedForScheme(SCHEME, 0.1, None)),
    GivenRecipe(ENTRY, 600, 1, ShortenedForScheme(SCHEME, 0.1, 0.4)),
]


@pytest.mark.parametrize("recipe", RECIPES)
def test_a_job_reads_back_what_the_planner_wrote(recipe):
    decoder = Decoder("min-sum", bits=5)
    level = LevelGoal(ChannelSetting("flash3", decoder, 20, 1, 0.001), 0.02, Effort(10, 100))
    search = CrossingGoal(MediumSetting(SCHEME, decoder, 20, 1, 4, 300), 0.1, Target(0.1, 10, 99))
    orders = [
        Order(level, 1.5),
        Order(search, 2.0, Request(0.1, Effort(5, 50)), range(7, 90), ("a.npz",)),
    ]
    assignment = Assignment(recipe, "[]", "first.npz", 60.0, orders)
    assert Assignment.from_bytes(assignment.to_bytes()) == assignment


def test_recipes_for_different_matrices_have_different_ids():
    assert len({recipe_id(recipe) for recipe in RECIPES}) == len(RECIPES)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    project = Project(tmp_path_factory.mktemp("simulate") / "study")
    (project.folder / "my.qc").write_text(SHIFTS)
    project.configure(
        {
            "shortened": {
                "channel": "bsc",
                "code": "my.qc",
                "protection_rate": [0.75, 0.9],
                "shortened_columns": [5],
                "simulate": QUICK | {"info_noise": 0.045, "protections": "every"},
            },
            "given": {
                "medium": MEDIUM,
                "code": "my.qc",
                "schemes": "every",
                "overall_rate": 0.53,
                "simulate": QUICK,
            },
            "designed": {
                "medium": MEDIUM,
                "schemes": ["none", "parity", "reverse"],
                "overall_rate": 0.65,
                "d_v_min": 3,
                "simulate": QUICK | {"length": 1000, "lifting": 17},
            },
        }
    )
    project.compute()
    return project


def rows_of(study, file, sweep):
    rows = study.read(file)
    return rows[rows.sweep == sweep]


@pytest.mark.long
def test_the_shortened_code_has_the_overall_rate_of_the_protected_one(study):
    rows = rows_of(study, "operating_points", "shortened")
    assert rows.protection.tolist() == ["uniform", "uep", "shortened", "shortened"]
    assert rows.protection_rate.tolist()[2:] == [0.75, 0.9]
    for row in rows.iloc[2:].itertuples():
        assert row.k / row.n == pytest.approx(320 / (320 + 160 / row.protection_rate))
        assert read_matrix(study.results / "codes" / row.code_file).shape == (160, row.n)
    uniform, _, shorter, short = rows.info_noise
    assert uniform < short < shorter


@pytest.mark.long
def test_a_shortened_row_counts_as_the_api_does(study):
    rows = rows_of(study, "simulation", "shortened")
    (row,) = rows[rows.target_fer.isna() & (rows.protection_rate == 0.9)].itertuples()
    result = uep.simulate_code(
        study.folder / "my.qc",
        "bsc",
        noise=0.045,
        shortened_share=0.1,
        shortened_columns="5",
        frame_errors=30,
        iterations=20,
    )
    assert (row.frames, row.bit_errors) == (result["frames"], result["bit_errors"])


@pytest.mark.long
def test_designed_schemes_hold_the_same_data_in_at_most_the_same_cells(study):
    rows = rows_of(study, "operating_points", "designed")
    assert rows.status.tolist() == ["ok"] * 3
    assert rows.data_bits.tolist() == [650] * 3
    assert rows.cells.between(970, 1000).all()
    assert all(file.endswith(".qc") for file in rows.code_file)


@pytest.mark.long
def test_a_scheme_that_cannot_hold_the_rate_keeps_its_row(study):
    rows = rows_of(study, "operating_points", "given").set_index("scheme")
    assert rows.status["all"] == "rate_unreachable"
    simulated = rows.drop("all")
    assert (simulated.status == "ok").all()
    rates = simulated.data_bits / simulated.cells
    assert rates.drop("reverse").tolist() == pytest.approx([0.53] * 3, abs=0.004)
    assert rates["reverse"] < 0.52  # the whole code has no room for the matcher's 12 bits


@pytest.mark.long
@pytest.mark.parametrize("sweep", ["given", "designed"])
def test_a_comparison_simulates_as_the_sweep_does(study, sweep):
    arguments = {
        "given": {"alist": study.folder / "my.qc", "overall_rate": 0.53},
        "designed": {"overall_rate": 0.65, "d_v_min": 3, "length": 1000, "lifting": 17},
    }[sweep]
    rows = rows_of(study, "operating_points", sweep).dropna(subset="info_noise")
    compared = uep.compare_schemes(**MEDIUM, **QUICK, **arguments, schemes=list(rows.scheme))
    for name, column in (("simulated_noise", "info_noise"), ("cells", "cells"), ("k", "k")):
        assert [row[name] for row in compared] == rows[column].tolist()
    assert json.dumps(compared)


@pytest.mark.long
def test_a_channel_sweep_counts_alike_beside_a_medium_that_shares_its_design(project):
    degrees = {"d_v_min": 3, "d_v_max": 5}
    levels = {"length": 1000, "noise": [0.005, 0.02], "frame_errors": 20, "max_frames": 2000}
    on_channel = {"channel": "bsc", "model": "de", "rate": 0.7, "d_c": 11, **degrees}
    on_channel["simulate"] = levels | {"method": 1}
    on_medium = {
        "medium": {"flips": {"101": 400}},
        "schemes": "none",
        "overall_rate": 0.7,
        **degrees,
    }
    on_medium["simulate"] = QUICK | {"length": 1000}
    counts = []
    for name, others in (("alone", {}), ("beside", {"a_medium": on_medium})):
        project.configure({"b_bsc": on_channel, **others}, output=name)
        project.compute()
        rows = rows_of(project, "simulation", "b_bsc")
        counts.append(rows[["frames", "frame_errors", "bit_errors"]].to_numpy().tolist())
    assert counts[0] == counts[1]
    assert counts[1][0] == [2000, 0, 0]


@pytest.mark.long
@pytest.mark.parametrize(("columns", "expected"), [(None, 0.00384), ([5, 15], 0.00404)])
def test_the_shortened_wifi_code_at_a_low_fer(project, reference_codes, columns, expected):
    """The noises at FER 1e-4 are those of an independent prototype."""
    sweep = {
        "channel": "bsc",
        "code": str(reference_codes / "N1944_R56.qc"),
        "decoder": CONTROLLER | {"llr_noise": 0.005},
        "protection_rate": 0.9,
        "simulate": {"target_fer": 1e-4, "iterations": 20, "protections": ["shortened"]},
    }
    project.configure({"wifi": sweep | ({"shortened_columns": columns} if columns else {})})
    project.compute()
    assert project.read("operating_points").info_noise.item() == pytest.approx(expected, rel=0.05)
