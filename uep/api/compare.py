"""The schemes of constrained coding on a medium, at one point."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, NotRequired, TypedDict, cast

from uep.api.arguments import (
    checked_code,
    checked_decoder,
    checked_medium_point,
    checked_simulation,
    whole_number,
)
from uep.api.codes import read_code
from uep.api.simulate_scheme import simulated_columns
from uep.errors import InputError, option
from uep.finite.codes.code import Code
from uep.stages.schemes.cases import Case, cases
from uep.stages.schemes.compute import compared
from uep.stages.schemes.given import ShortenableCode
from uep.stages.schemes.rows import Row, scheme_rows
from uep.study.sweep import Simulation
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import Watch
from uep.theory.schemes.verdict import verdict_of

_MOST_THREADS = 1024
_THRESHOLDS_SHARE = 0.2
"""Roughly, the part of the time that goes to thresholds where frames are simulated too."""
_SIMULATED_KEYS = (
    "n",
    "k",
    "data_bits",
    "cells",
    "simulated_status",
    "simulated_reason",
    "simulated_notes",
    "simulated_noise",
    "simulated_noise_low",
    "simulated_noise_high",
)


class SchemeRow(TypedDict):
    """One scheme of a comparison: a row of `schemes.parquet`, which the manual describes.

    The keys from `length` on are there only if frames were simulated.
    """

    sweep: None
    point_id: str
    medium: str
    detector: str
    constraint: str
    d_v_min: int | None
    d_v_max: int | None
    given_noise: float | None
    given_overall_rate: float | None
    scheme: str
    status: str
    reason: str | None
    noise: float | None
    raw_ber: float | None
    capacity: float | None
    capacity_error: float | None
    information_rate: float | None
    protection_rate: float | None
    protected_ber: float | None
    protected_ber_error: float | None
    rate: float | None
    d_c: int | None
    degrees: list[int] | None
    fractions: list[float] | None
    design_id: str | None
    overall_rate: float | None
    is_best: bool
    gain_pct: float | None
    noise_error: float | None
    overall_rate_error: float | None
    limit_rate: float | None
    limit_rate_error: float | None
    source: list[float] | None
    pattern_error_rates: list[float] | None
    snr_db: float | None
    search_start: float | None
    code: str | None
    decoder: str | None
    shortened_share: float | None
    code_n: int | None
    code_edges: int | None
    code_lifting: int | None
    notes: list[str]
    inverted: bool
    recommended: bool
    measured_noise: float | None
    noise_error_from_counts: float | None
    length: NotRequired[int]
    target_fer: NotRequired[float]
    n: NotRequired[int | None]
    k: NotRequired[int | None]
    data_bits: NotRequired[int | None]
    cells: NotRequired[int | None]
    simulated_status: NotRequired[str | None]
    simulated_reason: NotRequired[str | None]
    simulated_notes: NotRequired[list[str] | None]
    simulated_noise: NotRequired[float | None]
    simulated_noise_low: NotRequired[float | None]
    simulated_noise_high: NotRequired[float | None]
    simulated_is_best: NotRequired[bool | None]


def compare_schemes(
    alist: Any = None,
    *,
    flips: str | Mapping[Any, float] | None = None,
    taps: str | Sequence[float] | None = None,
    counts: str | os.PathLike[str] | None = None,
    error_rates: str | Mapping[Any, float] | None = None,
    detector: str = "bcjr",
    constraint: str | Mapping[str, Any] | None = None,
    schemes: str | Sequence[str] | None = None,
    noise: float | None = None,
    snr_db: float | None = None,
    overall_rate: float | None = None,
    d_v_min: int | None = None,
    d_v_max: int | None = None,
    regular: Any = None,
    base: Any = None,
    parity_columns: Any = None,
    punctured: Any = None,
    shortened_columns: Any = None,
    base_rows: int | None = None,
    format: str | None = None,
    orientation: str | None = None,
    shifts_from: int | None = None,
    variable: str | None = None,
    ensemble: str | None = None,
    length: int | None = None,
    lifting: int | None = None,
    target_fer: float | None = None,
    noise_tolerance: float | None = None,
    decoder: str = "sum-product",
    scale: float | None = None,
    offset: float | None = None,
    bits: int | None = None,
    llr_step: float | None = None,
    llr_noise: float | None = None,
    target_ber: float | None = None,
    schedule: str = "flooding",
    iterations: int = 100,
    detections: int | None = None,
    frame_errors: int = 100,
    max_frames: int | None = None,
    seed: int = 1,
    threads: int = 1,
    progress: Watch | None = None,
) -> list[SchemeRow]:
    """Compare the ways to combine a constrained code with an LDPC code on a storage medium.

    Each scheme gets a code designed for it or, with a given code, shortens that as far as it must.
    At a `noise`, the scheme of the highest overall rate is the best; at an `overall_rate`, that of
    the highest threshold. With a `target_fer`, frames are simulated too.

    Parameters
    ----------
    alist
        A given code: a file of any supported format, an array or a sparse matrix.
    flips
        A medium with pattern-dependent errors: the weights of patterns of three or five cells, as
        in `"101:400 010:3"`. The other patterns weigh 1.
    taps
        A partial-response medium: up to five taps, or `pr4`, `epr4` or `e2pr4`.
    counts
        A measured medium: a file of errors by pattern, as `fit_medium` writes it.
    error_rates
        A measured medium: the error rate of every pattern.
    detector
        `bcjr`, `plain` (each cell from its own read) or `turbo` (BCJR with the decoder's feedback).
    constraint
        `a-loco:M,1` or `loco:M,1`. By default A-LOCO (16, 1), or on taps LOCO (18, 1).
    schemes
        `every`, or some of `none`, `parity`, `all`, `reverse` and `shaped`. By default the first
        three.
    noise
        The raw bit error rate of random data or, on taps, sigma. A measured medium is taken at its
        own noise unless this or `overall_rate` is given.
    snr_db
        On taps, in place of `noise`: 10 log10(1 / sigma^2).
    overall_rate
        In place of a noise: the user data in a cell, in bits.
    d_v_min, d_v_max
        The range of a design's information degrees, by default 2 to 5.
    regular, base, parity_columns, punctured, base_rows, format, orientation, shifts_from, ensemble
        A given code and how to read it, as in `find_threshold`.
    variable
        Which of the file's named tables to read. By default the only one, or the one named H.
    shortened_columns
        The information columns that a given code gives up first. By default, shortening is even.
    length, lifting
        For designed codes, the most cells in a simulated frame, and the size of a quasi-cyclic
        code's blocks. For a given code they are as in `find_threshold`.
    target_fer
        Simulate each scheme, to find the noise at which it has this frame error rate.
    noise_tolerance
        The widest half interval of that noise, as a share of it.
    decoder, scale, offset, bits, llr_step, llr_noise, target_ber, schedule
        The decoder, as in `find_threshold`. It serves the simulation, and a given code's
        thresholds. Designs are for sum-product.
    iterations
        The most that the decoder runs on a frame.
    detections
        Under `turbo`, the passes of the detector that share those iterations; by default 10.
    frame_errors, max_frames, seed, threads
        The effort of the simulation, as in `simulate_code`.
    progress
        Is called with the share of the work that is done.

    Returns
    -------
    list of SchemeRow
        A row for each scheme. `recommended` marks the schemes that the verdict names: one, several
        in a tie, or not any if it is undecided. `is_best` marks the highest asymptotic figure,
        however small its lead. After a simulation at an `overall_rate`, `simulated_is_best` marks
        the highest simulated figure and all that are tied with it.

    Raises
    ------
    InputError
        If an argument is out of range, or does not go with the others. A scheme that has no code
        is a row with a `status` and a `reason`.

    Examples
    --------
    >>> rows = compare_schemes(flips="101:400", noise=0.1, schemes="none,reverse")
    >>> [(row["scheme"], round(row["overall_rate"], 1), row["recommended"]) for row in rows]
    [('none', 0.7, False), ('reverse', 0.8, True)]
    """
    code_options = {
        "parity_columns": parity_columns,
        "punctured": punctured,
        "base_rows": base_rows,
        "format": format,
        "orientation": orientation,
        "shifts_from": shifts_from,
        "variable": variable,
        "ensemble": ensemble,
    }
    given = checked_code(
        alist, regular=regular, base=base, length=length, lifting=lifting, **code_options
    )
    sweep = checked_medium_point(
        flips=flips,
        taps=taps,
        counts=counts,
        error_rates=error_rates,
        detector=detector,
        constraint=constraint,
        schemes=schemes,
        noise=noise,
        snr_db=snr_db,
        overall_rate=overall_rate,
        d_v_min=d_v_min,
        d_v_max=d_v_max,
        code=given.code if given else None,
        shortened_columns=shortened_columns,
    )
    chosen_decoder = checked_decoder(
        decoder,
        scale=scale,
        offset=offset,
        bits=bits,
        llr_step=llr_step,
        llr_noise=llr_noise,
        target_ber=target_ber,
        schedule=schedule,
    )
    simulation = checked_simulation(
        detector=detector,
        length=None if given else length,
        lifting=None if given else lifting,
        target_fer=target_fer,
        noise_tolerance=None if target_fer is None else noise_tolerance,
        iterations=iterations,
        detections=detections,
        frame_errors=frame_errors,
        max_frames=max_frames,
        seed=seed,
    )
    threads = whole_number("threads", threads, 1, _MOST_THREADS)
    (case,) = cases(sweep)
    is_simulated = target_fer is not None
    chosen_decoder.check_covers(case.medium.medium, is_simulated)
    code = None
    shortenable = None
    if given:
        case = replace(case, decoder=chosen_decoder)
        code = read_code(given, simulation.seed)
        shortenable = ShortenableCode.of(code, case.shortened_columns, given.code.ensemble)
        _check_given(code, is_simulated)
    else:
        only_given = code_options | {"target_ber": target_ber}
        _check_designed(only_given, length, lifting, chosen_decoder, is_simulated)
    watch = _part(progress, 0.0, _THRESHOLDS_SHARE if is_simulated else 1.0)
    rows = scheme_rows(case, compared(case.task, shortenable, watch))
    if is_simulated:
        _add_simulations(rows, case, code, simulation, chosen_decoder, threads, progress)
    verdict = verdict_of(rows)
    for row in rows:
        row["recommended"] = row["scheme"] in verdict.recommended
        if is_simulated:
            is_ranked_by_noise = verdict.measure == "noise"
            row["simulated_is_best"] = row["scheme"] in verdict.best if is_ranked_by_noise else None
    return cast(list[SchemeRow], rows)


def _check_given(code: Code, is_simulated: bool) -> None:
    if is_simulated and not code.blueprint.lifting:
        raise InputError(
            f"this code has no size of its own, so {option('target_fer')} needs "
            f"{option('length')} or {option('lifting')}"
        )


def _check_designed(
    only_given: Mapping[str, Any],
    length: int | None,
    lifting: int | None,
    decoder: Decoder,
    is_simulated: bool,
) -> None:
    """Refuse the settings that would have no effect on designed codes."""
    for keyword, value in only_given.items():
        if value is not None:
            raise InputError(
                f"{option(keyword)} goes with a given code: {option('alist')}, "
                f"{option('regular')} or {option('base')}"
            )
    is_sized = length is not None
    wants_frames = is_sized or is_simulated or lifting is not None or decoder != Decoder()
    if wants_frames and not (is_sized and is_simulated):
        raise InputError(
            f"simulating designed codes needs both {option('length')} and {option('target_fer')}, "
            "and a decoder or a lifting serves only that"
        )


def _add_simulations(
    rows: list[Row],
    case: Case,
    code: Code | None,
    simulation: Simulation,
    decoder: Decoder,
    threads: int,
    progress: Watch | None,
) -> None:
    """Find each scheme's noise at the target FER."""
    share = (1 - _THRESHOLDS_SHARE) / len(rows)
    for index, row in enumerate(rows):
        row["decoder"] = decoder.label
        row["length"] = code.n if code else simulation.lengths[0]
        row["target_fer"] = simulation.target_fers[0]
        row |= dict.fromkeys(_SIMULATED_KEYS)
        if row["rate"]:
            row |= simulated_columns(
                case,
                case.scheme(row),
                row,
                simulation,
                decoder,
                given=code,
                threads=threads,
                watch=_part(progress, _THRESHOLDS_SHARE + index * share, share),
            )


def _part(progress: Watch | None, start: float, share: float) -> Watch | None:
    """Return a watch for a share of the work, which begins when `start` is done."""
    return progress and (lambda done: progress(start + share * done))
