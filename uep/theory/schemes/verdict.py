"""The verdict between schemes, for the API, the commands, the report and the parquet files.

- `uep.theory.schemes.ranking` says which schemes lead, or that this is undecided.
- A constrained code must gain 1 % over `none`, so `none` is ranked with that much added.
- Where a target FER was simulated, the frames decide, at the rate that they really hold.
  Otherwise thresholds decide, and the verdict is asymptotic.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace

from uep.notes import Note
from uep.theory.schemes.ranking import (
    STANDARD_ERRORS,
    UNKNOWN,
    Figure,
    Measure,
    Row,
    number_in,
    ranking_of,
)
from uep.theory.schemes.scheme import SCHEMES

WORTHWHILE_GAIN_PCT = 1.0
"""The least gain over `none`, in per cent, for which a constrained code is worth having."""
FURTHEST_SCALING = 2.0
"""Beyond this multiple of a measured error rate, a verdict says that it extrapolates."""
_RATE_SLACK = 1e-4
"""The share by which frames may fall short of an overall rate, beyond the rounding to bits."""
_NOT_RANKED = ("numerical_failure", "no_parity_columns", "no_threshold", "overall_rate_too_low")
"""The notes of a row without a code whose scheme might yet be the best."""


@dataclass(frozen=True)
class Verdict:
    """Which scheme to use, and how far that can be trusted."""

    recommended: tuple[str, ...]
    """The schemes that it names. Several are a tie. Without any, the `notes` say why."""
    best: tuple[str, ...]
    """Those whose figures lead, however small the gain. The highest comes first."""
    figures: dict[str, Figure]
    """Of the schemes that have a code, or might have one."""
    simulated: bool
    """Whether the figures come from simulated frames, or else from thresholds."""
    gain_pct: float | None = None
    """Of the highest figure over that of `none`, if both are known."""
    notes: list[Note] = field(default_factory=list)
    measure: Measure = "noise"
    limit_rate: float | None = None
    """The medium's limit at the best scheme's noise, in a verdict from thresholds."""
    limit_gap: float | None = None
    """`limit_rate` less the best scheme's overall rate."""

    @property
    def worth_it(self) -> bool:
        """False where every constrained code surely gains under 1 % over `none`."""
        return all(note.code != "not_worth_it" for note in self.notes)

    @property
    def simplest(self) -> str | None:
        """Of the recommended schemes, the one that constrains the fewest bits."""
        return next((name for name in SCHEMES if name in self.recommended), None)

    def with_notes(self, *notes: Note) -> "Verdict":
        """Return the verdict with further caveats."""
        return replace(self, notes=[*self.notes, *notes])


def judge(
    figures: Mapping[str, Figure | None],
    simulated: bool,
    twins: Collection[str] = (),
    causes: Mapping[str, str] | None = None,
    has_gain: bool = True,
) -> Verdict:
    """Choose among schemes by their figures.

    Parameters
    ----------
    figures
        By the scheme's name; None for a scheme that is known to have no code.
    simulated
        Whether they come from simulated frames.
    twins
        Schemes that turned out to be the same as another of these, and so are never named.
    causes
        For a scheme whose figure is open, the status or the note's code that says why.
    has_gain
        False for error rates, whose ratio is no gain in rate or noise.

    Examples
    --------
    >>> verdict = judge({"none": Figure(5, 4, 6), "parity": Figure(6, 5.5, 7), "all": None}, True)
    >>> verdict.recommended, round(verdict.gain_pct), [note.code for note in verdict.notes]
    (('parity', 'none'), 20, ['tie'])
    """
    known = {name: figure for name in SCHEMES if (figure := figures.get(name))}
    distinct = {name: figure for name, figure in known.items() if name not in twins}
    baseline = known.get("none") if has_gain and len(figures) > 1 else None
    with_bonus = {"none": baseline.times(1 + WORTHWHILE_GAIN_PCT / 100)} if baseline else {}
    recommended, unranked = ranking_of(distinct | with_bonus)
    best = ranking_of(distinct).leaders or recommended if recommended else ()

    gain_pct = None
    if best and baseline and baseline.value and (highest := known[best[0]].value):
        gain_pct = 100 * (highest / baseline.value - 1)
    notes = _undecided_notes(unranked, causes or {})
    if len(best) > 1:
        notes.append(Note("tie", schemes=best))
    rivals = [name for name in known if name != "none"]
    if baseline and rivals and recommended == ("none",):
        gain_at_most = _highest_gain_pct(distinct, baseline)
        notes.append(Note("not_worth_it", schemes=rivals, gain_pct=gain_at_most))
    elif "none" in recommended and "none" not in best:
        notes.append(Note("gain_may_be_small"))
    if not simulated:
        notes.append(Note("asymptotic"))
    return Verdict(recommended, best, known, simulated, gain_pct, notes)


