"""A case, and a set of cases that are compared in the same way."""

from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from enum import Enum

import pandas as pd

from uep.present.results import Row, dicts
from uep.present.sentences.schemes import listed
from uep.theory.schemes.ranking import Figure
from uep.theory.schemes.verdict import Verdict, judge


class Basis(Enum):
    """How a verdict is known. The stronger evidence comes first."""

    SIMULATED = "simulated"
    ASYMPTOTIC = "asymptotic"


class Quantity(Enum):
    """What the schemes are compared in."""

    OVERALL_RATE = "overall rate"
    NOISE = "tolerated noise"
    FER = "FER"
    """Less is better, so a `Figure` holds its negative."""


@dataclass(frozen=True)
class Case:
    """One question, such as a medium at one noise, with its verdict."""

    row: Row
    """Holds the `columns` of its comparison."""
    verdict: Verdict
    warning: str | None = None
    """The `reason` of the rows that the verdict rests on, if that may bear on it."""
    superseded: bool = False
    """Whether a simulation of the same case decides in its place."""
    at_range_end: bool = False
    """Whether the best scheme decodes at the end of the noise range, so that it may gain more."""


@dataclass(frozen=True)
class Comparison:
    """The cases of one sweep that have the same basis and quantity."""

    sweep: str
    basis: Basis
    quantity: Quantity
    columns: list[str]
    """The inputs that describe a case. The cases of a series differ in the last one alone."""
    cases: list[Case]
    assumed: bool = False
    """Whether the noise of the constrained bits is an input, and not computed on a medium."""
    baseline: str = "none"
    """What the gains are over, in words."""
    caveats: list[str] = field(default_factory=list)
    """Sentences that hold for all its cases, besides the notes of their verdicts."""


def warning_of(rows: Sequence[Row], harmless: Collection[str] = ()) -> str | None:
    """Return the reasons of the rows that have a note whose code is not `harmless`.

    A reason that only some of the rows have is given with their `scheme`.
    """
    schemes_by_reason: dict[str, list[str]] = defaultdict(list)
    for row in rows:
        # A simulation's notes about its matrix are in `code_note`, and give it no reason.
        if set(row["notes"]).difference(harmless) and pd.notna(row["reason"]):
            schemes_by_reason[row["reason"]].append(row.get("scheme", ""))
    sentences = []
    for reason, schemes in schemes_by_reason.items():
        if len(schemes) < len(rows):
            reason = f"Under {listed(schemes)}: {reason}"
        sentences.append(f"{reason.rstrip('.')}.")
    return " ".join(sentences) or None


def has_note(rows: pd.DataFrame, codes: Iterable[str]) -> "pd.Series[bool]":
    """Return whether each row has a note with one of these codes."""
    wanted = set(codes)
    flags = [not wanted.isdisjoint(notes) for notes in rows["notes"]]
    return pd.Series(flags, index=rows.index, dtype=bool)


def level_case(levels: pd.DataFrame, twins: Collection[str] = ()) -> Case | None:
    """Judge schemes by their FER at one noise, from a row of simulation.parquet for each `scheme`.

    There is no case where no frame failed, or where every frame did: such a level says nothing.
    `twins` are as in `judge`.
    """
    if (levels["frame_errors"] == 0).all() or (levels["frame_errors"] == levels["frames"]).all():
        return None
    rows = dicts(levels)
    figures = {
        row["scheme"]: Figure(-row["fer"], -row["fer_high"], -row["fer_low"]) for row in rows
    }
    verdict = judge(figures, simulated=True, twins=twins, has_gain=False)
    return Case(rows[0], verdict, warning_of(rows))
