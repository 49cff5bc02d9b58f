"""The collector of the stage `verdicts`, which completes schemes.parquet."""

from collections.abc import Iterator

import pandas as pd
import pyarrow as pa

from uep.present.results import Row
from uep.present.verdicts.media import rows_by_case, simulated_cases
from uep.stages.base import Work
from uep.stages.gains.codes import sweep_rows
from uep.stages.schemes.schema import SCHEMES, UNJUDGED
from uep.store.parquet import write_parquet
from uep.study.sweep import MediumSweep, of_kind
from uep.theory.schemes.verdict import verdict_of


def collect(work: Work) -> None:
    """Write schemes.parquet."""
    write_parquet(work.outputs["schemes.parquet"], SCHEMES, _parts(work), work.sweeps)


def _parts(work: Work) -> Iterator[pa.Table]:
    sweeps = of_kind(work.sweeps, MediumSweep)
    simulated = [name for name, sweep in sweeps.items() if sweep.simulation]
    files = ("operating_points.parquet", "simulation.parquet")
    by_file = [sweep_rows(work.inputs, file, simulated) for file in files]
    for name, table in sweep_rows(work.inputs, UNJUDGED, sweeps).items():
        points, levels = (x[name].to_pandas() if name in x else pd.DataFrame() for x in by_file)
        rows = table.to_pylist()
        for schemes in rows_by_case(rows):
            named = _recommended(schemes, points, levels)
            for row in schemes:
                row["recommended"] = row["scheme"] in named
        yield pa.Table.from_pylist(rows, SCHEMES)


def _recommended(schemes: list[Row], points: pd.DataFrame, levels: pd.DataFrame) -> set[str]:
    """Return the schemes that every verdict on a case names. Each simulated run has a verdict."""
    searches, at_levels = simulated_cases(schemes, points, levels)
    verdicts = [case.verdict for case in (*searches, *at_levels)] or [verdict_of(schemes)]
    return set.intersection(*(set(verdict.recommended) for verdict in verdicts))
