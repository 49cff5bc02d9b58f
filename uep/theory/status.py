"""How a row can turn out, and the `status` and `reason` that users read."""

from enum import IntEnum


class Outcome(IntEnum):
    OK = 0
    SHANNON_BOUND = 1
    INFO_AT_END = 2
    ABOVE_CAPACITY = 3
    NO_CODE = 4
    PARITY_TOO_NOISY = 5
    RATE_UNREACHABLE = 6
    NO_DEGREES = 7
    NO_THRESHOLD = 8
    NO_PARITY_COLUMNS = 9
    NO_RIVAL = 10
    UNPRICED_AT_END = 11

    @property
    def status(self) -> str:
        return _TEXTS[self][0]

    @property
    def reason(self) -> str | None:
        return _TEXTS[self][1]


LAST_RANKED = Outcome.INFO_AT_END
"""Outcomes up to this one can be the best of their rate."""
LAST_WITH_FIGURES = Outcome.ABOVE_CAPACITY
"""Outcomes up to this one have a code and thresholds."""

_TEXTS: dict[Outcome, tuple[str, str | None]] = {
    Outcome.OK: ("ok", None),
    Outcome.SHANNON_BOUND: (
        "ok",
        "the Shannon limit's information noise lies beyond the channel's range, so the Shannon "
        "gain is only a lower bound, and the average noise is a poor measure",
    ),
    Outcome.INFO_AT_END: (
        "ok",
        "the code still decodes at the end of the channel's range, where the search stops, so the "
        "gain is an artefact of that end",
    ),
    Outcome.ABOVE_CAPACITY: (
        "above_capacity",
        "the threshold is beyond the Shannon limit, so no real code reaches it",
    ),
    Outcome.NO_CODE: ("infeasible", "no code with these degrees decodes at the given noise"),
    Outcome.PARITY_TOO_NOISY: (
        "infeasible",
        "no pair decodes in which information bits are at least as noisy as the given parity noise",
    ),
    Outcome.RATE_UNREACHABLE: (
        "rate_unreachable",
        "the rate is not between (d_c-2)/(d_c-2+d_v_max) and (d_c-2)/(d_c-2+d_v_min)",
    ),
    Outcome.NO_DEGREES: ("infeasible", "d_v_min is above d_v_max"),
    Outcome.NO_THRESHOLD: ("no_threshold", "the decoder has no useful threshold for this code"),
    Outcome.NO_PARITY_COLUMNS: (
        "no_parity_columns",
        "the parity columns are not known; name them with parity_columns",
    ),
    Outcome.NO_RIVAL: (
        "no_rival",
        "no uniformly protected code within these degree limits decodes the information noise",
    ),
    Outcome.UNPRICED_AT_END: (
        "at_range_end",
        "the information noise is at the end of the channel's range, so no rival can be set to it",
    ),
}
