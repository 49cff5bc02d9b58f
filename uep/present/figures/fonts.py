"""Drawing a user's names in any script, with the fonts that are installed.

matplotlib takes each letter from the first family in its setting `font.family` that has it.
"""

from collections.abc import Iterable
from contextlib import suppress
from functools import cache

import matplotlib as mpl
from matplotlib import font_manager
from matplotlib.font_manager import FontProperties, findfont, get_font

_UNREADABLE = (OSError, RuntimeError, ValueError)
"""What a damaged font raises, or one of bitmaps alone."""


def add_fonts_for(letters: Iterable[str]) -> list[str]:
    """Let later figures fall back on installed fonts for these letters. Return those in none."""
    lacking = lacking_letters(letters)
    # matplotlib's own list of fonts is a cache, which lacks those that were installed since.
    for path in sorted(font_manager.findSystemFonts(), key=_preference) if lacking else ():
        with suppress(*_UNREADABLE):
            font = get_font(path)
            is_placeholder = font.family_name.replace(" ", "").lstrip(".").startswith("LastResort")
            if not is_placeholder and any(font.get_char_index(ord(x)) for x in lacking):
                font_manager.fontManager.addfont(path)
                families = [*mpl.rcParams["font.family"], font.family_name]
                mpl.rcParams["font.family"] = list(dict.fromkeys(families))
                lacking = lacking_letters(lacking)
        if not lacking:
            break
    return lacking


def lacking_letters(letters: Iterable[str]) -> list[str]:
    """Return, each once, the letters that no font in use has."""
    families = mpl.rcParams["font.family"]
    known = [_letters_in(findfont(FontProperties(family=[family]))) for family in families]
    return [x for x in dict.fromkeys(letters) if not any(ord(x) in codes for codes in known)]


@cache
def _letters_in(path: str) -> frozenset[int]:
    return frozenset(get_font(path).get_charmap())


def _preference(path: str) -> tuple[bool, bool, bool, str]:
    """Sort upright sans-serif fonts first, and those with the outlines that a PDF of ours holds."""
    with suppress(*_UNREADABLE):
        font = get_font(path)
        profile = font.get_sfnt_table("maxp")
        is_truetype = profile is not None and profile["maxPoints"] > 0
        is_regular = font.style_name in ("Regular", "Book")
        return not is_truetype, not is_regular, "Serif" in font.family_name, path
    return True, True, True, path
