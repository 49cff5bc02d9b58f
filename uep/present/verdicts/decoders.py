"""Each code's best decoder: by its simulated noise at a target FER, or else by its threshold."""

import pandas as pd

from uep.present.results import Row, SweepRows, dicts
from uep.present.sentences.schemes import listed
from uep.present.slices import split, with_code_names
from uep.present.words import channel_name
from uep.study.sweep import MediumSweep
from uep.theory.schemes.ranking import Figure, ranking_of


def best_decoders(sweep: SweepRows) -> list[str]:
    """Return a sentence for each code on a channel that has several decoders.

    They are compared under uniform noise, at the greatest length and the lowest target FER.
    """
    if isinstance(sweep.config, MediumSweep):
        return []
    points = sweep.operating_points
    points = with_code_names(points[points["protection"] == "uniform"], sweep)
    if points["info_noise"].notna().any():
        codes = [_by_decoder(_deepest(rows)) for rows in split(points, "code", "channel")]
        return [_by_simulation(rows) for rows in codes if len(rows) > 1]
    thresholds = with_code_names(sweep.verified, sweep) if len(sweep.verified) else sweep.given
    thresholds = thresholds.dropna(subset="uniform_noise")
    codes = [_by_decoder(rows) for rows in split(thresholds, "code", "channel")]
    return [_by_threshold(rows) for rows in codes if len(rows) > 1]


def _deepest(rows: pd.DataFrame) -> pd.DataFrame:
    rows = rows[rows["length"] == rows["length"].max()]
    return rows[rows["target_fer"] == rows["target_fer"].min()]


def _by_decoder(rows: pd.DataFrame) -> dict[str, Row]:
    return {row["decoder"]: row for row in dicts(rows.drop_duplicates("decoder"))}


def _by_simulation(rows: dict[str, Row]) -> str:
    row = next(iter(rows.values()))
    figures = {name: Figure.simulated(row) for name, row in rows.items()}
    return f"For {_subject(row)} at FER {row['target_fer']:g}, {_choice(figures, rows)}"


def _by_threshold(rows: dict[str, Row]) -> str:
    row = next(iter(rows.values()))
    figures = {name: Figure.asymptotic("noise", x["uniform_noise"]) for name, x in rows.items()}
    return f"For {_subject(row)}, by asymptotic thresholds, {_choice(figures, rows)}"


def _choice(figures: dict[str, Figure], rows: dict[str, Row]) -> str:
    leaders, unranked = ranking_of(figures)
    if unranked:
        return f"the best decoder is undecided: the search has no result for {listed(unranked)}."
    warning = " That row has a warning." if len(rows[leaders[0]]["notes"]) else ""
    if len(leaders) > 1:
        return f"{listed(leaders)} tie as the best decoder.{warning}"
    return f"the best decoder is {leaders[0]}{_runner_up(figures, leaders[0])}.{warning}"


def _subject(row: Row) -> str:
    return f"{row['code']} on {channel_name(row['channel'])}"


def _runner_up(figures: dict[str, Figure], best: str) -> str:
    """That sum-product wins is no news, so the best of several others is named too."""
    others = {name: figure for name, figure in figures.items() if name != best}
    runners_up = ranking_of(others).leaders
    if best.startswith("sum-product") and len(others) > 1 and runners_up:
        return f", followed by {listed(runners_up)}"
    return ""
