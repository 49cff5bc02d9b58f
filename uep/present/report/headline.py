"""The answer for each channel, in sentences computed from all rows of the results."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import pandas as pd

from uep.present.results import Results, dicts
from uep.theory.channels import CHANNELS

_WORTH_PCT = 1.0
_SETTINGS = ["d_v_max", "given_parity_noise"]
_TRUST = {
    "de": "These are true thresholds, by density evolution (model de).",
    "exit": "These come from EXIT charts, an approximation. Model de gives true thresholds.",
    "paper": "These come from the paper's coarse EXIT grid, which overstates BSC thresholds.",
}
_FAIR = (
    "The fair gain is highest at rate {rate:.4g}: {fair_gain_pct:z.1f} %, where the Shannon limit "
    "itself gains {shannon_gain_pct:z.1f} %. That is with degrees up to {d_v_max} and parity noise "
    "{parity_noise:g}."
)
_NO_FAIR = "No rate has both designs ranked, so there is no fair gain: sweep rate and d_c for one."
_EDGE = (
    "Caution: at some rates the best check degree is at an end of those swept, so a wider "
    "sweep may change the fair gain."
)


@dataclass(frozen=True)
class Answer:
    channel: str
    measure: str
    figure: str
    verdict: str
    details: list[str]


def answers(results: Results) -> Iterator[Answer]:
    """One for each channel that has a valid code, from the most exact model that has one."""
    found = {
        "gains": _extremes(results, "gains", "gain_pct", []),
        "true": _extremes(results, "verified", "gain_pct", []),
        "fair": _extremes(results, "best", "fair_gain_pct", _SETTINGS),
        "best": _extremes(results, "best", "gain_pct", _SETTINGS),
        "edges": _extremes(results, "best", "d_c_at_edge", _SETTINGS),
    }
    for channel in CHANNELS:
        own = {name: rows[rows["channel"] == channel] for name, rows in found.items()}
        models = set(own["fair" if len(own["fair"]) else "gains"]["model"])
        if model := next((name for name in _TRUST if name in models), None):
            rows = {name: rows[rows["model"] == model] for name, rows in own.items()}
            answer = _by_fair_gain(rows) if len(rows["fair"]) else _by_own_gain(rows["gains"])
            answer.details.append(_TRUST[model])
            if len(checked := own["true"][own["true"]["model"] != "de"]):
                subject = "By density evolution, the verified codes of the EXIT models"
                answer.details.append(_own_gains(subject, checked))
            yield answer


def _by_fair_gain(rows: dict[str, pd.DataFrame]) -> Answer:
    """The strongest codes make the fairest comparison, and the best parity bits the clearest."""
    order = rows["fair"].sort_values(_SETTINGS, ascending=[False, True])
    fair, best, edges = (
        rows[name].merge(order[_SETTINGS].head(1)) for name in ("fair", "best", "edges")
    )
    low, top = _ends(fair[fair["method"] == 2], "fair_gain_pct")
    details = [_FAIR.format(**top)]
    if low["rate"] != top["rate"]:
        details.append(f"It is lowest at rate {low['rate']:.4g}.")
    details.append(_own_gains("Against themselves under uniform noise, the best designs", best))
    details += [_EDGE] * bool(edges["d_c_at_edge"].any())
    return _answer("fair gain", low, top, "fair_gain_pct", details)


def _by_own_gain(gains: pd.DataFrame) -> Answer:
    low, top = _ends(gains[gains["method"] == gains["method"].min()], "gain_pct")
    details = [_own_gains("Against themselves under uniform noise, the codes", gains), _NO_FAIR]
    return _answer(f"gain by method {top['method']}", low, top, "gain_pct", details)


def _answer(
    measure: str, low: dict[str, Any], top: dict[str, Any], column: str, details: list[str]
) -> Answer:
    figure = " to ".join(dict.fromkeys(f"{row[column]:z.1f}" for row in (low, top)))
    verdict = "It pays." if low[column] >= _WORTH_PCT else "It pays in part of the sweep."
    if top[column] < _WORTH_PCT:
        verdict = f"It does not pay: the {measure} is under {_WORTH_PCT:g} %."
    return Answer(top["channel"].upper(), measure, f"{figure} %", verdict, details)


def _own_gains(subject: str, rows: pd.DataFrame) -> str:
    tops = [_ends(own, "gain_pct")[1] for _, own in rows.groupby("method")]
    parts = [f"{top['gain_pct']:z.1f} % by method {top['method']}" for top in tops]
    return f"{subject} gain at most {' and '.join(parts)}."


def _ends(rows: pd.DataFrame, column: str) -> tuple[dict[str, Any], dict[str, Any]]:
    ordered = dicts(rows.sort_values(column, kind="stable"))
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
