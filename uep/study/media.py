"""The keys of a sweep on a medium."""

# Functions make the types below, and None stands for a key that is not given.
# mypy: disable-error-code="valid-type, assignment, arg-type, misc"

import re
from collections.abc import Mapping
from typing import Annotated, Any, TypeAlias

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from uep.errors import InputError
from uep.study.entries import Name, Protection, listed, resolve_protections
from uep.study.values import Strict, axis, entry, real, word
from uep.theory.media.medium import DETECTORS, Medium

_LONGEST_WORD = 1000


def _window(text: str) -> str:
    if not re.fullmatch("[01]{3}", text):
        raise ValueError(f"the window {text[:20]!r} is not three bits, such as 101")
    return text


def _weights(given: Any) -> Any:
    """Also as the command line spells them."""
    if not isinstance(given, str):
        return {str(key): x for key, x in given.items()} if isinstance(given, Mapping) else given
    terms = re.split(
        r"[\s;]+|,(?=\s|\d+:|$)", re.sub(r"\s*:\s*", ":", re.sub("[{}\"']", "", given))
    )
    pairs = [term.partition(":")[::2] for term in terms if term]
    if not all(weight for _, weight in pairs) or len(dict(pairs)) < len(pairs):
        raise ValueError('give each window once, with its weight, as in "101:400 010:3"')
    return dict(pairs)


def _taps(given: Any) -> Any:
    if isinstance(given, str):
        return re.split(r"[,;\s]+", given.replace("\u2212", "-").strip("[]() "))
    return list(given) if hasattr(given, "__len__") and not isinstance(given, Mapping) else given


def _few(taps: list[float]) -> list[float]:
    if not 1 <= len(taps) <= 3:
        raise ValueError(f"a window has three bits, so give up to three taps, not {len(taps)}")
    return taps


Weights: TypeAlias = dict[Annotated[str, AfterValidator(_window)], real(ge=0, le=1e12)]
Tap: TypeAlias = real(ge=-1e12, le=1e12)
Flips: TypeAlias = Annotated[
    Weights, BeforeValidator(_weights, json_schema_input_type=dict[str, float] | str)
]
Taps: TypeAlias = Annotated[
    list[Tap],
    AfterValidator(_few),
    BeforeValidator(_taps, json_schema_input_type=list[float] | str),
]


class MediumEntry(Strict):
    """Exactly one of flips and taps."""

    name: Name = Field(None, description="In the results; by default its weights or taps.")
    flips: Flips = Field(None, description="Weights of windows such as 101; the others weigh 1.")
    taps: Taps = Field(None, description="A read is the window, as ±1, times these, plus noise.")

    @model_validator(mode="after")
    def _check(self) -> "MediumEntry":
        if (self.flips is None) == (self.taps is None):
            raise ValueError("give exactly one of flips and taps")
        medium_of(self.model_dump(exclude_none=True))
        return self


def _real_code(code: Protection) -> Protection:
    sizes = code.loco or code.a_loco
    if not sizes:
        raise ValueError("a medium needs a real code, such as {a_loco: {m: 16, x: 1}}, not a rate")
    if sizes.x != 1:
        raise ValueError(f"x is 1 on a medium, whose windows have three bits, and not {sizes.x}")
    if sizes.m > _LONGEST_WORD:
        raise ValueError(f"m is at most {_LONGEST_WORD} on a medium")
    return code


Media: TypeAlias = axis(MediumEntry, mappings=True)
Detectors: TypeAlias = axis(word(DETECTORS))
Constraints: TypeAlias = axis(
    Annotated[entry(Protection, "rate", str), AfterValidator(_real_code)], mappings=True
)


def medium_of(resolved: Mapping[str, Any]) -> Medium:
    return (
        Medium.of_flips(resolved["flips"])
        if "flips" in resolved
        else Medium.of_taps(resolved["taps"])
    )


def resolve_media(media: Any, detectors: Any, constraints: Any) -> dict[str, Any]:
    found: dict[str, dict[str, Any]] = {}
    for own in (each.model_dump(exclude_none=True) for each in listed(media)):
        if "flips" in own:
            own["flips"] = dict(sorted(own["flips"].items()))
            weights = " ".join(f"{key}:{weight:.10g}" for key, weight in own["flips"].items())
            own.setdefault("name", f"flips {weights or 'all equal'}")
        else:
            own.setdefault("name", "taps " + ",".join(f"{tap:.10g}" for tap in own["taps"]))
        if found.setdefault(own["name"], own) != own:
            raise InputError(f"two media are called {own['name']}; give one a name of its own")
    flips = any("flips" in own for own in found.values())
    usual = [{"a_loco": {"m": 16, "x": 1}} if flips else {"loco": {"m": 18, "x": 1}}]
    return {
        "medium": [found[name] for name in sorted(found)],
        "detector": sorted(set(listed(detectors or DETECTORS[0]))),
        "constraint": resolve_protections(constraints) if constraints else usual,
    }
