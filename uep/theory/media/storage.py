"""A way to store bits: a medium, its detector, a constrained code, and a scheme."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from uep.theory.media.constraint import Constraint
from uep.theory.media.medium import Medium


@dataclass(frozen=True)
class Storage:
    medium: Medium
    detector: str
    constraint: Constraint
    scheme: str = "none"

    @classmethod
    def of(cls, plain: Mapping[str, Any]) -> "Storage":
        """From what JSON makes of `asdict`."""
        medium = Medium(plain["medium"]["flips"], tuple(plain["medium"]["values"]))
        return cls(medium, plain["detector"], Constraint(**plain["constraint"]), plain["scheme"])

    def protected_bits(self, n: int, k: int) -> int:
        return {"none": 0, "parity": n - k, "all": n}[self.scheme]

    def cells(self, n: int, k: int) -> int:
        """That a codeword takes."""
        return n - self.protected_bits(n, k) + self.constraint.cells(self.protected_bits(n, k))
