"""What a release wrote must open, whole, for ever, and its documented calls must keep working.

Each numbered folder is from the release that began that format: its parquet files; `study.zip`, a
config with its results folder, whose pictures are cut short; and `calls.json`, what its commands
printed with `--json`.
"""

import inspect
import json
import shlex
import shutil
from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq
import pytest

import uep
from tests.project import UEP
from uep.cli.main import main
from uep.present.results import SCHEMAS
from uep.store.parquet import FORMAT_VERSION

HERE = Path(__file__).parent
CALLS = json.loads((HERE / "1/calls.json").read_text())
KEYWORDS = {
    "design_point": "channel d_c model d_v_max rate noise info_noise parity_noise grid_step "
    "progress",
    "find_threshold": "channel lambda_ rho d_c info_degrees alist parity_columns parity_noise "
    "refine progress",
    "simulate_code": "alist channel noise ebn0 parity_noise parity_columns iterations "
    "frame_errors max_frames seed threads progress",
    "read_results": "path",
    "read_provenance": "path",
}


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
@pytest.mark.parametrize("name", ["gains", "best", "verified", "simulation", "curves"])
def test_stored_files_open(version, name):
    path = HERE / str(version) / f"{name}.parquet"
    stored = pd.read_parquet(path)
    assert len(stored)
    pd.testing.assert_frame_equal(uep.read_results(path)[stored.columns], stored)
    assert uep.read_provenance(path)["format_version"] == version
    assert uep.read_provenance(path)["config"]["sweeps"]
    assert list(stored.columns) == SCHEMAS[name].names[: len(stored.columns)]


def test_a_released_results_folder_is_upgraded_in_place(project):
    shutil.unpack_archive(HERE / "1/study.zip", project.folder)
    (project.results / "net.parquet").write_text("the user's, from before uep used this name")
    names = ["gains", "best", "verified", "simulation", "curves"]
    before = {name: project.read(name) for name in names}
    keys = pq.read_metadata(project.results / "gains.parquet").metadata.keys()
    project.run()
    assert keys == pq.read_metadata(project.results / "gains.parquet").metadata.keys()
    for name, old in before.items():
        old = old.drop(columns="reason", errors="ignore")
        pd.testing.assert_frame_equal(project.read(name)[old.columns], old, rtol=3e-3)
    assert all(path.stat().st_size > 1000 for path in project.results.glob("figures/*"))
    assert (project.results / "net.parquet").read_text().startswith("the user's")
    assert project.call(*UEP, "clean").returncode == 0
    assert not list(project.results.rglob("*.tasks.npy"))


@pytest.mark.parametrize("line", CALLS)
def test_released_commands_give_the_released_answers(line, tmp_path, monkeypatch, capsys):
    shutil.unpack_archive(HERE / "1/study.zip", tmp_path)
    shutil.copy(next(tmp_path.glob("results/codes/*")), tmp_path / "h.alist")
    monkeypatch.chdir(tmp_path)
    assert main([*shlex.split(line), "--json"]) == 0
    answers = json.loads(capsys.readouterr().out), CALLS[line]
    # A local optimum may move a little, and method 1's pair with it.
    moving = {
        "design_id",
        "fractions",
        "shannon_gain_pct",
        "parity_noise",
        "info_noise",
        "uep_efficiency",
    }
    for new, old in zip(*(x if isinstance(x, list) else [x] for x in answers), strict=True):
        assert old.keys() <= new.keys()
        for key in old.keys() - {"reason"} - (moving if old.get("model") == "de" else set()):
            margin = {"abs": 0.2} if key == "gain_pct" else {"rel": 5e-4}
            exact = old[key] is None or isinstance(old[key], str)
            assert new[key] == (old[key] if exact else pytest.approx(old[key], **margin)), key


@pytest.mark.parametrize("name", KEYWORDS)
def test_released_functions_keep_their_arguments(name):
    released = KEYWORDS[name].split()
    today = inspect.signature(getattr(uep, name)).parameters
    positional = [key for key, own in today.items() if own.kind is own.POSITIONAL_OR_KEYWORD]
    assert set(released) <= today.keys()
    assert positional == released[: len(positional)]
    assert all(
        today[key].default is not inspect.Parameter.empty for key in today.keys() - set(released)
    )
