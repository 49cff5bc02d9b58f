"""Which simulations a sweep needs: both kinds of protection at each of a code's noise levels."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from uep.stages.gains.codes import codes_of, sweep_rows
from uep.study.points import axis_values
from uep.theory.channels import CHANNELS, Channel
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, records, significant
from uep.theory.maths.degrees import message_bits, shares_of

PROTECTIONS = ("uniform", "uep")
_SETTINGS = ("seed", "iterations", "frame_errors", "max_frames")
_WIDTHS = floats([-4.5, -3.0, -1.9, -0.8, 0.6])


@dataclass(frozen=True)
class Waterfall:
    """The runs for one row of gains.parquet at one length; none if the row has no code.

    `tasks[protection, level]` has a NaN information noise where the channel's range is too short
    for that average.
    """

    row: dict[str, Any]
    settings: Mapping[str, Any]
    length: int
    levels: Floats
    tasks: Array | None


def waterfalls(output: Path, sweeps: Mapping[str, Any]) -> Iterator[Waterfall]:
    """Those of all sweeps that ask for simulation, from the parquet files in `output`."""
    names = [name for name, sweep in sweeps.items() if sweep["simulate"]]
    gains, verified = (
        sweep_rows(output / f"{file}.parquet", names) for file in ("gains", "verified")
    )
    codes = {int(code["row"]): code for code in codes_of(*gains.values())}
    rows, truths = (pa.concat_tables(tables.values()).to_pylist() for tables in (gains, verified))
    for index, (row, truth) in enumerate(zip(rows, truths, strict=True)):
        settings, channel = sweeps[row["sweep"]]["simulate"], CHANNELS[row["channel"]]
        if row["method"] not in settings["method"]:
            continue
        for length in axis_values(settings["length"]).astype(int).tolist():
            if index not in codes:
                yield Waterfall(row, settings, length, floats([]), None)
                continue
            if "noise" in settings:
                levels = axis_values(settings["noise"])
            else:
                thresholds = floats([truth["uniform_noise"], truth["average_noise"]])
                levels = _levels_around(thresholds, channel, length * (1 - row["rate"]))
            tasks = _tasks(codes[index], channel, length, levels, settings)
            yield Waterfall(row, settings, length, levels, tasks)


def tasks_by_matrix(output: Path, sweeps: Mapping[str, Any]) -> dict[int, Array]:
    found: dict[int, list[Array]] = {}
    for waterfall in waterfalls(output, sweeps):
        if (tasks := waterfall.tasks) is not None:
            possible = tasks[~np.isnan(tasks["info_noise"])]
            found.setdefault(int(possible["matrix"][0]), []).append(possible)
    return {matrix: np.concatenate(parts) for matrix, parts in found.items()}


def _levels_around(thresholds: Floats, channel: Channel, checks: float) -> Floats:
    """Five levels across each waterfall, whose width in entropy falls as 1 / sqrt(checks)."""
    factors = np.exp(_WIDTHS * (1.3 / np.sqrt(checks) + 0.005))
    entropies = np.outer(1 - channel.capacity(thresholds), factors).ravel()
    return np.unique(significant(channel.shannon_limit(1 - entropies), 4))


def _tasks(
    code: Array, channel: Channel, length: int, levels: Floats, settings: Mapping[str, Any]
) -> Array:
    k = message_bits(shares_of(code["fractions"]), int(code["d_c"]), length)
    parity = np.minimum(code["parity_noise"], levels)
    info = np.where(
        parity < levels, channel.info_noise_for(max(k, 1) / length, parity, levels), levels
    )
    info[info > channel.max_noise] = np.nan
    same = np.repeat(code, 2 * len(levels))
    numbers = {
        "channel": same["channel"],
        "length": np.full(len(same), length),
        "parity_noise": np.append(levels, parity),
        "info_noise": np.append(levels, info),
        **{name: np.full(len(same), settings[name]) for name in _SETTINGS},
    }
    return records(
        id=ids.extend(same["design"], *numbers.values()),
        matrix=ids.extend(same["design"], length, settings["seed"]),
        d_c=same["d_c"],
        fractions=same["fractions"],
        **numbers,
    ).reshape(len(PROTECTIONS), -1)
