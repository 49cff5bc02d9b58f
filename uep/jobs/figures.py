"""Draw every figure as PDF and PNG."""

from pathlib import Path

from uep.jobs.stamp import stamped
from uep.present.figures.catalogue import all_figures
from uep.present.figures.style import save_figure
from uep.present.results import Results


def run(stamp: str, folder: str) -> None:
    with stamped(stamp, publish_to=Path(folder, "figures")) as scratch:
        for name, figure in all_figures(Results(Path(folder))):
            save_figure(figure, scratch, name)
