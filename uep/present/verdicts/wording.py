"""Verdicts in words: a line for each case, for each series of cases, or for a whole comparison."""

import math
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import groupby

import pandas as pd

from uep.notes import Note
from uep.present.results import Row
from uep.present.sentences import sentence
from uep.present.sentences.schemes import listed
from uep.present.verdicts.cases import Case, Comparison, Quantity
from uep.present.words import channel_name, interval_text, shortened, span
from uep.theory.schemes.ranking import UNKNOWN, Figure
from uep.theory.schemes.scheme import SCHEMES
from uep.theory.schemes.verdict import Verdict

NOT_WORTH_IT = "not worth it"
ASSUMED_MARK = "*"
_IN_EVERY_LINE = {"tie", "not_worth_it", "asymptotic"}
"""The notes of a verdict that its own line or heading states."""
_WINNERS = {"none": "no constraint", "parity": "parity bits", "all": "all bits"}
"""The schemes whose names would be read as plain words in a sentence."""
_MOST_STRETCHES = 4
_MOST_TALLIED = 3
_INPUT_FORMS = {
    "detector": "{} detector",
    "model": "model {}",
    "d_v_min": "d_v_min {:g}",
    "d_v_max": "d_v_max {:g}",
    "grid_step": "grid step {:g}",
    "given_parity_noise": "parity noise {:g}",
    "protection": "constraint {}",
    "protection_rate": "constraint rate {:.3g}",
    "length": "length {:,.0f}",
    "target_fer": "FER {:g}",
    "given_overall_rate": "overall rate {:g}",
    "given_noise": "noise {:.3g}",
    "snr_db": "snr_db {:.3g}",
    "info_noise": "noise {:.3g}",
}
_ALWAYS_NAMED = {"target_fer"}


def winner(verdict: Verdict) -> str:
    """Return the verdict in a few words.

    >>> winner(Verdict(("shaped", "reverse"), ("shaped", "reverse"), {}, simulated=False))
    'tie of reverse and shaped'
    """
    named = verdict.recommended
    if not named:
        return "undecided" if verdict.figures else "no verdict"
    if not verdict.worth_it:
        return NOT_WORTH_IT
    if len(named) > 1:
        return f"tie of {listed([scheme for scheme in SCHEMES if scheme in named])}"
    return _WINNERS.get(named[0], named[0])


def figure_text(figure: Figure, quantity: Quantity, simulated: bool) -> str:
    """Return one scheme's figure. A simulated one comes with its interval.

    >>> figure_text(Figure(-0.01, -0.02, -0.005), Quantity.FER, simulated=True)
    '0.01 (95 %: 0.005 to 0.02)'
    """
    if quantity is Quantity.FER:
        return interval_text(-(figure.value or 0), -figure.high, -figure.low)
    if quantity is Quantity.OVERALL_RATE and figure.is_open and figure.high < math.inf:
        return f"under {figure.high:.4f}"
    if figure == UNKNOWN:
        return "not ranked"
    if simulated and quantity is Quantity.NOISE:
        return interval_text(*figure)
    return format(figure.value, ".4f" if quantity is Quantity.OVERALL_RATE else "#.4g")


def limit_gap_pct(verdict: Verdict) -> float | None:
    """Return how far the best scheme's overall rate is under the limit, in per cent of it."""
    if verdict.limit_gap is None or not verdict.limit_rate:
        return None
    return 100 * verdict.limit_gap / verdict.limit_rate


def caveats_of(comparisons: Sequence[Comparison]) -> list[str]:
    """Return each caveat of these verdicts once. One that holds for some sweeps names them."""
    first_notes: dict[tuple[str, ...], Note] = {}
    for comparison in comparisons:
        deciding = [case for case in comparison.cases if not case.superseded]
        for note in (note for case in deciding for note in case.verdict.notes):
            if note.code not in _IN_EVERY_LINE:
                kind = (note.code, note.values.get("cause", ""), note.values.get("scheme", ""))
                first_notes.setdefault((comparison.sweep, *kind), note)
    sweeps_by_sentence = defaultdict(list)
    for (sweep, *_), note in first_notes.items():
        sweeps_by_sentence[sentence(note)].append(sweep)

    sweep_count = len({comparison.sweep for comparison in comparisons})
    caveats = list(dict.fromkeys(text for each in comparisons for text in each.caveats))
    for text, sweeps in sweeps_by_sentence.items():
        caveats.append(text if len(sweeps) == sweep_count else f"In {listed(sweeps)}: {text}")
    return caveats


