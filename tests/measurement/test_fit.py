"""`fit_medium`, against counting by hand, and on dumps made from known error rates."""

import os
import re
import threading
from collections import Counter

import numpy as np
import pytest
from scipy.stats import binomtest

from uep import InputError
from uep.api.fit import fit_medium
from uep.cli.answers.fit import describe
from uep.measurement.counts import read_counts


def measured(cells, rates, other=0.01, seed=1, ones=0.5):
    """Written and read cells. `rates` are those of some patterns, all of one length."""
    rng = np.random.default_rng(seed)
    written = (rng.random(cells) < ones).astype(np.uint8)
    error_rates = np.full(cells, other)
    for pattern, rate in rates.items():
        reach = len(pattern) // 2
        windows = np.lib.stride_tricks.sliding_window_view(written, len(pattern))
        error_rates[reach:-reach][(windows == [int(bit) for bit in pattern]).all(axis=1)] = rate
    return written, written ^ (rng.random(cells) < error_rates)


WRITTEN, READ = measured(200_000, {"101": 0.08})
SHORT = WRITTEN[:1000], READ[:1000]


def counts_in(result):
    return {
        row["pattern"]: (row["cells"], row["errors"]) for row in result["patterns"] if row["cells"]
    }


def counted_by_hand(written, read, window, page_bits):
    cells, errors, reach = Counter(), Counter(), window // 2
    for cell in range(reach, len(written) - reach):
        if (cell - reach) // page_bits == (cell + reach) // page_bits:
            pattern = "".join(map(str, written[cell - reach : cell + reach + 1]))
            cells[pattern] += 1
            errors[pattern] += int(written[cell] != read[cell])
    return {pattern: (cells[pattern], errors[pattern]) for pattern in cells}


@pytest.mark.usefixtures("small_pieces")
@pytest.mark.parametrize("window", [3, 5])
@pytest.mark.parametrize("page_bits", [None, 5, 6, 7, 13, 64, 191, 192, 194, 5000])
def test_counts_are_exact_across_pieces_and_pages(window, page_bits):
    for cells in (5, 8, 9, 191, 192, 193, 194, 195, 200, 384, 701):
        written, read = measured(cells, {}, 0.3, cells)
        result = fit_medium(written, read, window=window, page_bits=page_bits)
        assert counts_in(result) == counted_by_hand(written, read, window, page_bits or cells)
        assert result["raw_ber"] == pytest.approx(np.mean(written != read))


def lines(cells, form="{}", separator="\n"):
    return separator.join(form.format(cell) for cell in cells)


SAVERS = {
    "raw.bin": lambda path, x: np.packbits(x).tofile(path),
    "bytes.npy": np.save,
    "bools.npy": lambda path, x: np.save(path, x > 0),
    "floats.npy": lambda path, x: np.save(path, x.reshape(10, -1).astype(">f8")),
    "fortran.npy": lambda path, x: np.save(path, np.asfortranarray(x.reshape(10, -1))),
    "cells.raw": lambda path, x: x.tofile(path),
    "run.txt": lambda path, x: path.write_text(lines(x, separator="")),
    "run": lambda path, x: path.write_text(lines(x, separator="") + "\n"),
    "savetxt.dat": lambda path, x: np.savetxt(path, x, header="chip 7, 3000 cycles"),
    "rows.csv": lambda path, x: np.savetxt(path, x.reshape(10, -1), "%d", ",", "\r\n"),
    "column.csv": lambda path, x: path.write_text("bit\n" + lines(x, '"{}.0"'), "utf-8-sig"),
    "excel.csv": lambda path, x: path.write_text("Chip 1\n,,\n" + lines(x, "{:.0E}")),
    "list.json": lambda path, x: path.write_text(str(x.tolist())),
    "wide.txt": lambda path, x: path.write_text(lines(x, separator=";\r\n"), "utf-16"),
}


@pytest.mark.usefixtures("small_pieces")
@pytest.mark.parametrize("name", SAVERS)
def test_every_format_gives_the_same_counts(tmp_path, name):
    SAVERS[name](tmp_path / name, SHORT[0])
    shares = []
    result = fit_medium(tmp_path / name, SHORT[1], progress=shares.append)
    assert counts_in(result) == counts_in(fit_medium(*SHORT))
    assert ("byte_per_cell" in result["notes"]) == (name == "cells.raw")
    assert len(shares) > 3
    assert shares == sorted(shares)
    assert shares[-1] == 1


