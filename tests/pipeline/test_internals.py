"""What we use of Snakemake beyond its promises. These fail when it changes."""

import json

import pytest

from tests.project import ROOT, SNAKEMAKE
from uep.pipeline.internals import TESTED_VERSION, option_takes_value

SNAKEFILE = """
import json
from uep.pipeline.internals import Engine

engine = Engine(workflow)
seen = {"module": engine.module(), "located": str(engine.locator()(Path("a/b")))}
engine.add_defaults("a", lambda: Path("seen.json").write_text(json.dumps(seen)))

def look(wildcards):
    names = "is_main_process storage_provider executes executor is_remote slurm_clusters is_forcing"
    seen.update({name: getattr(engine, name)() for name in names.split()})
    files, overrides = engine.config_sources()
    seen.update(files=[x.name for x in files], overrides=overrides, logs=len(engine.log_files()))
    engine.forget_files()
    engine.trust([Path("out")])
    engine.after_each_decision(lambda: seen.update(due=str(engine.jobs(finished=False))))
    return []

rule a:
    input: look
    output: "out"
    resources: slurm_cluster="dusk"
    run:
        seen["locked"] = sorted(set(map(str, engine.locked_files())))
        engine.unlock()
        seen["unlocked"] = not engine.locked_files()
        Path("out").touch()
"""


@pytest.mark.parametrize("backend", ["file", "db"])
def test_the_engine_sees_the_run(project, backend):
    (project.folder / "Snakefile").write_text(SNAKEFILE)
    (project.folder / "c.yaml").write_text("a: 1")
    options = (
        f"--persistence-backend {backend} --force-use-threads --configfile c.yaml --config bb=2"
    )
    project.run(*options.split(), "--forcerun", "a", command=SNAKEMAKE)
    assert json.loads((project.folder / "seen.json").read_text()) == {
        "module": "",
        "located": "a/b",
        "is_main_process": True,
        "storage_provider": None,
        "executes": True,
        "executor": "local",
        "is_remote": False,
        "slurm_clusters": ["dusk"],
        "is_forcing": True,
        "files": ["c.yaml"],
        "overrides": {"bb": 2},
        "logs": 1,
        "due": "{0: [PosixPath('out')]}",
        "locked": ["out"],
        "unlocked": True,
    }


@pytest.mark.parametrize(
    "change",
    [
        "del type(workflow).overwrite_configfiles",
        "import snakemake.io; del snakemake.io.IOCache.clear",
        "import snakemake.dag; del snakemake.dag.DAG.finished_jobs",
    ],
)
def test_a_change_in_snakemake_gives_a_message(project, change):
    project.configure({"a": {"channel": "bec", "d_c": 7, "rate": 0.6}})
    (project.folder / "Snakefile").write_text(f"import uep\n{change}\ninclude: uep.snakefile()\n")
    failed = project.call(*SNAKEMAKE, "--dry-run")
    assert failed.returncode == 2
    assert f"pip install snakemake=={TESTED_VERSION}" in failed.stderr
    assert "Traceback" not in failed.stderr


def test_the_version_that_the_message_advises_is_the_one_that_is_tested():
    assert f"snakemake=={TESTED_VERSION}" in (ROOT / "constraints.txt").read_text().split()


def test_options_that_take_a_value_are_known():
    words = "--report-metadata", "--dry-run", "-n", "--direc"
    assert list(map(option_takes_value, words)) == [True, False, False, True]
