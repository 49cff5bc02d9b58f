"""LOCO and A-LOCO codes, of Hareedy and Calderbank (arXiv 1902.10898 and 1907.01674)."""

from dataclasses import dataclass
from functools import cached_property

KINDS = {"loco": "LOCO", "a_loco": "A-LOCO"}


@dataclass(frozen=True)
class Constraint:
    """Words of m bits, with x bridge bits after each.

    For y from 1 to x, both kinds forbid 1 0^y 1, and LOCO 0 1^y 0 too.

    >>> Constraint("loco", 18).bits, Constraint("a_loco", 16).bits
    (13, 13)
    """

    kind: str
    m: int
    x: int = 1

    @cached_property
    def words(self) -> int:
        x = self.x
        if self.kind == "loco":  # N(m) = N(m - 1) + N(m - x - 1), with N = 2 for m <= 1
            counts = [2] * (x + 1)
            for _ in range(self.m - 1):
                counts.append(counts[-1] + counts[-x - 1])
        else:  # N(m) = 2 N(m - 1) - N(m - 2) + N(m - x - 2), with N = 1 for m <= 0
            counts = [1] * (x + 1) + [2]
            for _ in range(self.m - 1):
                counts.append(2 * counts[-1] - counts[-2] + counts[-x - 2])
        return counts[-1]

    @property
    def bits(self) -> int:
        """Of a message. Two words are left out, so that no run of equal bits is endless."""
        return (self.words - 2).bit_length() - 1

    @property
    def rate(self) -> float:
        return self.bits / (self.m + self.x)

    @property
    def label(self) -> str:
        return f"{KINDS[self.kind]} ({self.m}, {self.x})"

    def cells(self, bits: int) -> int:
        """That so many bits take."""
        return -(-bits // self.bits) * (self.m + self.x)
