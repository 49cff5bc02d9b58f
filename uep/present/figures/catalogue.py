"""Every figure that a run's results allow."""

from uep.present.figures import best, curves, gains, sensitivity, waterfall
from uep.present.figures.paper import paper_comparison
from uep.present.figures.style import Drawn
from uep.present.paper_rows import paper_rows
from uep.present.results import Results

_FOR_EACH_SWEEP = (
    gains.gain_by_rate,
    gains.gain_map,
    best.fair_gain_by_rate,
    best.fair_gain_by_degree,
    best.efficiency,
    sensitivity.gain_by_grid_step,
    sensitivity.gain_by_parity_noise,
    curves.exit_charts,
    curves.regions,
    waterfall.waterfalls,
)


def all_figures(results: Results) -> Drawn:
    yield from paper_comparison(paper_rows(results))
    for sweep in results.sweeps():
        for draw in _FOR_EACH_SWEEP:
            for kind, figure in draw(sweep):
                yield f"{sweep.name}-{kind}", figure
