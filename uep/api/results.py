"""Reading what a run stored."""

from pathlib import Path
from typing import Any

import pandas as pd

from uep.store.parquet import provenance, read_table


def read_results(path: str | Path) -> pd.DataFrame:
    """One of a run's parquet files. Raises `InputError` if its format is too new."""
    return pd.DataFrame(read_table(Path(path)).to_pandas())


def read_provenance(path: str | Path) -> dict[str, Any]:
    """The `format_version`, the package `version` and the resolved `config` of such a file."""
    return provenance(Path(path))
