"""Write every table as CSV, Markdown and LaTeX."""

from pathlib import Path

from uep.jobs.stamp import stamped
from uep.present.results import Results
from uep.present.tables.catalogue import all_tables
from uep.present.tables.formats import save_table


def run(stamp: str, folder: str) -> None:
    with stamped(stamp, publish_to=Path(folder, "tables")) as scratch:
        for table in all_tables(Results(Path(folder))):
            save_table(table, scratch)
