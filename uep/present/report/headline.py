"""The answer for each channel, in sentences computed from all rows of the results."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from uep.channels import CHANNELS
from uep.present.results import Results, records

_TRUST = {
    "de": "These are thresholds of belief propagation, by density evolution.",
    "exit": "These come from EXIT charts, an approximation. Use model de for true thresholds.",
    "paper": "These come from the paper's coarse EXIT grid, which overstates BSC thresholds.",
}
_WORTH_PCT = 1.0
_SETTINGS = ["d_v_max", "given_parity_noise"]
_FAIR = (
    "With degrees up to {d_v_max} and parity noise {parity_noise:g}, the best unequal design of "
    "rate {rate:.4g} gains {fair_gain_pct:z.1f} % in average noise on the best uniform design. "
    "The Shannon limit itself gains {shannon_gain_pct:z.1f} % there."
)
_EDGE = (
    "Caution: at some rates the best check degree is at an end of those swept, so a wider "
    "sweep may change the fair gain."
)


@dataclass(frozen=True)
class Answer:
    channel: str
    figure: str
    verdict: str
    details: list[str]


def answers(results: Results) -> Iterator[Answer]:
    """One for each channel that has a valid code, from the most exact model that has one."""
    gains = _extremes(results, "gains", "gain_pct", [])
    fair = _extremes(results, "best", "fair_gain_pct", _SETTINGS)
    edges = _extremes(results, "best", "d_c_at_edge", _SETTINGS)
    edges = edges[edges["d_c_at_edge"].eq(True)]
    true = _extremes(results, "verified", "gain_pct", [])
    for channel in CHANNELS:
        own, compared, checked = (rows[rows["channel"] == channel] for rows in (gains, fair, true))
        compared = compared[compared["method"] == 2]
        models = set(compared["model"] if len(compared) else own["model"])
        if model := next((name for name in _TRUST if name in models), None):
            own, compared = (rows[rows["model"] == model] for rows in (own, compared))
            answer = _answer(channel, model, own, compared, checked[checked["model"] != "de"])
            if ((edges["channel"] == channel) & (edges["model"] == model)).any():
                answer.details.append(_EDGE)
            yield answer


def _answer(
    channel: str, model: str, gains: pd.DataFrame, fair: pd.DataFrame, true: pd.DataFrame
) -> Answer:
    details = []
    if len(fair):
        # The strongest codes make the fairest comparison, and the best parity bits the clearest.
        fair = fair[fair["d_v_max"] == fair["d_v_max"].max()]
        fair = fair[fair["given_parity_noise"] == fair["given_parity_noise"].min()]
        low, top = _ends(fair, "fair_gain_pct")
        value, what = top["fair_gain_pct"], "fair gain"
        details.append(_FAIR.format(**top))
        if low["rate"] != top["rate"]:
            details.append(
                f"The least is {low['fair_gain_pct']:z.1f} %, at rate {low['rate']:.4g}."
            )
    else:
        top = _ends(gains[gains["method"] == gains["method"].min()], "gain_pct")[1]
        value, what = top["gain_pct"], f"gain by method {top['method']}"
        details.append(
            "No rate has both designs ranked, so there is no fair gain: sweep rate and d_c."
        )
    details += [_same_code(gains, f"Model {model}"), _TRUST[model]]
    if len(true):
        details.append(_same_code(true, "Density evolution of the other models' codes"))
    verdict = "Unequal protection " + ("pays" if value >= _WORTH_PCT else "does not pay")
    if _WORTH_PCT > value >= 0:
        verdict += f": the gain stays under {_WORTH_PCT:g} %"
    return Answer(channel.upper(), f"{value:z.1f} %", f"{verdict} (highest {what}).", details)


def _same_code(rows: pd.DataFrame, source: str) -> str:
    tops = [_ends(own, "gain_pct")[1] for _, own in rows.groupby("method")]
    parts = [f"{t['gain_pct']:z.1f} % by method {t['method']} (rate {t['rate']:.4g})" for t in tops]
    return f"{source} finds that one and the same code gains at most {' and '.join(parts)}."


def _ends(rows: pd.DataFrame, column: str) -> tuple[dict[str, Any], dict[str, Any]]:
    ordered = records(rows.sort_values(column, kind="stable"))
    return ordered[0], ordered[-1]


def _extremes(results: Results, file: str, column: str, settings: list[str]) -> pd.DataFrame:
    """The valid rows with the lowest and the highest `column` among their like."""
    keys = ["channel", "model", "method", *settings]
    columns = [*keys, "status", "rate", "parity_noise", "shannon_gain_pct", column]
    found = []
    for part in results.parts(file, columns):
        rows = part.to_pandas().dropna(subset=column)
        rows = rows[rows["status"] == "ok"].sort_values(column, kind="stable")
        found += [rows.drop_duplicates(keys, keep=end) for end in ("first", "last")]
    return pd.concat(found) if found else pd.DataFrame(columns=columns)
