"""A comma or a point is read as meant, or gets advice that works when followed."""

import json
import random
import re

import pytest

from uep import InputError
from uep.api.arguments import checked_columns, checked_medium_point, whole_number
from uep.cli.main import main

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

SIMULATE = "sweeps: {s: {channel: bsc, rate: 0.5, simulate: {%s}}}"
CODE = "sweeps: {s: {channel: bsc, code: {regular: [3, 6], %s}}}"
MEDIUM = "sweeps: {s: {noise: 0.1, medium: {%s}}}"


def taps_of(text):
    return checked_medium_point(taps=text, noise=0.5).media[0].entry["taps"]


@pytest.mark.parametrize(
    ("text", "taps"),
    [
        ("1,2,1", [1, 2, 1]),
        ("1,0,-1", [1, 0, -1]),
        ("1,2,0,-2,-1", [1, 2, 0, -2, -1]),
        ("8,14,2", [8, 14, 2]),
        ("1,0.5,0", [1, 0.5, 0]),
        ("1, 0, 5", [1, 0, 5]),
        ("1; 0,5; 0,25", [1, 0.5, 0.25]),
        ("[1 \u22121]", [1, -1]),
        ("1, \u20131,\n", [1, -1]),
        ("E²PR-4", [1, 2, 0, -2, -1]),
    ],
)
def test_taps_with_one_reading_are_read(text, taps):
    assert taps_of(text) == taps


@pytest.mark.parametrize("text", ["1 0,5 1", "1,0,5,1", "0,227,0,46", "1,5 -0,5"])
def test_many_taps_with_two_readings_are_refused(text, load):
    with pytest.raises(InputError, match="looks like a decimal comma"):
        taps_of(text)
    with pytest.raises(InputError, match="looks like a decimal comma"):
        load(MEDIUM % f"taps: [{re.sub(',? ', ', ', text)}]")


@pytest.mark.parametrize("text", ["1 0,5", "1,0,5", "1, 0,5", "1 -0,5", "1,5 1", "1,05"])
def test_few_taps_with_two_readings_are_cut_at_every_comma(text, load, capsys):
    taps = [int(tap) for tap in re.findall(r"-?\d+", text)]
    with pytest.warns(UserWarning, match=f"taps: .*decimal comma.* {len(taps)} values") as caught:
        assert taps_of(text) == taps
    assert [warning.filename for warning in caught] == [__file__]
    for written in (f"[{re.sub(',? ', ', ', text)}]", f"'{text}'"):
        assert load(MEDIUM % f"taps: {written}").sweeps["s"].media[0].entry["taps"] == taps
        (line,) = capsys.readouterr().err.splitlines()
        assert re.match(r"uep: warning: .*line 1: sweeps.s.medium.taps: .*decimal comma", line)


def test_a_comma_beside_a_semicolon_marks_decimals():
    with pytest.warns(UserWarning, match="write 1; 0.5 for that, or 1, 0, 5 for 3 taps"):
        assert taps_of("1; 0,5") == [1, 0.5]
    assert taps_of("1; 0.5") == [1, 0.5]


def test_taps_with_decimal_commas_are_never_misread_in_silence():
    generator = random.Random(1)
    for _ in range(200):
        taps = [generator.randint(-300, 300) / 100 or 1.0 for _ in range(generator.randint(2, 5))]
        for between in (" ", ", ", "; ", ";"):
            text = between.join(f"{tap:g}".replace(".", ",") for tap in taps)
            try:
                outcome = taps_of(text)
            except (InputError, UserWarning) as error:
                outcome = str(error)
            assert outcome == taps or "decimal comma" in outcome, text


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        ("[32, 768]", (32, 768)),
        ("[500,1000]", (500, 1000)),
        ("[256,512]", (256, 512)),
        ("[200,400,800]", (200, 400, 800)),
        ("3.2768e4", (32768,)),
        ("[1e+003, 2000.]", (1000, 2000)),
    ],
)
def test_lengths_with_one_reading_are_read(text, lengths, load):
    assert load(SIMULATE % f"length: {text}").sweeps["s"].simulation.lengths == lengths


