"""Which table of a file is read, what stands round it, and tables that are given without a file."""

import json
import random
import re
from pathlib import Path

import numpy as np
import pytest
from scipy import io as matio
from scipy import sparse

from tests.finite.codes.test_formats import SHIFTS, H, Z, written
from tests.finite.codes.test_spellings import HAMMING, saved, spelled  # noqa: F401
from uep import InputError, compare_schemes, find_threshold, simulate_code
from uep.api.arguments import checked_code
from uep.api.codes import read_code
from uep.finite.codes.matrix import four_cycles
from uep.stages.given.sources import Source, code_id
from uep.study.resolve import load_study

# ruff: noqa: F811

FILES = Path(__file__).with_name("files")
ROOT = Path(__file__).parents[3]
OTHER = [row[::-1] for row in HAMMING]
BASE = [[2, 1, 1, 1], [1, 2, 2, 2]]


def code_of(source, **options):
    return read_code(checked_code(source, **options))


def erasure_threshold(base):
    """Bisect plain density evolution on a protograph of zeros and ones."""
    low, high = 0.0, 1.0
    for _ in range(12):
        noise = (low + high) / 2
        to_checks = base * noise
        for _ in range(1000):
            known = 1 - to_checks
            to_bits = np.where(base, 1 - known.prod(axis=1, keepdims=True) / known, 1) + 1e-30
            to_checks = base * noise * to_bits.prod(axis=0) / to_bits
        low, high = (noise, high) if to_checks.max() < 1e-9 else (low, noise)
    return low


@pytest.mark.parametrize(
    ("name", "n", "k", "threshold"),
    [("header_on_three_lines.qc", 192, 128, 0.28283), ("note_under_table.qc", 152, 76, 0.42944)],
)
def test_a_qc_file_is_read_whatever_stands_round_its_table(name, n, k, threshold):
    result = find_threshold("bec", alist=FILES / name)
    assert (result["n"], result["k"]) == (n, k)
    assert result["threshold"] == pytest.approx(threshold, abs=2e-5)


@pytest.mark.parametrize(
    "header", ["{n} {m} {z}", "{n}\n{m}\n{z}", "{n} {m}\n{z}", "{m} {n}\n{z}", "{n} {m}", ""]
)
@pytest.mark.parametrize("text", ["", "girth = 6", "Rate 1/2\n(from our search)"])
def test_no_row_is_lost_to_a_header_or_to_text(saved, header, text):
    start = header.format(m=len(SHIFTS), n=len(SHIFTS[0]), z=Z)
    code = code_of(saved(spelled(SHIFTS, f"{start}\n", " ", "\n", f"\n{text}")), lifting=Z)
    assert code.matrix.toarray().tolist() == np.array(H).tolist()
    assert ("text_under_table" in [note.code for note in code.notes]) == bool(text)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("3 9", "3 8", "line 2: .*largest column and row weights, which in the table are 3 and 9"),
        ("-1 2 15 4 -1 8 0 12 -1 4 7 2", "", "promises 4 rows of 12 shifts, but 3 rows"),
        ("-1 2 15 4", "x 2 15 4", "line 8: entry 1 must be a whole number"),
        ("4 7 2", "4 7 2\nsent: 0 1 1 1 1 1 1 1 1 1 1 1", "line 9"),
    ],
)
def test_a_damaged_table_under_a_split_header_is_refused(saved, old, new, message):
    text = (FILES / "header_on_three_lines.qc").read_text().replace(old, new)
    with pytest.raises(InputError, match=message):
        code_of(saved(text))


def test_a_protograph_of_zeros_and_ones_gets_advice_that_works():
    path = FILES / "coupled_base.txt"
    (warning,) = find_threshold("bec", alist=path)["warnings"]
    assert 'format="protograph": its design rate is 0.44444' in warning
    assert code_of(path, format="protograph").rate == pytest.approx(1 - 20 / 36)
    assert "protograph_rate" not in code_of(path, format="dense").notes[0].values
    with pytest.raises(InputError, match='add format="protograph"'):
        code_of(path, length=360)


def test_tables_in_structs_go_by_their_whole_names():
    path = FILES / "two_tables.m"
    with pytest.raises(InputError, match=r"'low.shifts', 'high.shifts'.* variable=\"low.shifts\""):
        code_of(path, lifting=13)
    for name, threshold in (("low.shifts", 0.42944), ("high.shifts", 0.21047)):
        plan = code_of(path, lifting=13, variable=name).blueprint
        assert plan.variable == name
        assert erasure_threshold(plan.base.toarray()) == pytest.approx(threshold, abs=1e-3)


