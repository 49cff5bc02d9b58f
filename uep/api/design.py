"""`design_point`: one point of a sweep, by both of the paper's methods."""

from collections.abc import Mapping, Sequence
from typing import Any, NotRequired, TypedDict, cast

import numpy as np
import pyarrow as pa

from uep.api.arguments import checked_design_point, read_levels
from uep.stages.design.compute import design_codes
from uep.stages.gains.best import fair_columns
from uep.stages.gains.compute import measure_gains
from uep.stages.gains.rows import by_row, gains_table
from uep.store.channels import with_names
from uep.store.lookup import Shards
from uep.study.sweep import ProtectionRate
from uep.theory.channels import Channel
from uep.theory.maths.arrays import Watch


class DesignRow(TypedDict):
    """One method's code and gain. The keys are the columns of gains.parquet, and a few more.

    docs/outputs.md explains each. Where there is no code, the figures are None.
    """

    sweep: None
    point_id: str
    method: int
    channel: str
    reads: int | None
    model: str
    d_c: int | None
    d_v_min: int
    d_v_max: int
    grid_step: float | None
    given_rate: float | None
    given_noise: float | None
    given_info_noise: float | None
    given_parity_noise: float
    status: str
    reason: str | None
    notes: list[str]
    design_id: str | None
    rate: float | None
    degrees: list[int] | None
    fractions: list[float] | None
    uniform_noise: float | None
    parity_noise: float | None
    info_noise: float | None
    average_noise: float | None
    gain_pct: float | None
    uniform_efficiency: float | None
    uep_efficiency: float | None
    shannon_gain_pct: float | None
    shannon_break_even_rate: float | None
    energy_gain_db: float | None
    at_range_end: bool | None
    shannon_gain_is_bound: bool | None
    at_stability_limit: bool | None
    gain_at_given_parity_pct: float | None

    # With the best d_c, as in best.parquet.
    fair_gain_pct: NotRequired[float | None]
    fair_energy_gain_db: NotRequired[float | None]

    # On the channel flash: the read levels at the noise that the code is designed for.
    read_levels: NotRequired[list[float] | None]
    parity_read_levels: NotRequired[list[float] | None]

    # With a protection_rate, the columns of net.parquet. `net_` and `true_` mark renamed ones.
    net_status: NotRequired[str]
    net_reason: NotRequired[str | None]
    net_notes: NotRequired[list[str]]
    true_info_noise: NotRequired[float | None]
    true_shannon_break_even_rate: NotRequired[float | None]
    protection: NotRequired[str]
    protection_rate: NotRequired[float]
    rival_rate: NotRequired[float | None]
    rival_d_c: NotRequired[int | None]
    rival_fractions: NotRequired[list[float] | None]
    break_even_rate: NotRequired[float | None]
    parity_wins_below: NotRequired[float | None]
    overall_rate: NotRequired[float | None]
    all_rate: NotRequired[float | None]
    net_gain_pct: NotRequired[float | None]
    best_scheme: NotRequired[str | None]
    decoder: NotRequired[str]
    code: NotRequired[None]
    shortened_noise: NotRequired[None]
    shortened_gain_pct: NotRequired[None]
    shortened_share: NotRequired[None]
    shortened_columns: NotRequired[None]


_KEYS_OF_NET_COLUMNS = {
    "status": "net_status",
    "reason": "net_reason",
    "notes": "net_notes",
    "info_noise": "true_info_noise",
    "shannon_break_even_rate": "true_shannon_break_even_rate",
}
"""For the columns that both files have, with different meanings."""


