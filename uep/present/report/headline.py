"""The answer for each channel, in sentences computed from all rows of the results.

No answer uses a gain that is an artefact of the range's end, nor a design whose Shannon gain is a
bound: there, the average noise is a poor measure.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from uep.present.prices import decisive, priced_rows
from uep.present.results import SCHEMAS, SETTINGS, Results, dicts
from uep.present.slices import TRUST, groups, main_slice, most_trusted
from uep.present.words import APPROXIMATE, ASSUMPTION, pays_if, span
from uep.theory.channels import CHANNELS

_UNPRICED = "Set protection_rate in a sweep to learn whether a gain pays for its price."
_EDGE = " A check degree beyond those swept may change it."
_MEASURED = (pc.field("status") == "ok") & ~pc.field("at_range_end")
_SOUND = _MEASURED & ~pc.field("shannon_gain_is_bound")


@dataclass(frozen=True)
class Answer:
    channel: str
    text: str
    sweep: str
    figure: str
    """The kind of that sweep's figures that shows it."""


def answers(results: Results) -> list[Answer]:
    """One for each channel that has a sound code, by the best evidence that there is."""
    net, found = results.whole("net"), dict[str, Answer]()
    asking = pc.field("sweep").isin(pa.array(net["sweep"].unique(), pa.string()))
    evidence: dict[Callable[[pd.DataFrame, Results], Answer], Callable[[], pd.DataFrame]] = {
        _priced: lambda: priced_rows(
            net, results.whole("verified"), results.where("gains", asking)
        ),
        _fair: lambda: _extremes(results, "best", "fair_gain_pct", pc.field("method") == 2),
        _own: lambda: _extremes(
            results, "gains", "gain_pct", ~pc.field("channel").isin(["", *found])
        ),
        _given: lambda: results.where("given", _MEASURED),
    }
    for answer, rows in evidence.items():
        for (channel,), own in groups(rows(), "channel"):
            found[channel] = found.get(channel) or answer(own, results)
    return [found[channel] for channel in CHANNELS if channel in found]


def footnote(found: list[Answer]) -> str:
    """What the answers rest on."""
    if not found:
        return "No point of this run has a valid code whose gain could be quoted."
    return ASSUMPTION if any(answer.figure == "break_even" for answer in found) else _UNPRICED


def _priced(rows: pd.DataFrame, results: Results) -> Answer:
    each = (decisive(own) for _, own in groups(rows, "sweep"))
    rows = min(each, key=lambda own: (TRUST.index(own["model"].iloc[0]), -own["rate"].nunique()))
    codes = rows.drop_duplicates("rate")
    ends = dicts(codes.iloc[sorted({0, len(codes) - 1})])
    first, text = ends[0], _verdicts(ends) + _net_gains(rows)
    fair = results.where("best", (pc.field("sweep") == first["sweep"]) & (pc.field("method") == 2))
    energy = codes[["point_id"]].merge(fair)["fair_energy_gain_db"].dropna()
    text += _energy(energy if len(energy) == len(codes) else codes["energy_gain_db"], ordered=True)
    return _answer(rows, text + _basis(rows), "break_even")


def _verdicts(codes: list[dict[str, Any]]) -> str:
    """Each with its raw noise: a gain in density means little without the medium that it is on."""
    places = ["code rate {rate:.4g} and raw noise {info_noise:.3g}".format(**row) for row in codes]
    first, *others = (pays_if(row["break_even_rate"]) for row in codes)
    text, same = f"At {places[0]}, protection {first}", "pays if the protection's rate is "
    for last in others:
        short = same in first and same in last
        text += f"; at {places[1]}, " + (last.removeprefix(same) if short else f"it {last}")
    return f"{text}."


def _net_gains(rows: pd.DataFrame) -> str:
    """Of the dearest and the cheapest protection, from the lowest code rate to the highest."""
    each = groups(rows.sort_values("protection_rate", kind="stable"), "protection")
    nets = [
        f"{span(own['net_gain_pct'].round(2), '+z.4g', ordered=True)} % with "
        + label.replace("rate", "a protection of rate")
        for (label,), own in each[:1] + each[1:][-1:]
    ]
    return f" The net gain is {', and '.join(nets)}."


