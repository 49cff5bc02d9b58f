"""Sentences about media, and the measurements that they are fitted to."""

from uep.errors import option
from uep.present.sentences.template import Template

_MOST_LISTED = 8


def _listed(items: list[str]) -> str:
    hidden = len(items) - _MOST_LISTED
    return ", ".join(items[:_MOST_LISTED]) + (f" and {hidden} more" if hidden > 0 else "")


def _weights_look_like_probabilities(pattern: str, weight: float) -> str:
    return (
        f"{option('flips')} takes relative weights, and unlisted patterns weigh 1, so "
        f"{pattern}:{weight:g} makes {pattern} fail less often than they do. If {weight:g} is a "
        "measured error rate, divide it by the error rate of the other patterns, or give the rates "
        f"of all patterns with {option('error_rates')} or {option('counts')}"
    )


def _few_errors(patterns: list[str], errors: list[int], enough: int) -> str:
    counted = [f"{pattern} has {count}" for pattern, count in zip(patterns, errors, strict=True)]
    text = f"too few errors were measured for a sure error rate: {_listed(counted)}"
    text += f". With under {enough} errors a rate may be off by 40 % or more, so measure more cells"
    if 0 in errors:
        text += ". A pattern without errors has the measured rate 0, though it may well fail"
    return text


def _patterns_never_written(patterns: list[str]) -> str:
    return (
        f"these patterns were never written, and have no error rate: {_listed(patterns)}. A medium "
        "needs every pattern, so measure with scrambled data"
    )


def _dumps_shifted(
    start: int, shift: int, inverted: bool, error_rate: float, shifted_error_rate: float
) -> str:
    cells = f"{abs(shift):,} cell" + ("s" if abs(shift) > 1 else "")
    direction = "later" if shift > 0 else "earlier"
    where = f" from about cell {start:,} on" if start else ""
    return (
        f"the dumps look shifted against each other{where}: the data comes {cells} {direction} in "
        f"the read dump{', and inverted' if inverted else ''}. They differ there in "
        f"{100 * error_rate:.3g} % of the cells, and once aligned in "
        f"{100 * shifted_error_rate:.3g} %. These error rates are not the medium's; align the dumps"
    )


def _longer_window(pattern: str, error_rate: float, middle: str, middle_error_rate: float) -> str:
    advice = (
        f"Fit again with {option('window', 5)}"
        if len(pattern) == 5
        else f"Windows over five cells are not modelled; check {option('bit_order')} too"
    )
    return (
        f"a longer window, of {len(pattern)} cells, explains the errors much better: {pattern} has "
        f"the error rate {error_rate:.3g}, against {middle_error_rate:.3g} for {middle} as a "
        f"whole. {advice}"
    )


def _partial_page(cells: int, page_bits: int) -> str:
    return (
        f"the dumps have {cells:,} cells, which is no whole number of pages of {page_bits:,}. "
        f"{option('page_bits')} counts bits, not bytes. Skip a spare area after each page with "
        f"{option('spare_bits')}"
    )


def _pages_differ(
    lowest: float, highest: float, mean: float, worst_page: int, noise: float | None
) -> str:
    text = (
        f"the pages differ by more than chance: their raw bit error rates run from {lowest:.3g} to "
        f"{highest:.3g}, in page {worst_page:,} counted from 0. These error rates are the mean of "
        f"all pages, {mean:.3g}, and a code that just suits the mean fails on the worst pages. "
    )
    if noise is None:
        return text + "Fit each page type, or the worst pages, from dumps of their own"
    return text + (
        f"Compare the schemes at {option('noise', noise)}, which scales all rates to the worst "
        "page. If page types fail in different patterns, fit each from dumps of its own"
    )


SENTENCES: dict[str, Template] = {
    "weights_look_like_probabilities": _weights_look_like_probabilities,
    "few_errors": _few_errors,
    "no_errors_measured": (
        "no error was counted for any pattern, so there is no medium to fit. Check that the read "
        "dump is raw, from before error correction"
    ),
    "patterns_never_written": _patterns_never_written,
    "not_scrambled": (
        "the written data was not scrambled: {pattern} makes up {share:.1%} of the patterns, and "
        "{expected:.1%} in random data. The error rates may not hold for other data, and their "
        "mean, which is the medium's noise, is not the raw bit error rate of the measurement"
    ),
    "dumps_inverted": (
        "the dumps look inverted against each other: they differ in {error_rate:.1%} of the "
        "cells. These error rates are not the medium's; invert one dump"
    ),
    "dumps_shifted": _dumps_shifted,
    "dumps_differ_in_bit_order": (
        "the dumps match only with the bits of each byte reversed in one of them. These error "
        "rates are not the medium's; save both dumps in one bit order"
    ),
    "dumps_unrelated": (
        "from about cell {start:,}, the dumps differ in {error_rate:.0%} of the cells, and no "
        "shift explains it. The error rates count those cells too; check for a failed page, or "
        "for a dump that was descrambled or holds other data"
    ),
    "longer_window": _longer_window,
    "partial_page": _partial_page,
    "pages_differ": _pages_differ,
    "byte_order_assumed": (
        "{dump} has words of {size} bytes, whose bytes are read from left to right. If they are "
        "little-endian, as from `od -x`, the wrong cells are taken as neighbours at the edges of "
        "bytes; then save the dump as single bytes"
    ),
    "byte_per_cell": "{dump} has only the bytes 0 and 1, so each byte is read as one cell",
}
