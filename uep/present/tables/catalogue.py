"""Every table that a run's results allow."""

from collections.abc import Iterator

from uep.present.follow_up import follow_up_rows
from uep.present.paper_rows import paper_rows
from uep.present.results import Results
from uep.present.tables.formats import save_table
from uep.present.tables.paper import comparison_table, follow_up_table, reproduced_tables
from uep.present.tables.status import status_counts, status_table
from uep.present.tables.sweeps import sweep_tables
from uep.present.tables.table import Table
from uep.stages.base import Work


def collect(work: Work) -> None:
    for table in _all_tables(Results(work.output)):
        save_table(table, work.scratch)


def _all_tables(results: Results) -> Iterator[Table]:
    yield status_table(status_counts(results))
    if len(rows := paper_rows(results)):
        yield from reproduced_tables(rows)
        yield comparison_table(rows)
    if len(rows := follow_up_rows(results)):
        yield follow_up_table(rows)
    for sweep in results.sweeps():
        yield from sweep_tables(sweep, results)
