"""The look that all figures share: colour-blind safe, and readable in grey."""

import zlib
from typing import Any

import matplotlib as mpl

from uep.present.figures.fonts import lacking_letters
from uep.present.words import shortened

Style = dict[str, Any]
"""Keywords of `Axes.plot`."""

# The palette of Okabe and Ito.
BLUE = "#0072B2"
RED = "#D55E00"
GREEN = "#009E73"
PINK = "#CC79A7"
ORANGE = "#E69F00"
SKY = "#56B4E9"
GREY = "0.35"
"""Of a legend entry that stands for marks of any colour."""
COLOURS = (BLUE, RED, GREEN, PINK, ORANGE, SKY, "#000000", "#777777")
MARKERS = "osD^XP<>"
"""One for each colour. A triangle that points down is kept for upper bounds."""

METHOD_STYLE: dict[int, Style] = {
    1: {"color": BLUE, "marker": "o"},
    2: {"color": RED, "marker": "s"},
}
SCHEME_STYLE: dict[str, Style] = {
    "none": {"color": BLUE, "marker": "o", "linestyle": "-"},
    "parity": {"color": RED, "marker": "s", "linestyle": "--"},
    "all": {"color": GREEN, "marker": "D", "linestyle": "-."},
    "reverse": {"color": PINK, "marker": "^", "linestyle": "-"},
    "shaped": {"color": ORANGE, "marker": "x", "linestyle": "--"},  # it may lie on another
}
SHANNON: Style = {"color": "black", "linestyle": "--", "linewidth": 0.9}
FONT_SIZE = 8

_SETTINGS: Any = {
    "font.size": FONT_SIZE,
    "text.hinting": "no_hinting",  # so that a text has the same width at any resolution
    "axes.titlesize": FONT_SIZE,
    "axes.titley": 1.0,  # a fixed place spares a measuring pass
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.formatter.useoffset": False,
    "lines.linewidth": 1.2,
    "lines.markersize": 3.5,
    "legend.frameon": False,
    "pdf.fonttype": 42,  # publishers refuse Type 3 fonts
    "savefig.dpi": 200,
}
mpl.rcdefaults()  # whatever a matplotlibrc says
mpl.rcParams.update(_SETTINGS)


def numbered_style(index: int) -> Style:
    """Return the colour and marker of the line with this index. They repeat after the palette."""
    return {"color": COLOURS[index % len(COLOURS)], "marker": MARKERS[index % len(MARKERS)]}


def scheme_style(scheme: str) -> Style:
    """Return a scheme's look. One without an entry in `SCHEME_STYLE` takes a spare colour."""
    spare = numbered_style(len(SCHEME_STYLE)) | {"linestyle": "-"}
    return SCHEME_STYLE.get(scheme, spare)


def mark_every(point_count: int) -> int:
    """Return how often to mark the points of a line, so that its marks do not crowd."""
    return max(1, point_count // 12)


def plain(text: str, most: int) -> str:
    """Return a user's text as a label of at most `most` characters, which is never a formula.

    A letter that no font in use has is written as its code.

    >>> print(plain("$5 符 chip", 20))
    \\$5 (U+7B26) chip
    """
    label = shortened(text, most)
    if lacking_letters(label):
        label = _with_codes(text, most)
    label = label.replace("$", r"\$")
    # A legend leaves out each label that starts with an underscore.
    return f" {label}" if label.startswith("_") else label


def _with_codes(text: str, most: int) -> str:
    """Write lacking letters as codes. Few of those fit, so a name that is cut gets a checksum."""
    codes = {ord(letter): f"(U+{ord(letter):04X})" for letter in lacking_letters(text)}
    if len(whole := text.translate(codes)) <= most:
        return whole
    checksum = f"#{zlib.crc32(text.encode()) % 2**16:04x}"
    labels = (f"{shortened(text, kept).translate(codes)} {checksum}" for kept in range(most, 2, -1))
    return next((label for label in labels if len(label) <= most), checksum)