def test_the_lowest_bit_may_come_first_and_a_dump_may_be_a_pipe(tmp_path):
    np.packbits(WRITTEN, bitorder="little").tofile(tmp_path / "written")
    os.mkfifo(tmp_path / "read")
    content = np.packbits(READ, bitorder="little").tobytes()
    threading.Thread(target=(tmp_path / "read").write_bytes, args=[content], daemon=True).start()
    result = fit_medium(tmp_path / "written", str(tmp_path / "read"), bit_order="LSB")
    assert counts_in(result) == counts_in(fit_medium(WRITTEN, READ))
    assert dict(describe(result))["read dump"] == "raw bytes, the lowest bit of a byte first"


def test_known_error_rates_come_back_within_their_intervals():
    rates, inside = {"10101": 0.1, "01010": 0.03}, []
    for seed in range(10):
        result = fit_medium(*measured(200_000, rates, seed=seed), window=5)
        assert result["notes"] == []
        for row in result["patterns"]:
            inside.append(
                row["error_rate_low"] < rates.get(row["pattern"], 0.01) < row["error_rate_high"]
            )
    assert 0.92 < np.mean(inside) < 0.985
    exact = binomtest(row["errors"], row["cells"]).proportion_ci()
    assert (row["error_rate_low"], row["error_rate_high"]) == pytest.approx(tuple(exact))


def slipped(cells, start):
    return np.concatenate([cells[:start], cells[start + 2 :], cells[:2]])


def with_a_failed_page(cells):
    return np.concatenate([cells[:81_920], np.zeros(16_384, np.uint8), cells[98_304:]])


BIASED = measured(200_000, {}, 0.03, ones=0.3)
DOUBTS = {
    "few errors": (measured(20_000, {"101": 0.1}, 0.001), ["few_errors"], "000 has "),
    "no errors": ((WRITTEN, WRITTEN), ["no_errors_measured"], "before error correction"),
    "biased": (BIASED, ["not_scrambled"], "000 makes up 34"),
    "inverted": ((WRITTEN, 1 - READ), ["dumps_inverted"], "differ in 98.1%"),
    "late": ((WRITTEN, np.roll(READ, 1)), ["dumps_shifted"], "other: the data comes 1 cell later"),
    "early": ((WRITTEN, np.roll(READ, -4096)), ["dumps_shifted"], "4,096 cells earlier"),
    "both": ((WRITTEN, 1 - np.roll(READ, 8)), ["dumps_shifted"], "8 cells later.*and inverted"),
    "slip": ((WRITTEN, slipped(READ, 163_840)), ["dumps_shifted"], "cell 163,840 on.*2 cells earl"),
    "short": ((SHORT[0], np.roll(SHORT[1], 3)), ["dumps_shifted"], "3 cells later"),
    "biased and late": (
        (BIASED[0], np.roll(BIASED[1], 1)),
        ["dumps_shifted", "not_scrambled"],
        "1 cell",
    ),
    "bit order": ((WRITTEN, READ.reshape(-1, 8)[:, ::-1]), ["dumps_differ_in_bit_order"], "revers"),
    "other data": ((WRITTEN, READ[::-1]), ["dumps_unrelated"], "cell 0, the dumps differ in"),
    "failed page": ((WRITTEN, with_a_failed_page(READ)), ["dumps_unrelated"], "cell 81,920"),
    "five cells": (measured(200_000, {"10101": 0.09}), ["longer_window"], "10101 has.*window=5"),
    "seven cells": (measured(200_000, {"1000000": 0.06}), ["longer_window"], "1000000.*not mod"),
    "constant": (
        (0 * WRITTEN, WRITTEN ^ READ),
        ["patterns_never_written", "not_scrambled"],
        "never written.*001, 010",
    ),
}


@pytest.mark.parametrize("name", DOUBTS)
def test_each_doubt_gets_its_own_warning(name):
    pair, notes, text = DOUBTS[name]
    result = fit_medium(*pair)
    assert result["notes"] == notes
    assert re.search(text, result["warnings"][0])
    assert dict(describe(result)).keys() >= {"raw BER", "  000", "  111"}


@pytest.mark.parametrize("cells", [50, 1000, 100_000])
@pytest.mark.parametrize(("rates", "other"), [({}, 0.2), ({"101": 1.0}, 0.003), ({}, 0.001)])
def test_sound_dumps_raise_no_false_alarm(cells, rates, other):
    for seed in range(5):
        notes = fit_medium(*measured(cells, rates, other, seed))["notes"]
        assert set(notes) <= {"few_errors", "no_errors_measured", "patterns_never_written"}


