import json
import os
import pty
import re
import shlex
import subprocess
import termios

import pytest

import uep
from tests.project import ROOT, UEP
from uep.cli.flags import QUESTIONS
from uep.cli.main import main
from uep.cli.parser import parse
from uep.errors import flag_of
from uep.stages.gains.schema import GAINS


@pytest.fixture
def call(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "h.alist").write_text("3 1 1 3 1 1 1 3 1 1 1 1 2 3")

    def call(line):
        code = main(shlex.split(line))
        out, errors = capsys.readouterr()
        return code, out if "--json" in line and not code else out + errors

    return call


def test_json_has_the_documented_keys(call):
    rows = json.loads(
        call("design --channel BEC --model exit --d-c 6 --d-v-max 5 --rate 0.6 --json")[1]
    )
    assert rows == uep.design_point("bec", d_c=6, rate=0.6)
    assert [list(row) for row in rows] == [GAINS.names] * 2
    found = json.loads(call("threshold --channel bec --lambda 3:1 --rho 6:1 --json")[1])
    assert (round(found["threshold"], 5), found["rate"]) == (0.42944, 0.5)
    result = json.loads(call("simulate h.alist --channel bec --noise 1 --frame-errors 9 --json")[1])
    assert [result[key] for key in ("n", "k", "frames", "frame_errors", "fer", "ber")] == [
        3,
        2,
        9,
        9,
        1,
        1,
    ]


