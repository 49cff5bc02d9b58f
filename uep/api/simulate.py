"""The error rates of a given code, by finite-length simulation."""

from typing import Any, NotRequired, TypedDict, cast

from uep.api.arguments import (
    channel_named,
    checked_code,
    checked_decoder,
    checked_simulation,
    noise_level,
    number,
    read_levels,
    whole_number,
)
from uep.api.codes import checked_shortening, description_of, read_code
from uep.errors import InputError, option
from uep.finite.codes.code import Code
from uep.finite.codes.ensembles import empty_column, ensemble_of
from uep.finite.codes.matrix import four_cycles
from uep.finite.simulation.caveats import crossing_notes, level_notes
from uep.finite.simulation.goals import CrossingGoal, LevelGoal
from uep.finite.simulation.runner import Runner
from uep.finite.simulation.search import first_guess
from uep.finite.simulation.settings import ChannelSetting
from uep.notes import Note, codes_of
from uep.present.sentences import reason_columns, warning_keys
from uep.stages.simulate.efforts import level_effort, target_of
from uep.theory.maths.arrays import Watch

MOST_THREADS = 1024


class SimulatedLevel(TypedDict):
    """The counts at one of the noises that a search tried."""

    parity_noise: float
    info_noise: float
    frames: int
    frame_errors: int
    bit_errors: int
    fer: float
    ber: float
    fer_low: float
    fer_high: float
    mean_iterations: float


class SimulationResult(TypedDict):
    """What `simulate_code` returns. Errors are counted among the information bits."""

    n: int
    """The number of bits, before any shortening."""
    k: int
    rate: float
    """Data bits over sent bits, after any shortening."""
    parity_columns: str
    parity_source: str
    """`staircase`, `dual-diagonal`, `regular`, `option` or, for a guess, `elimination`."""
    punctured: str | None
    variable: str | None
    """The name under which the file holds the matrix."""
    decoder: str
    parity_noise: float | None
    info_noise: float | None
    """The noise of the information bits. After a search, that at the target FER, if it is known."""
    frames: int
    """After a search, the sum over all its levels."""
    warnings: list[str]
    notes: list[str]
    """The codes of the warnings and of the `reason`, for programs."""
    average_noise: NotRequired[float]
    """At one noise: the mean over the frame's bits. The next seven keys go with it."""
    frame_errors: NotRequired[int]
    bit_errors: NotRequired[int]
    fer: NotRequired[float]
    ber: NotRequired[float]
    fer_low: NotRequired[float]
    """With `fer_high`, the 95 % interval of `fer`."""
    fer_high: NotRequired[float]
    mean_iterations: NotRequired[float]
    target_fer: NotRequired[float]
    """After a search. The next five keys go with it."""
    status: NotRequired[str]
    """`ok`, or why there is no `info_noise`."""
    reason: NotRequired[str | None]
    info_noise_low: NotRequired[float | None]
    """With `info_noise_high`, the 95 % interval of `info_noise`, or else the known bounds."""
    info_noise_high: NotRequired[float | None]
    levels: NotRequired[list[SimulatedLevel]]
    shortened_share: NotRequired[float]
    """With shortening: the share of the k data bits that is given up."""
    shortened_columns: NotRequired[str | None]
    reads: NotRequired[int]
    """On the channel `flash`: the number of reads, and their levels for each class of bits."""
    read_levels: NotRequired[list[float] | None]
    parity_read_levels: NotRequired[list[float] | None]


