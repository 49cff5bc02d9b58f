"""Names in scripts that matplotlib's own font lacks, with and without a font for them."""

import random
import warnings

import matplotlib as mpl
import numpy as np
import pytest
from fontTools.fontBuilder import FontBuilder
from fontTools.pens.ttGlyphPen import TTGlyphPen
from fontTools.ttLib import TTCollection
from matplotlib import font_manager
from matplotlib.image import imread

from tests.present.synthetic import given_code, stored
from uep.present.figures.catalogue import collect
from uep.present.figures.fonts import add_fonts_for
from uep.present.figures.style import plain
from uep.stages.base import Work


def font_of(family, letters):
    """A font in which each of these letters is a filled square."""
    pen = TTGlyphPen(None)
    pen.moveTo((100, 0))
    for corner in ((100, 800), (900, 800), (900, 0)):
        pen.lineTo(corner)
    pen.closePath()
    builder = FontBuilder(1000, isTTF=True)
    builder.setupGlyphOrder([".notdef", "square"])
    builder.setupCharacterMap(dict.fromkeys(map(ord, letters), "square"))
    builder.setupGlyf({".notdef": TTGlyphPen(None).glyph(), "square": pen.glyph()})
    builder.setupHorizontalMetrics({".notdef": (1000, 0), "square": (1000, 100)})
    builder.setupHorizontalHeader(ascent=800, descent=-200)
    builder.setupNameTable({"familyName": family, "styleName": "Regular", "psName": family})
    builder.setupOS2(sTypoAscender=800, sTypoDescender=-200, fsSelection=0x40)
    builder.setupPost()
    return builder.font


@pytest.fixture
def installed(tmp_path, monkeypatch):
    """The folder that stands for all fonts of the machine."""
    folder = tmp_path / "fonts"
    folder.mkdir()
    monkeypatch.setattr(font_manager, "findSystemFonts", lambda: list(map(str, folder.iterdir())))
    monkeypatch.setattr(font_manager.fontManager, "ttflist", [*font_manager.fontManager.ttflist])
    with mpl.rc_context():
        yield folder


def drawn(folder, names):
    """Draw two given codes. Return the run's messages and the picture."""
    folder.mkdir()
    config = {"s": {"channel": "bsc", "code": {"regular": [3, 6]}}}
    results = stored(folder, config, given=[given_code(code=name) for name in names])
    work = Work(results.files, {}, results.sweeps, None, folder, messages=[])
    with warnings.catch_warnings():
        warnings.simplefilter("error", UserWarning)  # as of a missing glyph
        collect(work)
    (picture,) = folder.glob("*.png")
    return work.messages, imread(picture)


def test_a_run_says_what_to_install_and_then_uses_it(installed, tmp_path):
    (message,), before = drawn(tmp_path / "before", ["闪存", "磁盘"])
    assert all(words in message for words in ("闪 存", "Install a font", "--forcerun"))

    font_of("Flash", "闪存").save(installed / "flash.ttf")
    collection = TTCollection()
    collection.fonts = [font_of("Disk", "磁盘")]
    collection.save(installed / "disk.ttc")
    messages, after = drawn(tmp_path / "after", ["闪存", "磁盘"])
    assert not messages
    assert plain("闪存 磁盘", 20) == "闪存 磁盘"
    assert not np.array_equal(before, after)


def test_damaged_fonts_and_placeholders_are_passed_over(installed):
    (installed / "a.ttf").write_text("no font")
    font_of("LastResort", "闪存").save(installed / "b.ttf")
    font_of("Half", "闪").save(installed / "c.ttf")
    assert add_fonts_for("Größe 闪存") == ["存"]
    assert plain("闪存", 20) == "闪(U+5B58)"


@pytest.mark.parametrize("most", [24, 40])
def test_names_without_a_font_stay_apart_and_within_their_room(most):
    rng = random.Random(1)
    names = {f"闪{''.join(rng.choices('存磁盘 a', k=rng.randrange(9)))}片" for _ in range(60)}
    labels = {plain(name, most) for name in names}
    assert len(labels) == len(names)
    assert max(map(len, labels)) <= most
