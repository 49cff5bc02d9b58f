"""The figures of a made-up study, as matplotlib holds them."""

import re

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.cbook import is_math_text
from matplotlib.colors import to_hex
from matplotlib.text import Text

from tests.present.synthetic import ODD, best_of, design, in_sweep, stored
from uep.present.captions import FIGURE_CAPTIONS, name_pattern, split_name
from uep.present.figures.catalogue import distinct_figures
from uep.present.figures.layout import MOST_PANELS
from uep.present.figures.style import GREY
from uep.present.paper_rows import printed_rows
from uep.theory.schemes.scheme import SCHEMES


@pytest.fixture(scope="module")
def figures(results):
    return dict(distinct_figures(results))


def lines_of(axes):
    return {line.get_label(): line for line in axes.lines}


def legend_labels(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


def test_every_kind_is_drawn_under_a_name_that_the_run_may_write(figures, results):
    assert {split_name(name)[1] for name in figures} == set(FIGURE_CAPTIONS)
    assert all(
        re.fullmatch(name_pattern(results.sweeps, FIGURE_CAPTIONS), name) for name in figures
    )
    assert max(len(figure.axes) for figure in figures.values()) == MOST_PANELS


def test_every_mark_is_in_the_legend(figures):
    def shape(line):
        has_line = len(line.get_xdata()) != 1
        return str(line.get_marker()), line.get_linestyle() if has_line else None

    def is_explained(line, entry):
        marker, dashes = shape(line)
        same_shape = marker == str(entry.get_marker()) and dashes in (None, entry.get_linestyle())
        return same_shape and to_hex(entry.get_color()) in (to_hex(line.get_color()), to_hex(GREY))

    for name, figure in figures.items():
        entries = figure.legends[0].get_lines()
        for line in (line for axes in figure.axes for line in axes.lines):
            is_outline = to_hex(line.get_color()) == "#ffffff"
            is_zero_axis = not np.any(line.get_xdata())
            if not (is_outline or is_zero_axis):
                assert any(is_explained(line, entry) for entry in entries), (name, shape(line))


def test_a_users_name_is_no_formula(figures):
    texts = [text.get_text() for figure in figures.values() for text in figure.findobj(Text)]
    named = [text for text in texts if "x^2" in text]
    assert len(named) > 5
    assert not any(map(is_math_text, named))
    assert any(ODD.replace("符", "(U+7B26)") in text.replace(r"\$", "$") for text in named)


@pytest.mark.parametrize(
    "name", ["rates-gain_by_rate", "chip-real_frames", "mine-waterfall", "measured-schemes"]
)
def test_titles_and_legends_lie_inside_the_figure(figures, name):
    figure = figures[name]
    renderer = FigureCanvasAgg(figure).get_renderer()
    for artist in [*figure.legends, *(axes.title for axes in figure.axes)]:
        box = artist.get_window_extent(renderer)
        assert 0 <= box.x0 < box.x1 <= figure.bbox.x1
        assert 0 <= box.y0 < box.y1 <= figure.bbox.y1


def test_the_gain_curve_breaks_where_the_best_check_degree_changes(figures):
    axes = figures["rates-gain_by_rate"].axes[0]
    curve = lines_of(axes)["method 1: designed for uniform noise"]
    np.testing.assert_allclose(curve.get_xdata(), [0.6, 0.62, np.nan, 0.64, 0.66])
    np.testing.assert_allclose(curve.get_ydata(), [18, 20, np.nan, 15, 17])
    assert [text.get_text() for text in axes.texts] == ["6", "7"]
    assert "the best d_c changes" in legend_labels(axes.figure)


def test_the_papers_points_stand_only_beside_codes_with_its_degrees(figures, tmp_path):
    label = "printed in the paper, for its own codes"
    first, second = map(lines_of, figures["rates-gain_by_rate"].axes)
    printed = printed_rows().query("channel == 'bsc'")["gain_pct_printed"].astype(float)
    assert first[label].get_ydata().tolist() == printed.tolist()
    assert label not in second  # the paper has method 2 on the BEC alone

    gains = [design(method, 5.0, rate, d_v_max=8) for rate in (0.6, 0.7) for method in (1, 2)]
    config = {"s": {"channel": "bsc", "rate": [0.6, 0.7], "d_v_max": 8}}
    wider = dict(distinct_figures(stored(tmp_path, config, gains=gains, best=best_of(gains))))
    assert label not in legend_labels(wider["s-gain_by_rate"])


def test_overall_rates_have_a_line_for_each_scheme_and_the_limit(figures, results):
    (axes,) = figures["flash-schemes"].axes
    lines = {label.partition(":")[0]: line for label, line in lines_of(axes).items()}
    assert list(lines) == [*SCHEMES, "limit"]
    rows = results.whole("schemes").query("sweep == 'flash' and scheme == 'shaped'")
    assert lines["shaped"].get_xydata().tolist() == rows[["noise", "overall_rate"]].values.tolist()
    assert lines["limit"].get_ydata().tolist() == rows["limit_rate"].tolist()


def test_frame_error_rates_have_a_curve_for_each_scheme_with_intervals_and_the_target(figures):
    (axes,) = figures["chip-real_frames"].axes
    curves = [label.partition(":")[0] for label in legend_labels(axes.figure)][:4]
    assert curves == ["none", "parity", "reverse", "shaped"]  # `all` has no code
    assert "RBER" in axes.get_xlabel()
    assert [len(bars.get_segments()) for bars in axes.collections] == [4] * 4
    assert any(list(line.get_ydata()) == [0.01, 0.01] for line in axes.lines)
    crossings = [line.get_xdata() for line in axes.lines if line.get_markersize() == 9]
    expected = np.outer([0.06, 0.06375, 0.09, 0.09375], [0.99, 1.01])
    np.testing.assert_allclose([ends for ends in crossings if len(ends)], expected)


def test_the_shortened_code_has_a_curve_and_its_own_threshold(figures):
    axes = figures["mine-waterfall"].axes[0]
    assert any(label.startswith("shortened") for label in lines_of(axes))
    assert any(list(line.get_xdata()) == [0.038, 0.038] for line in axes.lines)


def test_two_sweeps_with_the_same_rows_share_a_figure(tmp_path):
    gains = [design(method, 5.0, rate) for rate in (0.6, 0.7) for method in (1, 2)]
    gains = [*in_sweep("a", gains), *in_sweep("b", gains)]
    config = {name: {"channel": "bsc", "rate": [0.6, 0.7]} for name in "ab"}
    names = [
        name
        for name, _ in distinct_figures(stored(tmp_path, config, gains=gains, best=best_of(gains)))
    ]
    assert names == ["a-gain_by_rate", "a-fair_gain_by_rate"]