def test_people_are_told_why_there_is_no_code(call):
    assert (
        "rate_unreachable: the rate is not between"
        in call("design --channel bec --d-c 6 --rate 0.9")[1]
    )


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("design --channel bec --rate 0.5 --d-c worst", "--d-c: must be a valid integer"),
        ("design --channel bec --rate 0.5 --d-v-min 6", "6 is above --d-v-max, 5"),
        ("design --channel bec --rate 0.6 --protection-rate 68", "write 0.68"),
        (
            "threshold --channel bec --regular 3,6 --decoder min-sum",
            "min-sum does not cover the bec",
        ),
        (
            "threshold --channel bsc --regular 3,6 --decoder minsum",
            "decoder: 'minsum' is unknown; did you mean min-sum",
        ),
        ("threshold --channel bsc --regular 3,6 --scale 0.8", "sum-product has no --scale"),
        (
            "threshold --channel bsc --regular 3,6 --decoder min-sum --llr-step 1",
            "goes with --bits",
        ),
        ("threshold --channel bsc --regular 6,3", "d_v < d_c"),
        ("threshold --channel bsc --regular 3,6 h.alist", "exactly one"),
        ("threshold --channel bsc --base [[1,2],[1]]", "differ in length"),
        ("threshold --channel bsc h.alist --punctured 4", "ranges within 1-3"),
        ("simulate --channel bsc --noise 0.1 --regular 3,6", "needs --length"),
        (
            "simulate h.alist --channel bsc --noise 0.1 --decoder gallager-a",
            "gallager-a has thresholds only",
        ),
        ("run --config sweeps.s.d_c=7", "replaces a top-level key"),
        ("design --channel bec --d-c 6", "exactly one of --rate"),
        ("design --channel bec --d-c 6 --rate 0.5 --noise 0.1", "exactly one"),
        ("design --channel bec --d-c 2 --rate 0.5", "--d-c: must be greater than or equal to 3"),
        ("design --channel awgn --model paper --d-c 6 --rate 0.5", "not cover awgn"),
        ("design --channel bsc --d-c 6 --noise 0.7", "0 to 0.5"),
        ("design --channel bsc --d-c 6 --noise nan", "finite"),
        ("threshold --channel qam --lambda 3:1 --rho 6:1", "'qam' is unknown"),
        ("threshold --channel bec --lambda 3:1", "give --lambda with --rho"),
        ("threshold --channel bec --lambda 3:1 --rho 6:1 --parity-noise 0", "no --parity-noise"),
        ("threshold --channel bec --d-c 6 --info-degrees 3:0.8", "sum to 1 or 0.6667"),
        ("threshold --channel bec missing.alist", "cannot read missing.alist"),
        ("simulate h.alist --channel bsc --ebn0 2", "Eb/N0 has no meaning"),
        ("simulate h.alist --channel bsc", "exactly one of --noise, --ebn0 and --target-fer"),
        (
            "simulate h.alist --channel bsc --noise 0.1 --iterations 0",
            "--iterations: must be greater",
        ),
        (
            "simulate h.alist --channel bsc --noise 0.1 --seed 1.5",
            "--seed: must be a valid integer",
        ),
        ("design --channel bsc --noise 0.5%", "fraction, write 0.005"),
        ("simulate h.alist --channel bsc --noise 0.5%", "fraction, write 0.005"),
        ("simulate h.alist --channel bsc --noise 2", "for 2 %, write 0.02"),
        ("simulate h.alist --channel awgn --noise -1", "--ebn0"),
        ("simulate h.alist --channel awgn --noise 3dB", "--ebn0"),
        ("design --channel bsc --rate 0.8 --decoder min-sum", "belongs to `uep threshold`, "),
        ("threshold --channel bsc h.alist --protection-rate 0.9", "and a sweep in a config"),
        ("design --channel bsc --rte 0.8", "did you mean --rate"),
        ("design --channel bsc --rate 0.8,0.9", "give one value"),
        ("design --channel bsc --rate [0.8,0.9]", "give one value"),
        ("design --channel bsc --rate 0.8 0.9", "give one value"),
        ("design --channel bsc,bec --rate 0.8", "give one value"),
        ("simulate h.alist --channel bsc --noise 1e-3,2e-3", "give one value"),
        ("compare --taps '1 0,5 0,25' --noise 0.3", "--taps: 0,5 looks like a decimal comma"),
        ("compare --taps 1 0,5 0,25 --noise 0.3", "--taps: 0,5 looks like a decimal comma"),
        ("compare --taps 1,2,1 --noise 0.3 --constraint rll:1,7", "uep has loco:M,1"),
        ("compare --flips 101:4 --flips 010:3 --noise 0.1", "--flips is given twice"),
        ("compare --flips 101:4 --noise 0.1 --schemes revers", "--schemes: 'revers' is unknown"),
        ("compare --flips 101:4 --snr-db 7", "--snr-db: goes with --taps"),
        ("compare --taps epr4 --snr-db 7 --noise 0.3", "--snr-db: cannot go with --noise"),
        ("compare --taps epr4 --snr-db 7dB", "give the number alone"),
        ("compare --taps epr5 --noise 0.3", "choose pr4, epr4, e2pr4"),
        ("compare --taps 1,1,1,1,1,1 --noise 0.3", "up to five taps"),
        ("compare --taps epr4 --noise 0.3 --detections 3", "goes with --detector turbo"),
        ("compare --flips 101:4 --rate 0.7", "did you mean --overall-rate"),
        ("compare --flips 101:4 --noise 0.01 0.02", "0.02 is one value too many"),
        ("design --chanel bsc --rate 0.8", "did you mean --channel"),
        ("design --rate 0.8", "needs --channel: bec, "),
        ("run --until desing", "neither a stage (design, "),
        ("run", "uep init"),
        ("init h.alist", "h.alist"),
    ],
)
def test_bad_input_is_named(call, line, cause):
    code, text = call(line)
    assert code == 2
    assert cause in text


def test_the_best_design_ends_with_the_fair_gain_and_what_it_leaves_out(call):
    text = call("design --channel bsc --rate 0.8")[1]
    fair = uep.design_point("bsc", rate=0.8)[0]["fair_gain_pct"]
    assert f"fair gain         {fair:.1f} %" in text
    assert text.startswith("answer ")
    assert "before their rate loss" in " ".join(text.split())
    assert "at the stability limit" in text
    assert "stability" not in call("design --channel bsc --rate 0.8 --d-v-min 3")[1]


