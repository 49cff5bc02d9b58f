"""DVB-S2's address tables.

Line i serves the information bits 360 i + j, which join the checks (x + j m / 360) mod m for each
address x on it. The m parity bits follow, as a staircase.
"""

import numpy as np

from uep.finite.blueprint import Blueprint
from uep.finite.formats.content import Content, is_numeric
from uep.finite.matrix import from_edges
from uep.finite.options import MAX_EDGES, Options

_GROUP = 360


def fits(content: Content) -> bool:
    """Short lines of large numbers. If all are equally long, they might as well be shifts."""
    lines = content.lines
    if not 1 < len(lines) < 1000 or not all(is_numeric(x) and len(x[1]) < 50 for x in lines):
        return False
    if len({len(cells) for _, cells in lines}) == 1:
        return False
    numbers = np.concatenate([content.numbers(line) for line in lines])
    return bool(numbers.min() >= 0 and numbers.max() >= _GROUP)


def read(content: Content, options: Options) -> Blueprint:
    lines = [content.numbers(line) for line in content.lines]
    if not 0 < sum(map(len, lines)) * _GROUP <= MAX_EDGES:
        raise content.error(f"a DVB-S2 table has from 1 to {MAX_EDGES // _GROUP:,} addresses")
    addresses, k = np.concatenate(lines), _GROUP * len(lines)
    least = k + _GROUP * (int(addresses.max()) // _GROUP + 1)
    if not options.length:
        raise content.error(
            f"a DVB-S2 table does not state its length, so give --length; it looks like {least}"
        )
    m = options.length - k
    if options.length < least or m % _GROUP or addresses.min() < 0:
        raise content.error(f"--length must be a multiple of {_GROUP}, and at least {least}")
    within, steps = np.arange(_GROUP), np.arange(m)
    groups = np.repeat(np.arange(len(lines)), list(map(len, lines)))
    checks = (addresses[:, None] + within * (m // _GROUP)) % m
    bits = _GROUP * groups[:, None] + within
    edges = ([checks.ravel(), steps, steps[1:]], [bits.ravel(), k + steps, k + steps[:-1]])
    matrix = from_edges(np.concatenate(edges[0]), np.concatenate(edges[1]), (m, k + m))
    if matrix.max() > 1:
        raise content.error("a line lists an address twice")
    return Blueprint(matrix)
