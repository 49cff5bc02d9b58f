"""The columns of every parquet file. docs/outputs.md says what they mean."""

import pyarrow as pa

FORMAT_VERSION = 1


def _fields(kind: pa.DataType, names: str) -> list[tuple[str, pa.DataType]]:
    return [(name, kind) for name in names.split()]


_TEXT, _WHOLE, _REAL = pa.string(), pa.int64(), pa.float64()
_KEY = [*_fields(_TEXT, "sweep point_id"), ("method", _WHOLE), *_fields(_TEXT, "channel model")]
_STATUS = _fields(_TEXT, "status reason design_id")
_FIGURES = _fields(
    _REAL,
    "uniform_noise parity_noise info_noise average_noise gain_pct "
    "uniform_efficiency uep_efficiency shannon_gain_pct",
)

GAINS = pa.schema(
    [
        *_KEY,
        *_fields(_WHOLE, "d_c d_v_max"),
        *_fields(_REAL, "grid_step given_rate given_noise given_info_noise given_parity_noise"),
        *_STATUS,
        ("rate", _REAL),
        ("degrees", pa.list_(_WHOLE)),
        ("fractions", pa.list_(_REAL)),
        *_FIGURES,
    ]
)
BEST = pa.schema([*GAINS, ("fair_gain_pct", _REAL), ("d_c_at_edge", pa.bool_())])
VERIFIED = pa.schema([*_KEY, *_STATUS, ("rate", _REAL), *_FIGURES])
SIMULATION = pa.schema(
    [
        *_KEY,
        *_STATUS,
        ("length", _WHOLE),
        ("protection", _TEXT),
        *_fields(_REAL, "parity_noise info_noise average_noise"),
        *_fields(_WHOLE, "frames frame_errors bit_errors"),
        *_fields(_REAL, "fer ber fer_low fer_high"),
        *_fields(_WHOLE, "k four_cycles iterations seed"),
        ("code_file", _TEXT),
    ]
)
CURVES = pa.schema(
    [
        *_KEY,
        ("d_c", _WHOLE),
        *_fields(_REAL, "rate uniform_noise parity_noise info_noise"),
        *_fields(
            pa.list_(_REAL),
            "a_priori inverse_check variable_uniform variable_uep "
            "region_parity region_info capacity_info",
        ),
    ]
)
SCHEMAS = {
    "gains": GAINS,
    "best": BEST,
    "verified": VERIFIED,
    "simulation": SIMULATION,
    "curves": CURVES,
}
