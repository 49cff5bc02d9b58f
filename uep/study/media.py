"""The keys that describe a medium, its detectors and its constrained codes."""

# Functions make the types below, and None stands for a key that is not given.
# mypy: disable-error-code="valid-type, assignment, arg-type, misc"

import hashlib
import json
import os
import re
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any, TypeAlias

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    ValidationInfo,
    WrapValidator,
    model_validator,
)

from uep.errors import InputError, options
from uep.measurement.counts import read_counts
from uep.study import separators
from uep.study.entries import Name, Protection, resolve_protections, spelled_constraint
from uep.study.sweep import NamedMedium
from uep.study.values import AlsoGivenAs, Strict, axis, count, listed, real, record_doubt, word
from uep.theory.media.detectors import DETECTORS
from uep.theory.media.medium import TARGETS, Medium

MEDIUM_KEYS = ("flips", "taps", "counts", "error_rates")
"""The ways to describe a medium."""
_LONGEST_WORD = 1000
_KNOWN_CONSTRAINTS = (
    "On a medium, uep has loco:M,1, which forbids 010 and 101, and a-loco:M,1, which forbids 101; "
    "M is the length of a word. In place of RLL(1,7), take loco:18,1, which forbids the same "
    "patterns at about the same rate. For any other code, use a channel in place of the medium, "
    "with the code's rate as the protection rate and its bit error rate as the parity noise"
)


def _values_by_pattern(given: Any) -> Any:
    """Read a mapping from patterns to numbers, also from text such as `101:400 010:3`."""
    if isinstance(given, Mapping):
        return {str(pattern): value for pattern, value in given.items()}
    if not isinstance(given, str):
        return given
    text = re.sub(r"\s*:\s*", ":", re.sub("[{}\"']", "", given))
    # A comma separates terms only before a space or a pattern, so `0,04` stays whole for its hint.
    terms = [term for term in re.split(r"[\s;]+|,(?=\s|\d+:|$)", text) if term]
    values = {}
    for term in terms:
        pattern, _, value = term.partition(":")
        if not value or pattern in values:
            raise ValueError('give each pattern once, with its value, as in "101:400 010:3"')
        values[pattern] = value
    return values


def _list_of_taps(given: Any, info: ValidationInfo) -> Any:
    """Read taps from any sequence, or from text such as `1,2,1`, `1 0.5` or `1; 0,5`."""
    if not isinstance(given, str):
        is_sequence = hasattr(given, "__len__") and not isinstance(given, Mapping)
        return list(given) if is_sequence else given
    text = re.sub("[\u2212\u2013]", "-", given).strip().strip("[](),; ")  # a minus sign, an en dash
    if re.search(r"\bD\b|\dD", text):
        raise ValueError("give the polynomial's coefficients: 1 - D^2 is 1,0,-1")
    between_semicolons = re.split(r"\s*;\s*", text)
    if ";" in text and all(re.fullmatch(r"[-+]?\d+(,\d+)?", tap) for tap in between_semicolons):
        record_doubt(info, given, separators.doubt_about_taps_with_semicolons(text))
        return [tap.replace(",", ".") for tap in between_semicolons]
    taps = re.split(r"[,;\s]+", text)
    doubt = separators.doubt_about_taps(text)
    if doubt and len(taps) > separators.MOST_DOUBTFUL_TAPS:
        raise ValueError(doubt)
    record_doubt(info, given, doubt and separators.read_as(doubt, taps))
    return taps


def _target_or_taps(
    given: Any, as_numbers: Callable[[Any], list[float]], info: ValidationInfo
) -> str | list[float]:
    """Keep a word, which `Medium.of_taps` checks as a target's name, and read all else as taps."""
    if isinstance(given, str) and given.strip()[:1].isalpha():
        return re.sub(r"[\s_-]", "", given.lower().replace("²", "2"))
    return as_numbers(_list_of_taps(given, info))


def _by_pattern(value: Any) -> Any:
    """Return the type of a mapping from written patterns to values of this type."""
    return Annotated[
        dict[str, value],
        BeforeValidator(_values_by_pattern, json_schema_input_type=dict[str, float] | str),
    ]


Weights: TypeAlias = _by_pattern(real(ge=0, le=1e12))
ErrorRates: TypeAlias = _by_pattern(real(ge=0, le=1))
CellCounts: TypeAlias = _by_pattern(count(1, 2**63))
Taps: TypeAlias = Annotated[
    list[real(ge=-1e12, le=1e12)],
    WrapValidator(_target_or_taps, json_schema_input_type=list[float] | str),
]


