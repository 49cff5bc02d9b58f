"""The rows of verified.parquet."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from uep.stages.gains.codes import codes_of
from uep.stages.gains.rows import status_columns
from uep.stages.verify.tasks import threshold_tasks
from uep.store.lookup import Shards
from uep.store.schemas import VERIFIED
from uep.theory.channels import CHANNELS
from uep.theory.gains.figures_of_merit import FIGURES, figures_of_merit, graded
from uep.theory.status import Outcome


def verified_table(rows: pa.Table, shards: Shards) -> pa.Table:
    """A row for each of `rows` of gains.parquet. One without a code keeps its status."""
    codes = codes_of(rows)
    found = shards.take(threshold_tasks(codes)["id"].ravel(), ["threshold"])
    uniform, info = found["threshold"].reshape(-1, 2).T
    figures = {name: np.full(len(rows), np.nan) for name in FIGURES}
    outcome = np.full(len(rows), Outcome.OK)
    for index, channel in enumerate(CHANNELS.values()):
        own = codes["channel"] == index
        part = figures_of_merit(
            channel, codes["rate"][own], uniform[own], codes["parity_noise"][own], info[own]
        )
        outcome[codes["row"][own]] = graded(channel, part)
        for name, values in part.items():
            figures[name][codes["row"][own]] = values
    has_code = rows["design_id"].is_valid()
    columns = {name: rows[name] for name in VERIFIED.names}
    columns |= {name: pa.array(values, from_pandas=True) for name, values in figures.items()}
    for name, values in status_columns(outcome).items():
        columns[name] = pc.if_else(has_code, values, rows[name])
    return pa.table(columns, schema=VERIFIED)
