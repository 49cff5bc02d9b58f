"""What there is to simulate: a designed or a given code, at one length and under one decoder."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from pathlib import Path
from typing import Any

import pyarrow as pa

from uep.errors import InputError
from uep.finite.design import Design
from uep.finite.options import lifting_for
from uep.finite.shapes import Shape
from uep.stages.decoding import decoders_of
from uep.stages.gains.codes import sweep_rows
from uep.stages.given.sources import code_id
from uep.stages.given.tasks import cases
from uep.stages.simulate.recipes import Recipe
from uep.stages.simulate.stage import SIMULATE
from uep.study.points import Sweeps, axis_values, designed
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import floats
from uep.theory.maths.degrees import message_bits, shares_of


@dataclass(frozen=True)
class Subject:
    row: Mapping[str, Any]
    """Of gains.parquet or given.parquet."""
    truth: Mapping[str, Any]
    """The row that has its thresholds under this decoder."""
    settings: Mapping[str, Any]
    """Its sweep's `simulate`."""
    decoder: Decoder
    length: int
    recipe: Recipe | None = None
    """None if the row has no code."""
    share: float = 0.0
    """Of information bits among the sent ones."""
    edges: int = 0
    notes: tuple[str, ...] = ()
    """Where its matrix is not what was asked for."""

    @property
    def given_parity_noise(self) -> float:
        return float(self.row.get("given_parity_noise", self.row["parity_noise"]))

    @property
    def lacks_parity(self) -> bool:
        return "code" in self.row and self.row["parity_columns"] is None


def subjects(output: Path, sweeps: Sweeps) -> Iterator[Subject]:
    """Those of all sweeps that ask for simulation, from the parquet files in `output`."""
    asking = SIMULATE.sweeps(sweeps)
    gains, verified = (
        sweep_rows(output / f"{x}.parquet", designed(asking)) for x in ("gains", "verified")
    )
    given = sweep_rows(output / "given.parquet", asking.keys() - gains.keys())
    for name, sweep in asking.items():
        lengths = axis_values(sweep["simulate"]["length"]).astype(int).tolist()
        if name in given:
            yield from _given(sweep, given[name], lengths)
        else:
            yield from _designed(sweep, gains[name], verified[name], lengths)


def _designed(
    sweep: Mapping[str, Any], gains: pa.Table, verified: pa.Table, lengths: list[int]
) -> Iterator[Subject]:
    settings, each = sweep["simulate"], product(gains.to_pylist(), decoders_of(sweep))
    chose_d_c = all(grid["d_c"] == ["best"] for grid in sweep["points"])
    for (row, decoder), truth in zip(each, verified.to_pylist(), strict=True):
        for length in lengths if row["method"] in settings["method"] else []:
            subject = Subject(row, truth, settings, decoder, length)
            if row["design_id"]:
                subject = with_recipe(
                    subject, int(row["design_id"], 16), Design.of(row, chose_d_c), length
                )
            yield subject


def with_recipe(subject: Subject, number: int, design: Design, length: int) -> Subject:
    rate, lifting, seed = (
        subject.row["rate"],
        subject.settings.get("lifting"),
        subject.settings["seed"],
    )
    if not lifting:
        k = message_bits(shares_of(floats(design.fractions)), design.d_c, length)
        recipe = Recipe.designed(number, design, length, seed)
        return replace(
            subject, recipe=recipe, share=max(k, 1) / length, edges=design.d_c * (length - k)
        )
    try:
        shape = Shape.nearest(length, rate, lifting, design.d_v_min)
    except InputError as error:
        return replace(subject, truth={"status": "infeasible", "reason": str(error)})
    return replace(
        subject,
        length=shape.length,
        recipe=Recipe.designed(number, design, shape, seed),
        share=shape.rate,
        edges=design.d_c * shape.rows * lifting,
        notes=tuple(shape.departures(length, rate, design.d_v_max)),
    )


def _given(sweep: Mapping[str, Any], given: pa.Table, lengths: list[int]) -> Iterator[Subject]:
    settings = sweep["simulate"]
    for case, row in zip(cases(sweep), given.to_pylist(), strict=True):
        liftings = {1 if row["lifting"] else lifting_for(length, row["n"]) for length in lengths}
        for lifting in sorted(liftings):
            sizes, length = (row["info_share"], row["edges"] * lifting), row["n"] * lifting
            recipe = Recipe(code_id(case.entry), length, settings["seed"], case.entry)
            yield Subject(row, row, settings, case.decoder, length, recipe, *sizes)
