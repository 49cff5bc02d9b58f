"""Choosing the cases that fit on one screen, and wording them."""

import textwrap
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import accumulate, cycle
from typing import Any

import pandas as pd

from uep.present.results import Sweep, dicts, spaced
from uep.present.verdicts.cases import HOLDS, Cases, cases_of
from uep.present.words import channel_name
from uep.stages.base import counted
from uep.theory.gains.schemes import SCHEMES

_MOST_ROWS, _WIDTH = 12, 100
_FEWEST_ROWS = 4
"""Of a block that has as many."""
_NO_CASE = "No case of this run has a result without a warning, so there is no verdict."


@dataclass(frozen=True)
class Block:
    """Cases of one sweep. What they share is said once."""

    sweep: str
    shared: str
    measure: str
    known: str
    rows: list[list[str]]
    """The case, a figure for each scheme, and the best scheme."""


@dataclass(frozen=True)
class Screen:
    blocks: list[Block]
    notes: list[str]


def first_screen(sweeps: Iterable[Sweep]) -> Screen:
    """The sweeps with the best evidence share the rows. The notes say what is left out."""
    found = [(sweep.name, cases) for sweep in sweeps for cases in cases_of(sweep)]
    found.sort(key=lambda item: item[1].rank)
    counts = _shares([len(cases.rows) for _, cases in found])
    blocks: list[Block] = []
    notes: list[str] = []
    left: dict[str, dict[str, int]] = {"for room": {}, "with a warning or without a result": {}}
    for (name, cases), count in zip(found, counts, strict=True):
        if count:
            blocks.append(block_of(name, cases, count))
            notes += cases.notes
        for own, number in zip(left.values(), (len(cases.rows) - count, cases.warned), strict=True):
            own |= {name: own.get(name, 0) + number} if number else {}
    missing = [
        f"{counted(sum(own.values()), 'case')} {why} ({_some(list(own))})"
        for why, own in left.items()
        if own
    ]
    if missing:
        notes.append(
            f"Left out: {'; '.join(missing)}. Each sweep's tables in the report have more."
        )
    return Screen(blocks, [*[_NO_CASE] * (not blocks), *dict.fromkeys(notes)])


def _shares(sizes: list[int]) -> list[int]:
    """Deal out the rows in turns."""
    needs = accumulate(min(size, _FEWEST_ROWS) for size in sizes)
    served = [i for i, need in enumerate(needs) if sizes[i] and need <= _MOST_ROWS]
    counts, turns = [0] * len(sizes), cycle(served)
    while sum(counts) < min(_MOST_ROWS, sum(sizes[index] for index in served)):
        index = next(turns)
        counts[index] += counts[index] < sizes[index]
    return counts


def _some(names: list[str]) -> str:
    return ", ".join(names[:4]) + f" and {counted(len(names) - 4, 'more sweep')}" * (len(names) > 4)


def block_of(sweep: str, cases: Cases, most: int) -> Block:
    rows = dicts(cases.rows.iloc[spaced(len(cases.rows), most)])
    facts = [[_fact(name, form, row) for name, form in cases.forms.items()] for row in rows]
    varying = [len(set(column)) > 1 for column in zip(*facts, strict=True)]
    varying[max(index for index, fact in enumerate(facts[0]) if fact)] |= not any(varying)

    def words(own: list[str], wanted: bool) -> str:
        return ", ".join(
            x for x, varies in zip(own, varying, strict=True) if x and varies == wanted
        )

    form = ".4f" if cases.measure == HOLDS else "#.4g"
    lines = [
        [words(own, True), *(_cell(row[name], form) for name in SCHEMES), _cell(row["best"], "")]
        for own, row in zip(facts, rows, strict=True)
    ]
    return Block(sweep, words(facts[0], False), cases.measure, cases.known, lines)


def _fact(name: str, form: str, row: dict[str, Any]) -> str:
    if pd.isna(row[name]):
        return ""
    return form.format(channel_name(row[name]) if name == "channel" else row[name])


def _cell(value: Any, form: str) -> str:
    return "-" if pd.isna(value) else format(value, form)


def as_text(screen: Screen) -> str:
    def wrapped(text: str) -> str:
        return textwrap.fill(text, _WIDTH, break_on_hyphens=False)

    lines = []
    for block in screen.blocks:
        rows = [[f"{block.measure}, {block.known}", *SCHEMES, "best"], *block.rows]
        best = max(9, *(len(row[-1]) + 1 for row in rows))
        width = min(max(len(row[0]) for row in rows), _WIDTH - 33 - best)
        lines.append(wrapped(": ".join(filter(None, [block.sweep, block.shared]))))
        for case, *cells, verdict in rows:
            *above, last = textwrap.wrap(case, width, subsequent_indent="  ") or [""]
            lines += [f"  {part}" for part in above]
            figures = "".join(f" {cell:>9}" for cell in cells)
            lines.append(f"  {last:<{width}}{figures} {verdict:>{best}}")
        lines.append("")
    return "\n".join([*lines, *map(wrapped, screen.notes)])
