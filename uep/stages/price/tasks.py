"""Which baselines a study needs. The columns of net.parquet call a baseline `rival`.

A designed code has two, and neither depends on the protection's rate. For scheme `none` it is the
best uniformly protected code at the noise that the protected code's information bits tolerate. For
scheme `all` it is the best one at the parity noise. A given code's baseline is itself, shortened.
"""

from collections.abc import Iterator, Mapping

import numpy as np
import pyarrow as pa

from uep.stages.about import counted, in_words, sweeps_holding
from uep.stages.base import Files, Group
from uep.stages.decoding import channel_in, threshold_seconds
from uep.stages.gains.codes import codes_of, sweep_rows, widest
from uep.stages.given.tasks import cases, group_of
from uep.study.sweep import ChannelSweep, DesignedOnChannel, GivenOnChannel, Study, Sweeps, of_kind
from uep.theory.channels import Channel
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, records
from uep.theory.models import MODELS, degree_cost, module_of

_TYPICAL_EDGE_TYPES = 30
"""Stands for the size of a given code that has not been read yet."""


def groups(study: Study, results: Files) -> Iterator[Group]:
    """Yield a group for the baselines of designed codes, and one for shortened given codes."""
    sweeps = priced_sweeps(study.sweeps)
    designed = of_kind(sweeps, DesignedOnChannel)
    if tables := sweep_rows(results, "gains.parquet", designed):
        yield _designed_group(tables, (module_of("de"),))
    if given := of_kind(sweeps, GivenOnChannel):
        tasks = np.concatenate([shortened_tasks(sweep) for sweep in given.values()])
        yield group_of("shortened", tasks, study)


def priced_sweeps(sweeps: Sweeps) -> dict[str, ChannelSweep]:
    """Return the sweeps that ask for this stage, by giving a `protection_rate`."""
    on_channels = of_kind(sweeps, ChannelSweep)
    return {name: sweep for name, sweep in on_channels.items() if sweep.protection_rates}


def rival_tasks(gains: pa.Table, width: int = 1) -> Array:
    """Return the tasks that design the baselines of the rows of gains.parquet that have a code.

    Parameters
    ----------
    gains
        Rows of gains.parquet.
    width
        The least length to which the degree fractions are padded.

    Returns
    -------
    Array
        Records of shape (codes, 2): the baseline of scheme `none`, and that of `all`. The second
        depends on no code, and has a `d_c` of 0.
    """
    codes = np.repeat(codes_of(gains, width), 2)
    for name in ("design", "d_c", "fractions"):
        codes[name][1::2] = 0
    channel = codes["channel"]
    d_v_min = gains["d_v_min"].to_numpy()[codes["row"]]
    d_v_max = gains["d_v_max"].to_numpy()[codes["row"]]
    parity_noise = gains["given_parity_noise"].to_numpy()[codes["row"]]
    return records(
        id=ids.extend(codes["design"], channel, d_v_min, d_v_max, parity_noise),
        d_c=codes["d_c"].astype(np.int64),
        fractions=codes["fractions"],
        channel=channel,
        d_v_min=d_v_min,
        d_v_max=d_v_max,
        parity_noise=parity_noise,
    ).reshape(-1, 2)


def shortened_tasks(sweep: GivenOnChannel) -> Array:
    """Return a task for each of a sweep's rows of net.parquet: by case, then by protection."""
    tasks = [
        case.shortened_task(protection.rate, sweep.shortened_columns)
        for case in cases(sweep)
        for protection in sweep.protection_rates
    ]
    return np.concatenate(tasks)


def rough_seconds(sweeps: Sweeps) -> float:
    """Estimate the stage's time before any code is designed or read."""
    sweeps = priced_sweeps(sweeps)
    for_given = sum(
        len(sweep.protection_rates) * threshold_seconds(case.decoder, _TYPICAL_EDGE_TYPES)
        for sweep in of_kind(sweeps, GivenOnChannel).values()
        for case in cases(sweep)
    )
    # Each point has a baseline for each method's code, and a grid shares that of scheme `all`.
    for_designed = sum(
        (2 * grid.size + 1) * _design_seconds(grid.channel)
        for sweep in of_kind(sweeps, DesignedOnChannel).values()
        for grid in sweep.grids
    )
    return for_given + for_designed


def _designed_group(tables: Mapping[str, pa.Table], modules: tuple[str, ...]) -> Group:
    width = widest(tables)
    tasks_by_sweep = {name: rival_tasks(gains, width).ravel() for name, gains in tables.items()}
    ids_by_sweep = {name: tasks["id"] for name, tasks in tasks_by_sweep.items()}

    def about(tasks: Array) -> str:
        axes = {
            "sweep": sweeps_holding(ids_by_sweep, tasks),
            "channel": [channel_in(task).key for task in tasks],
            **{name: tasks[name] for name in ("d_v_min", "d_v_max", "parity_noise")},
        }
        return f"{counted(len(tasks), 'baseline')}; {in_words(axes)}"

    tasks = np.concatenate(list(tasks_by_sweep.values()))
    by_designer = np.lexsort([tasks[key] for key in ("d_v_min", "d_v_max", "channel")])
    return Group("price", tasks[by_designer], _seconds, about, modules)


def _seconds(tasks: Array) -> Floats:
    seconds = floats([_design_seconds(channel_in(task)) for task in tasks])
    return seconds * degree_cost(tasks["d_v_max"])


def _design_seconds(channel: Channel) -> float:
    """Estimate the time of one baseline, whose search over d_c costs about two design points."""
    return 2 * MODELS["de"].seconds[channel.key]
