import ast
import glob
import os
import re
import subprocess
from graphlib import TopologicalSorter

import pytest

from tests.project import ROOT, STAGES
from uep.sources import fingerprint

LAYERS = [
    "cli api",
    "pipeline",
    "present",
    "stages",
    "present.sentences",
    "study store",
    "finite measurement",
    "theory",
    "text sources caches notes",
    "errors",
]
LEVEL = {name: level for level, names in enumerate(LAYERS) for name in names.split()}
MODULES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in ROOT.glob("uep/**/*.py")
    if path.parent != ROOT / "uep" or not path.name.startswith("__")
}


def level(module):
    _, package, *inner = module.split(".")
    return LEVEL.get(".".join([package, *inner[:1]]), LEVEL[package])


def imports(module):
    for node in ast.walk(ast.parse(MODULES[module].read_text())):
        if isinstance(node, ast.ImportFrom):
            named = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from {name if name in MODULES else node.module for name in named} & MODULES.keys()


def test_imports_point_down_and_form_no_cycle():
    graph = {module: set(imports(module)) for module in MODULES}
    for module, others in graph.items():
        assert all(level(module) <= level(other) for other in others), module
    assert len(list(TopologicalSorter(graph).static_order())) == len(MODULES)


def test_the_pipeline_names_no_stage():
    for file in [*ROOT.glob("uep/pipeline/*.py"), ROOT / "workflow/rules/common.smk"]:
        assert not re.findall(
            rf"\"({'|'.join(STAGES)})\"|stages\.({'|'.join(STAGES)})\b", file.read_text()
        )
    assert {path.stem for path in ROOT.glob("workflow/rules/*")} == {"common", *STAGES}


def test_fingerprints_do_not_depend_on_the_version_of_python():
    places = [*os.get_exec_path(), *glob.glob(os.path.expanduser("~/.pyenv/versions/*/bin"))]
    others = {
        path
        for place in places
        for path in glob.glob(f"{place}/python3.1[2-9]")
        if "shims" not in path
    }
    if not others:
        pytest.skip("needs a later Python too")
    script = f"from uep.sources import fingerprint; print(fingerprint(*{sorted(MODULES)}))"
    for python in others:
        found = subprocess.run([python, "-c", script], cwd=ROOT, capture_output=True, text=True)
        assert found.stdout.strip() == fingerprint(*MODULES), found.stderr
