"""The sections of the report, and what goes into each."""

from base64 import b64encode
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from uep.present.captions import FIGURE_CAPTIONS, TABLE_TITLES, FigureCaption, Section, split_name
from uep.present.follow_up import follow_up_rows
from uep.present.report.findings import (
    follow_up_findings,
    paper_findings,
    sweep_cautions,
)
from uep.present.report.screen import ASSUMED, BASIS_HEADINGS
from uep.present.report.summary import Summary
from uep.present.results import SweepRows
from uep.present.tables.gain_ranges import gain_ranges_table
from uep.present.tables.paper import comparison_table, follow_up_table, reproduced_tables
from uep.present.tables.status import status_table
from uep.present.tables.sweeps import sweep_tables
from uep.present.tables.table import Table
from uep.present.verdicts.cases import Comparison
from uep.present.verdicts.wording import NOT_WORTH_IT, caveats_of, lines_by_detail
from uep.present.words import scheme_label
from uep.theory.schemes.scheme import SCHEMES
from uep.theory.schemes.verdict import WORTHWHILE_GAIN_PCT

_MOST_ROWS = 100
_MOST_OPEN_ROWS = 16
"""A longer table is folded."""
_MOST_VERDICT_LINES = 3
_MOST_ASSUMED_LINES = 1
_PNG_WIDTH = slice(16, 20)
"""The bytes of a PNG file that hold its width in pixels."""
_PIXELS_PER_CSS_PIXEL = 1.6


@dataclass(frozen=True)
class Picture:
    """A figure's PNG file, ready to be embedded."""

    name: str
    sweep: str
    kind: str
    caption: FigureCaption
    width: int
    """In CSS pixels."""
    base64: str

    @classmethod
    def read(cls, file: Path) -> "Picture":
        """Read a file of `figures/`."""
        sweep, kind = split_name(file.stem)
        data = file.read_bytes()
        width = round(int.from_bytes(data[_PNG_WIDTH]) / _PIXELS_PER_CSS_PIXEL)
        return cls(file.stem, sweep, kind, FIGURE_CAPTIONS[kind], width, b64encode(data).decode())


@dataclass(frozen=True)
class TitledTable:
    """A table under its title."""

    title: str
    table: Table
    is_headline: bool = False

    @property
    def folded(self) -> bool:
        """Whether the table is so long that the reader must open it."""
        return not self.is_headline and len(self.table.cells) > _MOST_OPEN_ROWS


@dataclass(frozen=True)
class Text:
    """A paragraph, and a list under it."""

    paragraph: str
    items: list[str] = field(default_factory=list)


Block = Picture | TitledTable | Text


@dataclass(frozen=True)
class Part:
    """A section, or a part of one."""

    anchor: str
    title: str
    blocks: list[Block]
    parts: list["Part"] = field(default_factory=list)


