"""The parquet files of a run, as data frames."""

from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from uep.present.thinning import AxisValues, shown_values, with_values
from uep.stages.base import Files
from uep.stages.curves.schema import CURVES
from uep.stages.gains.schema import BEST, GAINS
from uep.stages.given.schema import GIVEN
from uep.stages.price.schema import NET
from uep.stages.schemes.schema import SCHEMES
from uep.stages.simulate.schema import OPERATING_POINTS, SIMULATION
from uep.stages.verify.schema import VERIFIED
from uep.store.parquet import provenance, read_parts
from uep.study.sweep import DesignedOnChannel, Sweep, of_kind, sweeps_of

SCHEMAS = {
    "gains": GAINS,
    "best": BEST,
    "verified": VERIFIED,
    "net": NET,
    "given": GIVEN,
    "simulation": SIMULATION,
    "curves": CURVES,
    "operating_points": OPERATING_POINTS,
    "schemes": SCHEMES,
}
"""By the name of each parquet file, without its suffix."""

KEY = ["sweep", "point_id", "method"]
"""The columns that name a designed code."""
DESIGN_GOALS = ["given_rate", "given_noise", "given_info_noise"]
"""What a code can be designed for. One of these columns is set in each row."""
SETTINGS = ["d_v_max", "d_v_min", "grid_step", "given_parity_noise"]
"""A design's other inputs, besides its channel, model and check degree."""

Row = dict[str, Any]


@dataclass(frozen=True)
class SweepRows:
    """One sweep's rows of each parquet file. A file that the sweep has no part in gives none."""

    name: str
    config: Sweep
    thinned: bool
    """Whether `gains` and `best` hold only evenly spaced values of the axes."""
    gains: pd.DataFrame
    best: pd.DataFrame
    verified: pd.DataFrame
    net: pd.DataFrame
    given: pd.DataFrame
    simulation: pd.DataFrame
    operating_points: pd.DataFrame
    schemes: pd.DataFrame

    @property
    def chooses_d_c(self) -> bool:
        """Whether the check degree is a result of some designs, and so is no axis."""
        return isinstance(self.config, DesignedOnChannel) and self.config.chooses_d_c


class Results:
    """The parquet files of a run. Its methods name a file as `SCHEMAS` does."""

    def __init__(self, files: Files) -> None:
        self.files = {name: path for name, path in files.items() if name.endswith(".parquet")}
        self.provenance = provenance(files["gains.parquet"])
        self.sweeps = sweeps_of(self.provenance["config"]["sweeps"])

    def parts(self, file: str, columns: list[str] | None = None) -> Iterator[pa.Table]:
        """Yield all rows of a file, a part at a time. A part holds rows of one sweep."""
        if path := self.files.get(f"{file}.parquet"):
            yield from read_parts(path, columns)

    def whole(self, file: str) -> pd.DataFrame:
        """Return all rows of a file."""
        return _frame(file, self.parts(file))

    def where(self, file: str, wanted: pc.Expression) -> pd.DataFrame:
        """Return the rows of a file that meet a condition, without holding the others."""
        return _frame(file, (part.filter(wanted) for part in self.parts(file)))

    def sweep_rows(self) -> list[SweepRows]:
        """Return the rows of each sweep, in the order of the sweeps' names."""
        frames = {
            "gains": self._thinned("gains"),
            "best": self._thinned("best", free_axes=["d_c"]),
        }
        for file in SCHEMAS.keys() - {"gains", "best", "curves"}:
            frames[file] = self.whole(file)
        return [
            SweepRows(
                name=name,
                config=config,
                thinned=name in self._shown_values,
                **{file: rows[rows["sweep"] == name] for file, rows in frames.items()},
            )
            for name, config in self.sweeps.items()
        ]

    @cached_property
    def _shown_values(self) -> dict[str, AxisValues]:
        designed = of_kind(self.sweeps, DesignedOnChannel)
        chooses_d_c = [name for name, sweep in designed.items() if sweep.chooses_d_c]
        parts = self.parts("gains", ["sweep", "d_c", *SETTINGS, *DESIGN_GOALS])
        return shown_values(parts, chooses_d_c)

    def _thinned(self, file: str, free_axes: Collection[str] = ()) -> pd.DataFrame:
        parts = []
        for part in self.parts(file):
            shown = self._shown_values.get(part["sweep"][0].as_py(), {})
            limited = {axis: values for axis, values in shown.items() if axis not in free_axes}
            parts.append(with_values(part, limited))
        return _frame(file, parts)


def _frame(file: str, parts: Iterable[pa.Table]) -> pd.DataFrame:
    return to_frame(pa.concat_tables([SCHEMAS[file].empty_table(), *parts]))


def to_frame(table: pa.Table) -> pd.DataFrame:
    """Convert a table in this thread alone, since a job has one core."""
    return pd.DataFrame(table.to_pandas(use_threads=False))


def dicts(frame: pd.DataFrame) -> list[Row]:
    """Return each row as a dict. A null is None or NaN."""
    records: list[Any] = frame.to_dict("records")
    return records