def _undecided_notes(unranked: Sequence[str], causes: Mapping[str, str]) -> list[Note]:
    by_cause = defaultdict(list)
    for name in unranked:
        by_cause[causes.get(name, "")].append(name)
    return [Note("undecided", schemes=names, cause=cause) for cause, names in by_cause.items()]


def _highest_gain_pct(figures: Mapping[str, Figure], baseline: Figure) -> float:
    """Return the upper end of the interval of the gain over `none`, at least 0."""
    highs = [figure.high for name, figure in figures.items() if name != "none"]
    return max(100 * (max(highs) / baseline.low - 1), 0.0) if highs else 0.0


def exact_verdict(measure: Measure, values: Mapping[str, float | None]) -> Verdict:
    """Judge figures of density evolution, which have no sampling error.

    A value that is None, NaN or 0 stands for a scheme without a code.

    >>> exact_verdict("overall_rate", {"none": 0.5, "parity": 0.502, "all": None}).recommended
    ('none',)
    """
    figures = {
        name: Figure.asymptotic(measure, value) if value and value > 0 else None
        for name, value in values.items()
    }
    return replace(judge(figures, simulated=False), measure=measure)


def verdict_of(rows: Sequence[Row], simulated: Mapping[str, Row] | None = None) -> Verdict:
    """Return the verdict on one case on a medium.

    Parameters
    ----------
    rows
        The case's rows of `schemes.parquet`, or of `uep.compare_schemes`. NaN stands for null.
    simulated
        By scheme, its row of `operating_points.parquet` under one decoder, length and target.
        Rows of `uep.compare_schemes` that were simulated need none.
    """
    verdict = verdict_from_thresholds(rows)
    if simulated := simulated or _simulations_in(rows):
        verdict = _from_simulations(rows, verdict, simulated)
    noise = number_in(rows[0], "given_noise")
    if noise is None and verdict.best:
        noise = verdict.figures[verdict.best[0]].rank
        verdict = _tolerating(verdict, number_in(rows[0], "measured_noise") or 0.0)
    doubts = _notes_on_counts(rows) if len(verdict.recommended) != 1 else []
    return verdict.with_notes(*doubts, *case_notes(rows, noise))


def _notes_on_counts(rows: Sequence[Row]) -> list[Note]:
    """Return a note if a medium's counts alone leave as much doubt as a worthwhile gain."""
    shares = [
        error / row["noise"] for row in rows if (error := number_in(row, "noise_error_from_counts"))
    ]
    doubt_pct = 100 * STANDARD_ERRORS * max(shares, default=0.0)
    return (
        [Note("uncertain_counts", doubt_pct=doubt_pct)] if doubt_pct > WORTHWHILE_GAIN_PCT else []
    )


def _tolerating(verdict: Verdict, measured_noise: float) -> Verdict:
    """Recommend no scheme that fails on the medium as it was measured."""
    tolerated = {name: verdict.figures[name].rank for name in verdict.recommended}
    if sufficient := tuple(name for name in tolerated if tolerated[name] >= measured_noise):
        return replace(verdict, recommended=sufficient)
    failing = Note("fails_as_measured", tolerated=max(tolerated.values()), measured=measured_noise)
    others = [x for x in verdict.notes if x.code not in ("not_worth_it", "gain_may_be_small")]
    return replace(verdict, recommended=(), notes=[failing, *others])


def case_notes(rows: Sequence[Row], noise: float | None) -> list[Note]:
    """Return the caveats of any verdict on a case at this noise."""
    notes = []
    measured = number_in(rows[0], "measured_noise")
    if measured and noise and noise > FURTHEST_SCALING * measured:
        notes.append(Note("extrapolated", noise=noise, measured=measured))
    compared = {row["scheme"] for row in rows}
    if missing := [name for name in SCHEMES if name not in compared]:
        notes.append(Note("missing_schemes", schemes=missing))
    return notes


def verdict_from_thresholds(rows: Sequence[Row]) -> Verdict:
    """Judge a case's rows by their asymptotic figures alone, whether or not they were simulated."""
    measure: Measure = "noise" if number_in(rows[0], "given_noise") is None else "overall_rate"
    causes = _causes_of_no_code(rows)
    figures: dict[str, Figure | None] = {}
    for row in rows:
        name = row["scheme"]
        figures[name] = UNKNOWN if name in causes else None
        if number_in(row, "rate"):
            standard_error = number_in(row, f"{measure}_error") or 0.0
            figures[name] = Figure.asymptotic(measure, row[measure], standard_error)
    verdict = replace(judge(figures, False, twins_of(rows), causes), measure=measure)
    best_row = next((row for row in rows if (row["scheme"],) == verdict.best[:1]), {})
    limit_rate = number_in(best_row, "limit_rate")
    if limit_rate is None or "limit_may_be_low" in best_row.get("notes", ()):
        return verdict
    return replace(verdict, limit_rate=limit_rate, limit_gap=limit_rate - best_row["overall_rate"])