class Sections:
    """Sorts a run's figures and tables into the report's sections."""

    def __init__(self, summary: Summary, pictures: Iterable[Picture]) -> None:
        self._summary = summary
        kinds = list(FIGURE_CAPTIONS)
        sweeps = ["", *(sweep.name for sweep in summary.sweeps)]
        self._pictures = sorted(
            pictures, key=lambda each: (kinds.index(each.kind), sweeps.index(each.sweep), each.name)
        )
        shown = [kind for kind, title in TABLE_TITLES.items() if title.section]
        self._tables = {
            sweep.name: sweep_tables(sweep, summary.results, _MOST_ROWS, shown)
            for sweep in sorted(summary.sweeps, key=lambda sweep: sweep.schemes.empty)
        }
        """By sweep and kind. Media lead, since their verdicts assume nothing."""

    def all(self) -> list[Part]:
        """Return the sections that have content, in the order of the page."""
        details = [self._sweep(index, sweep) for index, sweep in enumerate(self._summary.sweeps)]
        sections = [
            self._gains(),
            self._paper(),
            self._storage(),
            Part(
                Section.SIMULATION.value, "Finite-length simulation", self._of(Section.SIMULATION)
            ),
            Part(Section.DETAIL.value, "Each sweep in detail", [], details),
            self._status(),
        ]
        return [section for section in sections if section.blocks or section.parts]

    def _of(self, section: Section, sweep: str | None = None) -> list[Block]:
        """Return a section's figures, and then its sweeps' tables; or those of one sweep."""
        blocks: list[Block] = [
            picture
            for picture in self._pictures
            if picture.caption.section is section and sweep in (None, picture.sweep)
        ]
        for name in [sweep] if sweep else self._tables:
            for kind, table in self._tables[name].items():
                if TABLE_TITLES[kind].section is section:
                    title = TABLE_TITLES[kind].title
                    blocks.append(TitledTable(title if sweep else f"{title} (sweep {name})", table))
        return blocks

    def _gains(self) -> Part:
        """Open with the first figure, then the ranges, then the other figures."""
        blocks = self._of(Section.GAINS)
        if ranges := self._summary.gains.by_channel():
            title = TABLE_TITLES["gain_ranges"].title
            blocks.insert(1, TitledTable(title, gain_ranges_table(ranges), is_headline=True))
        return Part(Section.GAINS.value, "Threshold gains", blocks)

    def _paper(self) -> Part:
        blocks: list[Block] = []
        if len(rows := self._summary.paper):
            blocks.append(
                Text("Tables I and II are computed from their inputs.", paper_findings(rows))
            )
            for table in reproduced_tables(rows):
                numeral = "I" * int(table.name[-1])
                blocks.append(TitledTable(f"Table {numeral}", table))
            blocks.append(
                TitledTable(TABLE_TITLES["paper_comparison"].title, comparison_table(rows))
            )
        blocks += self._of(Section.PAPER)
        if len(rows := follow_up_rows(self._summary.results)):
            opening = "The follow-up paper gives thresholds of regular codes on the BSC."
            blocks.append(Text(opening, follow_up_findings(rows)))
            blocks.append(TitledTable(TABLE_TITLES["follow_up"].title, follow_up_table(rows)))
        return Part(Section.PAPER.value, "The paper's tables", blocks)

    def _storage(self) -> Part:
        blocks = [*self._verdict_texts(), *self._of(Section.STORAGE)]
        return Part(Section.STORAGE.value, "Storage: which bits to constrain", blocks)

    def _verdict_texts(self) -> list[Text]:
        comparisons = self._summary.comparisons
        if not comparisons:
            return []
        compared = {
            name for each in comparisons for case in each.cases for name in case.verdict.figures
        }
        opening = (
            "A constrained code makes bits cleaner, and takes more cells. The verdicts count that "
            f"rate loss. Gains are over scheme none; surely under {WORTHWHILE_GAIN_PCT:g} %, "
            f"constrained coding is {NOT_WORTH_IT}. These schemes are compared:"
        )
        texts = [Text(opening, [scheme_label(name) for name in SCHEMES if name in compared])]
        for basis, heading in BASIS_HEADINGS.items():
            lines = [line for each in comparisons if each.basis is basis for line in _lines(each)]
            if lines:
                texts.append(Text(heading, lines))
        caveats = caveats_of(comparisons)
        if any(each.assumed for each in comparisons):
            caveats.insert(0, ASSUMED)
        return [*texts, *map(Text, caveats)]

    def _sweep(self, index: int, sweep: SweepRows) -> Part:
        blocks = self._of(Section.DETAIL, sweep.name)
        if cautions := sweep_cautions(sweep):
            blocks.insert(0, Text(" ".join(cautions)))
        return Part(f"sweep-{index + 1}", sweep.name, blocks)

    def _status(self) -> Part:
        counts = self._summary.statuses
        table = TitledTable(TABLE_TITLES["status"].title, status_table(counts))
        return Part(
            Section.STATUS.value, "Status", [Text(" ".join(self._summary.status_sentences)), table]
        )


def _lines(comparison: Comparison) -> list[str]:
    """State a comparison in as much detail as a few lines allow."""
    most = _MOST_ASSUMED_LINES if comparison.assumed else _MOST_VERDICT_LINES
    return next(lines for lines in lines_by_detail(comparison) if len(lines) <= most)
