"""The file formats of codes. Each is a `Reader` in a table here, and the content chooses one."""

import gzip
import io
import zlib
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

from uep.errors import InputError
from uep.finite.codes.blueprint import Blueprint
from uep.finite.codes.formats import alist, arrays, dvb, five_g, matlab, protograph, tables
from uep.finite.codes.formats.content import Content, formats_hint
from uep.finite.codes.options import MAX_BYTES, Options


class Reader(NamedTuple):
    """How to recognise one format, and how to read it."""

    fits: Callable[[Content], bool]
    read: Callable[[Content, Options], Blueprint]


# These files hold an array, and start with a mark of their own.
_CONTAINERS = {
    "npy": Reader(lambda content: content.data.startswith(b"\x93NUMPY"), arrays.read_npy),
    "npz": Reader(lambda content: content.data.startswith(b"PK\3\4"), arrays.read_npz),
    "mat": Reader(lambda content: content.data.startswith(b"MATLAB "), matlab.read),
    "mtx": Reader(lambda content: content.starts("%%matrixmarket"), arrays.read_mtx),
}
# The first that fits is taken, so those with the surest signs come first.
_READERS = {
    **_CONTAINERS,
    "5g": Reader(five_g.fits, five_g.read),
    "protograph": Reader(protograph.fits, protograph.read),
    "alist": Reader(alist.fits, alist.read),
    "qc": Reader(tables.fits_qc, tables.read_qc),
    "dvb-s2": Reader(dvb.fits, dvb.read),
    "dense": Reader(tables.fits_table, tables.read_table),
    "shifts": Reader(tables.fits_table, tables.read_table),
}


def read_blueprint(name: str, data: bytes, options: Options) -> Blueprint:
    """Read the code in a file's bytes, which may be gzipped. Messages start with `name`."""
    unpacked = _unzipped(name, data) if data.startswith(b"\x1f\x8b") else data
    content = Content(name, unpacked, options.variable)
    if not content.data.strip():
        raise content.error("the file is empty")
    format_name = _format_of(content, options.format)
    plan = _READERS[format_name].read(content, options)
    return plan if format_name in _CONTAINERS else replace(plan, variable=content.variable)


def _format_of(content: Content, stated: str | None) -> str:
    if stated in arrays.MEANINGS:
        containers = (name for name, reader in _CONTAINERS.items() if reader.fits(content))
        return next(containers, stated)
    if stated:
        return stated
    for name, reader in _READERS.items():
        if reader.fits(content):
            return name
        if name == "alist" and alist.starts_with_two_numbers(content):
            if tables.has_split_header(content):
                return "qc"
            # A damaged alist must not pass for a table of addresses, or for one of two columns.
            if tables.has_size_header(content):
                return "dense"
            raise _unknown_format(content, _why_no_header_fits(content))
    raise _unknown_format(content, _first_odd_line(content))


def _unknown_format(content: Content, detail: str) -> InputError:
    return content.error(f"this is in no format that uep reads{detail}. {formats_hint()}")


def _why_no_header_fits(content: Content) -> str:
    fault = str(alist.fault_in(content)).removeprefix(f"{content.name}, ")
    return (
        f". Its header, {' '.join(content.head[0][1])[:40]}, is not the size of a table under it, "
        f"and as an alist it has a fault ({fault})"
    )


def _first_odd_line(content: Content) -> str:
    for number, cells in content.lines:
        first_width = len(content.lines[0][1])
        if len(cells) != first_width:
            return f"; line {number} has {len(cells)} entries, the first {first_width}"
    return ""


def _unzipped(name: str, data: bytes) -> bytes:
    try:
        unpacked = gzip.GzipFile(fileobj=io.BytesIO(data)).read(MAX_BYTES + 1)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{name} is a damaged gzip file ({error})") from None
    if len(unpacked) > MAX_BYTES:
        raise InputError(f"{name} {arrays.TOO_LARGE}")
    return unpacked
