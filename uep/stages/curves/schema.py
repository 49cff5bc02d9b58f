"""The columns of curves.parquet."""

import pyarrow as pa

from uep.stages.columns import KEY, READS, REAL, WHOLE, fields

CURVES = pa.schema(
    [
        *KEY,
        ("d_c", WHOLE),
        *fields(REAL, "rate uniform_noise parity_noise info_noise"),
        *fields(pa.list_(REAL), "a_priori inverse_check variable_uniform variable_uep"),
        *fields(pa.list_(REAL), "region_parity region_info capacity_info"),
        READS,
    ]
)

CHARTED_IN_THE_PAPER = {("bec", 6, 0.28), ("bsc", 15, 0.028)}
"""The channel, d_c and uniform noise of the paper's Figs. 2 and 3."""
