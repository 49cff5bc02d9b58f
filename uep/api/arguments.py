"""Checks of the API's arguments."""

import math
import re
from collections.abc import Mapping
from typing import Any, TypeAlias

from uep.errors import InputError
from uep.theory.channels import CHANNELS, Channel

Distribution: TypeAlias = str | Mapping[int, float]

MAX_DEGREE = 1000
_ROUNDING = 0.011


def channel_named(name: str) -> Channel:
    if (key := str(name).strip().lower()) not in CHANNELS:
        raise InputError(f"channel {name!r} is unknown; choose from {', '.join(CHANNELS)}")
    return CHANNELS[key]


def number(name: str, value: Any, low: float = -math.inf, high: float = math.inf) -> float:
    try:
        result = float(value)
    except (TypeError, ValueError):
        hint = "; use a decimal point" * ("," in str(value))
        raise InputError(f"{name} must be a number, not {value!r}{hint}") from None
    if not (math.isfinite(result) and low <= result <= high):
        bounds = f"from {low:g} to {high:g}" if math.isfinite(high) else "finite"
        raise InputError(f"{name} must be {bounds}, not {value}")
    return result


def whole_number(name: str, value: Any, low: int, high: int) -> int:
    if (result := number(name, value, low, high)) % 1:
        raise InputError(f"{name} must be a whole number, not {value}")
    return int(result)


def noise_level(name: str, value: Any, channel: Channel) -> float:
    channel.check_noise(name, result := number(name, value))
    return result


def distribution(
    name: str, given: Distribution, totals: tuple[float, ...] = (1,)
) -> dict[int, float]:
    """Fractions by degree, scaled to sum to 1. They must sum to one of `totals`, up to rounding.

    >>> distribution("lambda", "2:0.25 3:0.75")
    {2: 0.25, 3: 0.75}
    """
    fractions: dict[int, float] = {}
    for key, value in _terms(name, given) if isinstance(given, str) else given.items():
        if number(f"{name}: a degree", key) < 2:
            raise InputError(f"{name}: degree {key} is not possible; degrees start at 2")
        degree = whole_number(f"{name}: a degree", key, 2, MAX_DEGREE)
        if degree in fractions:
            raise InputError(f"{name}: degree {degree} is given twice")
        fractions[degree] = number(f"{name}: the fraction of degree {degree}", value)
        if fractions[degree] < 0:
            raise InputError(f"{name}: the fraction of degree {degree} is negative ({value})")
    total = sum(fractions.values())
    if all(abs(total - wanted) > _ROUNDING for wanted in totals):
        wanted_text = " or ".join(f"{wanted:.4g}" for wanted in totals)
        raise InputError(f"{name}: the fractions sum to {total:.6g}, but must sum to {wanted_text}")
    return {degree: part / total for degree, part in fractions.items() if part > 0}


def _terms(name: str, text: str) -> list[tuple[str, str]]:
    words = re.split(r"[\s;]+|,(?=\s|\d+:)", re.sub(r"\s*:\s*", ":", text))
    terms = [word.partition(":") for word in words if word]
    for degree, colon, _ in terms:
        if not colon:
            raise InputError(f'{name}: {degree!r} is not degree:fraction, as in "2:0.3 3:0.7"')
    return [(degree, fraction) for degree, _, fraction in terms]
