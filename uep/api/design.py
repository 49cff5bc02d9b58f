"""One point, both methods."""

from typing import Any

from uep.errors import InputError
from uep.stages.design.compute import design_codes
from uep.stages.gains.compute import measure_gains
from uep.stages.gains.rows import gains_table
from uep.study.points import expand
from uep.study.resolve import single_point
from uep.theory.maths.arrays import Watch


def design_point(
    channel: str,
    *,
    d_c: int,
    model: str = "exit",
    d_v_max: int = 5,
    rate: float | None = None,
    noise: float | None = None,
    info_noise: float | None = None,
    parity_noise: float | None = None,
    grid_step: float | None = None,
    progress: Watch | None = None,
) -> list[dict[str, Any]]:
    """Design both methods' codes for one point, and return its two rows of gains.parquet.

    Arguments are the config's keys; give exactly one of `rate`, `noise` and `info_noise`.

    >>> first, second = design_point("bec", model="paper", d_c=6, noise=0.28)
    >>> round(first["rate"], 4), first["info_noise"], round(first["gain_pct"], 1)
    (0.6316, 0.488, 10.5)
    """
    axes = {"channel": channel, "model": model, "d_c": d_c, "d_v_max": d_v_max}
    axes |= {"rate": rate, "noise": noise, "info_noise": info_noise}
    axes |= {"parity_noise": parity_noise, "grid_step": grid_step}
    if several := [key for key, value in axes.items() if isinstance(value, list | dict)]:
        raise InputError(f"{several[0]}: give one value; the workflow runs grids")
    points = expand(single_point(**axes))
    designs = design_codes(points)
    if progress:
        progress(0.5)
    return list(gains_table(None, points, measure_gains(points, designs)).to_pylist())
