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
