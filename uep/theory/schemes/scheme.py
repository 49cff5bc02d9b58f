"""The schemes: which bits of a systematic LDPC code are constrained-coded, and how.

A scheme is one subclass of `Scheme`, listed in `SCHEMES`. It says how the information bits and the
parity bits are written. Its rate, its layout on the medium and the two distributions of LLRs that
the LDPC decoder sees (`uep.theory.schemes.decoder_input`) follow from that. This module does not
import numba.
"""

from abc import ABC, abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any, ClassVar, Literal, NamedTuple

from uep.theory.media.constraint import Constraint
from uep.theory.media.detectors import DETECTORS
from uep.theory.media.medium import Medium
from uep.theory.media.source import RANDOM, MarkovSource
from uep.theory.schemes.writing import Constrained, Shaped, Unconstrained, Writing


class Region(NamedTuple):
    """Consecutive cells that are written in one way. Their bits are in a random order."""

    writing: Writing
    holds: Literal["info", "parity", "both"]


@dataclass(frozen=True)
class Scheme(ABC):
    """One way to store an LDPC codeword on a medium.

    Parameters
    ----------
    medium
        What the cells are written to.
    detector
        The name of the detector, which reads all cells but the words of a constrained block code.
    constraint
        The constrained code that the schemes of one comparison share.
    """

    medium: Medium
    detector: str
    constraint: Constraint

    name: ClassVar[str]

    @property
    @abstractmethod
    def info(self) -> Writing:
        """How the information bits are written."""

    @property
    @abstractmethod
    def parity(self) -> Writing:
        """How the parity bits are written."""

    def layout(self) -> tuple[Region, ...]:
        """Return the regions of a frame, in the order of writing.

        Two classes of bits that are written alike share a region where that matters: constrained
        bits share words, and under turbo detection each cell's neighbours may be of either class.
        Otherwise, unconstrained information bits come last.
        """
        interact = isinstance(self.info, Constrained) or DETECTORS[self.detector].takes_feedback
        if self.info == self.parity and interact:
            return (Region(self.info, "both"),)
        info = Region(self.info, "info")
        parity = Region(self.parity, "parity")
        return (parity, info) if isinstance(self.info, Unconstrained) else (info, parity)

    @property
    def constrains(self) -> bool:
        """Whether any cell is not scrambled, so that the medium's polarity matters."""
        return not self.info == self.parity == Unconstrained()

    @property
    def info_source(self) -> MarkovSource | None:
        """The Markov source of the information cells, under a scheme that has one."""
        return self.info.source

    @property
    def protection_rate(self) -> float:
        """The rate of the constrained code: the source's entropy rate, or else the block code's."""
        source = self.info_source
        return self.constraint.rate if source is None else source.entropy_rate

    def cells(self, info_bits: int, parity_bits: int) -> int:
        """Return the cells that a frame takes, with so many written bits of each class."""
        bits = {"info": info_bits, "parity": parity_bits, "both": info_bits + parity_bits}
        return sum(region.writing.cells(bits[region.holds]) for region in self.layout())

    def overall_rate(self, code_rate: float) -> float:
        """Return the user data in a cell, in bits, with a long LDPC code of rate R.

        That is R h / (R c_i + (1 - R) c_p), where an information bit carries h bits of data and
        takes c_i cells, and a parity bit takes c_p cells.
        """
        cells = code_rate * self.info.cells_per_bit + (1 - code_rate) * self.parity.cells_per_bit
        return code_rate * self.info.data_per_bit / cells

    def code_rate(self, overall_rate: float) -> float:
        """Return the R that gives an overall rate. It is 1 or more if no LDPC code does."""
        data_to_spare = self.info.data_per_bit - overall_rate * self.info.cells_per_bit
        parity_cost = overall_rate * self.parity.cells_per_bit
        return parity_cost / (parity_cost + data_to_spare) if data_to_spare > 0 else 1.0

    def to_json(self) -> dict[str, Any]:
        """Return the plain form in which the scheme travels in a task; see `scheme_from_json`."""
        constraint = self.constraint
        return {
            "name": self.name,
            "medium": self.medium.to_json(),
            "detector": self.detector,
            "constraint": {"kind": constraint.kind, "m": constraint.m, "x": constraint.x},
        }


@dataclass(frozen=True)
class NoConstraint(Scheme):
    """The LDPC code alone: the baseline."""

    name = "none"

    @property
    def info(self) -> Writing:
        return Unconstrained()

    @property
    def parity(self) -> Writing:
        return Unconstrained()


@dataclass(frozen=True)
class ConstrainedParity(Scheme):
    """The paper's scheme: only the parity bits pass through the constrained code."""

    name = "parity"

    @property
    def info(self) -> Writing:
        return Unconstrained()

    @property
    def parity(self) -> Writing:
        return Constrained(self.constraint)


@dataclass(frozen=True)
class ConstrainedAll(Scheme):
    """The whole LDPC codeword passes through the constrained code."""

    name = "all"

    @property
    def info(self) -> Writing:
        return Constrained(self.constraint)

    @property
    def parity(self) -> Writing:
        return Constrained(self.constraint)


@dataclass(frozen=True)
class ReverseConcatenation(Scheme):
    """The data is constrained first, and a systematic LDPC code then adds unconstrained parity.

    The information cells follow the constraint's source of the highest entropy.
    """

    name = "reverse"

    @cached_property
    def info(self) -> Writing:
        return Shaped(MarkovSource.of_constraint(self.constraint))

    @property
    def parity(self) -> Writing:
        return Unconstrained()


@dataclass(frozen=True)
class Shaping(Scheme):
    """Reverse concatenation with a weak constraint: a Markov source chosen for the medium.

    `uep.theory.schemes.comparison` chooses the `source`. With random data, the scheme is `none`.
    """

    source: MarkovSource = RANDOM

    name = "shaped"

    @property
    def info(self) -> Writing:
        return Unconstrained() if self.source.is_random else Shaped(self.source)

    @property
    def parity(self) -> Writing:
        return Unconstrained()

    @property
    def info_source(self) -> MarkovSource:
        return self.source

    def to_json(self) -> dict[str, Any]:
        return super().to_json() | {"source": list(self.source.ones)}


SCHEMES: dict[str, type[Scheme]] = {
    scheme.name: scheme
    for scheme in (NoConstraint, ConstrainedParity, ConstrainedAll, ReverseConcatenation, Shaping)
}
"""By name, in the order of a comparison's rows. Of two equal schemes, the earlier is the best."""

RELEASED_SCHEMES = ("none", "parity", "all")
"""Those that a config, the API and `--json` compare unless `schemes` names others."""


def scheme_from_json(plain: Mapping[str, Any]) -> Scheme:
    """Undo `Scheme.to_json`."""
    chosen = {"source": MarkovSource(tuple(plain["source"]))} if "source" in plain else {}
    return SCHEMES[plain["name"]](
        Medium.from_json(plain["medium"]),
        plain["detector"],
        Constraint(**plain["constraint"]),
        **chosen,
    )
