"""Every table that a run's results allow."""

from collections.abc import Iterator

from uep.present.paper_rows import paper_rows
from uep.present.results import Results
from uep.present.tables.paper import comparison_table, reproduced_tables
from uep.present.tables.status import status_table
from uep.present.tables.sweeps import sweep_tables
from uep.present.tables.table import Table


def all_tables(results: Results) -> Iterator[Table]:
    yield status_table(results)
    if len(rows := paper_rows(results)):
        yield from reproduced_tables(rows)
        yield comparison_table(rows)
    for sweep in results.sweeps():
        yield from sweep_tables(sweep, results)
