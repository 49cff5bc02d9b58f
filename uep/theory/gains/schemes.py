"""The rate loss of a constrained code that is applied after the LDPC encoder.

The constrained code, of rate R_c, covers no bits (`none`), the parity bits (`parity`) or all bits
(`all`). Each bit that it covers takes 1 / R_c cells. The *overall rate* is the data bits per cell.
"""

SCHEMES = ("none", "parity", "all")
"""From the fewest constrained bits to the most."""


def overall_rate(scheme: str, rate: float, protection: float, share: float | None = None) -> float:
    """Return R / (1 - c + c / R_c), where c is the part of the sent bits that the scheme covers.

    Parameters
    ----------
    scheme
        One of `SCHEMES`.
    rate
        R, the rate of the LDPC code.
    protection
        R_c, the rate of the constrained code.
    share
        The information bits' part of the sent bits, if puncturing makes it differ from R.

    Examples
    --------
    >>> [round(overall_rate(scheme, 0.8, 0.5), 4) for scheme in SCHEMES]
    [0.8, 0.6667, 0.4]
    """
    parity_share = 1 - (rate if share is None else share)
    covered = {"none": 0.0, "parity": parity_share, "all": 1.0}[scheme]
    return rate / (1 - covered + covered / protection)


def parity_wins_below(rate: float, clean_rate: float) -> float:
    """Return the R_c = 1 + 1/R_a - 1/R under which `parity` has a higher overall rate than `all`.

    `rate` is R, that of the code under `parity`, and `clean_rate` is R_a, that under `all`.
    """
    return 1 + 1 / clean_rate - 1 / rate
