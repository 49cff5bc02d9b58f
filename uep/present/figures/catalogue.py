"""The stage `figures`: every figure that a run's results allow, once."""

import gc

import numpy as np
from matplotlib.figure import Figure

from uep.present.captions import split_name
from uep.present.figures.break_even import break_even
from uep.present.figures.curves import examples
from uep.present.figures.decoders import gain_by_decoder
from uep.present.figures.fair_gains import fair_gain_by_degree, fair_gain_by_rate
from uep.present.figures.floor import error_floor
from uep.present.figures.fonts import add_fonts_for
from uep.present.figures.gains import gain_by_rate, gain_map
from uep.present.figures.layout import Drawn, save_figure
from uep.present.figures.medium_frames import real_frames
from uep.present.figures.paper import paper_comparison
from uep.present.figures.reads import reads
from uep.present.figures.schemes import schemes
from uep.present.figures.sensitivity import gain_by_grid_step, gain_by_parity_noise
from uep.present.figures.waterfall import decoders, waterfall
from uep.present.paper_rows import paper_rows
from uep.present.results import SCHEMAS, Results
from uep.stages.base import Work

_FOR_EACH_SWEEP = (
    gain_by_rate,
    gain_map,
    fair_gain_by_rate,
    fair_gain_by_degree,
    gain_by_parity_noise,
    gain_by_decoder,
    gain_by_grid_step,
    schemes,
    real_frames,
    break_even,
    reads,
    waterfall,
    decoders,
    error_floor,
)
_NAME_COLUMNS = ("code", "medium")
"""They hold the names that users choose."""


def collect(work: Work) -> None:
    """Write the figures for the stage's archive."""
    results = Results(work.inputs)
    if lacking := add_fonts_for("".join(_names(results))):
        work.messages.append(
            f"no installed font has {' '.join(lacking[:5])}{' …' * (len(lacking) > 5)}, so figures "
            f"show a code, such as (U+{ord(lacking[0]):04X}). Install a font that does, such as "
            "Debian's fonts-wqy-microhei for Chinese, or copy one to ~/.fonts. Then run again with "
            "--forcerun pack_figures"
        )
    for name, figure in distinct_figures(results):
        save_figure(figure, work.scratch, name)
        gc.collect()  # a figure refers to itself, so the one before would keep its pixels


def distinct_figures(results: Results) -> Drawn:
    """Yield each figure with its file's name. Of two that show the same, the first is kept."""
    seen = set()
    for name, figure in _all_figures(results):
        _, kind = split_name(name)
        content = (kind, *_content(figure))
        if content not in seen:
            seen.add(content)
            yield name, figure


def _names(results: Results) -> list[str]:
    """Return the names of all codes and media."""
    names = set()
    for file, schema in SCHEMAS.items():
        for column in set(_NAME_COLUMNS) & set(schema.names):
            for part in results.parts(file, [column]):
                names.update(part[column].drop_null().unique().to_pylist())
    return sorted(names)


def _all_figures(results: Results) -> Drawn:
    yield from paper_comparison(paper_rows(results))
    yield from examples(results.whole("curves"))
    for sweep in results.sweep_rows():
        for draw in _FOR_EACH_SWEEP:
            for name, figure in draw(sweep):
                yield f"{sweep.name}-{name}", figure


def _content(figure: Figure) -> list[bytes | str]:
    """Return the titles and the data of a figure."""
    content: list[bytes | str] = []
    for axes in figure.axes:
        content.append(axes.get_title())
        content += [np.asarray(line.get_xydata()).tobytes() for line in axes.lines]
        content += [np.asarray(mesh.get_array(), float).tobytes() for mesh in axes.collections]
        content += [np.asarray(bar.get_verts()).tobytes() for bar in axes.patches]
    return content