@pytest.mark.parametrize(
    "content",
    [
        f"a = {HAMMING}\nb = {OTHER}",
        f"H = {HAMMING}\nH = {OTHER}",
        f"c(1).H = {HAMMING};\nc(2).H = {OTHER};",
        f"{HAMMING}\n{OTHER}",
        json.dumps({"a": {"H": HAMMING}, "b": {"H": OTHER}}),
        written(np.savez, a=HAMMING, b=OTHER),
        written(matio.savemat, {"a": {"H": HAMMING}, "b": {"H": OTHER}}),
    ],
    ids=range(7),
)
def test_each_name_that_a_message_offers_reads_its_table(saved, content):
    with pytest.raises(InputError, match="Choose one") as refusal:
        code_of(saved(content))
    names = re.findall(r"'([^']+)'", str(refusal.value))
    codes = [code_of(saved(content), variable=name) for name in names]
    assert [code.matrix.toarray().tolist() for code in codes] == [HAMMING, OTHER]
    assert len({code_id(checked_code(saved(content), variable=x).code.entry) for x in names}) == 2


def test_a_chosen_variable_is_never_ignored(saved):
    path = saved(f"H = {HAMMING}\nG = {OTHER}")
    assert code_of(path, variable="G").matrix.toarray().tolist() == OTHER
    with pytest.raises(InputError, match=r"not in the file, which has \['H', 'G'\]"):
        code_of(path, variable="g")
    for source in (FILES / "note_under_table.qc", HAMMING):
        with pytest.raises(InputError, match="this code has none"):
            code_of(source, variable="H")


@pytest.mark.parametrize(
    "text", ["[2 1 1 1; 1 2 2 2]", "[2, 1, 1, 1; 1,2,2,2;];", "[2 1 1 1\n1 2 2 2]", str(BASE)]
)
def test_a_base_may_be_typed_as_in_matlab(text):
    assert checked_code(None, base=text).code == checked_code(None, base=BASE).code


@pytest.mark.parametrize("text", ["[2 1 1 1", "2 1 1 1", "[2 1 1 1, 1 2 2 2]", "[2 1; 1 2]'"])
def test_a_base_whose_rows_are_unclear_is_refused(text):
    with pytest.raises(InputError, match="base: write the rows as in"):
        checked_code(None, base=text)


@pytest.mark.parametrize(
    "text", ["[2 1 1 1; 1 2 2 2]", "[2,1,1,1; 1,2,2,2]", "'[2 1 1 1;1 2 2 2]'"]
)
def test_a_config_takes_such_a_base_too(saved, text):
    study = load_study(saved(f"sweeps: {{s: {{channel: bec, code: {{base: {text}}}}}}}"))
    assert study.sweeps["s"].given_codes[0].base == BASE


def test_arrays_have_one_id_only_if_they_are_equal():
    def id_of(array):
        return code_id(checked_code(array).code.entry)

    generator = random.Random(1)
    entries = {tuple(generator.choices((-1, 0, 1, 2), k=12)) for _ in range(30)}
    shapes = [(2, 6), (3, 4), (2, 3, 2)]
    arrays = [np.reshape(each, shape) for each in entries for shape in shapes]
    assert len(set(map(id_of, arrays))) == len(arrays)
    forms = [HAMMING, np.array(HAMMING, bool), np.asfortranarray(HAMMING, float)]
    assert len(set(map(id_of, [*forms, sparse.coo_array(HAMMING)]))) == 1


def test_two_arrays_get_two_point_ids():
    settings = {"format": "protograph", "parity_columns": "last", "schemes": "none"}
    rows = [
        compare_schemes(alist=array, flips="101:4", detector="plain", noise=0.01, **settings)[0]
        for array in ([[3, 3]], [[3, 3, 3]])
    ]
    assert rows[0]["point_id"] != rows[1]["point_id"]


def test_the_default_study_has_a_fixed_code_without_four_cycles():
    (given,) = load_study(ROOT / "config.yaml").sweeps["fixed_code"].given_codes
    code = Source(given.entry, b"").code()
    matrix = code.matrix.toarray().astype(float)
    assert matrix.shape == (324, 1944)
    assert (set(matrix.sum(axis=0)), set(matrix.sum(axis=1))) == ({4}, {24})
    assert np.triu(matrix @ matrix.T, k=1).max() == 1
    assert "dependent_parity" not in [note.code for note in code.notes]


def test_the_advice_on_four_cycles_works():
    result = simulate_code(channel="bec", regular="4,24", length=1944, noise=0.1, max_frames=1)
    (warning,) = (text for text in result["warnings"] if "4-cycles" in text)
    assert "Double the length" in warning
    assert "avoided" not in warning
    assert four_cycles(code_of(None, regular="4,24", length=2 * 1944).matrix) == 0
