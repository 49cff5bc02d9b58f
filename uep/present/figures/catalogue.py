"""Every figure that says something about a run's results, once."""

from collections.abc import Iterator

import numpy as np
from matplotlib.figure import Figure

from uep.present.captions import split_name
from uep.present.figures import (
    best,
    curves,
    decoders,
    floor,
    gains,
    price,
    reads,
    schemes,
    sensitivity,
    waterfall,
)
from uep.present.figures.paper import paper_comparison
from uep.present.figures.style import Drawn, save_figure
from uep.present.paper_rows import paper_rows
from uep.present.results import Results
from uep.stages.base import Work

_FOR_EACH_SWEEP = (
    schemes.schemes,
    reads.reads,
    price.break_even,
    gains.gain_by_rate,
    gains.gain_map,
    best.fair_gain_by_rate,
    best.fair_gain_by_degree,
    floor.error_floor,
    decoders.gain_by_decoder,
    decoders.given_by_parity_noise,
    sensitivity.gain_by_grid_step,
    sensitivity.gain_by_parity_noise,
    waterfall.waterfalls,
    waterfall.decoders,
    waterfall.on_medium,
)


def collect(work: Work) -> None:
    seen = set()
    for name, figure in _all_figures(Results(work.output)):
        if (content := (split_name(name)[1], *_content(figure))) not in seen:
            seen.add(content)
            save_figure(figure, work.scratch, name)


def _all_figures(results: Results) -> Drawn:
    yield from paper_comparison(paper_rows(results))
    yield from curves.examples(results.whole("curves"))
    for sweep in results.sweeps():
        for draw in _FOR_EACH_SWEEP:
            for kind, figure in draw(sweep):
                yield f"{sweep.name}-{kind}", figure


def _content(figure: Figure) -> Iterator[bytes | str]:
    """What a figure shows, to tell when two sweeps would draw the same."""
    for axes in figure.axes:
        yield axes.get_title()
        yield from (np.asarray(line.get_xydata()).tobytes() for line in axes.lines)
        yield from (np.asarray(mesh.get_array(), float).tobytes() for mesh in axes.collections)
