"""What a comparison needs from its codes, whether they are designed or given."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

from uep.notes import Note
from uep.theory.maths.arrays import Floats
from uep.theory.media.source import MarkovSource
from uep.theory.schemes.sampling import USUAL, Effort
from uep.theory.schemes.scheme import Scheme, Shaping
from uep.theory.status import Outcome


@dataclass(frozen=True, eq=False)
class Choice:
    """The LDPC code that was chosen for a scheme: a design, or a shortening of the given code."""

    rate: float
    overall_rate: float
    info_per_parity: float
    """The written information bits for each written parity bit."""
    d_c: int | None = None
    shares: Floats | None = None
    """A design's edge shares by information degree, as in `uep.theory.maths.degrees`."""
    kept: float | None = None
    """The share of a given code's information bits that is not shortened."""


@dataclass(frozen=True)
class Result:
    """How one scheme does. Without a `code`, the `outcome` says why it has none."""

    scheme: Scheme
    outcome: Outcome
    noise: float | None = None
    """The noise that was given, or the threshold that was found."""
    code: Choice | None = None
    standard_error: float = 0.0
    """Of the figure that was found: the overall rate at a given noise, or else the threshold."""
    notes: tuple[Note, ...] = ()
    noise_error_from_counts: float | None = None
    """On a measured medium, the change of noise that one standard error of its counts equals."""

    @classmethod
    def at_threshold(cls, scheme: Scheme, code: Choice, threshold: float) -> "Result":
        """Return the result for a positive threshold, which may be the end of the range."""
        at_end = threshold >= scheme.medium.max_noise
        return cls(scheme, Outcome.THRESHOLD_AT_END if at_end else Outcome.OK, threshold, code)


class Family(ABC):
    """The LDPC codes from which each scheme takes its best."""

    @property
    def llr_noise(self) -> float | None:
        """The noise that the receiver's LLRs are fixed for, if they are."""
        return None

    @abstractmethod
    def highest_rate(self, scheme: Scheme, noise: float, effort: Effort = USUAL) -> Result:
        """Return the code of the highest rate that decodes at this noise."""

    @abstractmethod
    def highest_threshold(self, scheme: Scheme, overall_rate: float) -> Result:
        """Return the code that gives this overall rate and has the highest threshold."""

    @abstractmethod
    def source_at_noise(self, scheme: Shaping, baseline: Result) -> MarkovSource:
        """Choose the source that promises the highest overall rate at the `baseline`'s noise.

        The baseline is the result of a scheme with unconstrained parity bits, and has a code.
        """

    @abstractmethod
    def source_at_rate(self, scheme: Shaping, overall_rate: float, noise: float) -> MarkovSource:
        """Choose the source that promises the highest threshold, which will be near `noise`."""
