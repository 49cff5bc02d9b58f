"""Arrays, and the files in which numpy and scipy keep them. Nothing is ever unpickled."""

import hashlib
import io
import math
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

import numpy as np
from scipy import sparse

from uep.errors import InputError, option
from uep.finite.codes.blueprint import Blueprint
from uep.finite.codes.formats.cells import JOINER, not_whole
from uep.finite.codes.formats.content import Content, formats_hint
from uep.finite.codes.formats.orientation import oriented
from uep.finite.codes.formats.shifts import from_shifts, padded_blocks
from uep.finite.codes.matrix import Matrix
from uep.finite.codes.options import MAX_BASE_ENTRIES, MAX_BYTES, MAX_EDGES, MAX_SIZE, Options
from uep.notes import Note
from uep.theory.maths.arrays import Array

MEANINGS = ("dense", "shifts", "protograph")
"""The formats that only say what a table's numbers mean, and so go with any kind of file."""
TOO_LARGE = f"unpacks to more than the limit of {MAX_BYTES >> 20} MiB"
MOST_USUAL_EDGES = 9
"""Protographs in use have no more parallel edges, so a larger entry is taken for a shift."""
_MOST_USUAL_COLUMNS = 1000
"""Nor have they more columns, even as coupled chains."""


def from_array(name: str, array: Any, options: Options) -> Blueprint:
    """Make a code from an array, a sparse matrix or nested lists.

    Unless `options.format` says otherwise, zeros and ones are a matrix, and a table with a -1 is
    shifts. With a third axis, the table has the shifts of each block. Messages start with `name`.
    """
    array = _as_array(name, array)
    may_be_shifts = options.format not in ("dense", "protograph") and not sparse.issparse(array)
    if array.ndim == 3 and may_be_shifts:
        return _from_blocks(name, array, options)
    matrix = _whole_numbers(name, array)
    meaning = options.format
    if meaning not in MEANINGS:
        meaning = _meaning(name, matrix.data, sparse.issparse(array), options)
    if meaning == "dense":
        _check_binary(name, matrix.data)
        plan = oriented(matrix, "rows-first", options.orientation)
        is_open = options.format != "dense" and not plan.transposable
        is_small = max(matrix.shape) <= _MOST_USUAL_COLUMNS
        return replace(plan, may_be_protograph=is_open and is_small)
    if math.prod(matrix.shape) > MAX_BASE_ENTRIES:
        raise InputError(f"{name}: a base matrix may have {MAX_BASE_ENTRIES:,} entries")
    table = (matrix.T if options.orientation == "columns-first" else matrix).toarray()
    with naming(name):
        if meaning == "shifts":
            return from_shifts(table, options)
        return Blueprint.of_protograph(table)


def sha256_of(name: str, array: Any) -> str:
    """Hash the shape and the entries of what `from_array` takes, whatever type holds them."""
    array = _as_array(name, array)
    shape = array.shape
    if array.ndim == 3:
        array = array.reshape(shape[0], shape[1] * shape[2])
    matrix = _whole_numbers(name, array)
    digest = hashlib.sha256(repr(tuple(map(int, shape))).encode())
    for part in (matrix.indptr, matrix.indices, matrix.data):
        digest.update(part.astype("<i8").tobytes())
    return digest.hexdigest()


def _as_array(name: str, array: Any) -> Any:
    """Turn nested lists into an array. Blocks with different numbers of shifts are padded."""
    if sparse.issparse(array):
        return array
    try:
        return np.asarray(array)
    except ValueError:
        pass
    try:
        rows = [[np.array(block, float, ndmin=1).tolist() for block in row] for row in array]
        if len(set(map(len, rows))) == 1:
            return padded_blocks(rows)
    except (TypeError, ValueError):
        pass
    raise InputError(f"{name}: the rows differ in length")


def _whole_numbers(name: str, array: Any) -> Matrix:
    """Return a table as a sparse matrix of integers. NaN, as programs load a dash, becomes -1."""
    if array.ndim != 2 or array.dtype.kind not in "biuf" or not min(array.shape):
        raise InputError(f"{name}: expected a table of numbers, not {array.dtype} {array.shape}")
    entries = array.nnz if sparse.issparse(array) else int(np.count_nonzero(array))
    check_size(name, array.shape, entries)
    if array.dtype == np.float16:  # scipy.sparse lacks that type
        array = array.astype(np.float32)
    matrix = sparse.csr_array(array, dtype=float, copy=True)
    matrix.sum_duplicates()
    matrix.eliminate_zeros()
    matrix.data[np.isnan(matrix.data)] = -1
    if (is_fraction := not_whole(matrix.data)).any():
        example = matrix.data[is_fraction][0]
        raise InputError(f"{name}: entries must be whole numbers, not {example:g}")
    return matrix.astype(np.int32)


def _from_blocks(name: str, array: Array, options: Options) -> Blueprint:
    """Make a quasi-cyclic code from an array of shape (rows, columns, circulants)."""
    rows, columns, circulants = array.shape
    if options.orientation == "columns-first":
        array = array.swapaxes(0, 1)
        rows, columns = columns, rows
    if circulants > columns and options.format != "shifts":
        raise InputError(
            f"{name} has the shape {array.shape}, and may be a stack of tables. If its last axis "
            f"does hold the shifts of one block, give {option('format', 'shifts')}; in text, "
            f"write such a block as 0{JOINER}7"
        )
    if array.size > MAX_BASE_ENTRIES:
        raise InputError(f"{name}: a base matrix may have {MAX_BASE_ENTRIES:,} entries")
    flat = _whole_numbers(name, array.reshape(rows, columns * circulants))
    with naming(name):
        return from_shifts(flat.toarray().reshape(array.shape), options)


