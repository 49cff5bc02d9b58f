"""Wording that tables, figures, the report and the command line share."""

import math
from collections.abc import Iterable
from typing import Any


def distribution_text(fractions: Iterable[float]) -> str:
    """A code's degrees as `uep threshold --info-degrees` takes them.

    >>> distribution_text([0.0, 0.25, 0.5])
    '3:0.25 4:0.5'
    """
    return " ".join(f"{i}:{part:.6g}" for i, part in enumerate(fractions, start=2) if part > 0)


ASSUMPTION = (
    "You vouch that a code of the protection's rate buys the parity noise. That can hold where "
    "errors depend on the written pattern, as in Flash; on a memoryless channel it cannot pay."
)
APPROXIMATE = {
    "exit": "These are EXIT estimates; model de gives true thresholds.",
    "paper": "These are from the paper's coarse grid, which overstates BSC thresholds.",
}
AT_STABILITY_LIMIT = (
    "A code at its stability limit has as many bits of degree 2 as decoding can bear. They form "
    "light codewords, so expect a high error floor; a d_v_min of 3 or 4 trades threshold for less."
)


def pays_if(break_even: float) -> str:
    """The bar is rounded up, so that the sentence holds.

    >>> pays_if(0.4671), pays_if(1.02)
    ("pays if the protection's rate is above 0.468", 'does not pay, even if protection is free')
    """
    if (bar := math.ceil(round(1000 * break_even, 6)) / 1000) >= 1:
        return (
            "does not pay, even if protection is free"
            if break_even >= 1
            else "pays only if protection is all but free"
        )
    return f"pays if the protection's rate is above {bar:.3f}"


def span(values: Iterable[float], form: str = "z.1f", ordered: bool = False) -> str:
    """The lowest and the highest value or, if they are `ordered`, the first and the last.

    >>> span([3.04, 1.0, 2.0]), span([1.01, 1.02])
    ('1.0 to 3.0', '1.0')
    """
    listed = list(values) if ordered else sorted(values)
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
