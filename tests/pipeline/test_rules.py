"""The rule files pass their jobs what they declare, and fingerprints cover what they should."""

import re

import pytest

from tests.project import ROOT, SNAKEMAKE, STAGES
from uep import sources

SHARDED = [stage for stage in STAGES.values() if stage.sharded]


def test_the_order_of_stages_is_learnt_from_what_their_rules_read():
    after = {name: [earlier.name for earlier in stage.after] for name, stage in STAGES.items()}
    assert after["price"] == ["gains", "given"]
    assert after["simulate"] == ["gains", "verify", "given", "schemes"]
    assert after["report"] == [*after["tables"], "figures"]


def test_the_linter_asks_for_nothing_but_an_environment(project):
    project.configure({"a": {"channel": "bec", "d_c": 7, "rate": 0.6, "simulate": True}})
    lints = project.call(*SNAKEMAKE, "-s", ROOT / "Snakefile", "--lint").stderr
    assert set(re.findall(r"^ +\* (.*):$", lints, re.MULTILINE)) == {
        "Specify a conda environment or container for each rule."
    }


@pytest.mark.parametrize("stage", SHARDED, ids=lambda stage: stage.name)
def test_no_sentence_column_or_plan_is_part_of_a_computation(stage):
    models = [f"uep.theory.models.{name}" for name in ("paper", "exit", "de")]
    unwanted = re.compile(
        r"uep\.(present|pipeline|api|cli|study\.(sweep|messages)|stages\.(base|about|columns))\b"
        r"|uep\.stages\.\w+\.(rows|schema)$"
    )
    assert not list(
        filter(unwanted.match, sources.covered_modules(stage.module("compute"), *models))
    )


def test_the_lp_does_not_depend_on_the_search_for_gains_or_on_other_models():
    covered = sources.covered_modules("uep.stages.design.compute", "uep.theory.models.exit")
    assert "uep.theory.models.lp" in covered
    assert not [name for name in covered if re.search(r"\.gains|models\.(de|paper)$|kernels", name)]


CODE = '''
import math

def area(radius, scale=0):
    """The area."""
    if radius < 0:
        raise ValueError(f"{radius} is negative")
    return math.pi * radius**2, f"{radius}", [1, 2], 3
'''


@pytest.mark.parametrize(
    ("old", "new", "matters"),
    [
        ("The area.", "Of a circle.", False),
        ('    """The area."""\n', "", False),
        ("import math", "import math  # for pi", False),
        ("radius**2", "(radius) ** 2", False),
        ('f"{radius} is negative"', '"give a radius of 0 or more"', False),
        ("ValueError", "TypeError", True),
        ("radius < 0", "radius <= 0", True),
        ("radius**2", "2**radius", True),
        ("scale=0", "scale=0.0", True),
        ("scale=0", "scale=False", True),
        ('f"{radius}"', 'f"{radius!r}"', True),
        ("[1, 2], 3", "[1, 2, 3]", True),
        ("    return", "        return", True),
    ],
)
def test_a_fingerprint_follows_meaning_and_not_wording(tmp_path, monkeypatch, old, new, matters):
    monkeypatch.setattr(sources, "_ROOT", tmp_path)
    monkeypatch.setattr(sources, "_read", sources._read.__wrapped__)
    (tmp_path / "uep").mkdir()
    (tmp_path / "uep/top.py").write_text("def f():\n    from uep.circle import area")

    def fingerprint(code):
        (tmp_path / "uep/circle.py").write_text(code)
        return sources.fingerprint.__wrapped__("uep.top")

    assert old in CODE
    assert (fingerprint(CODE) != fingerprint(CODE.replace(old, new))) == matters
