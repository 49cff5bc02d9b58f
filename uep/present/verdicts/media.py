"""The cases of a sweep on a medium."""

from collections import defaultdict

import pandas as pd

from uep.present.results import Row, SweepRows, dicts
from uep.present.slices import split
from uep.present.verdicts.cases import Basis, Case, Comparison, Quantity, level_case, warning_of
from uep.present.words import is_given_in_db
from uep.theory.schemes.verdict import (
    Verdict,
    case_notes,
    holds_rate,
    short_frames_note,
    twins_of,
    verdict_from_thresholds,
    verdict_of,
)

_CASE = ["point_id", "medium", "code"]
"""The columns that name one case, whose rows are its schemes."""
_SUBJECT = ["medium", "code", "decoder", "constraint", "detector", "d_v_min", "d_v_max"]
_RUN = ["decoder", "length"]
_NO_WARNING = {"tie", "shaped_is_another_scheme", "limit_may_be_low"}
"""The notes of a row that a verdict allows for."""


def comparisons_on_medium(sweep: SweepRows) -> list[Comparison]:
    """Return the simulated cases, and the asymptotic ones at given rates and at given noises."""
    rate = "given_overall_rate"
    noise = "snr_db" if is_given_in_db(sweep.config) else "given_noise"

    def comparison(basis: Basis, quantity: Quantity, *inputs: str) -> Comparison:
        return Comparison(sweep.name, basis, quantity, [*_SUBJECT, *inputs], cases=[])

    at_target = {
        "noise": comparison(Basis.SIMULATED, Quantity.NOISE, "length", "target_fer", rate),
        "overall_rate": comparison(
            Basis.SIMULATED, Quantity.OVERALL_RATE, "length", "target_fer", noise
        ),
    }
    at_level = comparison(Basis.SIMULATED, Quantity.FER, "length", rate, "info_noise")
    asymptotic = {
        "noise": comparison(Basis.ASYMPTOTIC, Quantity.NOISE, rate),
        "overall_rate": comparison(Basis.ASYMPTOTIC, Quantity.OVERALL_RATE, noise),
    }
    for schemes in rows_by_case(dicts(sweep.schemes)):
        verdict = verdict_of(schemes)
        searches, levels = simulated_cases(schemes, sweep.operating_points, sweep.simulation)
        at_target[verdict.measure].cases.extend(searches)
        at_level.cases.extend(levels)
        case = Case(
            schemes[0],
            verdict,
            _warning(schemes, verdict),
            superseded=bool(searches or levels),
            at_range_end=bool(_with_note(schemes, "threshold_at_range_end") & {*verdict.best}),
        )
        asymptotic[verdict.measure].cases.append(case)
    return [*at_target.values(), at_level, *asymptotic.values()]


def rows_by_case(rows: list[Row]) -> list[list[Row]]:
    """Group one sweep's rows of schemes.parquet."""
    cases = defaultdict(list)
    for row in rows:
        cases[tuple(str(row[column]) for column in _CASE)].append(row)
    return list(cases.values())


def simulated_cases(
    schemes: list[Row], points: pd.DataFrame, simulation: pd.DataFrame
) -> tuple[list[Case], list[Case]]:
    """Judge a case by its sweep's searches or, without any, by its levels. They beat thresholds."""
    searches = _searches(schemes, _same_case(points, schemes[0]))
    return searches, [] if searches else _level_cases(schemes, _same_case(simulation, schemes[0]))


def _with_note(schemes: list[Row], code: str) -> set[str]:
    """Return the names of the schemes whose rows have this note."""
    return {row["scheme"] for row in schemes if code in row["notes"]}


def _same_case(simulated: pd.DataFrame, case: Row) -> pd.DataFrame:
    for column in _CASE:
        if len(simulated) and pd.notna(case[column]):
            simulated = simulated[simulated[column] == case[column]]
    return simulated


def _searches(schemes: list[Row], points: pd.DataFrame) -> list[Case]:
    """Judge one case under each decoder, length and target FER of its operating points."""
    if points.empty:
        return []
    cases = []
    for run in split(points, *_RUN, "target_fer"):
        rows = dicts(run)
        verdict = verdict_of(schemes, {row["scheme"]: row for row in rows})
        settings = {column: rows[0][column] for column in (*_RUN, "target_fer")}
        cases.append(Case(schemes[0] | settings, verdict, _warning(rows, verdict)))
    return cases


def _level_cases(schemes: list[Row], simulation: pd.DataFrame) -> list[Case]:
    """Judge one case at each level that was asked for, if the frames there share one rate."""
    asymptotic = verdict_from_thresholds(schemes)
    if simulation.empty or asymptotic.measure != "noise":
        return []
    cases = []
    levels = simulation[simulation["target_fer"].isna()].dropna(subset="fer")
    for level in split(levels, *_RUN, "info_noise"):
        rows = {row["scheme"]: row for row in dicts(level)}
        short = [x for x in rows if not holds_rate(rows[x], schemes[0]["given_overall_rate"])]
        is_complete = rows.keys() >= asymptotic.figures.keys() and "shaped" not in short
        level = level[~level["scheme"].isin(short)]
        if is_complete and len(level) > 1 and (case := level_case(level, twins_of(schemes, rows))):
            settings = {column: case.row[column] for column in (*_RUN, "info_noise")}
            notes = [short_frames_note(name, rows[name]) for name in short]
            verdict = case.verdict.with_notes(*notes, *case_notes(schemes, case.row["info_noise"]))
            cases.append(Case(schemes[0] | settings, verdict, case.warning))
    return cases


def _warning(rows: list[Row], verdict: Verdict) -> str | None:
    """A scheme without a code is a result, and no warning, unless no scheme has one."""
    ranked = [row for row in rows if row["scheme"] in verdict.figures]
    return warning_of(ranked or rows, _NO_WARNING)