def _causes_of_no_code(rows: Sequence[Row]) -> dict[str, str]:
    """Return, for each scheme that lacks a code but might yet be the best, why it lacks one."""
    return {
        row["scheme"]: code
        for row in rows
        for code in row.get("notes", ())
        if code in _NOT_RANKED and not number_in(row, "rate")
    }


def _from_simulations(
    rows: Sequence[Row], asymptotic: Verdict, points: Mapping[str, Row]
) -> Verdict:
    """Judge the schemes by their searches for a target FER."""
    causes = _causes_of_no_code(rows)
    figures = {row["scheme"]: UNKNOWN if row["scheme"] in causes else None for row in rows}
    notes = []
    for row in rows:
        name = row["scheme"]
        if not number_in(row, "rate"):
            continue
        point = points.get(name, {})
        causes.setdefault(name, point.get("status") or "")
        noise_error = number_in(row, "noise_error_from_counts") or 0.0
        if asymptotic.measure == "overall_rate":
            figures[name] = _rate_at_noise(point, row["given_noise"], noise_error)
            if point.get("status") == "ok" or Figure.simulated(point).high < row["given_noise"]:
                causes[name] = "misses_target"
        elif holds_rate(point, row["given_overall_rate"]):
            share = noise_error / row["noise"] if noise_error else 0.0
            figures[name] = Figure.simulated(point).widened(share)
        else:
            notes.append(short_frames_note(name, point))
            if name == "shaped":  # a weaker source may hold the rate, but would tolerate less
                figures[name] = Figure(None, 0.0, Figure.simulated(point).high)
                causes[name] = "frames_hold_less"
    verdict = judge(figures, True, twins_of(rows, points), causes)
    sizes = {number_in(points.get(name, {}), "data_bits") for name in verdict.figures} - {None}
    if asymptotic.measure == "noise" and len(sizes) > 1:
        least, *_, most = sorted(int(size or 0) for size in sizes)
        notes.append(Note("unequal_frames", least=least, most=most))
    return replace(verdict, measure=asymptotic.measure).with_notes(*notes)


def _rate_at_noise(point: Row, noise: float, noise_error: float) -> Figure:
    """Return the overall rate of frames that meet their target FER at this noise.

    Frames that may miss it would need a lower rate, so theirs is only an upper bound.
    """
    rate = frame_rate(point)
    if rate is None:
        return UNKNOWN
    meets_target = Figure.simulated(point).low >= noise + STANDARD_ERRORS * noise_error
    return Figure(rate, rate, rate) if meets_target else Figure(None, 0.0, rate)


def frame_rate(point: Row) -> float | None:
    """Return the overall rate that a simulated row's frames really hold, if it has frames."""
    cells = number_in(point, "cells")
    return float(point["data_bits"] / cells) if cells else None


def holds_rate(point: Row, overall_rate: float) -> bool:
    """Say whether a simulated row's frames, if it has any, come within a bit of a rate."""
    rate = frame_rate(point)
    return rate is None or rate > overall_rate * (1 - _RATE_SLACK) - 1 / point["cells"]


def short_frames_note(scheme: str, point: Row) -> Note:
    """Return the note on a scheme for which `holds_rate` is false."""
    return Note("frames_hold_less", scheme=scheme, rate=frame_rate(point))


def twins_of(rows: Sequence[Row], simulated: Mapping[str, Row] | None = None) -> list[str]:
    """Return `shaped` if its source is that of `none` or `reverse`, and that scheme has a row."""
    with_code = {row["scheme"]: row for row in rows if number_in(row, "rate")}
    if "shaped" not in with_code:
        return []
    ones = list(with_code["shaped"]["source"])
    of_frames = (simulated or {}).get("shaped", {}).get("notes", ())
    is_none = "none" in with_code and (set(ones) == {0.5} or "frames_not_shaped" in of_frames)
    is_reverse = "reverse" in with_code and ones == list(with_code["reverse"]["source"])
    is_reverse = is_reverse and not {"source_weakened", "frames_not_shaped"} & set(of_frames)
    return ["shaped"] if is_none or is_reverse else []


def _simulations_in(rows: Sequence[Row]) -> dict[str, Row]:
    """Return the simulations that rows of `uep.compare_schemes` hold, as operating points."""
    return {
        row["scheme"]: {
            "status": row["simulated_status"],
            "notes": row["simulated_notes"] or [],
            "info_noise": row["simulated_noise"],
            "info_noise_low": row["simulated_noise_low"],
            "info_noise_high": row["simulated_noise_high"],
            "data_bits": row["data_bits"],
            "cells": row["cells"],
        }
        for row in rows
        if "simulated_noise" in row
    }
