"""A file that uep did not write is never removed or replaced."""

import pandas as pd

from tests.project import UEP

SWEEPS = {"a": {"channel": "bec", "d_c": [7, 8], "rate": [0.6, 0.65]}}


def test_a_run_that_would_replace_the_users_files_is_refused_by_name(project):
    project.configure(SWEEPS, output=".")
    clashing = ["simulation.parquet", "verified.parquet", "gains.parquet", "report.html"]
    clashing += ["logs/report.log", "tables/status.csv", "figures/a-gain_map.png"]
    harmless = [
        "logs/mine.log",
        "tables/a-notes.csv",
        "figures/photo.png",
        "shards/stamps/report-1",
    ]
    for name in clashing + harmless:
        (project.folder / name).parent.mkdir(exist_ok=True, parents=True)
        pd.DataFrame({"mine": [1]}).to_parquet(project.folder / name)
    before = project.snapshot()
    refused = project.call(*UEP, "run")
    assert refused.returncode == 2
    assert [name for name in clashing + harmless if name in refused.stderr] == clashing
    assert project.snapshot() == before
    for name in clashing:
        (project.folder / name).unlink()
    project.compute(until="tables")
    project.run("config.yaml", "tables")
    assert project.call(*UEP, "clean").returncode == 0
    assert all(
        project.snapshot()[project.folder / name] == before[project.folder / name]
        for name in harmless
    )


def test_a_table_that_the_user_edited_is_the_users(project):
    project.configure(SWEEPS)
    project.compute(until="tables")
    edited = project.results / "tables/a-best.tex"
    edited.write_text("edited")
    assert not project.run("config.yaml", "tables")

    (project.results / "tables/a-best.csv").unlink()  # the job that writes this writes the other
    for words in (("tables",), ("tables", "--forceall")):
        refused = project.call(*UEP, "run", *words)
        assert refused.returncode != 0
        assert "were edited since: results/tables/a-best.tex." in refused.stderr
        assert "Traceback" not in refused.stderr

    project.configure({"a": SWEEPS["a"] | {"rate": 0.6}})
    project.run("results/gains.parquet")
    assert "were edited since" in project.call(*UEP, "run").stderr

    project.configure({"b": SWEEPS["a"]})
    project.run("tables")
    assert [name for name in project.shown() if name.startswith("a-")] == [edited.name]
    assert edited.read_text() == "edited"
