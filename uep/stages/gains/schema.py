"""The columns of gains.parquet and best.parquet."""

import pyarrow as pa

from uep.stages.columns import (
    FLAG,
    KEY,
    NOTES,
    PRICES,
    READS,
    REAL,
    STATUS,
    THRESHOLDS,
    WHOLE,
    fields,
)

_FIRST = [
    *KEY,
    *fields(WHOLE, "d_c d_v_max"),
    *fields(REAL, "grid_step given_rate given_noise given_info_noise given_parity_noise"),
    *STATUS,
    ("rate", REAL),
    ("degrees", pa.list_(WHOLE)),
    ("fractions", pa.list_(REAL)),
    *THRESHOLDS,
]
# New columns go last, for readers that count positions.
_LATER = [("d_v_min", WHOLE), *PRICES, ("at_stability_limit", FLAG)]
_LAST = [READS, NOTES, ("gain_at_given_parity_pct", REAL)]
GAINS = pa.schema([*_FIRST, *_LATER, *_LAST])
BEST = pa.schema(
    [
        *_FIRST,
        ("fair_gain_pct", REAL),
        ("d_c_at_edge", FLAG),
        *_LATER,
        ("fair_energy_gain_db", REAL),
        *_LAST,
    ]
)
