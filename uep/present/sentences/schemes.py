"""Sentences about schemes of constrained coding, and their comparison."""

import math
from collections.abc import Sequence

from uep.errors import option
from uep.present.sentences.template import Template

SCHEME_WORDS = {
    "none": "use no constrained code",
    "parity": "constrain only the parity bits",
    "all": "constrain all bits, after the LDPC encoder",
    "reverse": "constrain the data before the LDPC encoder",
    "shaped": "shape the data with a weak constraint",
}
"""What to do under each scheme."""


def listed(names: Sequence[str]) -> str:
    """Join names as in a sentence.

    >>> listed(["none"]), listed(["none", "parity", "all"])
    ('none', 'none, parity and all')
    """
    return " and ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def _schemes(names: Sequence[str]) -> str:
    return f"scheme {names[0]}" if len(names) == 1 else f"schemes {listed(names)}"


def _tie(schemes: Sequence[str]) -> str:
    return f"The 95 % intervals of {_schemes(schemes)} overlap, so they are tied."


def _not_worth_it(schemes: Sequence[str], gain_pct: float) -> str:
    gain = f"at most {gain_pct:.2f} %" if gain_pct > 0 else "nothing"
    return f"Constrained coding by {_schemes(schemes)} is not worth it: it gains {gain} over none."


def _frames_hold_less(scheme: str, rate: float) -> str:
    holdable = math.floor(1000 * rate) / 1000
    return (
        f"At this length, the frames of scheme {scheme} hold only overall rate {rate:.4f}, so "
        f"their simulation does not count; {option('overall_rate', holdable)} would rank it."
    )


def _undecided(schemes: Sequence[str], cause: str) -> str:
    """`cause` is a status or a note's code."""
    search_failed = "the search for the target FER"
    reasons = {
        "numerical_failure": "a computation failed; a slightly different point may succeed",
        "no_parity_columns": f"the parity columns are unknown; give {option('parity_columns')}",
        "no_threshold": "the decoder has no threshold with this code; try a higher "
        f"{option('target_ber')}, or a code without bits of low degree",
        "overall_rate_too_low": f"no shortening goes so far; raise {option('overall_rate')}",
        "out_of_frames": f"{search_failed} ran out of frames; raise {option('max_frames')}",
        "no_crossing": f"{search_failed} found no steady rise; try another {option('target_fer')}",
        "misses_target": "the frames do not surely meet the target FER at this noise, and would "
        f"need a lower overall rate; give {option('overall_rate')} in place of the noise, and "
        "lower it until the best scheme tolerates this noise",
        "frames_hold_less": "the frames hold less than the overall rate; lower "
        + option("overall_rate"),
    }
    reason = reasons.get(cause, "the simulation has no result, as its row explains")
    return f"It is open how {_schemes(schemes)} would rank: {reason}."


def _fails_as_measured(tolerated: float, measured: float) -> str:
    return (
        f"At this overall rate the leading choice tolerates noise {tolerated:.3g}, but the medium "
        f"was measured at {measured:.3g}; lower {option('overall_rate')}."
    )


def _extrapolated(noise: float, measured: float) -> str:
    return (
        f"This verdict extrapolates: it is for noise {noise:.3g}, which is {noise / measured:.1f} "
        "times the measured error rate, and assumes that wear scales all patterns' errors alike."
    )


def _missing_schemes(schemes: Sequence[str]) -> str:
    return (
        f"This comparison leaves out {_schemes(schemes)}; {option('schemes', 'every')} compares "
        "all five."
    )


SENTENCES: dict[str, Template] = {
    "tie": _tie,
    "not_worth_it": _not_worth_it,
    "asymptotic": (
        "This verdict is asymptotic: it rests on thresholds, which hold for very long codes. A "
        "finite-length simulation can rank the schemes otherwise."
    ),
    "missing_schemes": _missing_schemes,
    "undecided": _undecided,
    "gain_may_be_small": "The gain over scheme none may be under the 1 % that would be worth it.",
    "fails_as_measured": _fails_as_measured,
    "extrapolated": _extrapolated,
    "frames_hold_less": _frames_hold_less,
    "uncertain_counts": (
        "The measured counts alone leave the tolerated noise uncertain by up to {doubt_pct:.1f} %, "
        "which the verdict adds to any simulated interval; measure more cells."
    ),
    "limit_may_be_low": (
        "At this noise the limit is only a rate that can be reached, and a scheme may hold more: "
        "the search for the best source has not settled."
    ),
    "harder_at_less_noise": (
        "This medium is harder at noise {noise:.3g} than at the given one, so the code may fail at "
        "less noise: a pattern that nearly always flips tells the detector what was written."
    ),
    "passes_hardest_noise": (
        "This medium is hardest at noise {noise:.3g}, and gets easier above it. A very long code "
        "decodes there too, but a short one may not, so the threshold can overstate the gain."
    ),
    "plain_detector_sees_asymmetry": (
        "These cells are not scrambled, so the plain detector also uses that zeros and ones fail "
        "unequally often, which it does not under scheme none; part of any gain comes from that."
    ),
    "shaped_is_another_scheme": "No source was found that does better than scheme {scheme}.",
    "unequal_frames": (
        "Each scheme shortens the code to the same overall rate, so their frames hold from "
        "{least:,} to {most:,} data bits. The same FER is a stricter demand on a longer frame."
    ),
}
