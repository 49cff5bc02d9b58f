"""Write report.html."""

from pathlib import Path

from uep.jobs.stamp import stamped
from uep.present.report.page import render_page
from uep.present.results import Results
from uep.store.atomic import write_bytes


def run(stamp: str, folder: str, figures: str) -> None:
    with stamped(stamp):
        page = render_page(Results(Path(folder)), sorted(Path(figures).glob("*.png")))
        write_bytes(Path(folder, "report.html"), page.encode())
