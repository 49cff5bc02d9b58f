import json
import os
import pty
import shlex
import subprocess
import termios

import pytest

import uep
from tests.project import UEP
from uep.cli.main import main
from uep.store.schemas import GAINS


@pytest.fixture
def call(capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "h.alist").write_text("3 1 1 3 1 1 1 3 1 1 1 1 2 3")

    def call(line):
        code = main(shlex.split(line))
        return code, "".join(capsys.readouterr())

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
        ("design --channel bec --rate 0.5", "d_c is missing"),
        ("design --channel bec --d-c 6", "exactly one of rate"),
        ("design --channel bec --d-c 6 --rate 0.5 --noise 0.1", "exactly one"),
        ("design --channel bec --d-c 2 --rate 0.5", "d_c: must be greater than or equal to 3"),
        ("design --channel awgn --model paper --d-c 6 --rate 0.5", "not cover awgn"),
        ("design --channel bsc --d-c 6 --noise 0.7", "0 to 0.5"),
        ("design --channel bsc --d-c 6 --noise nan", "finite"),
        ("threshold --channel qam --lambda 3:1 --rho 6:1", "'qam' is unknown"),
        ("threshold --channel bec --lambda 3:1", "give lambda with rho"),
        ("threshold --channel bec --lambda 3:1 --rho 6:1 --parity-noise 0", "no parity noise"),
        ("threshold --channel bec --d-c 6 --info-degrees 3:0.8", "sum to 1 or 0.6667"),
        ("threshold --channel bec missing.alist", "cannot read missing.alist"),
        ("simulate h.alist --channel bsc --ebn0 2", "Eb/N0 has no meaning"),
        ("simulate h.alist --channel bsc", "exactly one of noise and ebn0"),
        ("simulate h.alist --channel bsc --noise 0.1 --iterations 0", "iterations must be from 1"),
        ("simulate h.alist --channel bsc --noise 0.1 --seed 1.5", "seed must be a whole number"),
        ("run", "uep init"),
        ("init h.alist", "h.alist"),
    ],
)
def test_bad_input_is_named(call, line, cause):
    code, text = call(line)
    assert code == 2
    assert cause in text


def test_init_keeps_what_exists(call, tmp_path):
    (tmp_path / "config.yaml").write_text("mine")
    assert "kept" in call("init")[1]
    assert (tmp_path / "config.yaml").read_text() == "mine"
    assert (tmp_path / "workflow/profiles/slurm/config.yaml").is_file()


def test_a_terminal_gets_a_progress_bar_and_a_pipe_does_not():
    command = [*UEP, *shlex.split("threshold --channel bsc --lambda 3:1 --rho 6:1 --refine 3")]
    terminal, other_end = pty.openpty()
    termios.tcsetwinsize(other_end, (24, 80))
    subprocess.run(command, stderr=other_end, stdout=subprocess.DEVNULL, check=True)
    assert os.read(terminal, 4000).count(b"% |") > 1
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""
