"""Each kind of figure and table: its title, and its place in the report."""

import re
from collections.abc import Iterable
from enum import Enum
from typing import NamedTuple


class Section(Enum):
    """A part of the report. The value is its anchor."""

    GAINS = "gains"
    PAPER = "paper"
    STORAGE = "storage"
    SIMULATION = "simulation"
    DETAIL = "sweeps"
    STATUS = "status"


class FigureCaption(NamedTuple):
    """What a kind of figure shows, and what to read from it."""

    section: Section
    title: str
    text: str


class TableTitle(NamedTuple):
    """What a kind of table holds. Its caption depends on its rows."""

    section: Section | None
    """None if the table is only a file, and is not in the report."""
    title: str


FIGURE_CAPTIONS = {
    "gain_by_rate": FigureCaption(
        Section.GAINS,
        "Threshold gain over code rate",
        "The curves show how much more noise, averaged over all bits, a code tolerates when its "
        "parity bits are cleaner than under uniform noise. The rate loss is not counted. Method 1 "
        "designs the code for uniform noise and takes the parity noise that gains most, from the "
        "given one up. Method 2 designs it for the given parity noise. The fair gain "
        "compares method 2's code with method 1's, not with itself. Each rate takes the check "
        "degree d_c with the highest threshold, so a curve jumps where that changes; a weaker code "
        "may gain more, as those of Dabak et al. do. On AWGN the noise is sigma, and a gain in it "
        "is mostly a loss in energy. Rates so low that the noise range cuts off a threshold or the "
        "Shannon limit are left out.",
    ),
    "gain_map": FigureCaption(
        Section.GAINS,
        "Threshold gain over code rate and check degree",
        "Read whether the codes that gain most are also the strongest. Brighter cells gain more, "
        "before the rate loss, and the line follows the check degree with the highest threshold. "
        "Method 1 takes the parity noise that gains most, from the given one up. A white cell has "
        "no valid code.",
    ),
    "fair_gain_by_rate": FigureCaption(
        Section.GAINS,
        "Fair gain over code rate, beside the Shannon limit's",
        "Read how much of the gain is due to the code. The fair gain sets the best design for "
        "cleaner parity bits against the best design for uniform noise, before the rate loss. Up "
        "to the dashed line it is due to the channel: a code at capacity would gain as much.",
    ),
    "fair_gain_by_degree": FigureCaption(
        Section.GAINS,
        "Fair gain over the highest variable-node degree",
        "Read what is left of the gain as the codes get better. A higher d_v_max brings both "
        "designs closer to capacity, and their fair gain closer to that of the Shannon limit.",
    ),
    "gain_by_parity_noise": FigureCaption(
        Section.DETAIL,
        "Threshold gain over the parity bits' noise",
        "Read how clean the parity bits must be. Each line is one design point or given code, with "
        "its parity bits at exactly the noise on the axis. So method 1 may gain less here than in "
        "the tables, where it takes the parity noise that gains most. Under zero, the average "
        "noise that the code tolerates is lower than its uniform threshold.",
    ),
    "gain_by_decoder": FigureCaption(
        Section.GAINS,
        "Thresholds and gains by code and decoder",
        "On the left, read how far cleaner parity bits move the noise that the information bits "
        "tolerate. On the right is the gain in average noise, before the rate loss. A code is "
        "missing under a decoder that has no threshold for it. Sum-product must clear all errors "
        "and min-sum only reach a target BER, so at a stability limit min-sum can seem better. "
        "A code of method 1 is at the parity noise that it chose, from the given one up.",
    ),
    "exit_chart": FigureCaption(
        Section.DETAIL,
        "EXIT chart of one code",
        "Read where decoding gets stuck. It climbs between the variable nodes' curve and the "
        "inverse of the check nodes' curve. The right panel magnifies that tunnel: where a curve "
        "touches zero, the noise is at its threshold.",
    ),
    "region": FigureCaption(
        Section.DETAIL,
        "The pairs of noise levels that one code decodes",
        "Read how much noise the information bits tolerate at each noise of the parity bits. A "
        "pair above the dotted line has a higher average than the uniform threshold, which is a "
        "gain. No code of this rate decodes beyond the Shannon limit.",
    ),
    "paper_comparison": FigureCaption(
        Section.PAPER,
        "The paper's values beside those of density evolution",
        "Read whether the paper's codes gain what it prints. Each row of its tables stands at its "
        "rate. The gap between an open and a filled mark is the error of its EXIT analysis.",
    ),
    "gain_by_grid_step": FigureCaption(
        Section.PAPER,
        "The paper's method on finer and coarser grids",
        "Read how far a result depends on the grid of the paper's linear program. Each line is "
        "one point under method 1, and ends where the program has no solution. Above the dashed "
        "line, the model claims more than capacity allows.",
    ),
    "schemes": FigureCaption(
        Section.STORAGE,
        "Overall rate of each scheme on a medium",
        "Read which scheme stores the most data per cell at your noise, with the rate loss "
        "counted: higher is better. The gap to the limit is about the most that any other scheme "
        "could add. At one given overall rate, the bars are the noise that each scheme tolerates. "
        "These are asymptotic values, for very long codes.",
    ),
    "real_frames": FigureCaption(
        Section.STORAGE,
        "Simulated frame error rate of each scheme on a medium",
        "Read which curve crosses your target FER furthest to the right: that scheme tolerates "
        "the most noise. Where intervals overlap, the schemes tie. Curves are comparable only if "
        "their overall rates are equal.",
    ),
    "break_even": FigureCaption(
        Section.STORAGE,
        "The best scheme over the LDPC code's rate and the constrained code's",
        "Find your constrained code's rate on the vertical axis, and read which scheme stores the "
        "most. Each LDPC rate stands for the channel noise that its best code tolerates with "
        "cleaner parity bits. Constraining only the parity bits wins in a narrow band, if at all. "
        "This assumes that constrained bits see the stated parity noise.",
    ),
    "reads": FigureCaption(
        Section.STORAGE,
        "Threshold over the number of reads of a Flash cell",
        "Read what one more read gains from a step to the right, and what cleaner parity bits "
        "gain from the gap between the lines. The gap is before the rate loss.",
    ),
    "waterfall": FigureCaption(
        Section.SIMULATION,
        "Simulated frame error rate beside the thresholds",
        "Read how much of a threshold gain a finite length keeps: a curve further to the right "
        "tolerates more noise. Only a shortened code has the same rate loss as protected parity "
        "bits.",
    ),
    "decoders": FigureCaption(
        Section.SIMULATION,
        "Simulated frame error rate by decoder",
        "Read which curve crosses your target FER furthest to the right: that decoder tolerates "
        "the most noise.",
    ),
    "error_floor": FigureCaption(
        Section.SIMULATION,
        "Threshold and error floor over the lowest variable-node degree",
        "Read what a higher d_v_min loses in threshold and, if the codes are simulated, what it "
        "gains in frame error rate at low noise.",
    ),
}
"""By kind, in the order of the report."""

