"""Each numbered folder holds the files that a release wrote. They must open, whole, for ever."""

from pathlib import Path

import pandas as pd
import pytest

import uep
from uep.store.schemas import FORMAT_VERSION, SCHEMAS


@pytest.mark.parametrize("version", range(1, FORMAT_VERSION + 1))
@pytest.mark.parametrize("name", SCHEMAS)
def test_stored_files_open(version, name):
    path = Path(__file__).parent / str(version) / f"{name}.parquet"
    stored = pd.read_parquet(path)
    assert len(stored)
    pd.testing.assert_frame_equal(uep.read_results(path)[stored.columns], stored)
    assert uep.read_provenance(path)["format_version"] == version
    assert set(stored.columns) <= set(SCHEMAS[name].names)
