"""MacKay's alist format for sparse matrices."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np

from uep.errors import InputError
from uep.finite.matrix import Matrix, from_edges
from uep.text import read_text

MAX_BYTES = 256 * 2**20
MAX_SIZE = 5_000_000


def format_alist(matrix: Matrix) -> str:
    """Columns first, with each list padded by zeros, as MacKay's own files are."""
    halves = [matrix.T.tocsr(), matrix]
    weights = [np.diff(half.indptr) for half in halves]
    lines = [list(matrix.shape[::-1]), [int(w.max()) for w in weights]]
    lines += [w.tolist() for w in weights]
    for half, weight in zip(halves, weights, strict=True):
        padded = np.zeros((len(weight), weight.max()), dtype=np.int64)
        padded[np.arange(weight.max()) < weight[:, None]] = half.indices + 1
        lines += padded.tolist()
    return "".join(" ".join(map(str, line)) + "\n" for line in lines)


def read_alist(path: str | Path) -> Matrix:
    """The parity-check matrix in an alist file, as a `scipy.sparse.csr_array`.

    Padding zeros, `#` comments, blank lines and any white space are allowed. A file whose first
    size is the smaller lists its rows first. A faulty file raises `InputError` with the line.
    """
    numbers = _Numbers(Path(path))
    sizes = [numbers.take("a size in the header", 1, MAX_SIZE) for _ in range(2)]
    names = ("row", "column") if sizes[0] < sizes[1] else ("column", "row")
    limits = [numbers.take(f"the largest {name} weight", 1, MAX_SIZE) for name in names]
    weights = [
        [numbers.take(f"the weight of {name}", 0, min(limit, other), i + 1) for i in range(size)]
        for name, size, other, limit in zip(names, sizes, sizes[::-1], limits, strict=True)
    ]
    first, first_lines = _half(numbers, names[0], weights[0], sizes[1])
    second, second_lines = _half(numbers, names[1], weights[1], sizes[0])
    numbers.expect_end()
    difference = (first - second.T).tocoo()
    if difference.nnz:
        i, j = int(difference.row[0]), int(difference.col[0])
        sides = [
            f"{names[0]} {i + 1} (line {first_lines[i]})",
            f"{names[1]} {j + 1} (line {second_lines[j]})",
        ]
        has, lacks = sides if difference.data[0] > 0 else sides[::-1]
        raise InputError(
            f"{path}: the two halves disagree: {has} lists {lacks}, but not the reverse"
        )
    return first if names[0] == "row" else second


class _Numbers:
    """The whole numbers of a file, one by one, with the line of the latest."""

    def __init__(self, path: Path) -> None:
        self._path, self.line = path, 1
        self._words = self._split(read_text(path, MAX_BYTES))

    def _split(self, text: str) -> Iterator[str]:
        for number, line in enumerate(text.split("\n"), start=1):
            for word in line.partition("#")[0].split():
                self.line = number
                yield word

    def take(self, what: str, low: int, high: int, owner: int | str = "", pad: bool = False) -> int:
        word = next(self._words, None)
        while pad and word == "0":
            word = next(self._words, None)
        if word and word.isdecimal() and len(word) < 20 and low <= int(word) <= high:
            return int(word)
        what = f"{what} {owner}".strip()
        if word is None:
            raise self.error(f"the file ends before {what}; is it truncated?")
        raise self.error(f"{what} must be a whole number from {low} to {high}, not {word[:20]!r}")

    def expect_end(self) -> None:
        if word := next((word for word in self._words if word != "0"), None):
            raise self.error(f"{word[:20]!r} follows the last list; is the header right?")

    def error(self, message: str) -> InputError:
        return InputError(f"{self._path}, line {self.line}: {message}")


def _half(numbers: _Numbers, name: str, weights: list[int], top: int) -> tuple[Matrix, list[int]]:
    """One half of the file as a matrix with a row for each list, and the line of each list."""
    indices, lines, what = [], [], f"an index of {name}"
    for owner, weight in enumerate(weights, start=1):
        entries = [numbers.take(what, 1, top, owner, pad=True) for _ in range(weight)]
        if len(set(entries)) < weight:
            raise numbers.error(f"{name} {owner} lists an index twice, or fewer than its weight")
        indices += entries
        lines.append(numbers.line)
    owners = np.repeat(np.arange(len(weights)), weights)
    return from_edges(owners, np.array(indices, np.int64) - 1, (len(weights), top)), lines
