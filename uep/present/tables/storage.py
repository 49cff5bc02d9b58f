"""A sweep's tables of given codes, of the rate loss, and of the schemes on a medium."""

import math
from collections.abc import Sequence

import pandas as pd

from uep.present.results import SweepRows
from uep.present.tables.designs import BEFORE_RATE_LOSS, THRESHOLDS, distributions
from uep.present.tables.table import Content, noted
from uep.present.words import ASSUMPTION, FIXED_CODE, LONG_CODES


def given(sweep: SweepRows) -> Content:
    """Return the thresholds of each given code on each channel."""
    columns = [
        *("code", "variable", "channel", "decoder", "status", "ensemble", "n", "k", "rate"),
        *THRESHOLDS,
        *("shannon_gain_pct", "shannon_break_even_rate", "energy_gain_db"),
    ]
    caption = f"Thresholds of each code's ensemble, by density evolution. {BEFORE_RATE_LOSS}"
    return Content(caption, noted(sweep.given, columns))


def net(sweep: SweepRows) -> Content:
    """Return each code beside its baseline, with the rate loss counted."""
    if len(sweep.given):
        columns = [
            *("code", "channel", "decoder", "status", "rate", "parity_noise", "protection"),
            *("overall_rate", "shortened_noise", "info_noise", "shortened_gain_pct", "best_scheme"),
        ]
        caption = (
            "Each code's asymptotic threshold when it is shortened, and that of its information "
            f"bits when its parity bits are constrained, at the same overall rate. {FIXED_CODE}"
        )
    else:
        columns = [
            *("channel", "model", "d_v_min", "d_v_max", "method", "status", "rate"),
            *("parity_noise", "info_noise", "protection"),
            *("rival_rate", "overall_rate", "all_rate", "best_scheme", "rival_d_c", "net_gain_pct"),
            *("break_even_rate", "parity_wins_below", "shannon_break_even_rate"),
        ]
        caption = (
            "The asymptotic overall rate with no bits constrained (the baseline), with the parity "
            "bits, and with all, at the noise that each code's information bits tolerate. The net "
            "gain is that of scheme parity over the baseline."
        )
    return Content(f"{caption} {ASSUMPTION}", noted(sweep.net, columns))


def schemes(sweep: SweepRows) -> Content:
    """Return the code of each scheme in each case on a medium."""
    rows = sweep.schemes
    columns = [
        *("medium", "code", "decoder", "detector", "constraint", "d_v_min", "d_v_max"),
        *("scheme", "status", "noise", "snr_db", "raw_ber", "capacity", "protected_ber"),
        *("protection_rate", "rate", "shortened_share", "d_c"),
        *("overall_rate", "limit_rate", "inverted", "recommended"),
    ]
    table = noted(rows, columns).assign(
        distribution=distributions(rows),
        source=_by_pattern(rows["source"], ".2f"),
        pattern_error_rates=_by_pattern(rows["pattern_error_rates"], ".2g"),
    )
    caption = (
        "The code of each scheme, by density evolution. The limit is the best information rate "
        f"found for the medium at the row's noise. {LONG_CODES}"
    )
    return Content(caption, table)


def _by_pattern(lists: "pd.Series[float]", form: str) -> "pd.Series[str]":
    """Return each list, whose values are in the binary order of their patterns, as text."""

    def text(values: Sequence[float]) -> str:
        bits = round(math.log2(len(values)))
        return " ".join(f"{index:0{bits}b}:{value:{form}}" for index, value in enumerate(values))

    return lists.map(text, na_action="ignore").astype("string")
