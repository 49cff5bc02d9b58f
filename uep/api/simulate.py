"""Error rates of a user's matrix."""

from typing import Any

from uep.api.arguments import channel_named, decoder_named, noise_level, number, whole_number
from uep.api.codes import describe, load_code
from uep.errors import InputError
from uep.finite.matrix import four_cycles
from uep.finite.monte_carlo import Effort, Link, count_errors
from uep.theory.maths.arrays import Watch


def simulate_code(
    alist: Any = None,
    channel: str = "",
    *,
    noise: float | None = None,
    ebn0: float | None = None,
    parity_noise: float | None = None,
    regular: Any = None,
    base: Any = None,
    parity_columns: Any = None,
    punctured: Any = None,
    lifting: int | None = None,
    base_rows: int | None = None,
    length: int | None = None,
    format: str | None = None,
    orientation: str | None = None,
    decoder: str = "sum-product",
    scale: float | None = None,
    offset: float | None = None,
    bits: int | None = None,
    llr_step: float | None = None,
    schedule: str = "flooding",
    iterations: int = 100,
    frame_errors: int = 100,
    max_frames: int = 10_000,
    seed: int = 1,
    threads: int = 1,
    progress: Watch | None = None,
) -> dict[str, Any]:
    """Decode frames until `frame_errors` or `max_frames`, and return the counts and rates.

    The code and the decoder are given as to `find_threshold`. Give `noise` or, on awgn, `ebn0`.
    With `parity_noise`, that is the noise of the information bits alone. The result does not depend
    on `threads`.
    """
    medium = channel_named(channel)
    if (noise is None) == (ebn0 is None):
        raise InputError("give exactly one of noise and ebn0")
    effort = Effort(
        whole_number("iterations", iterations, 1, 100_000),
        whole_number("frame errors", frame_errors, 1, 10**12),
        whole_number("max frames", max_frames, 1, 10**12),
    )
    seed = whole_number("seed", seed, 0, 2**53)
    threads = whole_number("threads", threads, 1, 1024)
    rule = {"scale": scale, "offset": offset, "bits": bits, "llr_step": llr_step}
    chosen = decoder_named(decoder, medium, simulated=True, schedule=schedule, **rule)
    keys = {"regular": regular, "base": base, "parity_columns": parity_columns, "format": format}
    keys |= {"punctured": punctured, "lifting": lifting, "base_rows": base_rows, "length": length}
    code = load_code(alist, keys | {"orientation": orientation}, parity_noise is not None, seed)
    if ebn0 is not None:
        noise = medium.noise_at_ebn0(number("ebn0", ebn0, -100, 100), code.rate)
    info = noise_level("noise", noise, medium)
    parity = info if parity_noise is None else noise_level("parity noise", parity_noise, medium)
    link = Link(code, medium, parity, info, decoder=chosen)
    counts = count_errors(link, effort, [seed], threads, progress)
    average = info if parity == info else float(medium.average(code.info_share, parity, info))
    noises = {"parity_noise": parity, "info_noise": info, "average_noise": average}
    warnings = [*code.warnings, *chosen.cautions(medium, info)]
    if ebn0 is None and parity == info and (doubt := medium.doubt(info, code.rate)):
        warnings.append(doubt)
    if code.blueprint.is_random and (cycles := four_cycles(code.matrix)):
        warnings.append(
            f"The lift has {cycles} 4-cycles, which could not be avoided at this length."
        )
    return (
        describe(code)
        | noises
        | counts.with_rates()
        | {"decoder": chosen.label, "warnings": warnings}
    )