class MediumEntry(Strict):
    """A medium: exactly one of flips, taps, counts and error_rates."""

    name: Name = Field(None, description="The medium's name in the results.")
    flips: Weights = Field(
        None,
        description="Pattern-dependent errors: how many times as often the middle cell of a "
        "pattern such as 101 fails as that of a pattern that is not listed.",
    )
    taps: Taps = Field(
        None,
        description="A partial-response target: up to five taps, or pr4, epr4 or e2pr4. A read is "
        "the cells, as ±1, filtered by the taps, plus Gaussian noise.",
    )
    counts: str | None = Field(
        None,
        description="A CSV file of measured errors by pattern, as `uep fit` writes it, relative to "
        "the config file.",
    )
    error_rates: ErrorRates = Field(
        None, description="The measured error rate of every pattern, in place of a counts file."
    )

    cells: CellCounts = Field(
        None,
        description="With error_rates, the number of cells on which each rate was measured. It "
        "adds a warning where a rate rests on few errors.",
    )

    @model_validator(mode="after")
    def _check(self) -> "MediumEntry":
        if sum(getattr(self, key) is not None for key in MEDIUM_KEYS) != 1:
            raise ValueError(f"give exactly one of {options(*MEDIUM_KEYS)}")
        if self.cells is not None and self.cells.keys() != (self.error_rates or {}).keys():
            raise ValueError("cells goes with error_rates, and has the same patterns")
        return self


def _medium_entry(given: Any) -> Any:
    """Read a medium, which may be just the name of a partial-response target."""
    if isinstance(given, str) and given.lower() in TARGETS:
        return {"taps": given}
    if not isinstance(given, dict):
        raise ValueError(
            f"{given!r:.40} is not a medium; write one as {{flips: {{101: 400}}}}, "
            f"{{taps: [1, 2, 1]}} or {{counts: chip.csv}}, or name one of {', '.join(TARGETS)}"
        )
    return given


def _constraint_entry(given: Any) -> Any:
    """Read a constrained code on a medium, where its rate alone would not do."""
    if isinstance(given, dict) and given.keys() & {"loco", "a_loco"}:
        return given
    code = spelled_constraint(given.get("rate") if isinstance(given, dict) else given)
    if not code:
        raise ValueError(f"{given!r:.40} is not a known constrained code. {_KNOWN_CONSTRAINTS}")
    return code


def _check_constraint(code: Protection) -> Protection:
    sizes = code.loco or code.a_loco
    if not sizes or sizes.x != 1:
        raise ValueError(f"x is 1 on a medium. {_KNOWN_CONSTRAINTS}")
    if sizes.m > _LONGEST_WORD:
        raise ValueError(f"m is at most {_LONGEST_WORD} on a medium")
    return code


Media: TypeAlias = axis(
    Annotated[MediumEntry, BeforeValidator(_medium_entry), AlsoGivenAs(word(TARGETS))],
    mappings=True,
)
Detectors: TypeAlias = axis(word(DETECTORS))
Constraints: TypeAlias = axis(
    Annotated[
        Protection,
        AfterValidator(_check_constraint),
        BeforeValidator(_constraint_entry),
        AlsoGivenAs(str),
    ],
    mappings=True,
)


def resolve_media(entries: Any, folder: Path) -> list[dict[str, Any]]:
    """Return each of a sweep's media once, sorted by name. Counts files are sought in `folder`."""
    by_name: dict[str, dict[str, Any]] = {}
    for entry in listed(entries):
        medium = _resolve_medium(entry, folder)
        NamedMedium.of(medium)  # refuses values that make no medium
        if by_name.setdefault(medium["name"], medium) != medium:
            raise InputError(f"two media are called {medium['name']}; give one another name")
    return [by_name[name] for name in sorted(by_name)]


def _resolve_medium(entry: MediumEntry, folder: Path) -> dict[str, Any]:
    if isinstance(entry.taps, str):
        Medium.of_taps(entry.taps)  # refuses an unknown name
        taps = [float(tap) for tap in TARGETS[entry.taps]]
        return {"name": entry.name or entry.taps.upper(), "taps": taps}
    if entry.taps is not None:
        name = "taps " + ",".join(f"{tap:.10g}" for tap in entry.taps)
        return {"name": entry.name or name, "taps": entry.taps}
    if entry.flips is not None:
        weights = dict(sorted(entry.flips.items()))
        terms = " ".join(f"{pattern}:{weight:.10g}" for pattern, weight in weights.items())
        return {"name": entry.name or f"flips {terms or 'all equal'}", "flips": weights}
    if entry.counts is not None:
        path = folder / os.path.expanduser(entry.counts)
        counts = read_counts(path)
        name = "".join(filter(str.isprintable, path.name))
        return _measured(entry.name or name, counts.error_rates, counts.cells)
    digest = hashlib.sha256(json.dumps(entry.error_rates, sort_keys=True).encode()).hexdigest()
    return _measured(entry.name or f"error rates {digest[:6]}", entry.error_rates, entry.cells)


def _measured(
    name: str, error_rates: Mapping[str, float], cells: Mapping[str, int] | None
) -> dict[str, Any]:
    """Return a measured medium by its numbers, so that it changes when its file does."""
    medium = {"name": name, "error_rates": dict(sorted(error_rates.items()))}
    if cells:
        medium["cells"] = dict(sorted(cells.items()))
    return medium


def resolve_constraints(entries: Any, media: list[dict[str, Any]]) -> list[Any]:
    """Return a sweep's constrained codes.

    The default is LOCO where all media have taps, since interference harms 010 and 101 alike, and
    else A-LOCO, which spends rate on 101 alone.
    """
    if entries:
        return resolve_protections(entries)
    if all("taps" in medium for medium in media):
        return [{"loco": {"m": 18, "x": 1}}]
    return [{"a_loco": {"m": 16, "x": 1}}]
