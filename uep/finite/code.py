"""A parity-check matrix together with which of its bits are parity."""

import re
from collections import Counter
from dataclasses import dataclass

import numpy as np

from uep.errors import InputError
from uep.finite.matrix import Matrix, independent_columns, is_staircase
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.maths.arrays import Array

_MAX_ELIMINATED = 4e9


@dataclass(frozen=True)
class Code:
    matrix: Matrix
    k: int
    is_parity: Array
    parity_source: str
    """How the parity columns were chosen: `staircase`, `option` or `elimination`."""

    @classmethod
    def of(cls, matrix: Matrix, parity_columns: str | None = None) -> "Code":
        """`parity_columns` is `first`, `last` or ranges such as `1-288` (default: found)."""
        m, n = matrix.shape
        ends = (slice(0, m), slice(n - m, n))
        stairs = next((end for end in ends if is_staircase(matrix[:, end])), None)
        if stairs is None and m * n > _MAX_ELIMINATED:
            raise InputError(
                f"a {m} x {n} matrix without a staircase is too large to find its rank: "
                f"the limit is {_MAX_ELIMINATED:.0e} entries"
            )
        found = independent_columns(matrix) if stairs is None else np.arange(n)[stairs]
        if not 0 < len(found) < n:
            raise InputError(f"the matrix has rank {len(found)} and {n} columns, so it is no code")
        is_parity, source = np.isin(np.arange(n), found), "staircase" if stairs else "elimination"
        if parity_columns is not None:
            is_parity, source = _chosen_columns(parity_columns, len(found), n), "option"
        return cls(matrix, n - len(found), is_parity, source)

    @property
    def n(self) -> int:
        return len(self.is_parity)

    @property
    def rate(self) -> float:
        return self.k / self.n

    @property
    def parity_columns(self) -> str:
        """The parity columns as ranges, counted from 1."""
        edges = np.flatnonzero(np.diff(self.is_parity, prepend=False, append=False)).reshape(-1, 2)
        return ",".join(f"{a + 1}-{b}" if b > a + 1 else f"{b}" for a, b in edges.tolist())

    def ensemble(self) -> Ensemble:
        """The degrees of the matrix, with two edge types where the parity columns are known."""
        is_parity = self.is_parity & (self.parity_source != "elimination")
        degrees = self.matrix.sum(axis=0)
        parity_edges = self.matrix @ is_parity.astype(np.int64)
        info_edges = self.matrix.sum(axis=1) - parity_edges
        ends = np.flatnonzero(is_parity & (degrees == 1))
        if len(ends) == 1 and (parity_edges == 1).any():  # a long staircase's end does not count
            degrees[ends], parity_edges[(parity_edges == 1).argmax()] = 2, 2
        if degrees.min() < 2:
            raise InputError(
                f"column {degrees.argmin() + 1} has weight {degrees.min()}: its errors never "
                "vanish, so there is no threshold"
            )
        sides = [Counter(degrees[side].tolist()) for side in (is_parity, ~is_parity)]
        parity, info = ({degree: degree * count for degree, count in s.items()} for s in sides)
        kinds = Counter(zip(parity_edges.tolist(), info_edges.tolist(), strict=True))
        return Ensemble.of(parity, info, kinds)


def _chosen_columns(text: str, rank: int, n: int) -> Array:
    named = {"first": f"1-{rank}", "last": f"{n - rank + 1}-{n}"}
    chosen = np.zeros(n, dtype=bool)
    for part in named.get(text.strip().lower(), text).split(","):
        match = re.fullmatch(r"\s*(\d{1,9})(?:-(\d{1,9}))?\s*", part)
        if not match or not 1 <= int(match[1]) <= int(match[2] or match[1]) <= n:
            raise InputError(f"parity columns {part!r}: give first, last, or ranges within 1-{n}")
        chosen[int(match[1]) - 1 : int(match[2] or match[1])] = True
    if chosen.sum() != rank:
        raise InputError(f"{chosen.sum()} parity columns are given, but the matrix has rank {rank}")
    return chosen
