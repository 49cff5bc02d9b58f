"""Commas and points that can be read in two ways.

A comma between digits may separate two values, mark decimals or group thousands, and a point may
group thousands too. Each `doubt_` function returns a message that names the readings and how to
write each, or None where there is only one sensible reading.

A spelling that a release has accepted keeps its reading, and its doubt goes to `warn`. Any other
doubtful spelling is refused.
"""

import re
import sys
import warnings
from pathlib import Path

from uep.errors import Caller, current_caller

MOST_DOUBTFUL_TAPS = 3
"""No release took a longer list of taps whose commas are in doubt."""

_DECIMAL_COMMA = re.compile(r"[-+]?\d+,\d+([eE][-+]?\d+)?")
_THOUSANDS = re.compile(r"[1-9]\d{0,2}([,.' \u2009\u202f])\d{3}(\1\d{3})*")
_TWO_VALUES = "put a space after the comma if these are two values"
_PACKAGE = Path(__file__).parents[1]


def warn(message: str) -> None:
    """Warn a program with a `UserWarning` at its own call, and anyone else on standard error."""
    if current_caller() is not Caller.PYTHON:
        print(f"uep: warning: {message}", file=sys.stderr, flush=True)
        return
    level, frame = 1, sys._getframe()
    while frame.f_back and Path(frame.f_code.co_filename).is_relative_to(_PACKAGE):
        level, frame = level + 1, frame.f_back
    warnings.warn(message, UserWarning, stacklevel=level)


def is_decimal_comma(text: str) -> bool:
    """Return whether the text could be one number with a decimal comma, such as `0,5`."""
    return bool(_DECIMAL_COMMA.fullmatch(text))


def without_thousands(text: str) -> int | None:
    """Return the whole number that the text is if its separators group thousands, or else None.

    >>> without_thousands("32,768"), without_thousands("1 000 000"), without_thousands("0,001")
    (32768, 1000000, None)
    """
    return int(re.sub(r"\D", "", text)) if _THOUSANDS.fullmatch(text) else None


def readings_of_real(text: str) -> str:
    """Say how to write a number for which `is_decimal_comma` holds.

    >>> readings_of_real("0,5")
    'write 0.5'
    >>> readings_of_real("1,500")
    'write 1.500 if the comma marks decimals, or 1500 if it groups thousands'
    """
    decimal = text.replace(",", ".")
    if thousands := without_thousands(text):
        return f"write {decimal} if the comma marks decimals, or {thousands} if it groups thousands"
    return f"write {decimal}"


def doubt_about_reals(pair: str) -> str | None:
    """Check two neighbours in a list of real numbers, joined by the comma that stood between."""
    if not is_decimal_comma(pair):
        return None
    return f"{pair} looks like a decimal comma: {readings_of_real(pair)}, or {_TWO_VALUES}"


def doubt_about_count(text: str, highest: int) -> str | None:
    """Check a whole number such as `10.000`, which is ten in English and ten thousand in German."""
    thousands = without_thousands(text)
    if thousands and thousands <= highest and text.partition(".")[2] == "000":
        whole = thousands // 1000
        return f"{text} is ambiguous, and is read as {whole}: write {whole} or {thousands}"
    return None


def doubt_about_lengths(run: str, highest: int) -> str | None:
    """Check neighbours in a list of lengths that have only commas between them.

    Two rising lengths of three digits, such as `256,512`, are taken for the list that they look
    like.
    """
    thousands = without_thousands(run) if "," in run else None
    if not thousands or thousands > highest:
        return None
    first, second = run.split(",")[:2]
    if len(first) == 3 and first < second:
        return None
    return f"{run} is ambiguous: write {thousands} if this is one length, or {_TWO_VALUES}"


def doubt_about_columns(text: str) -> str | None:
    """Check columns for what only a thousands separator explains, as in `1,024` and `1-1,944`."""
    match = re.search(r"\b\d{1,3},0\d\d\b|\b(\d{1,3})-\1,\d{3}\b", text)
    if not match:
        return None
    return (
        f"a comma separates columns, so {match[0]} is not read as one number: write "
        f"{match[0].replace(',', '')} if it groups thousands, or {_TWO_VALUES}"
    )


def doubt_about_taps(text: str) -> str | None:
    """Check a list of taps, in which commas without spaces are usual, as in `1,2,1`.

    Such a comma is in doubt if other taps are set apart by spaces, as in `1 0,5`, or if it follows
    a lone zero, as in `1,0,5`. A decimal point anywhere shows that commas do not mark decimals.

    >>> doubt_about_taps("1,0,-1"), doubt_about_taps("1, 0.5,1")
    (None, None)
    >>> doubt_about_taps("1 0,5")[:41]
    '0,5 looks like a decimal comma: write 0.5'
    """
    if "." in text:
        return None
    groups = re.split(r",?\s+|;", text)
    suspects = [group for group in groups if len(groups) > 1 and is_decimal_comma(group)]
    suspects += re.findall(r"(?<!\d)0,(?:[2-9]|\d{2,})(?!\d)|\d+,0\d+", text)
    return doubt_about_reals(suspects[0]) if suspects else None


def doubt_about_taps_with_semicolons(text: str) -> str | None:
    """Check taps such as `1; 0,5`, whose comma marks decimals now, but once separated taps."""
    numbers = re.split(r"[,;\s]+", text)
    if "," not in text or len(numbers) > MOST_DOUBTFUL_TAPS:
        return None
    return (
        f"beside a semicolon, a comma is read as a decimal comma: write {text.replace(',', '.')} "
        f"for that, or {', '.join(numbers)} for {len(numbers)} taps"
    )


def read_as(doubt: str, values: list[str]) -> str:
    """Add to a doubt about a list which reading was taken."""
    return f"{doubt}. It is read as the {len(values)} values {', '.join(values)}"
