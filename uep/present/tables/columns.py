"""How each column of the results is headed and rounded for people."""

from typing import Any, NamedTuple

import pandas as pd

from uep.present.words import channel_name


class Column(NamedTuple):
    """A column's heading, and the format specification of its numbers."""

    heading: str
    form: str = ".12g"


_GIVEN = ".10g"
_NOISE = "#.4g"
_RATE = ".4f"
_PER_CENT = "z.1f"
_ERROR_RATE = ".3g"
_WHOLE = ".0f"

_COLUMNS = {
    # Inputs
    "given_rate": Column("rate", _GIVEN),
    "given_noise": Column("given noise", _GIVEN),
    "given_info_noise": Column("given info noise", _GIVEN),
    "given_parity_noise": Column("given parity noise", _GIVEN),
    "given_overall_rate": Column("given overall rate", _GIVEN),
    "target_fer": Column("target FER", "g"),
    # Codes
    "rate": Column("rate", _RATE),
    "d_c": Column("d_c", _WHOLE),
    "d_v": Column("d_v", _WHOLE),
    "d_v_min": Column("d_v_min", _WHOLE),
    "d_v_max": Column("d_v_max", _WHOLE),
    "distribution": Column("degree:edge fraction"),
    "degree_counts": Column("degree:information bits"),
    "four_cycles": Column("4-cycles"),
    # Thresholds and gains
    "uniform_noise": Column("uniform threshold", _NOISE),
    "parity_noise": Column("parity noise", _NOISE),
    "info_noise": Column("info noise", _NOISE),
    "average_noise": Column("average noise", _NOISE),
    "gain_pct": Column("gain %", _PER_CENT),
    "fair_gain_pct": Column("fair gain %", _PER_CENT),
    "shannon_gain_pct": Column("Shannon gain %", _PER_CENT),
    "energy_gain_db": Column("energy gain dB", "z.2f"),
    "fair_energy_gain_db": Column("fair energy gain dB", "z.2f"),
    "uniform_efficiency": Column("R/C uniform", _RATE),
    "uep_efficiency": Column("R/C unequal", _RATE),
    # Rate loss
    "protection_rate": Column("constrained code's rate", _RATE),
    "net_gain_pct": Column("net gain %", _PER_CENT),
    "break_even_rate": Column("break-even rate", ".3f"),
    "shannon_break_even_rate": Column("Shannon break-even rate", ".3f"),
    "rival_rate": Column("baseline rate", _RATE),
    "rival_d_c": Column("baseline d_c", _WHOLE),
    "overall_rate": Column("overall rate", _RATE),
    "all_rate": Column("rate under all", _RATE),
    "parity_wins_below": Column("parity wins below", ".3f"),
    "shortened_noise": Column("shortened threshold", _NOISE),
    "shortened_gain_pct": Column("gain over shortened %", _PER_CENT),
    # Media
    "noise": Column("noise", _NOISE),
    "snr_db": Column("SNR dB", ".2f"),
    "raw_ber": Column("BER after detection", _ERROR_RATE),
    "protected_ber": Column("BER of constrained bits", _ERROR_RATE),
    "capacity": Column("capacity after detection", _RATE),
    "limit_rate": Column("limit", _RATE),
    "shortened_share": Column("share shortened", ".3f"),
    "inverted": Column("inverted"),
    "recommended": Column("recommended"),
    "pattern_error_rates": Column("error rate by pattern"),
    "source": Column("P(1) after each pattern"),
    # Verdicts
    "gain_over_none_pct": Column("gain over none %", _PER_CENT),
    "limit_gap_pct": Column("under the limit %", _PER_CENT),
    # Simulation
    "fer": Column("FER", _ERROR_RATE),
    "fer_low": Column("FER low", _ERROR_RATE),
    "fer_high": Column("FER high", _ERROR_RATE),
    "ber": Column("BER", _ERROR_RATE),
    "info_noise_low": Column("info noise low", _NOISE),
    "info_noise_high": Column("info noise high", _NOISE),
    "mean_iterations": Column("mean iterations", ".1f"),
    "is_best_decoder": Column("best decoder"),
}
_SOURCES = {"_true": "DE", "_printed": "printed"}
"""The suffixes of a column's values by density evolution and from a paper, with their words."""


def heading(column: str) -> str:
    """Return the heading of a column.

    >>> heading("gain_pct"), heading("gain_pct_true"), heading("frame_errors")
    ('gain %', 'DE gain %', 'frame errors')
    """
    for suffix, source in _SOURCES.items():
        if column.endswith(suffix):
            return f"{source} {heading(column.removesuffix(suffix))}"
    return _column(column).heading


def rounded(column: str, value: Any) -> str:
    """Return a value of a column as people see it. A null is empty.

    >>> rounded("gain_pct", -0.01), rounded("channel", "bsc"), rounded("rate", None)
    ('0.0', 'BSC', '')
    """
    if isinstance(value, str):
        return channel_name(value) if column == "channel" else value
    if isinstance(value, bool):
        return "yes" if value else ""
    if pd.isna(value):
        return ""
    return format(value, _column(column.removesuffix("_true")).form)


def _column(name: str) -> Column:
    return _COLUMNS.get(name, Column(name.replace("_", " ")))