@pytest.mark.parametrize(
    ("template", "keys", "slip", "meant"),
    [
        (SIMULATE, "length: [%s]", "1,944", "1944"),
        (SIMULATE, "length: [%s]", "1,000,000", "1000000"),
        (SIMULATE, "length: %s", "32,768", "32768"),
        (SIMULATE, "length: %s", "32.768", "32768"),
        (SIMULATE, "length: %s", "64 800", "64800"),
        (SIMULATE, "length: {from: %s, to: 1002}", "1,000", "1000"),
        (SIMULATE, "max_frames: %s", "1,000,000", "1000000"),
        (SIMULATE, "length: %s", "2.000", "2000"),
        (SIMULATE, "noise: %s", "0,05", "0.05"),
        (SIMULATE, "noise: [%s]", "0,05", "0.05"),
        (SIMULATE, "noise: %s", "0,5 %", "0.005"),
        (SIMULATE, "target_fer: %s", "1,5e-3", "1.5e-3"),
        (SIMULATE, "target_fer: %s", "2.5*10^-3", "2.5e-3"),
        (MEDIUM, "flips: {101: %s}", "1,000", "1000"),
        (MEDIUM, "flips: '101:%s'", "4,5", "4.5"),
    ],
)
def test_a_slip_is_refused_with_the_spelling_that_was_meant(template, keys, slip, meant, load):
    with pytest.raises(InputError, match=rf"(write|or|as) {re.escape(meant)}\b"):
        load(template % (keys % slip))
    assert load(template % (keys % meant)).sweeps


@pytest.mark.parametrize(
    ("template", "doubtful", "same", "other"),
    [
        (SIMULATE % "length: [%s]", "32,768", "32, 768", "32768"),
        (SIMULATE % "length: [2000, %s]", "262,144", "262, 144", "262144"),
        (SIMULATE % "length: {from: %s, to: 32001, step: 9000}", "32.000", "32", "32000"),
        (SIMULATE % "max_frames: %s", "10.000", "10", "10000"),
        (CODE % "punctured: '%s'", "1,024", "1, 024", "1024"),
        (CODE % "punctured: [%s]", "1-1,944", "1-1, 944", "1-1944"),
    ],
)
def test_a_config_keeps_its_released_reading_and_warns_once(
    template, doubtful, same, other, load, capsys
):
    def read(text):
        resolved = load(template % text).sweeps["s"].resolved
        return str(resolved).replace(" ", ""), capsys.readouterr().err.splitlines()

    sweep, (warning,) = read(doubtful)
    assert re.match(rf"uep: warning: .*line 1: sweeps\.s\..* {other}\b", warning)
    assert read(same) == (sweep, [])
    other_sweep, warnings = read(other)
    assert other_sweep != sweep
    assert not warnings


def test_a_key_without_a_value_is_not_the_rest_of_another(load):
    for nothing in ("", "null"):
        (code,) = load(CODE % f"name: a,file: {nothing}").sweeps["s"].given_codes
        assert code.name == "a"


def test_a_command_warns_on_standard_error(capsys):
    words = ["threshold", "--channel", "bec", "--base", "[3 3]", "--lifting", "100.000", "--json"]
    assert main(words) == 0
    output, errors = capsys.readouterr()
    assert json.loads(output)["n"] == 200
    assert errors.count("uep: warning: --lifting: 100.000 is ambiguous") == 1


def test_commas_that_yaml_cuts_in_braces_are_put_back(load):
    def resolved(keys):
        return load(f"sweeps: {{s: {{{keys}}}}}").sweeps["s"].resolved

    cut = "medium: {taps: 1,2,1}, noise: 0.5, schemes: none,shaped, constraint: loco:9,1"
    whole = "medium: {taps: [1, 2, 1]}, noise: 0.5, schemes: [none, shaped], constraint: 'loco:9,1'"
    assert resolved(cut) == resolved(whole)
    assert resolved('medium: {"flips":{"101":4,"010":3}}, noise: 0.1')["medium"][0]["flips"] == {
        "101": 4,
        "010": 3,
    }


@pytest.mark.parametrize(("slip", "meant"), [("1,024", "1024"), ("1-1,944", "1-1944")])
def test_columns_take_no_thousands_separator(slip, meant):
    with pytest.warns(UserWarning, match=f"punctured: .*write {meant} "):
        assert checked_columns("punctured", slip) == slip
    assert checked_columns("punctured", "15,5,100-200") == "15,5,100-200"


@pytest.mark.parametrize("slip", ["10,000", "10 000"])
def test_a_whole_argument_takes_no_thousands_separator(slip):
    with pytest.raises(InputError, match=r"max_frames.* 10000\b"):
        whole_number("max_frames", slip, 1, 10**6)


def test_a_whole_argument_may_end_in_three_zero_decimals():
    with pytest.warns(UserWarning, match="max_frames.* read as 10: write 10 or 10000"):
        assert whole_number("max_frames", "10.000", 1, 10**6) == 10
