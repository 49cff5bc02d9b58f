"""The Python API's reference, its result types and its messages."""

import doctest
import inspect
import re
import runpy
import shutil
import types
import typing

import pytest

import uep
from tests.project import ROOT
from uep.cli.flags import QUESTIONS

REFERENCE = types.SimpleNamespace(**runpy.run_path(str(ROOT / "docs/scripts/api_reference.py")))
FUNCTIONS = [name for name in uep.__all__ if inspect.isfunction(getattr(uep, name))]


def test_the_reference_has_every_function_and_is_current():
    assert sorted(REFERENCE.FUNCTIONS) == sorted(FUNCTIONS)
    assert REFERENCE.PAGE.read_text() == REFERENCE.page(), "run docs/scripts/api_reference.py"


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_function_documents_its_parameters_and_its_result_and_has_an_example(name):
    function = getattr(uep, name)
    parameters = inspect.signature(function).parameters
    entries = REFERENCE.documented_parameters(function)
    assert sorted(each for names, _ in entries for each in names) == sorted(parameters)
    assert all(text for _, text in entries)
    sections = REFERENCE.sections_of(function)
    assert sections["Returns"]
    assert not parameters or "InputError" in sections["Raises"]
    assert f"{name}(" in "".join(
        x.source for x in doctest.DocTestParser().get_examples(sections["Examples"])
    )


@pytest.mark.parametrize("command", QUESTIONS)
def test_the_keywords_of_a_function_are_the_flags_of_its_command(command):
    question = QUESTIONS[command]
    keywords = inspect.signature(getattr(uep, question.function)).parameters
    assert question.flags.keys() == keywords.keys() - {"progress"}


@pytest.fixture
def finished_run(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "results").mkdir()
    shutil.copy(ROOT / "tests/formats/1/gains.parquet", "results")


@pytest.mark.parametrize("name", ["read_results", "read_provenance"])
def test_the_examples_that_need_results_run(name, finished_run):
    text = getattr(uep, name).__doc__.replace("# doctest: +SKIP", "")
    example = doctest.DocTestParser().get_doctest(text, {name: getattr(uep, name)}, name, None, 0)
    assert doctest.DocTestRunner().run(example) == (0, 2)


def test_a_home_folder_is_expanded(finished_run, tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path / "results"))
    assert uep.read_results("~/gains.parquet").equals(uep.read_results("results/gains.parquet"))


def misfits(value, annotation, path="result"):
    """Yield where a value does not have its declared type."""
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if typing.is_typeddict(annotation) and not isinstance(value, dict):
        yield f"{path} is {value!r}, not {annotation}"
    elif typing.is_typeddict(annotation):
        hints = typing.get_type_hints(annotation)
        yield from (f"{path} lacks {key}" for key in annotation.__required_keys__ - value.keys())
        yield from (f"{path}.{key} is not declared" for key in value.keys() - hints.keys())
        for key in value.keys() & hints.keys():
            yield from misfits(value[key], hints[key], f"{path}.{key}")
    elif origin in (types.UnionType, typing.Union):
        if all(list(misfits(value, option)) for option in arguments):
            yield f"{path} is {value!r}, not {annotation}"
    elif origin is typing.Literal:
        if value not in arguments:
            yield f"{path} is {value!r}, not {annotation}"
    elif annotation is not typing.Any:
        if not isinstance(value, (int, float) if annotation is float else origin or annotation):
            yield f"{path} is {value!r}, not {annotation}"
        elif origin is list:
            for item in value:
                yield from misfits(item, arguments[0], f"{path}[]")


