"""The stage `tables`: every table that a run's results allow."""

from collections.abc import Iterator

from uep.present.follow_up import follow_up_rows
from uep.present.gain_ranges import GainRanges
from uep.present.paper_rows import paper_rows
from uep.present.results import Results
from uep.present.tables.formats import save_table
from uep.present.tables.gain_ranges import gain_ranges_table
from uep.present.tables.paper import comparison_table, follow_up_table, reproduced_tables
from uep.present.tables.status import status_counts, status_table
from uep.present.tables.sweeps import sweep_tables
from uep.present.tables.table import Table
from uep.stages.base import Work


def collect(work: Work) -> None:
    """Write the tables for the stage's archive."""
    for table in all_tables(Results(work.inputs)):
        save_table(table, work.scratch)


def all_tables(results: Results) -> Iterator[Table]:
    """Yield the tables of the whole run, and then those of each sweep."""
    yield status_table(status_counts(results))
    if ranges := GainRanges(results).by_channel():
        yield gain_ranges_table(ranges)
    if len(paper := paper_rows(results)):
        yield from reproduced_tables(paper)
        yield comparison_table(paper)
    if len(follow_up := follow_up_rows(results)):
        yield follow_up_table(follow_up)
    for sweep in results.sweep_rows():
        yield from sweep_tables(sweep, results).values()
