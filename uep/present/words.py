"""Wording that tables, figures, the report and the command line share."""

import math
from collections.abc import Iterable, Mapping
from typing import Any

from uep.stages.base import counted
from uep.theory.channels import CHANNELS


def distribution_text(fractions: Iterable[float]) -> str:
    """A code's degrees as `uep threshold --info-degrees` takes them.

    >>> distribution_text([0.0, 0.25, 0.5])
    '3:0.25 4:0.5'
    """
    return " ".join(f"{i}:{part:.6g}" for i, part in enumerate(fractions, start=2) if part > 0)


ASSUMPTION = (
    "You vouch that a code of the protection's rate buys the parity noise. That can hold where "
    "errors depend on the written pattern, as in Flash; on a memoryless channel, none is the best."
)

FIXED_CODE = (
    "A given code stays as it is: under none it is shortened to the same overall rate, and under "
    "all it holds less. A code designed for scheme all may hold more than either."
)

UNPRICED = (
    "Figures that are not priced give no verdict, since protection also costs cells: set "
    "protection_rate in the sweep."
)

LONG_CODES = (
    "What is computed on a medium holds for very long codes. A wrong cell spoils several protected "
    "bits, which costs short codes more: real frames, with a length and a target FER, tell how "
    "much."
)

APPROXIMATE = {
    "exit": "Model exit gives estimates; model de gives true thresholds.",
    "paper": "Model paper works on a coarse grid, which overstates BSC thresholds.",
}
AT_STABILITY_LIMIT = (
    "A code at its stability limit has as many bits of degree 2 as decoding can bear. They form "
    "light codewords, so expect a high error floor; a d_v_min of 3 or 4 trades threshold for less."
)


def channel_name(key: str) -> str:
    reads = CHANNELS[key].reads
    return f"Flash, {counted(reads, 'read')}" if reads else key.upper()


def best_on_frames(found: Mapping[str, tuple[float, float, float]]) -> str:
    """From each scheme's noise and the ends of its interval: the best, and those that it overlaps.

    >>> best_on_frames({"none": (5, 4, 6), "parity": (6, 5.5, 7), "all": (2, 1, 3)})
    'parity or none'
    """
    ranked = sorted(found, key=lambda scheme: -found[scheme][0])
    return " or ".join(name for name in ranked if found[name][2] >= found[ranked[0]][1])


def window_text(break_even: float, below: float | None) -> str:
    """The protection rates at which scheme parity is the best, rounded inward.

    >>> window_text(0.6671, 0.6799), window_text(0.7, 0.6)
    ('only at protection rates from 0.668 to 0.679', 'at no protection rate')
    """
    high = min(1.0, 1.0 if below is None else below)
    for digits in (3, 4, 5, 6) if break_even < high else ():
        ends = math.ceil(break_even * 10**digits), math.floor(high * 10**digits)
        if ends[0] < ends[1]:
            first, last = (f"{end / 10**digits:.{digits}f}" for end in ends)
            return f"only at protection rates from {first} to {last}"
    return "at no protection rate"


def crossing_text(row: Mapping[str, Any], name: str) -> str:
    """
    >>> crossing_text({"x": None, "x_low": None, "x_high": 0.02}, "x")
    'under 0.02'
    """
    noise, low, high = (row[name + end] for end in ("", "_low", "_high"))
    if noise:
        return f"{noise:.4g} (95 %: {low:.4g} to {high:.4g})"
    bounds = (f"{word} {end:.4g}" for word, end in (("above", low), ("under", high)) if end)
    return " and ".join(bounds) or "not known"


def span(values: Iterable[float], form: str = "z.1f") -> str:
    """The lowest and the highest value.

    >>> span([3.04, 1.0, 2.0]), span([1.01, 1.02])
    ('1.0 to 3.0', '1.0')
    """
    listed = sorted(values)
    return " to ".join(dict.fromkeys(format(value, form) for value in (listed[0], listed[-1])))


def code_names(gains: Any) -> list[str]:
    """For each row of a frame of gains.parquet, a name that tells it from its channel's others."""
    forms = {
        "model": "{}",
        "d_v_min": "d_v_min {}",
        "d_v_max": "d_v_max {}",
        "grid_step": "step {:g}",
    }
    forms["given_parity_noise"] = "parity {:g}"
    values = gains.groupby("channel")[list(forms)].nunique().max()
    shown = {name: form for name, form in forms.items() if values[name] > 1}
    shown = {"rate": "rate {:.4g}", "d_c": "d_c {:.0f}", **shown, "method": "method {}"}
    rows = zip(*(gains[name] for name in shown), strict=True)
    return [", ".join(map(str.format, shown.values(), row)) for row in rows]