def design_point(
    channel: str,
    *,
    reads: int | None = None,
    d_c: int | str | None = "best",
    model: str = "exit",
    d_v_min: int = 2,
    d_v_max: int = 5,
    rate: float | None = None,
    noise: float | None = None,
    info_noise: float | None = None,
    parity_noise: float | None = None,
    grid_step: float | None = None,
    protection_rate: float | str | Mapping[str, Any] | None = None,
    progress: Watch | None = None,
) -> list[DesignRow]:
    """Design two repeat-accumulate codes of one rate, and find what protected parity bits gain.

    Method 1 designs its code for uniform noise, and then searches for the pair of parity and
    information noise with the highest average that the code decodes. Method 2 designs its code for
    protected parity bits, and then finds its threshold under uniform noise. The gains are those of
    the paper: in average noise, for infinite length, and before the rate loss of the protection.

    Give exactly one of `rate`, `noise` and `info_noise`. A noise is an erasure probability on
    `bec`, a raw bit error rate on `bsc` and `flash`, and a standard deviation on `awgn`.

    Parameters
    ----------
    channel
        `"bec"`, `"bsc"`, `"awgn"` or `"flash"`.
    reads
        On `flash`, the number of read levels, from 1 to 15. The default is 3.
    d_c
        The check degree, or `"best"` to let each method choose its own.
    model
        How convergence is judged: `"paper"` (the paper's EXIT chart on its coarse grid), `"exit"`
        (an EXIT chart without a grid's error) or `"de"` (density evolution).
    d_v_min, d_v_max
        The lowest and the highest degree of an information node.
    rate
        Design both codes for the highest threshold at this rate.
    noise
        Design method 1's code for the highest rate at this uniform noise. Method 2 takes its rate.
    info_noise
        Design method 2's code for the highest rate at this noise of the information bits. Method 1
        takes its rate.
    parity_noise
        The noise of protected parity bits. Method 1 may choose a higher one. The default is 0.001,
        and 0.32 on `awgn`.
    grid_step
        For model `paper`, the step of the grid that checks convergence. The default is 0.01.
    protection_rate
        The rate of the constrained code that protects the parity bits, or such a code, as in
        `"loco:18,1"`. With it, each row also has the net gain, after that rate loss.
    progress
        A function that is called now and then with the part of the work that is done, from 0 to 1.

    Returns
    -------
    list of DesignRow
        The rows of methods 1 and 2. A point without a code is no error: its `status` says why.

    Raises
    ------
    InputError
        If an argument is out of range, or the arguments do not go together.

    Examples
    --------
    The first row of the paper's Table I:

    >>> first, second = design_point("bec", model="paper", d_c=6, noise=0.28)
    >>> round(first["rate"], 4), first["info_noise"], round(first["gain_pct"], 1)
    (0.6316, 0.488, 10.5)
    """
    sweep = checked_design_point(
        channel=channel,
        reads=reads,
        model=model,
        d_c=d_c,
        d_v_min=d_v_min,
        d_v_max=d_v_max,
        rate=rate,
        noise=noise,
        info_noise=info_noise,
        parity_noise=parity_noise,
        grid_step=grid_step,
        protection_rate=protection_rate,
    )
    report_progress = progress or (lambda done: None)
    points = sweep.points()
    designs = design_codes(points)
    report_progress(0.3 if sweep.protection_rates else 0.7)
    measured = measure_gains(points, designs)
    table = gains_table(None, points, measured)
    if sweep.chooses_d_c:
        for name, values in fair_columns(np.repeat(points["channel"], 2), by_row(measured)).items():
            table = table.append_column(name, pa.array(values, from_pandas=True))
    rows = with_names(table).to_pylist()
    for row in rows:
        row |= _read_levels_at_design(sweep.grids[0].channel, row)
    if sweep.protection_rates:
        report_progress(0.5)
        for row, net_row in zip(rows, _net_rows(table, sweep.protection_rates), strict=True):
            for column, value in net_row.items():
                row.setdefault(_KEYS_OF_NET_COLUMNS.get(column, column), value)
    return cast(list[DesignRow], rows)


def _read_levels_at_design(channel: Channel, row: dict[str, Any]) -> Mapping[str, Any]:
    if row["method"] == 1:
        return read_levels(channel, row["uniform_noise"], None)
    return read_levels(channel, row["info_noise"], row["parity_noise"])


def _net_rows(gains: pa.Table, protections: Sequence[ProtectionRate]) -> list[dict[str, Any]]:
    """Run the stage `price` in memory. It is imported only here, since numba is slow to import."""
    from uep.stages.price.compute import design_rivals
    from uep.stages.price.rows import net_rows
    from uep.stages.price.tasks import rival_tasks

    tasks = rival_tasks(gains).ravel()
    _, first_of_each = np.unique(tasks["id"], return_index=True)
    tasks = tasks[first_of_each]
    shard = {"id": tasks["id"], **design_rivals(tasks)}
    return list(net_rows(gains, protections, Shards([shard])))