def test_a_slight_effect_of_a_longer_window_is_not_worth_a_warning():
    assert fit_medium(*measured(1_000_000, {"10101": 0.075}, 0.05))["notes"] == []


def test_a_page_size_that_does_not_fit_gets_a_warning():
    assert fit_medium(WRITTEN, READ, page_bits=1000)["notes"] == []
    assert fit_medium(WRITTEN, READ, page_bits=4096)["notes"] == ["partial_page"]


def test_the_counts_file_reads_back_and_replaces_only_itself(tmp_path):
    path = tmp_path / "new" / "a chip.csv"
    fit_medium(WRITTEN, READ, window=5, output=path)
    result = fit_medium(WRITTEN, READ, output=path)
    assert read_counts(path).error_rates == {
        x["pattern"]: x["error_rate"] for x in result["patterns"]
    }
    assert dict(describe(result))["next"] == f"uep compare --counts '{path}'"
    assert dict(describe(result))["worst pattern"].startswith("101, whose error rate is 8.")
    ours = path.read_text()
    without_intervals = "".join(",".join(x.split(",")[:3]) + "\n" for x in ours.splitlines())
    for foreign in (
        "",
        "notes",
        ours + "# mine\n",
        ours.replace("\n000,", "\n000,1"),
        without_intervals,
    ):
        path.write_text(foreign)
        with pytest.raises(InputError, match="exists; choose another name"):
            fit_medium(WRITTEN, READ, output=path)
        assert path.read_text() == foreign


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("read.bin", b"", "read.bin is empty"),
        ("read.npy", b"", "read.npy is empty"),
        ("read.txt", b"\n \n", "read.txt is empty"),
        ("read.bin", bytes(124), "has 1,000 cells.*read.bin has 992, read as raw bytes"),
        ("read.txt", b"01" * 700, "has 1,000 cells.*read.txt has 1,400, read as text"),
        ("read.txt", b"0\n1\n2\n3\n", "line 3: the value '2'.*Multi-level cells are not modelled"),
        ("read", b"0 1 2 3 7 1 0", "the value '2'"),
        ("read.csv", b"NaN,1,0\n1,0,1\n", "line 1: the value 'NaN'"),
        ("read.txt", b"1 -1 1", "the value '-1'"),
        ("read.txt", b"1.0 0.1", r"the value '0\.1'"),
        ("read.txt", b"1.0e+01", r"the value '1\.0e\+01'"),
        ("read.txt", b"a3 f0\n01 10\n", "read.txt has 32, read as hexadecimal text"),
        ("read.bin", bytes([0, 1, 2, 3] * 250), "cell 2: the value 2 .*Multi-level"),
        ("read.npy", b"\x93NUMPY\1\0", "not a whole .npy file"),
        ("read.bin.gz", b"\x1f\x8b", r"\.gz file is not read as a dump; unpack"),
    ],
)
def test_a_bad_dump_is_refused_by_its_cause(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        fit_medium(SHORT[0], tmp_path / name, output=tmp_path / "new" / "chip.csv")
    assert not (tmp_path / "new").exists()


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"read": 3 * SHORT[1]}, "the value 3 is neither 0 nor 1. Multi-level cells"),
        ({"read": np.full(1000, np.nan)}, "cell 0: the value nan"),
        ({"read": ["0", "1"]}, "not zeros and ones"),
        ({"read": [[0], [0, 1]]}, "neither a file's name nor an array"),
        ({"read": "missing.bin"}, "cannot read missing.bin: No such file"),
        ({"read": "."}, "cannot read .: Is a directory"),
        ({"read": [0, 1], "written": [0, 1]}, "have 2 cells, and one pattern takes 3"),
        ({"window": 4}, "window is 3 or 5"),
        ({"bit_order": "big"}, "bit_order is msb or lsb"),
        ({"page_bits": 2}, "page_bits"),
        ({"spare_bits": 8}, "give page_bits too"),
        ({"spare_bits": -8, "page_bits": 8}, "spare_bits"),
        ({"output": "."}, "is a folder"),
    ],
)
def test_bad_arguments_are_refused_by_name(change, message):
    with pytest.raises(InputError, match=message):
        fit_medium(**{"written": SHORT[0], "read": SHORT[1]} | change)
