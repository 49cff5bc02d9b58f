"""How a row can turn out, and the `status` and `reason` that users read."""

from enum import IntEnum


class Outcome(IntEnum):
    OK = 0
    INFO_AT_END = 1
    ABOVE_CAPACITY = 2
    NO_CODE = 3
    PARITY_TOO_NOISY = 4
    RATE_UNREACHABLE = 5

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
    Outcome.INFO_AT_END: (
        "ok",
        "the code still decodes at the end of the channel's range, where the search stops",
    ),
    Outcome.ABOVE_CAPACITY: (
        "above_capacity",
        "the model's threshold is beyond the Shannon limit, so no real code reaches it",
    ),
    Outcome.NO_CODE: ("infeasible", "no code with these degrees decodes at the given noise"),
    Outcome.PARITY_TOO_NOISY: (
        "infeasible",
        "no pair decodes in which information bits are at least as noisy as the given parity noise",
    ),
    Outcome.RATE_UNREACHABLE: (
        "rate_unreachable",
        "the rate is not between (d_c-2)/(d_c-2+d_v_max) and (d_c-2)/d_c",
    ),
}
