"""The cases of a sweep on a channel, where the noise of the constrained bits is assumed."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import pandas as pd

from uep.present.results import KEY, Row, SweepRows, dicts
from uep.present.slices import split, with_code_names
from uep.present.verdicts.cases import (
    Basis,
    Case,
    Comparison,
    Quantity,
    has_note,
    level_case,
    warning_of,
)
from uep.theory.schemes.ranking import Figure
from uep.theory.schemes.verdict import exact_verdict, judge

WITHOUT_SHORTENED = (
    "A simulation gives no verdict without the shortened code: set protection_rate, and add "
    "`protections: [uniform, uep, shortened]` to simulate."
)

_ARTEFACTS = ("gain_at_range_end", "shannon_gain_is_bound", "parity_above_threshold")
"""The notes of a design whose thresholds cannot carry a verdict."""
_ASYMPTOTIC = ["asymptotic_verdict"]
"""The note of each given code's row in net.parquet, which a verdict's basis states."""
_DESIGN = ["channel", "model", "d_v_min", "d_v_max", "grid_step", "given_parity_noise"]
_CODE = ["code", "channel", "decoder", "given_parity_noise"]
_RUN = ["point_id", "method", *_CODE, "length"]
_SCHEME_OF = {"uep": "parity", "shortened": "none"}


def comparisons_on_channel(sweep: SweepRows) -> list[Comparison]:
    """Return the simulated cases, and then the asymptotic ones."""
    simulated = _simulated(sweep)
    lacks_shortened = len(sweep.simulation) and "shortened" not in set(
        sweep.simulation["protection"]
    )
    caveats = [WITHOUT_SHORTENED] if lacks_shortened else []
    asymptotic = _given_codes(sweep, simulated) if len(sweep.given) else _designed_codes(sweep)
    return [simulated, replace(asymptotic, caveats=caveats)]


def _against_shortened(
    sweep: SweepRows, basis: Basis, quantity: Quantity, inputs: list[str], cases: list[Case]
) -> Comparison:
    columns = [*_CODE, *inputs]
    baseline = "the shortened code"
    return Comparison(sweep.name, basis, quantity, columns, cases, assumed=True, baseline=baseline)


def _designed_codes(sweep: SweepRows) -> Comparison:
    """Compare the overall rates at the noise that each design tolerates with cleaner parity bits.

    Method 2's code is the one made for that. Where it has none, method 1's stands in. Where a rate
    has several check degrees, only the best takes part.
    """
    designs = sweep.gains[sweep.gains["given_rate"].isna()]
    designs = pd.concat([part[[*KEY, "status", "notes"]] for part in (designs, sweep.best)])
    usable = designs[(designs["status"] == "ok") & ~has_note(designs, _ARTEFACTS)]
    rows = sweep.net[sweep.net["status"] == "ok"].merge(usable[KEY])
    rows = rows.merge(sweep.gains[[*KEY, "grid_step"]])
    has_rate = rows["given_rate"].notna()
    rows = rows.assign(goal=rows["point_id"].mask(has_rate, rows["given_rate"].astype(str)))
    rows = rows.sort_values("method", kind="stable")
    rows = rows.drop_duplicates([*_DESIGN, "goal", "protection"], keep="last")
    cases = []
    for row in dicts(rows.sort_values([*_DESIGN, "protection_rate", "info_noise"])):
        rates = {"none": row["rival_rate"], "parity": row["overall_rate"], "all": row["all_rate"]}
        cases.append(Case(row, exact_verdict("overall_rate", rates), warning_of([row])))
    columns = [*_DESIGN, "protection", "info_noise"]
    quantity = Quantity.OVERALL_RATE
    return Comparison(sweep.name, Basis.ASYMPTOTIC, quantity, columns, cases, assumed=True)


def _given_codes(sweep: SweepRows, simulated: Comparison) -> Comparison:
    """Compare each code's threshold with cleaner parity bits to that of the shortened code."""

    def inputs(row: Row) -> tuple[Any, ...]:
        return tuple(row[column] for column in (*_CODE, "protection_rate"))

    decided = {inputs(case.row) for case in simulated.cases}
    rows = sweep.net[(sweep.net["status"] == "ok") & ~has_note(sweep.net, _ARTEFACTS)]
    cases = []
    for row in dicts(rows):
        thresholds = {"none": row["shortened_noise"], "parity": row["info_noise"]}
        verdict = exact_verdict("noise", thresholds)
        warning = warning_of([row], harmless=_ASYMPTOTIC)
        cases.append(Case(row, verdict, warning, superseded=inputs(row) in decided))
    return _against_shortened(sweep, Basis.ASYMPTOTIC, Quantity.NOISE, ["protection_rate"], cases)


def _simulated(sweep: SweepRows) -> Comparison:
    """Compare cleaner parity bits with the shortened code: at a target FER, or else at levels."""
    run = ["length", "protection_rate"]
    cases = []
    for pair in _pairs(with_code_names(sweep.operating_points, sweep), "target_fer"):
        rows = dicts(pair)
        figures = {row["scheme"]: Figure.simulated(row) for row in rows}
        causes = {row["scheme"]: row["status"] for row in rows}
        verdict = judge(figures, simulated=True, causes=causes)
        cases.append(Case(rows[0], verdict, warning_of(rows)))
    if cases:
        inputs = [*run, "target_fer"]
        return _against_shortened(sweep, Basis.SIMULATED, Quantity.NOISE, inputs, cases)

    levels = sweep.simulation[sweep.simulation["target_fer"].isna()].dropna(subset="fer")
    pairs = _pairs(with_code_names(levels, sweep), "info_noise")
    cases = [case for pair in pairs if (case := level_case(pair))]
    return _against_shortened(sweep, Basis.SIMULATED, Quantity.FER, [*run, "info_noise"], cases)


def _pairs(rows: pd.DataFrame, goal: str) -> Iterator[pd.DataFrame]:
    """Yield each row of a shortened code, followed by the `uep` row with the same run and goal.

    A `uep` row serves every rate of the constrained code. Both rows get their `scheme`.
    """
    rows = rows.assign(scheme=rows["protection"].map(_SCHEME_OF)).reset_index(drop=True)
    for run in split(rows, *_RUN, goal):
        protected = run.index[run["protection"] == "uep"]
        for shortened in run.index[run["protection"] == "shortened"]:
            if len(protected):
                yield run.loc[[shortened, protected[0]]]
