"""Wording that tables, figures, the report and the command line share."""

import math
import re
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any

from uep.present.sentences.schemes import SCHEME_WORDS
from uep.stages.about import counted
from uep.study.sweep import MediumSweep, Sweep
from uep.theory.channels import CHANNELS

if TYPE_CHECKING:  # the command line imports this module, and must start without pandas
    import pandas as pd

ASSUMPTION = (
    "This assumes that the constrained code lowers the noise of its bits to the parity noise. That "
    "can hold where errors depend on the written pattern, as in Flash. On a memoryless channel it "
    "cannot, and scheme none is the best."
)
FIXED_CODE = (
    "The given matrix is kept. Under scheme none it is shortened to the overall rate of scheme "
    "parity, and under scheme all it stores less. A code designed for scheme all may store more "
    "than either."
)
LONG_CODES = (
    "These results are asymptotic: they hold for very long codes. One wrong cell spoils several "
    "bits of a constrained word, which costs short codes more. A simulation with a length and a "
    "target FER shows how much."
)
APPROXIMATE = {
    "exit": "Model exit estimates thresholds by EXIT charts; model de gives exact ones.",
    "paper": "Model paper works on a coarse grid, which overstates BSC thresholds.",
}
"""The caveat of each model whose thresholds are not those of density evolution."""
AT_STABILITY_LIMIT = (
    "A code at its stability limit has as many variable nodes of degree 2 as the stability "
    "condition allows. They form low-weight codewords, so expect a high error floor. A d_v_min of "
    "3 or 4 lowers the floor, and the threshold too."
)

_NAME_PARTS = {
    "model": "model {}",
    "d_v_min": "d_v_min {}",
    "d_v_max": "d_v_max {}",
    "grid_step": "grid step {:g}",
    "given_parity_noise": "parity noise {:g}",
}


def channel_name(key: str) -> str:
    """Return the name of the channel with this key in `CHANNELS`.

    >>> channel_name("bsc"), channel_name("flash3")
    ('BSC', 'Flash, 3 reads')
    """
    reads = CHANNELS[key].reads
    return f"Flash, {counted(reads, 'read')}" if reads else key.upper()


def medium_noise_name(sweep: Sweep, medium: str) -> str:
    """Return what `noise` means on the sweep's medium of this name."""
    media = sweep.media if isinstance(sweep, MediumSweep) else ()
    has_flips = any(named.name == medium and named.medium.flips for named in media)
    return "raw bit error rate (RBER)" if has_flips else "noise standard deviation"


def is_given_in_db(sweep: Sweep) -> bool:
    """Return whether a sweep on media gives every noise as an `snr_db`."""
    if not isinstance(sweep, MediumSweep):
        return False
    points = [point for named in sweep.media for point in sweep.points_on(named)]
    noises = [point for point in points if point.given == "noise"]
    return bool(noises) and all(point.snr_db is not None for point in noises)


def scheme_label(scheme: str) -> str:
    """Return a scheme's name with what it does.

    >>> scheme_label("none")
    'none: use no constrained code'
    """
    return f"{scheme}: {SCHEME_WORDS[scheme]}" if scheme in SCHEME_WORDS else scheme


def distribution_text(fractions: Iterable[float]) -> str:
    """Return a code's degrees as `uep threshold --info-degrees` takes them.

    `fractions` are the shares of the edges at information nodes of degree 2, 3 and so on.

    >>> distribution_text([0.0, 0.25, 0.5])
    '3:0.25 4:0.5'
    """
    shares = enumerate(fractions, start=2)
    return " ".join(f"{degree}:{share:.6g}" for degree, share in shares if share > 0)


def window_text(break_even: float, below: float | None) -> str:
    """Return the constrained code's rates at which scheme parity is the best, rounded inward.

    Above `break_even` it beats scheme none, and under `below` it beats scheme all.

    >>> window_text(0.6671, 0.6799), window_text(0.7, 0.6)
    ('only at protection rates from 0.668 to 0.679', 'at no protection rate')
    """
    upper_end = 1.0 if below is None else min(1.0, below)
    if break_even < upper_end:
        for digits in (3, 4, 5, 6):
            scale = 10**digits
            first = math.ceil(break_even * scale) / scale
            last = math.floor(upper_end * scale) / scale
            if first < last:
                return f"only at protection rates from {first:.{digits}f} to {last:.{digits}f}"
    return "at no protection rate"


def crossing_text(row: Mapping[str, Any], name: str) -> str:
    """Return the noise at a target FER, from the keys `name`, `<name>_low` and `<name>_high`.

    >>> crossing_text({"x": None, "x_low": None, "x_high": 0.02}, "x")
    'under 0.02'
    """
    return interval_text(row[name], row[f"{name}_low"], row[f"{name}_high"])


def interval_text(value: float | None, low: float | None, high: float | None) -> str:
    """Return a simulated value with its interval or, without a value, the bounds that are known.

    >>> interval_text(0.021, 0.02, 0.0225), interval_text(None, 0.02, math.inf)
    ('0.021 (95 %: 0.02 to 0.0225)', 'above 0.02')
    """
    if value:
        return f"{value:.4g} (95 %: {low:.4g} to {high:.4g})"
    ends = {"above": low, "under": high}
    bounds = [f"{word} {end:.4g}" for word, end in ends.items() if end and math.isfinite(end)]
    return " and ".join(bounds) or "not known"


def span(values: Iterable[float], form: str = "z.1f") -> str:
    """Return the lowest and the highest value, or one if they look the same.

    >>> span([3.04, 1.0, 2.0]), span([1.01, 1.02])
    ('1.0 to 3.0', '1.0')
    """
    ordered = sorted(values)
    lowest = format(ordered[0], form)
    highest = format(ordered[-1], form)
    return lowest if lowest == highest else f"{lowest} to {highest}"


def shortened(text: str, most: int) -> str:
    """Return at most `most` characters. Both ends are kept, since names often differ at one.

    >>> shortened("a_rather_long_name_2", 10)
    'a_rat…me_2'
    """
    if len(text) <= most:
        return text
    head = most // 2
    return f"{text[:head]}…{text[head + 1 - most :]}"


def code_names(gains: "pd.DataFrame") -> list[str]:
    """Return a name for each row of gains.parquet that tells it from the others on its channel."""
    value_counts = gains.groupby("channel")[list(_NAME_PARTS)].nunique().max()
    varying = {column: form for column, form in _NAME_PARTS.items() if value_counts[column] > 1}
    forms = {"rate": "rate {:.4g}", "d_c": "d_c {:.0f}", **varying, "method": "method {}"}
    rows = gains[list(forms)].itertuples(index=False)
    names = [", ".join(map(str.format, forms.values(), row)) for row in rows]
    # Method 1 searches from the given parity noise upward.
    return [re.sub(r"parity noise (?=.*method 1$)", "parity noise from ", name) for name in names]
