"""How a row can turn out: the `status` that users read, and the note that gives the cause."""

from enum import IntEnum, auto
from typing import NamedTuple

from uep.notes import Note


class Outcome(IntEnum):
    """A result's kind. Several outcomes share a status, and differ in their note.

    Arrays hold outcomes as numbers. The order matters as far as `LAST_WITH_FIGURES`.
    """

    OK = 0
    UNIFORM_ONLY = auto()
    """The parity noise is above the code's threshold, so only uniform protection is reported."""
    SHANNON_BOUND = auto()
    """The gain of a code at capacity is only bounded, since the channel's range ends first."""
    INFO_AT_END = auto()
    """The gain rests on an information noise at the end of the channel's range."""
    ABOVE_CAPACITY = auto()
    """A model or an ensemble promises more than the Shannon limit allows."""
    FAILED = auto()
    """The computation failed numerically."""
    NO_CODE = auto()
    """No degree distribution decodes at the given noise."""
    PARITY_TOO_NOISY = auto()
    """The information bits would have to be cleaner than the parity bits."""
    RATE_UNREACHABLE = auto()
    """No degree distribution has the given rate."""
    NO_DEGREES = auto()
    """The range of information degrees is empty."""
    NO_THRESHOLD = auto()
    """Density evolution finds no noise at which the code decodes."""
    NO_PARITY_COLUMNS = auto()
    """It is not known which columns of a given code are parity."""
    NO_BASELINE = auto()
    """No uniformly protected code decodes the noise that the protected one does."""
    BASELINE_AT_END = auto()
    """The baseline would have to work at the end of the channel's range."""
    OUT_OF_FRAMES = auto()
    """A search for a target FER used up its frames."""
    TARGET_ABOVE_RANGE = auto()
    """The FER stays under the target at any noise."""
    TARGET_UNREACHED = auto()
    """The FER stays above the target at any noise."""
    NO_CROSSING = auto()
    """The FER does not rise steadily through the target."""
    OVERALL_UNREACHABLE = auto()
    """A scheme cannot hold the given overall rate."""
    THRESHOLD_AT_END = auto()
    """The code still decodes at the end of the range of noise."""
    RATE_BEYOND_CODE = auto()
    """Under a scheme, a given code holds less than the given overall rate even unshortened."""
    NO_SHORTENING_DECODES = auto()
    """Under a scheme, a given code fails at the given noise however far it is shortened."""
    RATE_UNDER_CODE = auto()
    """A given code would have to give up nearly all information bits for the given overall rate."""

    @property
    def status(self) -> str:
        """The value of the column `status`."""
        return _PUBLIC_NAMES[self].status

    @property
    def notes(self) -> list[Note]:
        """The note that says why a row turned out so; none for `OK`."""
        code = _PUBLIC_NAMES[self].note_code
        return [Note(code)] if code else []


LAST_RANKED = Outcome.INFO_AT_END
"""Outcomes up to this one can be the best of their rate."""
LAST_WITH_FIGURES = Outcome.ABOVE_CAPACITY
"""Outcomes up to this one have a code and thresholds."""


class _Names(NamedTuple):
    status: str
    note_code: str | None


# Users' programs test for these names, so none may change.
_PUBLIC_NAMES = {
    Outcome.OK: _Names("ok", None),
    Outcome.UNIFORM_ONLY: _Names("ok", "parity_above_threshold"),
    Outcome.SHANNON_BOUND: _Names("ok", "shannon_gain_is_bound"),
    Outcome.INFO_AT_END: _Names("ok", "gain_at_range_end"),
    Outcome.ABOVE_CAPACITY: _Names("above_capacity", "above_capacity"),
    Outcome.FAILED: _Names("failed", "numerical_failure"),
    Outcome.NO_CODE: _Names("infeasible", "no_code"),
    Outcome.PARITY_TOO_NOISY: _Names("infeasible", "parity_too_noisy"),
    Outcome.RATE_UNREACHABLE: _Names("rate_unreachable", "rate_unreachable"),
    Outcome.NO_DEGREES: _Names("infeasible", "empty_degree_range"),
    Outcome.NO_THRESHOLD: _Names("no_threshold", "no_threshold"),
    Outcome.NO_PARITY_COLUMNS: _Names("no_parity_columns", "no_parity_columns"),
    Outcome.NO_BASELINE: _Names("no_rival", "no_baseline"),
    Outcome.BASELINE_AT_END: _Names("at_range_end", "baseline_at_range_end"),
    Outcome.OUT_OF_FRAMES: _Names("out_of_frames", "out_of_frames"),
    Outcome.TARGET_ABOVE_RANGE: _Names("at_range_end", "target_above_range"),
    Outcome.TARGET_UNREACHED: _Names("infeasible", "target_unreached"),
    Outcome.NO_CROSSING: _Names("no_crossing", "no_crossing"),
    Outcome.OVERALL_UNREACHABLE: _Names("rate_unreachable", "overall_rate_unreachable"),
    Outcome.THRESHOLD_AT_END: _Names("ok", "threshold_at_range_end"),
    Outcome.RATE_BEYOND_CODE: _Names("rate_unreachable", "overall_rate_beyond_code"),
    Outcome.NO_SHORTENING_DECODES: _Names("infeasible", "no_shortening_decodes"),
    Outcome.RATE_UNDER_CODE: _Names("rate_unreachable", "overall_rate_too_low"),
}