def _fair(rows: pd.DataFrame, results: Results) -> Answer:
    rows = _strongest(rows)
    text = f"The fair gain is {span(rows['fair_gain_pct'])} %, before the price of protection; "
    text += f"the Shannon limit itself gains {span(rows['shannon_gain_pct'])} %."
    same = pc.field("d_c_at_edge") & (pc.field("channel") == rows["channel"].iloc[0])
    edges = results.where("best", same, ["sweep", "model", *SETTINGS]).drop_duplicates()
    text += _energy(rows["fair_energy_gain_db"]) + _EDGE * bool(len(edges.merge(rows)))
    return _answer(rows, text + _basis(rows) + _caveat(rows), "fair_gain")


def _own(rows: pd.DataFrame, _results: Results) -> Answer:
    rows = _strongest(rows[rows["method"] == rows["method"].min()])
    text = (
        f"Method {rows['method'].iloc[0]}'s codes gain {span(rows['gain_pct'])} % over their own "
    )
    text += f"uniform thresholds, before the price of protection.{_energy(rows['energy_gain_db'])}"
    return _answer(rows, text + _basis(rows) + _caveat(rows), "gain_by_rate")


def _given(rows: pd.DataFrame, _results: Results) -> Answer:
    text = f"The given codes gain {span(rows['gain_pct'])} %, before the price of protection."
    if len(bars := rows["shannon_break_even_rate"].dropna()) and bars.min() < 1:
        best = rows.loc[[bars.idxmin()]].iloc[0]
        text += f" Against any uniform code, protecting {best['code']} under {best['decoder']} at "
        text += f"parity noise {best['parity_noise']:g} {pays_if(bars.min())}"
        text += ", provided that such a code buys that noise."
    text += _energy(rows["energy_gain_db"])
    text += " Some rows carry a warning." * bool(rows["reason"].notna().any())
    return _answer(rows, text, "gain_by_decoder")


def _answer(rows: pd.DataFrame, text: str, figure: str) -> Answer:
    return Answer(rows["channel"].iloc[0].upper(), text, rows["sweep"].iloc[0], figure)


def _energy(decibels: pd.Series, ordered: bool = False) -> str:
    if not len(known := decibels.dropna()):
        return ""
    text = f"it gains {span(known, '+z.2f', ordered)} dB"
    if known.max() < 0:
        text = f"it loses {span(-known, '.2f', ordered)} dB"
    return f" If power buys the parity noise, {text} at equal energy."


def _basis(rows: pd.DataFrame) -> str:
    first, noise = rows.iloc[0], span(rows["given_parity_noise"], "g")
    degrees = f"degrees {first['d_v_min']} to {first['d_v_max']}"
    return f" (Model {first['model']}, {degrees}, parity noise {noise}.)"


def _caveat(rows: pd.DataFrame) -> str:
    model = rows["model"].iloc[0]
    return f" {APPROXIMATE[model]}" if model in APPROXIMATE else ""


def _strongest(rows: pd.DataFrame) -> pd.DataFrame:
    """The strongest codes make the fairest comparison, and the best parity bits the clearest."""
    return main_slice(most_trusted(rows))


def _extremes(results: Results, file: str, column: str, wanted: pc.Expression) -> pd.DataFrame:
    """The sound rows with the lowest and the highest `column` among their like."""
    keys = ["sweep", "channel", "model", "method", *SETTINGS]
    shown = [column, "shannon_gain_pct", column.replace("gain_pct", "energy_gain_db")]
    found = [SCHEMAS[file].empty_table().select([*keys, *shown]).to_pandas()]
    for part in results.parts(file):
        rows = (
            part.filter(_SOUND & wanted).select([*keys, *shown]).to_pandas().dropna(subset=column)
        )
        for name in shown:
            ordered = rows.dropna(subset=name).sort_values(name, kind="stable")
            found += [ordered.drop_duplicates(keys, keep=end) for end in ("first", "last")]
    return pd.DataFrame(
        pd.concat([rows for rows in found if len(rows)] or found[:1], ignore_index=True)
    )
