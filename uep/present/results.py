"""The parquet files of a run as data frames, thinned where a sweep is too large to show."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from math import prod
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from uep.stages.catalogue import COMPUTING
from uep.stages.curves.schema import CURVES
from uep.stages.gains import schema as gains
from uep.stages.given import schema as given
from uep.stages.price.schema import NET
from uep.stages.schemes.schema import SCHEMES
from uep.stages.simulate.schema import OPERATING_POINTS, SIMULATION
from uep.stages.verify.schema import VERIFIED
from uep.store.parquet import provenance, read_parts
from uep.theory.maths.arrays import Array

SCHEMAS = {"gains": gains.GAINS, "best": gains.BEST, "verified": VERIFIED, "net": NET}
SCHEMAS |= {"given": given.GIVEN, "simulation": SIMULATION, "curves": CURVES}
SCHEMAS |= {"operating_points": OPERATING_POINTS, "schemes": SCHEMES}
KEY = ["sweep", "point_id", "method"]
GIVEN = ["given_rate", "given_noise", "given_info_noise"]
SETTINGS = ["d_v_max", "d_v_min", "grid_step", "given_parity_noise"]
_AXES = ["d_c", *SETTINGS, *GIVEN]
_WHOLE = ("verified", "net", "given", "simulation", "operating_points", "schemes")
_MOST_POINTS = 12_000


@dataclass(frozen=True)
class Sweep:
    """One sweep's rows of each file; none for a stage that did not run."""

    name: str
    config: dict[str, Any]
    thinned: bool
    chooses_d_c: bool
    gains: pd.DataFrame
    best: pd.DataFrame
    verified: pd.DataFrame
    net: pd.DataFrame
    given: pd.DataFrame
    simulation: pd.DataFrame
    operating_points: pd.DataFrame
    schemes: pd.DataFrame


class Results:
    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self.provenance = provenance(folder / "gains.parquet")
        self.config = self.provenance["config"]["sweeps"]
        # Under the name of a stage that is off, there may be a file of the user's.
        self.files = [
            name for stage in COMPUTING if stage.sweeps(self.config) for name in stage.files
        ]

    def parts(self, file: str, columns: list[str] | None = None) -> Iterator[pa.Table]:
        """All rows of a file, a part at a time."""
        if f"{file}.parquet" in self.files:
            yield from read_parts(self._folder / f"{file}.parquet", columns)

    def whole(self, file: str) -> pd.DataFrame:
        return self.where(file, pc.scalar(True))

    def where(
        self, file: str, wanted: pc.Expression, columns: list[str] | None = None
    ) -> pd.DataFrame:
        tables = (
            part.filter(wanted) for part in chain([SCHEMAS[file].empty_table()], self.parts(file))
        )
        return _frame(
            pa.concat_tables(part.select(columns or part.column_names) for part in tables)
        )

    def sweeps(self) -> Iterator[Sweep]:
        frames = [self._thinned("gains", _AXES), self._thinned("best", _AXES[1:])]
        frames += [self.whole(file) for file in _WHOLE]
        for name in self.config:
            own = (rows[rows["sweep"] == name] for rows in frames)
            yield Sweep(name, self.config[name], name in self.kept, self._chooses_d_c(name), *own)

    def _chooses_d_c(self, sweep: str) -> bool:
        """Then d_c is a result, and no axis."""
        return any("best" in grid.get("d_c", []) for grid in self.config[sweep]["points"])

    @cached_property
    def kept(self) -> dict[str, dict[str, Array]]:
        """For each sweep that is too large, the values of each axis that are shown."""
        values: dict[str, dict[str, Array]] = {}
        rows: dict[str, int] = {}
        for part in self.parts("gains", ["sweep", *_AXES]):
            name = part["sweep"][0].as_py()
            rows[name] = rows.get(name, 0) + len(part)
            seen = values.setdefault(name, {axis: np.empty(0) for axis in _AXES})
            for axis in _AXES[self._chooses_d_c(name) :]:
                seen[axis] = _merged(seen[axis], pc.unique(part[axis].drop_null()).to_numpy())
        return {name: _thin(values[name]) for name in values if rows[name] > 2 * _MOST_POINTS}

    def _thinned(self, file: str, axes: list[str]) -> pd.DataFrame:
        tables = [SCHEMAS[file].empty_table()]
        for part in self.parts(file):
            shown = np.ones(len(part), dtype=bool)
            for axis, values in self.kept.get(part["sweep"][0].as_py(), {}).items():
                column = part[axis].to_numpy()
                shown &= (
                    np.isin(column, values)
                    | np.isnan(column)
                    | (axis not in axes or not len(values))
                )
            tables.append(part.filter(shown))
        return _frame(pa.concat_tables(tables))


def _frame(table: pa.Table) -> pd.DataFrame:
    return pd.DataFrame(table.to_pandas(use_threads=False))


def _merged(seen: Array, new: Array) -> Array:
    """The sorted union. A stable sort merges two sorted runs in linear time."""
    both = np.sort(np.concatenate([seen, np.sort(new)]), kind="stable")
    return both[np.diff(both, prepend=-np.inf) > 0]


def _thin(values: dict[str, Array]) -> dict[str, Array]:
    """Shorten the longest axes until few enough points remain."""
    sizes = {axis: max(len(column), 1) for axis, column in values.items()}
    while prod(sizes.values()) > _MOST_POINTS:
        longest = max(sizes, key=lambda axis: sizes[axis])
        sizes[longest] = sizes[longest] * 3 // 4
    return {axis: column[spaced(len(column), sizes[axis])] for axis, column in values.items()}


def spaced(count: int, most: int) -> Array:
    """At most `most` evenly spaced positions among `count`, both ends among them."""
    return np.linspace(0, count - 1, min(count, most)).round().astype(np.int64)


def dicts(frame: pd.DataFrame) -> list[dict[Any, Any]]:
    return frame.to_dict("records")
