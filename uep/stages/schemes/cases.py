"""The cases of sweeps on a medium. A case is one comparison, and has a row for each scheme."""

import json
import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

import numpy as np

from uep.stages.given.sources import code_id
from uep.study.sweep import GivenCode, MediumPoint, MediumSweep, NamedMedium
from uep.theory.decoders import Decoder
from uep.theory.maths import ids
from uep.theory.maths.arrays import floats
from uep.theory.media.constraint import Constraint
from uep.theory.media.medium import Medium
from uep.theory.media.source import MarkovSource
from uep.theory.schemes.scheme import SCHEMES, Scheme, Shaping


@dataclass(frozen=True)
class Case:
    """One comparison of schemes: with designed codes, or with one given code and decoder."""

    medium: NamedMedium
    detector: str
    constraint: Constraint
    schemes: tuple[str, ...]
    point: MediumPoint
    code: GivenCode | None = None
    decoder: Decoder | None = None
    """That of a given code's thresholds. Designs are for sum-product."""
    shortened_columns: str | None = None

    @property
    def given(self) -> str:
        """`noise` or `overall_rate`: what `value` is."""
        return self.point.given

    @property
    def value(self) -> float:
        """The noise or the overall rate that all schemes share."""
        return self.point.value

    @property
    def is_turned(self) -> bool:
        """Whether `upright` is the inverse of the medium as it was given."""
        return self.medium.medium.is_upside_down

    @property
    def upright(self) -> Medium:
        """The medium that is computed on. A medium and its inverse share it, and so all results."""
        return self.medium.medium.inverted() if self.is_turned else self.medium.medium

    @property
    def task(self) -> dict[str, Any]:
        """All that the computed columns depend on, as `compute.compared` takes it."""
        task: dict[str, Any] = {
            "schemes": [self._scheme_on(self.upright, name).to_json() for name in self.schemes],
            "given": self.given,
            "value": self.value,
        }
        if by_pattern := self.medium.entry.get("cells"):
            cells = [by_pattern[name] for name in sorted(by_pattern, reverse=self.is_turned)]
            task["counts"] = {"cells": cells, "noise": self.medium.measured_noise}
        if self.code and self.decoder:
            return task | self._given_code(self.code, self.decoder.for_thresholds)
        return task | {"d_v_min": self.point.d_v_min, "d_v_max": self.point.d_v_max}

    @property
    def task_id(self) -> int:
        """The key of its results in the shards."""
        task = self.task
        for scheme in task["schemes"]:
            scheme["medium"]["values"] = _rounded(scheme["medium"]["values"])
        return _hash(task)

    @property
    def point_id(self) -> str:
        """The public id: a hash of exactly these inputs, in this form.

        Which schemes are compared does not count, and neither do the names of media and codes.
        """
        constraint = self.constraint
        inputs = {
            "storage": {
                "medium": {
                    "flips": self.medium.medium.flips,
                    "values": _rounded(_values_as_typed(self.medium)),
                },
                "detector": self.detector,
                "constraint": {"kind": constraint.kind, "m": constraint.m, "x": constraint.x},
                "scheme": "none",
            },
            "d_v_min": self.point.d_v_min,
            "d_v_max": self.point.d_v_max,
            "given": self.given,
            "value": self.value,
        }
        if self.code and self.decoder:
            inputs |= self._given_code(self.code, self.decoder)
        return f"{_hash(inputs):016x}"

    @property
    def inputs(self) -> dict[str, Any]:
        """The columns that name the case, where they are not null."""
        columns = {
            "medium": self.medium.name,
            "detector": self.detector,
            "constraint": self.constraint.label,
            "code": self.code and self.code.name,
            "decoder": self.decoder and self.decoder.label,
            "d_v_min": self.point.d_v_min,
            "d_v_max": self.point.d_v_max,
            f"given_{self.given}": self.value,
            "measured_noise": self.medium.measured_noise,
        }
        return {name: value for name, value in columns.items() if value is not None}

    def scheme(self, row: Mapping[str, Any]) -> Scheme:
        """Return the scheme of one of its rows, with that row's polarity and source."""
        medium = self.medium.medium.inverted() if row["inverted"] else self.medium.medium
        scheme = self._scheme_on(medium, row["scheme"])
        if isinstance(scheme, Shaping) and row["source"] is not None:
            source = MarkovSource(tuple(row["source"]))
            scheme = replace(scheme, source=source.inverted() if row["inverted"] else source)
        return scheme if scheme.constrains else replace(scheme, medium=self.upright)

    def _scheme_on(self, medium: Medium, name: str) -> Scheme:
        return SCHEMES[name](medium, self.detector, self.constraint)

    def _given_code(self, code: GivenCode, decoder: Decoder) -> dict[str, Any]:
        return {
            "code": code_id(code.entry),
            "decoder": dict(sorted({"name": decoder.name, **decoder.stated}.items())),
            "shortened_columns": self.shortened_columns,
        }


def cases(sweep: MediumSweep) -> Iterator[Case]:
    """Yield a sweep's cases, in the order of its rows."""
    codes: list[tuple[GivenCode | None, Decoder | None]] = [(None, None)]
    if sweep.given_codes:
        codes = list(product(sweep.given_codes, sweep.decoders))
    each = product(sweep.media, sweep.detectors, sweep.constraints, codes)
    for medium, detector, constraint, (code, decoder) in each:
        for point in sweep.points_on(medium):
            yield Case(
                medium=medium,
                detector=detector,
                constraint=constraint,
                schemes=sweep.schemes,
                point=point,
                code=code,
                decoder=decoder,
                shortened_columns=sweep.shortened_columns,
            )


def cases_with_rows(
    sweep: MediumSweep, rows: Sequence[Mapping[str, Any]]
) -> Iterator[tuple[Case, Scheme, Mapping[str, Any]]]:
    """Pair each of a sweep's rows of `schemes.parquet` with its case and its scheme."""
    each = (case for case in cases(sweep) for _ in case.schemes)
    for case, row in zip(each, rows, strict=True):
        yield case, case.scheme(row), row


def _values_as_typed(medium: NamedMedium) -> Sequence[float]:
    """Return the medium's values, but with up to three taps at the delay at which they were typed.

    `1,0.5` and `1,0.5,0` are one medium, and each has an id of its own.
    """
    taps = medium.entry.get("taps")
    if not isinstance(taps, list) or len(taps) > 3:
        return medium.medium.values
    aligned = floats(taps if len(taps) == 3 else [0, *taps, 0][:3])
    symbols = np.array(list(product((1, -1), repeat=3)))
    return list(symbols @ aligned / math.hypot(*aligned))


def _rounded(values: Sequence[float]) -> list[str]:
    """The last digits of scaled weights may depend on the processor, and must not count."""
    return [f"{value:.9g}" for value in values]


def _hash(plain: Mapping[str, Any]) -> int:
    return int(ids.text_id(json.dumps(plain))[0])
