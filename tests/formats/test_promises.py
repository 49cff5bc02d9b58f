"""What a release wrote must open, whole, for ever, and its documented calls must keep working.

Each folder is from one release, and starts with its format version. It has that release's parquet
files; `study.zip`, a config with its results folder, whose pictures may be cut short; and
`calls.json`, what its commands printed with `--json`.

A `design_id` hashes 13 digits, the last of which depend on the processor. So the arithmetic of the
hash is held to the stored ids, and each code to the stored code.
"""

import json
import shlex
import shutil
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow.parquet as pq
import pytest
from scipy import stats

import uep
from tests.project import UEP
from uep.cli.main import main
from uep.present.results import SCHEMAS
from uep.store.parquet import FORMAT_VERSION
from uep.theory.maths import ids
from uep.theory.maths.degrees import design_ids

HERE = Path(__file__).parent
RELEASES = ["1", "1-uep-0.2", "1-uep-0.3", "1-uep-0.4"]
FILES = [path for name in RELEASES for path in sorted((HERE / name).glob("*.parquet"))]
CALLS = {
    (name, line): answer
    for name in RELEASES
    for line, answer in json.loads((HERE / name / "calls.json").read_text()).items()
}
SAMPLED = {"frames", "frame_errors", "bit_errors", "fer", "ber", "fer_low", "fer_high"}
SAMPLED |= {"mean_iterations"}
SEARCHED = {"info_noise", "info_noise_low", "info_noise_high", "frames", "levels"}


def id_of(row):
    return ids.to_hex(design_ids(row["d_c"], np.array([row["fractions"]])))[0].decode()


def agree_within_sampling_error(new, old):
    table = [[x["frame_errors"], x["frames"] - x["frame_errors"]] for x in (new, old)]
    return stats.fisher_exact(table).pvalue > 1e-4


def intervals_overlap(new, old):
    return max(new["info_noise_low"], old["info_noise_low"]) < min(
        new["info_noise_high"], old["info_noise_high"]
    )


def without_searches(levels):
    return (
        levels[levels["target_fer"].isna()].reset_index(drop=True)
        if "target_fer" in levels
        else levels
    )


def test_every_format_version_has_a_release():
    assert {int(name.split("-")[0]) for name in RELEASES} == set(range(1, FORMAT_VERSION + 1))


@pytest.mark.parametrize("path", FILES, ids=lambda path: f"{path.parent.name}-{path.stem}")
def test_stored_files_open(path):
    stored = pd.read_parquet(path)
    assert len(stored)
    pd.testing.assert_frame_equal(uep.read_results(path)[stored.columns], stored)
    assert uep.read_provenance(path)["format_version"] == int(path.parent.name.split("-")[0])
    assert uep.read_provenance(path)["config"]["sweeps"]
    assert list(stored.columns) == SCHEMAS[path.stem].names[: len(stored.columns)]


@pytest.mark.parametrize("release", RELEASES)
def test_stored_codes_still_hash_to_their_ids(release):
    rows = pq.read_table(HERE / release / "gains.parquet").to_pylist()
    rows = [row for row in rows if row["design_id"]]
    assert [id_of(row) for row in rows] == [row["design_id"] for row in rows] != []


