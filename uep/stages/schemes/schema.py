"""The columns of schemes.parquet, which docs/outputs.md describes. New columns go last."""

import pyarrow as pa

from uep.stages.columns import FLAG, NOTES, REAL, TEXT, WHOLE, fields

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
        *fields(REAL, "gain_pct noise_error overall_rate_error limit_rate limit_rate_error"),
        *fields(pa.list_(REAL), "source pattern_error_rates"),
        *fields(REAL, "snr_db search_start"),
        *fields(TEXT, "code decoder"),
        ("shortened_share", REAL),
        *fields(WHOLE, "code_n code_edges code_lifting"),
        NOTES,
        *fields(FLAG, "inverted recommended"),
        *fields(REAL, "measured_noise noise_error_from_counts"),
    ]
)

UNJUDGED = "schemes.rows"
"""A parquet file among the shards, with these rows before their verdict."""
