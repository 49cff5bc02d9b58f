"""What there is to simulate: a designed or a given code, at one length and under one decoder."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from uep.finite.options import lifting_for
from uep.stages.decoding import decoders_of
from uep.stages.gains.codes import codes_of, sweep_rows, widest
from uep.stages.given.sources import code_id
from uep.stages.given.tasks import cases
from uep.stages.simulate.stage import SIMULATE
from uep.study.points import Sweeps, axis_values, designed
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import Floats
from uep.theory.maths.degrees import message_bits, shares_of


@dataclass(frozen=True)
class Subject:
    row: Mapping[str, Any]
    """Of gains.parquet or given.parquet."""
    truth: Mapping[str, Any]
    """The row that has its thresholds under this decoder."""
    decoder: Decoder
    length: int
    code: int | None = None
    """Its id; None if the row has no code."""
    share: float = 0.0
    """Of information bits among the sent ones."""
    edges: int = 0
    entry: Mapping[str, Any] | None = None
    """A given code."""
    fractions: Floats = field(default_factory=lambda: np.zeros(1))
    """A designed one."""


def subjects(output: Path, sweeps: Sweeps) -> Iterator[Subject]:
    """Those of all sweeps that ask for simulation, from the parquet files in `output`."""
    asking = SIMULATE.sweeps(sweeps)

    def read(file: str, names: Any) -> dict[str, pa.Table]:
        return sweep_rows(output / f"{file}.parquet", names) if names else {}

    gains, verified = (read(file, designed(asking)) for file in ("gains", "verified"))
    given = read("given", asking.keys() - gains.keys())
    for name, sweep in asking.items():
        lengths = axis_values(sweep["simulate"]["length"]).astype(int).tolist()
        if name in given:
            yield from _given(sweep, given[name], lengths)
        else:
            yield from _designed(sweep, gains[name], verified[name], lengths, widest(gains))


def _designed(
    sweep: Mapping[str, Any], gains: pa.Table, verified: pa.Table, lengths: list[int], width: int
) -> Iterator[Subject]:
    codes = {int(code["row"]): code for code in codes_of(gains, width)}
    each = product(enumerate(gains.to_pylist()), decoders_of(sweep))
    for ((index, row), decoder), truth in zip(each, verified.to_pylist(), strict=True):
        for length in lengths if row["method"] in sweep["simulate"]["method"] else []:
            if index not in codes:
                yield Subject(row, truth, decoder, length)
                continue
            number, fractions = int(codes[index]["design"]), codes[index]["fractions"]
            k = message_bits(shares_of(fractions), row["d_c"], length)
            sizes = max(k, 1) / length, row["d_c"] * (length - k)
            yield Subject(row, truth, decoder, length, number, *sizes, fractions=fractions)


def _given(sweep: Mapping[str, Any], given: pa.Table, lengths: list[int]) -> Iterator[Subject]:
    for case, row in zip(cases(sweep), given.to_pylist(), strict=True):
        liftings = {1 if row["lifting"] else lifting_for(length, row["n"]) for length in lengths}
        for lifting in sorted(liftings):
            sizes = row["info_share"], row["edges"] * lifting
            number, length = code_id(case.entry), row["n"] * lifting
            yield Subject(row, row, case.decoder, length, number, *sizes, case.entry)
