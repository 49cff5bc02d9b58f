"""The size of a scheme's simulated frames: how much data they hold, in how many cells.

Error rates can be compared only at equal data and size. So at a given overall rate r and length L,
every designed code holds floor(r L) data bits in at most L cells. A given code has a fixed number
of parity bits, so there only the overall rate can be equal. This module is light to import.
"""

import math
from bisect import bisect_right
from dataclasses import dataclass
from typing import TYPE_CHECKING

from uep.errors import InputError
from uep.finite.construction.design import Design
from uep.finite.construction.shapes import LEAST_ROWS, Shape, Size
from uep.finite.simulation.capacity import matched_bits, matched_cells
from uep.theory.maths.arrays import floats
from uep.theory.maths.degrees import message_bits, rate_of, shares_of
from uep.theory.schemes.scheme import Scheme
from uep.theory.schemes.writing import Shaped

if TYPE_CHECKING:
    from uep.finite.codes.shortening import Shortening

_ROUNDING = 1e-6
"""Keeps a product such as 0.7 x 2000 from falling short of the whole number that it is."""
_DATA_SLACK = 0.25
"""The bits by which a given code's frame may fall short of the overall rate."""


@dataclass(frozen=True)
class FrameSize:
    """What one frame holds and takes."""

    data_bits: int
    """Of user data. Under `reverse` and `shaped` these are fewer than the `info_bits`."""
    info_bits: int
    """The LDPC code's information bits that are not shortened."""
    parity_bits: int
    cells: int


def fit_design(
    scheme: Scheme, design: Design, cells: int, lifting: int | None, overall_rate: float | None
) -> tuple[int | Size | Shape, FrameSize]:
    """Choose the size of a designed code whose frames take at most so many cells.

    Parameters
    ----------
    scheme, design
        How the code is written, and its degrees.
    cells
        The most cells that a frame may take.
    lifting
        The size of the blocks, for a quasi-cyclic code.
    overall_rate
        The rate that the schemes share. None if each has its own, as at a given noise: the code
        then keeps its design's rate, which is the one that decodes at that noise.

    Returns
    -------
    The size to give to `build`, and the frame. A quasi-cyclic code may have up to `lifting` - 1
    information bits more than the frame's `info_bits`. They are to be shortened.

    Raises
    ------
    InputError
        If no such code fits.
    """
    if overall_rate is None:
        return _at_design_rate(scheme, design, cells, lifting)
    data_bits = math.floor(overall_rate * cells + _ROUNDING)
    info_bits = _info_bits_for(scheme, data_bits)
    parity_bits = _most_parity_bits(scheme, info_bits, cells)
    if data_bits < 1 or parity_bits < 1:
        raise InputError(
            f"{cells} cells are too few for {data_bits} data bits and their parity bits under "
            f"scheme {scheme.name}"
        )
    size: Size | Shape = Size(info_bits + parity_bits, info_bits)
    if lifting:
        rows = parity_bits // lifting
        size = Shape(rows, rows + math.ceil(info_bits / lifting), lifting)
        _check_rows(size, parity_bits, scheme, design)
        parity_bits = rows * lifting
    return size, FrameSize(data_bits, info_bits, parity_bits, scheme.cells(info_bits, parity_bits))


def fit_given(
    scheme: Scheme, shortening: "Shortening", shortened_share: float, overall_rate: float | None
) -> FrameSize:
    """Shorten a given code by a whole number of bits.

    Keep `info_bits` / k of it. Under `reverse` and `shaped`, its `data_bits` are what the matcher
    puts into its information cells.

    Parameters
    ----------
    scheme, shortening
        How the code is written, and the code.
    shortened_share
        That of the scheme's threshold.
    overall_rate
        The rate that the schemes share, if they do. The frame keeps the fewest bits that give it,
        in whole constrained words, or else all bits. Without one, it keeps no more than the share.
    """
    k = shortening.code.k

    def frame_keeping(info_bits: int) -> FrameSize:
        written_info, parity_bits = map(round, shortening.sent_bits(info_bits / k))
        lost_to_shaping = written_info - _data_bits_in(scheme, written_info)
        cells = scheme.cells(written_info, parity_bits)
        return FrameSize(max(info_bits - lost_to_shaping, 0), info_bits, parity_bits, cells)

    fewest = max(math.floor((1 - shortened_share) * k + _ROUNDING), 1)
    for frame in map(frame_keeping, range(fewest, k)):
        if frame.data_bits >= (overall_rate or 0) * frame.cells - _DATA_SLACK:
            return frame
    return frame_keeping(k)


def _info_bits_for(scheme: Scheme, data_bits: int) -> int:
    """Return the information bits that carry so much data, through the matcher if there is one."""
    if isinstance(scheme.info, Shaped):
        return matched_cells(scheme.info.data_per_bit, data_bits)
    return data_bits


def _data_bits_in(scheme: Scheme, info_bits: int) -> int:
    """Undo `_info_bits_for`."""
    if isinstance(scheme.info, Shaped):
        return matched_bits(scheme.info.data_per_bit, info_bits)
    return info_bits


def _most_parity_bits(scheme: Scheme, info_bits: int, cells: int) -> int:
    """Return how many parity bits fit beside the information bits; -1 if those alone do not."""
    counts = range(cells + 1)
    return bisect_right(counts, cells, key=lambda count: scheme.cells(info_bits, count)) - 1


def _check_rows(shape: Shape, parity_bits: int, scheme: Scheme, design: Design) -> None:
    """Refuse a lifting that leaves too few rows of blocks, and name the largest that does not."""
    least = max(LEAST_ROWS, design.d_v_min)
    if shape.rows < least:
        largest = parity_bits // least
        advice = f"a lifting of at most {largest}" if largest else "a greater length"
        raise InputError(
            f"scheme {scheme.name} has room for {parity_bits} parity bits, which are fewer than "
            f"the {least} rows of blocks that lifting {shape.lifting} needs; choose {advice}"
        )
    shape.check(design.d_v_min)


def _at_design_rate(
    scheme: Scheme, design: Design, cells: int, lifting: int | None
) -> tuple[int | Shape, FrameSize]:
    """Return the longest code of the design's own rate that fits."""
    shares = shares_of(floats(design.fractions))
    rate = float(rate_of(shares, design.d_c))
    cells_per_bit = rate * scheme.info.cells_per_bit + (1 - rate) * scheme.parity.cells_per_bit
    longest = int(cells / cells_per_bit) + 1
    step = lifting or 1
    for n in range(longest - longest % step, 0, -step):
        shape = Shape.nearest(n, rate, lifting, design.d_v_min) if lifting else None
        k = round(n * shape.rate) if shape else message_bits(shares, design.d_c, n)
        frame = FrameSize(_data_bits_in(scheme, k), k, n - k, scheme.cells(k, n - k))
        if frame.cells <= cells and frame.data_bits:
            return shape or n, frame
    raise InputError(f"{cells} cells are too few for a code under scheme {scheme.name}")
