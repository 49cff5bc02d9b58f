"""The manual's examples run, its links lead somewhere, and it names all that is public."""

import pkgutil
import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

import uep
from tests.project import ROOT, Project
from uep.cli.running.options import RULES_BY_STAGE
from uep.present.results import SCHEMAS
from uep.study.entries import CodeEntry, DecoderEntry
from uep.study.model import Config, Simulate, SweepEntry

PAGES = {page.stem: page for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
FROM_SCRATCH = ("README", "tutorial")
TESTED_ELSEWHERE = ("api", "measurements", "extending")
NUMBER = re.compile(r"(\d+\.\d+)")
# .ci/run installs the package and runs the Slurm profile for real. Make need only know the target.
PRELUDE = f"""set -e
export PATH={shlex.quote(str(Path(sys.executable).parent))}:$PATH
make() {{ command make --dry-run -C {shlex.quote(str(ROOT))} "$@"; }}
pip() {{ :; }}
"""


def blocks_of(name):
    """A page's fenced blocks, as pairs of a language and a text."""
    blocks = re.findall(r"^```(\w+)\n(.*?)^```", PAGES[name].read_text(), re.MULTILINE | re.DOTALL)
    return [(language, text) for language, text in blocks if "profiles/slurm" not in text]


def run_block(project, language, text):
    """Do what a reader would. A `cd` moves the project's folder."""
    if language in ("yaml", "snakemake"):
        named = re.match(r"# (\S+\.yaml)\n", text)
        usual = "config.yaml" if language == "yaml" else "Snakefile"
        file = project.folder / (named[1] if named else usual)
        file.parent.mkdir(exist_ok=True)
        file.write_text(text)
        return
    if language == "python":
        done = project.call(sys.executable, "-c", text, env={"MPLBACKEND": "agg"})
        assert done.returncode == 0, done.stderr
        return
    commands = "\n".join(re.findall(r"(?m)^\$ (.*)", text)) if language == "console" else text
    done = project.call("bash", "-c", f"{PRELUDE}{commands}\npwd")
    assert done.returncode == 0, done.stderr
    *lines, folder = done.stdout.splitlines(keepends=True)
    project.folder = Path(folder.rstrip("\n"))
    if language == "console":
        assert_same_text("".join(lines), re.sub(r"(?m)^\$ .*\n", "", text))


def assert_same_text(printed, shown):
    printed, shown = NUMBER.split(printed), NUMBER.split(shown)
    assert printed[::2] == shown[::2]
    for ours, theirs in zip(printed[1::2], shown[1::2], strict=True):
        last_digit = 10.0 ** -len(theirs.partition(".")[2])  # processors round differently
        assert float(ours) == pytest.approx(float(theirs), rel=1e-4, abs=1.1 * last_digit)


@pytest.mark.long
@pytest.mark.parametrize("name", FROM_SCRATCH)
def test_a_new_user_can_follow_the_page_from_an_empty_folder(project, name):
    for language, text in blocks_of(name):
        run_block(project, language, text)
    assert (project.folder / "results/report.html").is_file()
    assert len(list(project.folder.glob("*gain.png"))) == 1


@pytest.mark.long
@pytest.mark.skipif(not shutil.which("rsync"), reason="the site's profile needs rsync")
def test_the_examples_of_building_on_the_workflow_run(tmp_path):
    project = Project(tmp_path / "work")  # Snakemake cannot start a `run:` rule under a `$`
    for language, text in blocks_of("extending"):
        run_block(project, language, text)
    assert (project.folder / "article/gain.pdf").read_bytes().startswith(b"%PDF")
    for folder, rate in (("low/results", 0.6), ("high", 0.8), ("results", 0.6)):
        assert uep.read_results(project.folder / folder / "gains.parquet")["given_rate"][0] == rate
    assert (project.folder / "results/report.html").is_file()


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    """A folder that holds the results of the config page's example."""
    project = Project(tmp_path_factory.mktemp("docs") / "study")
    run_block(project, *blocks_of("config")[0])
    project.run()
    return project


@pytest.mark.long
@pytest.mark.parametrize(
    ("language", "text"),
    [
        pytest.param(language, text, id=f"{name}-{language}")
        for name in PAGES
        if name not in FROM_SCRATCH + TESTED_ELSEWHERE
        for language, text in blocks_of(name)
        if language in ("sh", "console", "python")
    ],
)
def test_the_other_pages_examples_run(example, language, text):
    run_block(example, language, text)


def test_the_readme_reaches_the_gains_within_70_lines():
    opening = "\n".join(PAGES["README"].read_text().splitlines()[:70])
    for step in ("pip install", "sweeps:", "snakemake --cores", "pd.read_parquet", "gain_pct"):
        assert step in opening


def test_every_column_key_and_export_is_documented():
    models = (Config, SweepEntry, Simulate, CodeEntry, DecoderEntry)
    expected = {
        "outputs": {name for schema in SCHEMAS.values() for name in schema.names},
        "config": {name for model in models for name in model.model_fields},
        "api": set(uep.__all__),
    }
    for page, names in expected.items():
        assert names - set(re.findall(r"`(?:uep\.)?(\w+)`", PAGES[page].read_text())) == set()


def anchors_of(page):
    headings = re.findall(r"(?m)^#+ (.*)", page.read_text())
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


@pytest.mark.parametrize("name", PAGES)
def test_links_lead_somewhere(name):
    page = PAGES[name]
    for file, anchor in re.findall(r"\]\((?!https?:)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / file if file else page
        assert target.exists(), file
        assert not anchor or anchor in anchors_of(target), f"{file}#{anchor}"


def test_the_architecture_page_names_code_that_exists():
    names = re.findall(r"`(uep\.[\w.]+)`", PAGES["architecture"].read_text())
    assert "uep.theory.models.exit_functions.theorem_1" in names
    for name in names:
        assert pkgutil.resolve_name(name), name


def test_the_rule_graph_shows_every_rule():
    (graph,) = (text for language, text in blocks_of("architecture") if language == "mermaid")
    rules = {rule for rules in RULES_BY_STAGE.values() for rule in rules}
    assert rules <= set(re.findall(r"\w+", graph))
