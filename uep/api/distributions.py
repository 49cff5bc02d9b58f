"""Degree distributions, in the ways that people write them."""

import re
from collections.abc import Iterator, Mapping
from typing import Any, TypeAlias

from uep.api.arguments import MAX_DEGREE, number, whole_number
from uep.errors import InputError

Distribution: TypeAlias = str | Mapping[int, float]

_ROUNDING = 0.011
_SUPERSCRIPTS = "⁰¹²³⁴⁵⁶⁷⁸⁹"
_FORMS = 'degree:fraction as in "2:0.3 3:0.7", or a polynomial as in "0.3x + 0.7x^2"'


def distribution(
    name: str, given: Distribution, totals: tuple[float, ...] = (1,)
) -> dict[int, float]:
    """Fractions by degree, scaled to sum to 1. They must sum to one of `totals`, up to rounding.

    >>> distribution("lambda", "1:0 2:1/4 3:0.75") == distribution("lambda", ".25x + 0.75 x^2")
    True
    """
    if not isinstance(given, str | Mapping):
        raise InputError(f"{name}: give a mapping, or text with {_FORMS}")
    fractions: dict[int, float] = {}
    for key, value in _terms(name, given) if isinstance(given, str) else given.items():
        part = _fraction(f"{name}: the fraction of degree {key}", value)
        if number(f"{name}: a degree", key) < 2:
            if part:
                raise InputError(f"{name}: degree {key} is not possible; degrees start at 2")
            continue
        degree = whole_number(f"{name}: a degree", key, 2, MAX_DEGREE)
        if degree in fractions:
            raise InputError(f"{name}: degree {degree} is given twice")
        if part < 0:
            raise InputError(f"{name}: the fraction of degree {degree} is negative ({value})")
        fractions[degree] = part
    total = sum(fractions.values())
    if all(abs(total - wanted) > _ROUNDING for wanted in totals):
        wanted_text = " or ".join(f"{wanted:.4g}" for wanted in totals)
        raise InputError(f"{name}: the fractions sum to {total:.6g}, but must sum to {wanted_text}")
    return {degree: part / total for degree, part in fractions.items() if part > 0}


def _fraction(what: str, value: Any) -> float:
    top, slash, bottom = str(value).strip("()").partition("/")
    return number(what, top) / number(what, bottom, 1e-9, 1e18) if slash else number(what, top)


def _terms(name: str, text: str) -> Iterator[tuple[Any, str]]:
    text = re.sub(r"\s*([:/])\s*", r"\1", text.replace("\u2212", "-"))
    if "x" in text.lower():
        yield from _polynomial(name, text)
        return
    for word in filter(None, re.split(r"[\s;]+|,(?=\s|\d+:|$)", re.sub("[{}\"']", "", text))):
        degree, colon, fraction = word.partition(":")
        if not colon:
            raise InputError(f"{name}: {word!r} is not {_FORMS}")
        yield degree, fraction


def _polynomial(name: str, text: str) -> Iterator[tuple[int, str]]:
    """As in the literature, x^(i-1) stands for degree i."""
    text = re.sub(f"([{_SUPERSCRIPTS}]+)", r"^\1", text.lower().rpartition("=")[2])
    text = text.translate(str.maketrans(_SUPERSCRIPTS, "0123456789", "{}$")).replace("**", "^")
    for term in re.split(r"(?<!e)\+", text):
        match = re.fullmatch(r"\s*([^x*·\s]*)[\s*·]*(x\s*(?:\^\s*\(?(\d{1,9})\)?)?)?\s*", term)
        if not match or not term.strip():
            raise InputError(f"{name}: {term.strip()!r} is not a term of {_FORMS}")
        yield (int(match[3] or 1) if match[2] else 0) + 1, match[1] or "1"