def simulate_code(
    alist: Any = None,
    channel: str = "",
    *,
    reads: int | None = None,
    noise: float | None = None,
    ebn0: float | None = None,
    target_fer: float | None = None,
    noise_tolerance: float | None = None,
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
    shifts_from: int | None = None,
    variable: str | None = None,
    shortened_share: float | None = None,
    shortened_columns: Any = None,
    decoder: str = "sum-product",
    scale: float | None = None,
    offset: float | None = None,
    bits: int | None = None,
    llr_step: float | None = None,
    llr_noise: float | None = None,
    schedule: str = "flooding",
    iterations: int = 100,
    frame_errors: int = 100,
    max_frames: int | None = None,
    seed: int = 1,
    threads: int = 1,
    progress: Watch | None = None,
) -> SimulationResult:
    """Measure a code's error rates by simulation, or find the noise at a target frame error rate.

    Give a code as one of `alist`, `regular` and `base`, and one of `noise`, `ebn0` and
    `target_fer`.

    Parameters
    ----------
    alist
        A parity-check matrix or a base matrix: the path of a file in any format, an array, or a
        sparse matrix.
    channel
        `bec`, `bsc`, `awgn` or `flash`.
    reads
        On `flash`, the number of reads of each cell.
    noise
        The noise of all bits or, with `parity_noise`, that of the information bits.
    ebn0
        On `awgn`, that noise as Eb/N0 in dB.
    target_fer
        Search for the noise at which the frame error rate (FER) is this.
    noise_tolerance
        The largest half-width of that noise's 95 % interval, as a share of it. By default 0.03.
    parity_noise
        The noise of the parity bits. In a search they never see more than the information bits.
    variable
        Which of the file's named tables to read. By default the only one, or the one named H.
    regular, base, parity_columns, punctured, lifting, base_rows, format, orientation, shifts_from
        The code and how to read it, as in `find_threshold`.
    length
        The length of a code that has no size of its own. It is lifted at random.
    shortened_share, shortened_columns
        Shorten the code, as in `find_threshold`.
    decoder
        `sum-product` or `min-sum`.
    scale, offset, bits, llr_step, llr_noise
        The settings of min-sum, as in `find_threshold`.
    schedule
        `flooding`, or `layered` for row by row.
    iterations
        The most that the decoder runs on a frame. It stops at the first codeword.
    frame_errors
        Stop a noise level at this many frame errors.
    max_frames
        Or stop it at this many frames. By default 10,000, or in a search 20,000 / `target_fer`.
    seed
        Decides the noise and a random lift.
    threads
        The number of threads. The result does not depend on it.
    progress
        Called with the share of the work that is done, from 0 to 1.

    Returns
    -------
    SimulationResult
        At one noise, the counts with `fer` and `ber`. For a target, `info_noise` with its interval.

    Raises
    ------
    InputError
        If an argument or the file cannot be used, or the simulation does not fit into memory.

    Examples
    --------
    >>> code = {"regular": (3, 6), "length": 1000}
    >>> result = simulate_code(channel="bec", noise=0.5, frame_errors=20, **code)
    >>> result["frames"], result["fer"]
    (20, 1.0)
    >>> round(simulate_code(channel="bec", target_fer=0.1, **code)["info_noise"], 1)
    0.4
    """
    on_channel = channel_named(channel, reads)
    if [noise, ebn0, target_fer].count(None) != 2:
        raise InputError(
            f"give exactly one of {option('noise')}, {option('ebn0')} and {option('target_fer')}"
        )
    simulation = checked_simulation(
        target_fer=target_fer,
        noise_tolerance=noise_tolerance,
        iterations=iterations,
        frame_errors=frame_errors,
        max_frames=max_frames,
        seed=seed,
    )
    threads = whole_number("threads", threads, 1, MOST_THREADS)
    chosen_decoder = checked_decoder(
        decoder,
        scale=scale,
        offset=offset,
        bits=bits,
        llr_step=llr_step,
        llr_noise=llr_noise,
        schedule=schedule,
    )
    chosen_decoder.check_covers(on_channel, simulated=True)
    given = checked_code(
        alist,
        regular=regular,
        base=base,
        parity_columns=parity_columns,
        punctured=punctured,
        lifting=lifting,
        base_rows=base_rows,
        length=length,
        format=format,
        orientation=orientation,
        shifts_from=shifts_from,
        variable=variable,
    )
    whole_code = read_code(given, simulation.seed)
    if parity_noise is not None:
        parity_noise = noise_level("parity_noise", parity_noise, on_channel)
        whole_code.check_knows_parity("a parity noise")
    code, description = _shortened(whole_code, shortened_share, shortened_columns)

    setting = ChannelSetting(
        on_channel.key,
        chosen_decoder,
        simulation.iterations,
        simulation.seed,
        parity_noise,
        parity_may_be_noisier=target_fer is None,
    )
    notes = _code_notes(whole_code)
    if target_fer is not None:
        target = target_of(simulation, simulation.target_fers[0])
        search = CrossingGoal(setting, first_guess(on_channel, code.rate), target)
        measured = _at_target(code, setting, search, threads, progress, notes)
    else:
        if ebn0 is not None:
            noise = on_channel.noise_at_ebn0(number("ebn0", ebn0, -100, 100), code.rate)
        noise = noise_level("noise", noise, on_channel)
        if ebn0 is None and setting.parity_at(noise) == noise:
            notes += on_channel.unit_notes(noise, code.rate)
        level = LevelGoal(setting, noise, level_effort(simulation))
        measured = _at_noise(code, setting, level, threads, progress, notes)
    if chosen_decoder.needs_layers:
        shortening = shortened_share, shortened_columns
        losses = warning_keys(
            _layered_loss(whole_code, shortening, setting, measured["info_noise"])
        )
        measured["warnings"] += losses["warnings"]
        measured["notes"] += losses["notes"]
    return cast(SimulationResult, description | {"decoder": chosen_decoder.label} | measured)


