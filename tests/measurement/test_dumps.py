"""Dumps as tools and testers save them: each gives its cells, or says what is wrong."""

import base64
import shutil
import subprocess
from contextlib import suppress
from pathlib import Path

import numpy as np
import pytest

from uep import InputError, fit_medium
from uep.cli.answers.fit import describe
from uep.measurement.dumps import file_dump

pytestmark = pytest.mark.usefixtures("small_pieces")

RANDOM = np.random.default_rng(1).bytes(1024)
CELLS = np.unpackbits(np.frombuffer(RANDOM, np.uint8))
CONTENTS = {
    "random": RANDOM,
    "odd length": RANDOM[:333],
    "erased pages": RANDOM[:64] + b"\xff" * 640 + RANDOM[64:500] + bytes(100),
    "erased start": b"\xff" * 160 + RANDOM,
    "counting": bytes(range(256)) * 2,
    "characters like numbers": b"ab cd 0123 *# |>" + RANDOM[:400],
}


def opened(path, content=None, bit_order="msb"):
    """The cells in a file, how they were read, and the codes of the notes."""
    if content is not None:
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    with file_dump(path, bit_order) as dump:
        cells = np.concatenate([np.unpackbits(x.packed, count=x.cells) for x in dump.pieces])
    return cells, dump.kind, [note.code for note in dump.notes]


def test_hexadecimal_dumps_give_their_known_counts():
    folder = Path(__file__).parent / "data"
    result = fit_medium(folder / "written.hex", folder / "read.hex")
    assert (result["errors"], result["cells"]) == (890, 65_536)
    screen = dict(describe(result))
    assert screen["worst pattern"].startswith("101")
    assert screen["written dump"] == result["written_as"]
    assert result["read_as"].startswith("hexadecimal text")


TOOLS = [
    *(f"xxd {flags}" for flags in ["", "-p", "-u -g1", "-g0", "-g4 -c32", "-a", "-b", "-e", "-d"]),
    *(f"hexdump {flags}" for flags in ["", "-C", "-Cv", "-x", "-b"]),
    *(f"od {flags}" for flags in ["", "-x", "-b", "-tx1", "-tx4", "-Ax -tx1z", "-Ad -tx2z"]),
    "od -v -An -tx1",
]


@pytest.mark.parametrize("command", TOOLS)
def test_what_the_tools_write_gives_the_bytes_back(tmp_path, command):
    if not shutil.which(command.split()[0]):
        pytest.skip(f"needs {command}")
    for name, content in CONTENTS.items():
        text = subprocess.run(command.split(), input=content, capture_output=True, check=True)
        cells, _, notes = opened(tmp_path / "dump", text.stdout)
        assert (np.packbits(cells).tobytes(), notes) == (content, []), name


@pytest.mark.skipif(not shutil.which("xxd"), reason="needs xxd")
def test_an_order_of_bytes_that_shows_only_later_is_not_misread(tmp_path):
    content = b"\xff" * 4000 + 2 * RANDOM
    text = subprocess.run(["xxd", "-e"], input=content, capture_output=True, check=True)
    with pytest.raises(InputError, match="does not fit the lines above"):
        opened(tmp_path / "dump", text.stdout)


def rows(line, size=16, separator=" ", byte="{:02X}"):
    return "".join(
        line.format(
            at=at, row=at // size, data=separator.join(map(byte.format, RANDOM[at : at + size]))
        )
        for at in range(0, len(RANDOM), size)
    )


def pages(label, body):
    return "".join(label.format(n) + body(RANDOM[128 * n : 128 * n + 128]) for n in range(8))


def bits(data):
    return "".join(f"{byte:08b}" for byte in data) + "\n"


def listed(data):
    return "".join(f"{at:04x}: {data[at : at + 16].hex(' ')}\n" for at in range(0, len(data), 16))


COLUMNS = bytes(range(16)).hex(" ")
TEXTS = {
    "one line": RANDOM.hex(),
    "a byte in a line": rows("{data}\r\n", 1),
    "0x and commas": rows("  {data},\n", 12, ", ", "0x{:02x}"),
    "no leading zeros": rows("{data}\n", byte="{:#x}"),
    "suffix h": rows("{data}\n", byte="{:02X}h"),
    "dashes": rows("{data}\r", separator="-"),
    "titles": "Chip 7, 25 °C, 芯片\n-----\n\n" + rows("{data}\n") + "# end\n",
    "utf-16": rows("{data}\r\n").encode("utf-16"),
    "cp1252": ("at 85 °C\n" + rows("{data}\n")).encode("cp1252"),
    "addresses": rows("0x{at:08X}: {data}\n"),
    "addresses without colons": rows("{at:04X} {data}\n"),
    "column numbers": f"Offset(h) {COLUMNS}\n" + rows("{at:08X}  {data}\n"),
    "bare column numbers": f"\n      {COLUMNS}\n\n" + rows("{at:08X}  {data}\n"),
    "a table": "address,data\n" + rows("{at},{data}\n", 1),
    "numbered rows": rows("{row:3}: {data}\n"),
    "pages of hex": pages("Page {}\n", lambda data: data.hex(" ") + "\n"),
    "labels in front": pages("page {}: ", lambda data: data.hex() + "\n"),
    "addresses in each page": pages("=== Block 0x1A, Page {} (LSB) ===\n", listed),
    "pages of bits": pages("page {}\n", bits),
    "bits with labels in front": pages("PAGE_{}\t", bits),
    "bits with comments": pages("\n# wordline {}, 1 of 10\n", bits),
}


