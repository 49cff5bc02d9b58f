"""The stages that present results."""

import re

from uep.present.captions import FIGURE_CAPTIONS, TABLE_KINDS
from uep.stages.base import Stage
from uep.stages.catalogue import COMPUTING
from uep.study.points import Sweeps

SUMMARY = "summary.txt"
"""In the report's stamp: what `uep run` ends with."""


def _is_named(name: str, sweeps: Sweeps, kinds: list[str], suffixes: str) -> bool:
    """Whether a name is `[<sweep>-]<kind>[_<detail>].<suffix>`."""
    sweep = "|".join(map(re.escape, sweeps))
    detail = r"(_(\d+|bec|bsc|awgn|flash\d+|paper|exit|de))*"
    return bool(re.fullmatch(rf"(({sweep})-)?({'|'.join(kinds)}){detail}\.({suffixes})", name))


TABLES = Stage(
    "tables",
    rules=("write_tables",),
    job="tables",
    collector="uep.present.tables.catalogue",
    after=COMPUTING,
    folder="tables",
    may_write=lambda name, sweeps: _is_named(name, sweeps, TABLE_KINDS, "csv|md|tex"),
)
FIGURES = Stage(
    "figures",
    rules=("draw_figures",),
    job="figures",
    collector="uep.present.figures.catalogue",
    after=COMPUTING,
    folder="figures",
    may_write=lambda name, sweeps: _is_named(name, sweeps, [*FIGURE_CAPTIONS], "pdf|png"),
    seconds=6.0,
)
REPORT = Stage(
    "report",
    rules=("write_report",),
    job="report",
    collector="uep.present.report.page",
    after=(*COMPUTING, FIGURES),
    files=("report.html",),
)
PRESENTING = (TABLES, FIGURES, REPORT)
