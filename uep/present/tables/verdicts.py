"""A sweep's verdicts: each scheme's figure in each case, and the winner."""

import pandas as pd

from uep.present.results import Row, SweepRows
from uep.present.tables.table import Content, exact_data
from uep.present.verdicts.cases import Basis, Case, Comparison, Quantity
from uep.present.verdicts.catalogue import comparisons_of
from uep.present.verdicts.wording import (
    NOT_WORTH_IT,
    caveats_of,
    figure_text,
    input_text,
    limit_gap_pct,
    winner,
)
from uep.present.words import ASSUMPTION, FIXED_CODE
from uep.theory.schemes.scheme import SCHEMES
from uep.theory.schemes.verdict import WORTHWHILE_GAIN_PCT

_CAPTION = (
    "Each scheme's result, with the rate loss counted. A star marks each scheme that the verdict "
    f"names. An empty cell has no code. Constrained coding is {NOT_WORTH_IT} where it surely gains "
    f"under {WORTHWHILE_GAIN_PCT:g} % over none."
)
_BASES = {
    Basis.ASYMPTOTIC: "Asymptotic rows rest on thresholds, and hold for very long codes.",
    Basis.SIMULATED: "Where a case is simulated, the simulation decides.",
}
_LIMIT = "The limit is the best information rate found for the medium."


def verdicts(sweep: SweepRows) -> Content:
    """Return a row for each case. The CSV file has each figure and its interval as numbers."""
    comparisons = comparisons_of(sweep)
    if not comparisons:
        return Content("", pd.DataFrame())
    cases = [(comparison, case) for comparison in comparisons for case in comparison.cases]
    columns = list(dict.fromkeys(name for each in comparisons for name in each.columns))
    inputs = pd.DataFrame([_inputs(*pair, columns) for pair in cases])
    outcomes = pd.DataFrame([_outcome(case) for _, case in cases])
    texts = pd.DataFrame([_figure_texts(*pair) for pair in cases])
    numbers = pd.DataFrame([_figure_numbers(*pair) for pair in cases])

    # What all cases share would only push the figures off the page.
    is_shared = inputs.nunique(dropna=False) == 1
    is_shared[["basis", "quantity", *(each.columns[-1] for each in comparisons)]] = False
    shown = pd.concat([inputs.loc[:, ~is_shared], texts, outcomes], axis="columns")
    exact = pd.concat([inputs, numbers, outcomes], axis="columns")
    marks = {
        scheme: [scheme in case.verdict.recommended and not case.superseded for _, case in cases]
        for scheme in SCHEMES
    }
    shared = {name: inputs[name].iloc[0] for name in columns if is_shared[name]}
    caption = _caption(sweep, comparisons, shared)
    return Content(caption, shown, marks, exact_data(exact))


def _inputs(comparison: Comparison, case: Case, columns: list[str]) -> Row:
    inputs = {name: case.row[name] if name in comparison.columns else None for name in columns}
    return inputs | {"basis": comparison.basis.value, "quantity": comparison.quantity.value}


def _figure_texts(comparison: Comparison, case: Case) -> Row:
    texts: Row = dict.fromkeys(SCHEMES)
    for scheme, figure in case.verdict.figures.items():
        texts[scheme] = figure_text(figure, comparison.quantity, case.verdict.simulated)
    return texts


def _figure_numbers(comparison: Comparison, case: Case) -> Row:
    numbers: Row = {f"{scheme}{end}": None for scheme in SCHEMES for end in ("", "_low", "_high")}
    for scheme, (value, low, high) in case.verdict.figures.items():
        if comparison.quantity is Quantity.FER:
            value, low, high = abs(value or 0.0), abs(high), abs(low)
        numbers |= {scheme: value, f"{scheme}_low": low, f"{scheme}_high": high}
    return numbers


def _outcome(case: Case) -> Row:
    return {
        "verdict": "see the simulation" if case.superseded else winner(case.verdict),
        "gain_over_none_pct": case.verdict.gain_pct,
        "limit_rate": case.verdict.limit_rate,
        "limit_gap_pct": limit_gap_pct(case.verdict),
        "note": case.warning,
    }


def _caption(sweep: SweepRows, comparisons: list[Comparison], shared: Row) -> str:
    sentences = [_CAPTION, *(_BASES[each.basis] for each in comparisons)]
    if any(each.assumed for each in comparisons):
        sentences += [ASSUMPTION, FIXED_CODE] if len(sweep.given) else [ASSUMPTION]
    else:
        sentences.append(_LIMIT)
    sentences += caveats_of(comparisons)
    if texts := [text for column in shared if (text := input_text(column, shared))]:
        sentences.append(f"All rows have: {'; '.join(texts)}.")
    return " ".join(dict.fromkeys(sentences))
