"""The three schemes: a constrained code of rate R_c goes over no bits, the parity bits, or all."""

from collections.abc import Mapping

SCHEMES = ("none", "parity", "all")


def overall_rate(scheme: str, rate: float, protection: float, share: float | None = None) -> float:
    """Data per cell of the medium, with an LDPC code of this rate.

    `share` is the information bits' part of the sent ones: the rate, unless some are punctured.

    >>> [round(overall_rate(scheme, 0.8, 0.5), 4) for scheme in SCHEMES]
    [0.8, 0.6667, 0.4]
    """
    protected = {"none": 0.0, "parity": 1 - (rate if share is None else share), "all": 1.0}[scheme]
    return rate / (1 - protected + protected / protection)


def rate_for(scheme: str, overall: float, protection: float) -> float:
    """The LDPC code's rate that gives an overall rate. It may come out at 1 or more."""
    parity = overall / (protection + overall * (1 - protection))
    return {"none": overall, "parity": parity, "all": overall / protection}[scheme]


def best_scheme(merits: Mapping[str, float | None]) -> str | None:
    """The scheme that holds or bears the most. In a tie, the one that protects less.

    >>> best_scheme({"none": 0.5, "parity": 0.5, "all": None})
    'none'
    """
    known = {scheme: merit for scheme in SCHEMES if (merit := merits.get(scheme))}
    return max(known, key=known.__getitem__, default=None)


def parity_wins_below(rate: float, clean_rate: float) -> float:
    """1 + 1/R_a - 1/R: at a higher R_c, protecting all bits under a code of rate R_a holds more."""
    return 1 + 1 / clean_rate - 1 / rate


def near_tie(best: str) -> str:
    return f"it is within the sampling error of scheme {best}, so either may be the best"