TABLE_TITLES = {
    "gain_ranges": TableTitle(Section.GAINS, "The range of gains in each sweep"),
    "best": TableTitle(Section.DETAIL, "The best code of each rate"),
    "points": TableTitle(Section.DETAIL, "The code of each point"),
    "given": TableTitle(Section.DETAIL, "Thresholds and gains of the given codes"),
    "decoders": TableTitle(Section.DETAIL, "Thresholds and gains by decoder"),
    "efficiency": TableTitle(None, "Rate over capacity"),
    "verified": TableTitle(None, "Each model beside density evolution"),
    "grid_step": TableTitle(None, "The paper's method by grid step"),
    "paper_table": TableTitle(Section.PAPER, "A table of the paper"),
    "paper_comparison": TableTitle(Section.PAPER, "The paper's rows by density evolution"),
    "follow_up": TableTitle(Section.PAPER, "The follow-up paper's thresholds"),
    "verdicts": TableTitle(Section.STORAGE, "The verdict of each case"),
    "schemes": TableTitle(Section.DETAIL, "The code of each scheme"),
    "net": TableTitle(Section.DETAIL, "Rate loss and net gain"),
    "operating_points": TableTitle(Section.SIMULATION, "The noise at each target FER"),
    "codes": TableTitle(Section.DETAIL, "The simulated matrices"),
    "simulation": TableTitle(Section.DETAIL, "Simulated error rates"),
    "status": TableTitle(Section.STATUS, "The number of rows in each status"),
}
"""By kind."""


def name_pattern(sweeps: Iterable[str], kinds: Iterable[str]) -> str:
    """Return a regular expression for `[<sweep>-]<kind>[_<detail>]`, the name of a file.

    A detail is a channel, a model or a page number.

    >>> bool(re.fullmatch(name_pattern(["a.b"], FIGURE_CAPTIONS), "a.b-region_bec_paper"))
    True
    """
    any_sweep = "|".join(map(re.escape, sweeps))
    any_kind = "|".join(kinds)
    return rf"(({any_sweep})-)?({any_kind})(_(\d+|bec|bsc|awgn|flash\d+|paper|exit|de))*"


def split_name(name: str) -> tuple[str, str]:
    """Return the sweep and the kind of a figure called `[<sweep>-]<kind>[_<detail>]`.

    >>> split_name("my-sweep-exit_chart_bec_paper"), split_name("paper_comparison")
    (('my-sweep', 'exit_chart'), ('', 'paper_comparison'))
    """
    sweep, _, rest = name.rpartition("-")
    return sweep, next(kind for kind in FIGURE_CAPTIONS if rest.startswith(kind))