def _layered_loss(
    whole: Code, shortened: tuple[Any, Any], setting: ChannelSetting, noise: float | None
) -> list[Note]:
    """Return the note on the two schedules' thresholds, if the noise lies about between them.

    `shortened` is the share and the columns, as the caller gave them.
    """
    # Density evolution is slow to import, and no other simulation needs it.
    from uep.theory.evolution.schedule import MUCH_MORE, loss_notes, schedule_notes
    from uep.theory.evolution.threshold import evolution_of

    if not noise or empty_column(whole):
        return []
    if any(part is not None for part in shortened):
        shortening, kept, _ = checked_shortening(whole, *shortened)
        ensemble = shortening.ensemble(kept).ensemble
    else:
        ensemble = ensemble_of(whole, unequal=setting.parity_noise is not None).ensemble
    evolution = evolution_of(ensemble, setting.channel, setting.parity_noise, setting.decoder)
    if not loss_notes(evolution, min(MUCH_MORE * noise, setting.max_noise)):
        return []
    return schedule_notes(evolution, evolution.threshold())


def _shortened(whole: Code, share: Any, columns: Any) -> tuple[Code, dict[str, Any]]:
    """Return the code to simulate, and the result's keys that describe it."""
    description = dict(description_of(whole))
    if share is None and columns is None:
        return whole, description
    shortening, kept, columns = checked_shortening(whole, share, columns)
    code = shortening.code_keeping(kept)
    return code, description | {
        "rate": code.rate,
        "shortened_share": round(1 - code.k / whole.k, 12),
        "shortened_columns": columns,
    }


def _code_notes(code: Code) -> list[Note]:
    """Return the notes on how the code was read, and on the short cycles of a random lift."""
    cycles = four_cycles(code.matrix) if code.blueprint.is_random else 0
    return [*code.notes, Note("four_cycles", count=cycles)] if cycles else list(code.notes)


def _at_noise(
    code: Code,
    setting: ChannelSetting,
    goal: LevelGoal,
    threads: int,
    progress: Watch | None,
    earlier_notes: list[Note],
) -> dict[str, Any]:
    counts = Runner(code, threads).count_errors(goal, progress)
    info_noise = goal.noise
    parity_noise = setting.parity_at(info_noise)
    average_noise = info_noise
    if parity_noise != info_noise:
        average_noise = float(setting.channel.average(code.info_share, parity_noise, info_noise))
    return {
        "parity_noise": parity_noise,
        "info_noise": info_noise,
        "average_noise": average_noise,
        **counts.with_rates(_information_bits(code)),
        **_read_levels(setting, info_noise),
        **warning_keys([*earlier_notes, *level_notes(setting, info_noise)]),
    }


def _at_target(
    code: Code,
    setting: ChannelSetting,
    goal: CrossingGoal,
    threads: int,
    progress: Watch | None,
    earlier_notes: list[Note],
) -> dict[str, Any]:
    crossing = Runner(code, threads).find_crossing(goal, progress)
    levels = [
        {"parity_noise": setting.parity_at(noise), "info_noise": noise}
        | counts.with_rates(_information_bits(code))
        for noise, counts in sorted(crossing.levels.items())
    ]
    caveats = [*earlier_notes, *crossing_notes(setting, crossing)]
    return {
        "status": crossing.outcome.status,
        "reason": reason_columns(crossing.outcome.notes)["reason"],
        "target_fer": goal.target.fer,
        **crossing.columns(),
        "parity_noise": setting.parity_noise,
        "frames": crossing.frames,
        "levels": levels,
        **_read_levels(setting, crossing.noise),
        "warnings": warning_keys(caveats)["warnings"],
        "notes": codes_of([*crossing.outcome.notes, *caveats]),
    }


def _information_bits(code: Code) -> int:
    """Count the bits among which errors are counted. Redundant checks make them fewer than k."""
    return int((~code.is_parity).sum())


def _read_levels(setting: ChannelSetting, info_noise: float | None) -> dict[str, Any]:
    """Return Flash's read levels, which are placed for the noises that the decoder assumes."""
    decoder = setting.decoder
    parity_noise = setting.parity_noise
    if parity_noise == info_noise:
        parity_noise = None
    if parity_noise is not None and info_noise:
        assumed, _ = decoder.assumed_noises(parity_noise, info_noise)
        parity_noise = assumed or parity_noise
    return read_levels(setting.channel, decoder.llr_noise or info_noise, parity_noise)
