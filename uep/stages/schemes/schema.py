"""The columns of schemes.parquet."""

import pyarrow as pa

from uep.stages.columns import FLAG, REAL, TEXT, WHOLE, fields

SCHEMES = pa.schema(
    [
        *fields(TEXT, "sweep point_id medium detector constraint"),
        *fields(WHOLE, "d_v_min d_v_max"),
        *fields(REAL, "given_noise given_overall_rate"),
        *fields(TEXT, "scheme status reason"),
        *fields(REAL, "noise raw_ber capacity capacity_error information_rate"),
        *fields(REAL, "protection_rate protected_ber protected_ber_error rate"),
        ("d_c", WHOLE),
        ("degrees", pa.list_(WHOLE)),
        ("fractions", pa.list_(REAL)),
        ("design_id", TEXT),
        ("overall_rate", REAL),
        ("is_best", FLAG),
    ]
)