@pytest.mark.parametrize("file", ["dump", "dump.txt", "dump.hex", "dump.bin"])
@pytest.mark.parametrize("name", TEXTS)
def test_what_testers_write_gives_the_cells_back(tmp_path, name, file):
    cells, kind, notes = opened(tmp_path / file, TEXTS[name])
    assert np.array_equal(cells, CELLS)
    assert ("zeros and ones" if "bits" in name else "hexadecimal text") in kind
    assert notes == []


def test_the_order_of_bits_and_bytes_in_hexadecimal_text(tmp_path):
    cells, _, notes = opened(tmp_path / "dump", RANDOM.hex(" ", 2), "lsb")
    assert np.packbits(cells, bitorder="little").tobytes() == RANDOM
    assert notes == ["byte_order_assumed"]
    assert "words of 2 bytes" in fit_medium(tmp_path / "dump", CELLS)["warnings"][0]


@pytest.mark.parametrize("dtype", ["?", "<i2", ">i2", "<i4", "<i8", ">i8", "<f2", "<f4", ">f8"])
@pytest.mark.parametrize("erased", [[], [0] * 999, [1] * 999])
def test_an_array_that_tofile_saved_has_a_number_for_each_cell(tmp_path, dtype, erased):
    values = np.array([*erased, *CELLS[:1001]], dtype)
    cells, kind, _ = opened(tmp_path / "dump.bin", values.tobytes())
    assert np.array_equal(cells, values)
    assert kind == ("a byte per cell" if dtype == "?" else f"one {values.dtype.name} per cell")


@pytest.mark.parametrize("byte", [b"\0", b"\xff", b"U", b"3", b"\0\xff", b"U\xaa", b"\1"])
@pytest.mark.parametrize("error_rate", [0, 0.001, 0.03])
def test_a_test_pattern_is_raw_bytes(tmp_path, byte, error_rate):
    written = np.unpackbits(np.frombuffer(byte * 500, np.uint8))
    read = written ^ (np.random.default_rng(2).random(len(written)) < error_rate)
    assert np.array_equal(opened(tmp_path / "dump", np.packbits(read).tobytes())[0], read)


def test_packed_bytes_in_an_array_or_npy_file(tmp_path):
    packed = np.frombuffer(b"\xff" * 500 + RANDOM, np.uint8)
    np.save(tmp_path / "dump.npy", packed.reshape(4, -1))
    result = fit_medium(tmp_path / "dump.npy", np.unpackbits(packed))
    assert (result["cells"], result["errors"]) == (8 * len(packed), 0)
    assert result["written_as"].startswith("a .npy array of packed bytes")
    lowest_first = np.unpackbits(packed, bitorder="little")
    assert fit_medium(packed, lowest_first, bit_order="lsb")["errors"] == 0


LEVELS = np.frombuffer(RANDOM, np.uint8) % 8
LISTED = listed(RANDOM).splitlines(keepends=True)
REFUSED = {
    "line 1: the value 'Dear'.*the output of `xxd`": "Dear reader, this is no dump. " * 40,
    "neither zeros and ones nor hexadecimal": base64.encodebytes(RANDOM),
    "the value 'Results'": "Results " + "-" * 200,
    "is text, but": "芯片的数据" * 40,
    r"end the file's name in \.hex": rows("{data}\n", byte="{}"),
    "Convert Intel HEX": rows(":10{at:04X}00{data}00\n", separator=""),
    "or S-records": rows("S113{at:04X}{data}00\n", separator=""),
    "line 3: the value '0101a1'": bits(RANDOM[:9]) * 2 + "0101a1\n",
    "line 2: the value 'failed'": bits(RANDOM[:9]) + "failed\n" + bits(RANDOM[:9]),
    "line 65: 'a3f' does not fit": rows("{data}\n") + "a3f 01\n",
    "line 65: 'XX' does not fit": rows("{data}\n") + "a3 XX\n",
    "line 1: 'Data' does not fit": "Data: " + rows("{data}\n"),
    "line 1: '4096' does not fit": "4096\n" + rows("{data}\n"),
    r"line 65: \* hides how often": rows("{data}\n") + "*\n",
    r"ends in \*": listed(RANDOM) + "*\n",
    "line 41: the address does not follow": "".join(LISTED[:40] + LISTED[41:]),
    "line 65: 'timeout' does not fit": listed(RANDOM) + "timeout\n",
    "start with addresses, but": rows("{at:07o} {data}\n", byte="{:03}"),
    "not clear which bytes": pages("{}: ", bits),
    "is not clear which": rows("{row},{data},ff\n", 1).replace(",ff", ",3"),
    "cannot show what constraining one page does": LEVELS.astype(np.int64).tobytes(),
    "the value -1.0 is neither": (1 - 2.0 * CELLS).tobytes(),
    "If these are packed bytes": np.frombuffer(RANDOM, np.uint8).astype(np.int32).tobytes(),
    "one int64 per cell, but ends within a number": CELLS.astype(np.int64).tobytes()[:-3],
}


@pytest.mark.parametrize("message", REFUSED)
def test_what_cannot_be_read_is_refused_by_its_cause(tmp_path, message):
    with pytest.raises(InputError, match=message):
        opened(tmp_path / "dump.bin", REFUSED[message])


def test_printable_text_is_never_raw_bytes(tmp_path):
    rng = np.random.default_rng(3)
    alphabets = ["01 \n", "0123456789abcdef  \n:*x", "01 page\n#", bytes(range(32, 127)).decode()]
    for trial in range(400):
        text = "".join(rng.choice(list(alphabets[trial % 4]), rng.integers(30, 300)))
        (tmp_path / "dump.bin").write_text(text)
        with suppress(InputError), file_dump(tmp_path / "dump.bin", "msb") as dump:
            assert "text" in dump.kind
            list(dump.pieces)