REGULAR = {"regular": (3, 6), "length": 96}
QUICK_SEARCH = {"target_fer": 0.3, "frame_errors": 10, "noise_tolerance": 0.3}
CALLS = {
    "read_provenance": [{"path": "results/gains.parquet"}],
    "design_point": [
        {"channel": "bec", "rate": 0.6, "protection_rate": 0.9},
        {"channel": "bec", "d_c": 6, "rate": 0.9},
        {"channel": "flash", "d_c": 8, "rate": 0.6},
    ],
    "build_code": [{"channel": "flash", "model": "exit", "d_c": 8, "rate": 0.6, "length": 200}],
    "find_threshold": [
        {"channel": "flash", "regular": (3, 6), "shortened_share": 0.2, "parity_noise": 0.01},
        {"channel": "awgn", "lambda_": "3:1", "rho": "6:1"},
    ],
    "simulate_code": [
        {"channel": "flash", "noise": 0.1, "max_frames": 64, **REGULAR},
        {"channel": "bec", **REGULAR, **QUICK_SEARCH},
    ],
    "fit_medium": [{"written": [0, 1, 1, 0, 1] * 40, "read": [0, 1, 1, 1, 1] * 40}],
    "compare_schemes": [
        {"flips": "101:9", "noise": 0.02, "schemes": "none"},
        {"taps": "1,0.5", "snr_db": 6, "schemes": "reverse", **REGULAR, **QUICK_SEARCH},
    ],
}


@pytest.mark.parametrize("name", CALLS)
def test_results_have_the_keys_and_types_that_are_declared(name, finished_run):
    function = getattr(uep, name)
    assert REFERENCE.result_types(function)
    declared = typing.get_type_hints(function)["return"]
    for arguments in CALLS[name]:
        assert sorted(set(misfits(function(**arguments), declared))) == [], arguments


@pytest.mark.parametrize(
    ("name", "arguments", "message"),
    [
        (
            "design_point",
            {"channel": "bec", "rate": 0.5, "d_v_min": 6},
            "d_v_min: 6 is above d_v_max",
        ),
        ("design_point", {"channel": "bec", "rate": [0.5, 0.6]}, "rate: give one value"),
        ("design_point", {"channel": "bec", "rate": 0.5, "reads": 2}, 'channel="flash"'),
        (
            "design_point",
            {"channel": "bec", "rate": 0.5, "protection_rate": 2},
            "protection_rate: ",
        ),
        ("build_code", {"channel": "bec", "rate": 0.5, "length": 99, "output": "a.qc"}, "lifting"),
        ("find_threshold", {"channel": "bec", "lambda_": "3:1"}, "lambda_ with rho"),
        ("find_threshold", {"channel": "bec", "lambda_": "3:2", "rho": "6:1"}, "lambda_: "),
        ("find_threshold", {"channel": "bsc", **REGULAR, "decoder": "minsum"}, "^decoder: "),
        ("find_threshold", {"channel": "bsc", **REGULAR, "parity_noise": 0.7}, "^parity_noise "),
        ("simulate_code", {"channel": "bsc", "noise": 0.1, "regular": (3, 6)}, "length"),
        ("simulate_code", {"channel": "awgn", "noise": -1, **REGULAR}, "ebn0"),
        ("simulate_code", {"channel": "bsc", "target_fer": 2, **REGULAR}, "^target_fer"),
        ("fit_medium", {"written": [0, 1], "read": [0, 1], "bit_order": "big"}, "bit_order"),
        ("compare_schemes", {"counts": "none.csv"}, "^counts: cannot read"),
        ("compare_schemes", {"flips": {"101": -1}, "noise": 0.1}, "^flips: "),
        ("compare_schemes", {"taps": [0, 0], "noise": 0.1}, "^taps: "),
        ("compare_schemes", {"taps": "pr4", "noise": 0.1, "detections": 2}, 'detector="turbo"'),
    ],
)
def test_an_error_names_the_keyword_and_no_flag_or_config_key(name, arguments, message):
    with pytest.raises(uep.InputError, match=message) as caught:
        getattr(uep, name)(**arguments)
    assert not re.search(r"--\w|medium[.:]|sweeps\.|simulate\.", str(caught.value))