def test_people_get_the_warnings_of_the_json_and_the_unit_of_awgn(call):
    line = "threshold --channel awgn --regular 3,6 --decoder min-sum --bits 2 --llr-step 90"
    (warning,) = json.loads(call(f"{line} --json")[1])["warnings"]
    assert f"uep: warning: {warning}" in call(line)[1]
    assert "0.88091 (sigma; Eb/N0 1.101 dB)" in call("threshold --channel awgn --regular 3,6")[1]


@pytest.mark.parametrize(
    ("flags", "warning"),
    [
        ("--noise 0.8 --bits 4 --offset 0.5", "offset 0.5 rounds to nothing"),
        ("--noise 0.8 --bits 3 --scale 0.9", "scale 0.9 rounds to nothing"),
        ("--noise 0.8 --bits 4 --offset 7", "Every message is 0"),
        ("--noise 0.8 --offset 30", "Every message is 0"),
        ("--noise 0.8 --bits 4 --llr-step 60", "Every message is 0"),
        ("--noise 3", "--ebn0"),
    ],
)
def test_a_setting_that_misleads_gets_a_warning(call, flags, warning):
    assert warning in call(f"simulate h.alist --channel awgn --decoder min-sum {flags}")[1]


@pytest.mark.parametrize(
    ("line", "keyword", "value"),
    [
        ("compare --taps -1,1 --noise 0.3", "taps", "-1,1"),
        ("compare --taps 1 -2 1 --noise 0.3", "taps", "1 -2 1"),
        ("compare --taps pr4 --snr-db -1e0", "snr_db", "-1e0"),
        ("compare --flips 101:400 010:3 h.alist", "flips", "101:400 010:3"),
        ("compare --flips 101:400 010:3 h.alist", "alist", "h.alist"),
        ("compare --schemes none shaped h.alist", "schemes", "none shaped"),
        ("compare --schemes none, shaped h.alist", "alist", "h.alist"),
        ("threshold --channel bec --lambda 2:0.3 3:0.7 --rho 6:1", "lambda_", "2:0.3 3:0.7"),
    ],
)
def test_lists_without_quotes_and_negative_values_reach_their_flag(line, keyword, value):
    assert parse(line.split())[1][keyword] == value


@pytest.mark.parametrize("command", QUESTIONS)
def test_help_and_the_manual_show_every_flag(command, capsys):
    with pytest.raises(SystemExit, match="0"):
        main([command, "--help"])
    flags = {flag_of(keyword) for keyword in QUESTIONS[command].flags}
    assert flags <= set(re.findall(r"[\w-]+", capsys.readouterr().out))
    assert flags <= set(re.findall(r"[\w-]+", (ROOT / "docs/commands.md").read_text()))
    assert parse(shlex.split(QUESTIONS[command].example)[1:])[0] == command


def test_a_closed_pipe_is_no_error():
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([*UEP, "schema"], stdout=writer, stderr=subprocess.PIPE)
    assert (done.returncode, done.stderr) == (0, b"")


def test_init_writes_a_starter_or_the_default_study(call, tmp_path):
    call("init short")
    call("init --paper whole")
    assert (tmp_path / "whole/config.yaml").read_bytes() == (ROOT / "config.yaml").read_bytes()
    starter = ROOT / "workflow/starter.yaml"
    assert (tmp_path / "short/config.yaml").read_bytes() == starter.read_bytes()


def test_init_keeps_what_exists(call, tmp_path):
    (tmp_path / "config.yaml").write_text("mine")
    assert "kept" in call("init")[1]
    assert (tmp_path / "config.yaml").read_text() == "mine"
    assert (tmp_path / "workflow/profiles/slurm/config.yaml").is_file()


def test_a_terminal_gets_a_progress_bar_and_a_pipe_does_not():
    command = [*UEP, *shlex.split("threshold --channel bec --lambda 3:1 --rho 6:1")]
    terminal, other_end = pty.openpty()
    termios.tcsetwinsize(other_end, (24, 80))
    subprocess.run(
        command,
        stderr=other_end,
        stdout=subprocess.DEVNULL,
        check=True,
        env=os.environ | {"TERM": "xterm"},
    )
    assert "━" in os.read(terminal, 4000).decode(errors="ignore")
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""