@pytest.mark.long
@pytest.mark.parametrize("release", RELEASES)
def test_a_released_results_folder_is_upgraded_in_place(project, release):
    shutil.unpack_archive(HERE / release / "study.zip", project.folder)
    before = {path.stem: project.read(path.stem) for path in project.results.glob("*.parquet")}
    unused = [project.results / f"{name}.parquet" for name in SCHEMAS.keys() - before.keys()]
    unused = [path for path in unused if path.stem != "operating_points"]  # any simulation has it
    for path in unused:
        path.write_text("the user's, from before uep used this name")
    keys = pq.read_metadata(project.results / "gains.parquet").metadata.keys()
    project.run()
    assert keys == pq.read_metadata(project.results / "gains.parquet").metadata.keys()
    codes = project.read().dropna(subset="design_id").set_index(["point_id", "method"])
    assert [id_of(row) for _, row in codes.iterrows()] == codes["design_id"].tolist()
    for name, old in before.items():
        new = project.read(name)
        if name == "simulation":  # a search may try other levels
            new, old = (without_searches(rows) for rows in (new, old))
        if name == "operating_points":
            assert all(map(intervals_overlap, new.iloc, old.iloc))
        if "design_id" in old:
            assert new["design_id"].isna().equals(old["design_id"].isna())
            on_channel = new[new["sweep"].isin(codes["sweep"])]
            assert set(on_channel["design_id"].dropna()) <= set(codes["design_id"])
        if name == "simulation":  # matrices and random streams may change
            assert all(map(agree_within_sampling_error, new.iloc, old.iloc))
            assert all((project.results / "codes" / file).is_file() for file in new["code_file"])
            assert (new["four_cycles"] <= old["four_cycles"]).all()
        if name == "net":  # version 0.2 priced method 1 at the wrong parity noise
            assert new[["point_id", "method"]].equals(old[["point_id", "method"]])
            new, old = (rows[old["parity_noise"] == 0.001] for rows in (new, old))
        others = SAMPLED | {"reason", "design_id", "code_file", "four_cycles", "code_note"}
        others |= SEARCHED if name == "operating_points" else set()
        old = old.drop(columns=list(others), errors="ignore")
        pd.testing.assert_frame_equal(new[old.columns], old, rtol=3e-3, atol=1e-6)
    assert all(path.stat().st_size > 1000 for path in project.results.glob("figures/*"))
    assert all(path.read_text().startswith("the user's") for path in unused)
    assert project.call(*UEP, "clean").returncode == 0
    assert not list(project.results.rglob("*.tasks.npy"))


@pytest.mark.parametrize(("release", "line"), CALLS)
def test_released_commands_give_the_released_answers(release, line, tmp_path, monkeypatch, capsys):
    shutil.unpack_archive(HERE / release / "study.zip", tmp_path)
    shutil.copy(min(tmp_path.glob("results/codes/*")), tmp_path / "h.alist")
    monkeypatch.chdir(tmp_path)
    assert main([*shlex.split(line), "--json"]) == 0
    answers = json.loads(capsys.readouterr().out), CALLS[release, line]
    for new, old in zip(*(x if isinstance(x, list) else [x] for x in answers), strict=True):
        assert_same_answer(new, old)


def assert_same_answer(new, old):
    assert old.keys() <= new.keys()
    others = {"reason", "design_id", "warnings"}
    if "design_id" in old:
        assert new["design_id"] == (old["design_id"] and id_of(new))
    if old.get("model") == "de" and old["channel"] != "bec":
        # A local optimum may move a little, and method 1's pair with it.
        others |= {"fractions", "shannon_gain_pct", "uep_efficiency"}
        others |= {"parity_noise", "info_noise"}
    if "design" in old:
        assert_same_answer(new["design"], old["design"])
        others.add("design")
    if "levels" in old:
        assert intervals_overlap(new, old)
        others |= SEARCHED
    if "fer" in old:
        assert agree_within_sampling_error(new, old)
        assert new["ber"] == pytest.approx(old["ber"], rel=0.7)
        others |= SAMPLED
    if "protection" in old and old["parity_noise"] != old["given_parity_noise"]:
        # Version 0.2 priced method 1 at the wrong parity noise.
        others |= {key for key in old if key.startswith(("rival", "true", "break", "net_g"))}
    for key in old.keys() - others:
        margin = {"abs": 0.2} if key == "gain_pct" else {"rel": 5e-4, "abs": 1e-6}
        exact = old[key] is None or isinstance(old[key], str)
        assert new[key] == (old[key] if exact else pytest.approx(old[key], **margin)), key
