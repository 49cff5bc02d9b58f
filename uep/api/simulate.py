"""Error rates of a user's matrix."""

from pathlib import Path
from typing import Any

from uep.api.arguments import channel_named, noise_level, number, whole_number
from uep.api.matrix import describe, load_code
from uep.errors import InputError
from uep.finite.monte_carlo import Effort, Link, count_errors
from uep.theory.maths.arrays import Watch


def simulate_code(
    alist: str | Path,
    channel: str,
    *,
    noise: float | None = None,
    ebn0: float | None = None,
    parity_noise: float | None = None,
    parity_columns: str | None = None,
    iterations: int = 100,
    frame_errors: int = 100,
    max_frames: int = 10_000,
    seed: int = 1,
    threads: int = 1,
    progress: Watch | None = None,
) -> dict[str, Any]:
    """Decode frames until `frame_errors` or `max_frames`, and return the counts and rates.

    Give `noise` or, on awgn, `ebn0` in dB. With `parity_noise`, that is the noise of the
    information bits alone. The result does not depend on `threads`.
    """
    medium = channel_named(channel)
    if (noise is None) == (ebn0 is None):
        raise InputError("give exactly one of noise and ebn0")
    effort = Effort(
        whole_number("iterations", iterations, 1, 100_000),
        whole_number("frame errors", frame_errors, 1, 10**12),
        whole_number("max frames", max_frames, 1, 10**12),
    )
    seed, threads = whole_number("seed", seed, 0, 2**53), whole_number("threads", threads, 1, 1024)
    code = load_code(alist, parity_columns, unequal=parity_noise is not None)
    if ebn0 is not None:
        noise = medium.noise_at_ebn0(number("ebn0", ebn0, -100, 100), code.rate)
    info = noise_level("noise", noise, medium)
    parity = info if parity_noise is None else noise_level("parity noise", parity_noise, medium)
    counts = count_errors(Link(code, medium, parity, info), effort, [seed], threads, progress)
    average = info if parity == info else float(medium.average(code.rate, parity, info))
    noises = {"parity_noise": parity, "info_noise": info, "average_noise": average}
    return describe(code) | noises | counts.with_rates()