def lines_by_detail(comparison: Comparison) -> list[list[str]]:
    """Return the ways to state a comparison, from the one with the most detail to the least."""
    columns = _varying(comparison)
    level = comparison.columns[-1]
    others = [column for column in columns if column != level]
    named = [column for column in comparison.columns if column in {*columns, level, *_ALWAYS_NAMED}]
    ways = [[_case_line(comparison, case, named) for case in comparison.cases]]

    series: dict[str, list[Case]] = {}
    for case in comparison.cases:
        series.setdefault(_label(comparison, case.row, others), []).append(case)
    if len(series) < len(comparison.cases):
        ways.append([_series_line(comparison, label, cases) for label, cases in series.items()])
    if len(comparison.cases) > 1:
        label = _label(comparison, {}, [])
        ways.append([f"{label}: {_tally(comparison.cases)}{_extent(comparison, comparison.cases)}"])
    return ways


def _varying(comparison: Comparison) -> list[str]:
    """Return the columns in which the cases differ."""
    return [
        column
        for column in comparison.columns
        if len({input_text(column, case.row) for case in comparison.cases}) > 1
    ]


def input_text(column: str, row: Row) -> str:
    """Return one input of a case in words, or nothing if it is null."""
    value = row[column]
    if pd.isna(value):
        return ""
    if column == "channel":
        return channel_name(value)
    return _INPUT_FORMS[column].format(value) if column in _INPUT_FORMS else shortened(value, 70)


def _label(comparison: Comparison, row: Row, columns: list[str]) -> str:
    name = comparison.sweep + (ASSUMED_MARK if comparison.assumed else "")
    return ", ".join(filter(None, [name, *(input_text(column, row) for column in columns)]))


def _case_line(comparison: Comparison, case: Case, columns: list[str]) -> str:
    verdict = case.verdict
    line = f"{_label(comparison, case.row, columns)}: {winner(verdict)}"
    if verdict.figures and not verdict.recommended:  # the caveats say what would decide it
        return line + _warning_count([case])
    if not verdict.best:
        return f"{line}; {case.warning or 'no scheme has a code'}"
    highest = verdict.best[0]
    figure = figure_text(verdict.figures[highest], comparison.quantity, verdict.simulated)
    details = [f"{comparison.quantity.value} {figure}"]
    if len(verdict.recommended) > 1 or not verdict.worth_it:
        details[0] = f"{highest} has {details[0]}"
    if verdict.gain_pct is not None and highest != "none":
        details.append(f"{_gain_text(case)} over {comparison.baseline}")
    if (gap := limit_gap_pct(verdict)) is not None:
        details.append(f"{gap:z.1f} % under the limit")
    return f"{line}; {', '.join(details)}{_warning_count([case])}"


def _series_line(comparison: Comparison, label: str, cases: list[Case]) -> str:
    """State the winner of each stretch of the level, such as "all at noise 0.05 to 0.1"."""
    level = comparison.columns[-1]
    name, _, form = _INPUT_FORMS[level].partition(" {:")
    ordered = sorted(cases, key=lambda case: case.row[level])
    stretches: list[str] = []
    for text, stretch in groupby(ordered, key=lambda case: winner(case.verdict)):
        values = span((case.row[level] for case in stretch), form.removesuffix("}"))
        stretches.append(f"{text} at {values}" if stretches else f"{text} at {name} {values}")
    winners = ", ".join(stretches) if len(stretches) <= _MOST_STRETCHES else _tally(cases)
    return f"{label}: {winners}{_extent(comparison, cases)}"


def _tally(cases: list[Case]) -> str:
    """Count the cases by their winner."""
    counts = Counter(winner(case.verdict) for case in cases)
    if len(counts) == 1:
        return f"{next(iter(counts))} in each of {len(cases):,} cases"
    (first, first_count), *others = counts.most_common(_MOST_TALLIED)
    parts = [f"{first} in {first_count:,} of {len(cases):,} cases"]
    return ", ".join([*parts, *(f"{text} in {count:,}" for text, count in others)])


def _extent(comparison: Comparison, cases: list[Case]) -> str:
    """State the largest gain of several cases, and their distances from the limit."""
    gaining = [case for case in cases if case.verdict.gain_pct]
    gaps = [gap for case in cases if (gap := limit_gap_pct(case.verdict)) is not None]
    details = []
    if gaining:
        largest = max(gaining, key=lambda case: case.verdict.gain_pct or 0.0)
        over = "" if comparison.baseline == "none" else f" over {comparison.baseline}"
        quantity = "rate" if comparison.quantity is Quantity.OVERALL_RATE else "tolerated noise"
        details.append(f"{quantity} up to {_gain_text(largest)}{over}")
    if gaps:
        details.append(f"{span(gaps)} % under the limit")
    return (f"; {', '.join(details)}" if details else "") + _warning_count(cases)


def _gain_text(case: Case) -> str:
    return f"{case.verdict.gain_pct:+z.1f} %{' or more' if case.at_range_end else ''}"


def _warning_count(cases: list[Case]) -> str:
    count = sum(case.warning is not None for case in cases)
    if not count:
        return ""
    return " (with a warning)" if len(cases) == 1 else f" ({count:,} with a warning)"
