"""The columns of simulation.parquet."""

import pyarrow as pa

from uep.stages.columns import KEY, REAL, STATUS, TEXT, WHOLE, fields

SIMULATION = pa.schema(
    [
        *KEY,
        *STATUS,
        ("length", WHOLE),
        ("protection", TEXT),
        *fields(REAL, "parity_noise info_noise average_noise"),
        *fields(WHOLE, "frames frame_errors bit_errors"),
        *fields(REAL, "fer ber fer_low fer_high"),
        *fields(WHOLE, "k four_cycles iterations seed"),
        *fields(TEXT, "code_file code decoder"),
        *fields(REAL, "mean_iterations given_parity_noise"),
    ]
)