def _meaning(name: str, values: Array, is_sparse: bool, options: Options) -> str:
    """Decide between `dense` and `shifts`, from the entries that are not 0."""
    if options.shifts_from is not None:
        return "shifts"
    if not (values < 0).any():
        return "shifts" if options.lifting and (values > MOST_USUAL_EDGES).any() else "dense"
    if not options.lifting and (is_sparse or values.max() == 1):
        raise InputError(
            f"{name} has a negative or blank entry, so it is no matrix of 0 and 1. Save it mod 2 "
            f"if its entries have signs, or give {option('format', 'shifts')} if they are shifts"
        )
    return "shifts"


def _check_binary(name: str, values: Array) -> None:
    if (values != 1).any():
        raise InputError(
            f"{name} has the entry {values[values != 1][0]}, so it is no matrix of 0 and 1. Give "
            f"{option('format', 'protograph')} if entries count edges, "
            f"{option('format', 'shifts')} with {option('lifting')} if they are shifts, or "
            f"{option('format', 'dvb-s2')} if they are addresses"
        )


def check_size(name: str, shape: tuple[int, ...], entries: int) -> None:
    """Refuse a matrix that passes the limits, before memory is reserved for it."""
    if max(shape) > MAX_SIZE or entries > MAX_EDGES:
        raise InputError(f"{name} passes the limit of {MAX_SIZE:,} columns or {MAX_EDGES:,} edges")


@contextmanager
def naming(name: str) -> Iterator[None]:
    """Start the message of an `InputError` with a file's name."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


@contextmanager
def reading(content: Content, extension: str) -> Iterator[None]:
    """Turn whatever a library raises on a damaged file into an `InputError`."""
    try:
        yield
    except InputError:
        raise
    except Exception as error:
        raise content.error(f"this cannot be read as .{extension} ({str(error)[:200]})") from None


def read_npy(content: Content, options: Options) -> Blueprint:
    """Read one array as `numpy.save` writes it."""
    with reading(content, "npy"):
        array = _npy(content.name, content.data)
    return from_array(content.name, array, options)


def read_npz(content: Content, options: Options) -> Blueprint:
    """Read named arrays, or a sparse matrix as `scipy.sparse.save_npz` writes it."""
    with reading(content, "npz"), zipfile.ZipFile(io.BytesIO(content.data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > MAX_BYTES:
            raise InputError(f"{content.name} {TOO_LARGE}")
        if not all(name.endswith(".npy") for name in archive.namelist()):
            raise content.error(
                f"this zip file is no .npz; save a workbook as CSV. {formats_hint()}"
            )
        arrays = {}
        for entry in archive.infolist():
            data = archive.open(entry).read(entry.file_size)
            arrays[entry.filename.removesuffix(".npy")] = _npy(content.name, data)
        if {"format", "shape", "data"} <= arrays.keys():
            check_size(content.name, tuple(arrays["shape"]), arrays["data"].size)
            matrix = checked_sparse(sparse.load_npz(io.BytesIO(content.data)))
            return from_array(content.name, matrix, options)
    return from_variables(content, arrays, options)


def read_mtx(content: Content, options: Options) -> Blueprint:
    """Read a Matrix Market file."""
    from scipy.io import mminfo, mmread  # slow to import

    lines = (line.strip() for line in content.text.split("\n"))
    data = "".join(f"{line}\n" for line in lines if line).encode()
    with reading(content, "mtx"):
        rows, columns, entries, *_ = mminfo(io.BytesIO(data))
        check_size(content.name, (rows, columns), entries)
        array = sparse.coo_array(mmread(io.BytesIO(data)))
    return from_array(content.name, array, options)


def _npy(name: str, data: bytes) -> Any:
    """Load one array. Its header alone could make numpy reserve any memory, so it is checked."""
    file = io.BytesIO(data)
    major_version, _ = np.lib.format.read_magic(file)
    if major_version == 1:
        shape, _, dtype = np.lib.format.read_array_header_1_0(file)
    else:
        shape, _, dtype = np.lib.format.read_array_header_2_0(file)
    if dtype.hasobject:
        raise InputError(
            f"{name} holds pickled objects, which are never loaded; save plain numbers"
        )
    if math.prod(shape) * dtype.itemsize > len(data):
        raise InputError(f"{name} is shorter than its header states; is it truncated?")
    return np.load(io.BytesIO(data), allow_pickle=False)


def checked_sparse(array: Any) -> Any:
    """Return a sparse matrix after checking its indices, which scipy otherwise trusts."""
    if hasattr(array, "check_format"):
        array.check_format(full_check=True)
    return array


def from_variables(content: Content, arrays: dict[str, Any], options: Options) -> Blueprint:
    """Make a code from the variable that the user chose, the only table, or the one named H.

    A variable named H counts even if it is no table (None in `arrays`), so that no other is read in
    its place.
    """
    tables = [
        name
        for name, array in arrays.items()
        if (np.ndim(array) == 2 and min(array.shape) > 1) or name.rpartition(".")[2] == "H"
    ]
    with_blocks = [name for name, array in arrays.items() if np.ndim(array) == 3]
    candidates = tables or with_blocks or list(arrays)
    name = content.the_matrix(list(arrays) if options.variable else candidates)
    if arrays[name] is None:
        raise content.error(f"{name} is no matrix of numbers; save it as one")
    plan = from_array(f"{content.name}, variable {name}", arrays[name], options)
    if len(arrays) > 1 and not options.variable and name.rpartition(".")[2].upper() != "H":
        plan = replace(plan, notes=(*plan.notes, Note("variable_not_h", variable=name)))
    return replace(plan, variable=name)
