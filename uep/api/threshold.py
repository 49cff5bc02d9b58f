"""A threshold by density evolution."""

from dataclasses import dataclass, field
from typing import Any, NotRequired, TypedDict, cast

import numpy as np

from uep.api.arguments import (
    MAX_DEGREE,
    CodeArgument,
    channel_named,
    checked_code,
    checked_decoder,
    noise_level,
    read_levels,
    whole_number,
)
from uep.api.codes import checked_shortening, description_of, read_code
from uep.api.distributions import Distribution, distribution
from uep.errors import InputError, option
from uep.finite.codes.code import Code
from uep.finite.codes.ensembles import ROUGH, CodeEnsemble, ensemble_of
from uep.notes import Note
from uep.present.sentences import sentence, warning_keys
from uep.stages.thresholds import floor_notes, has_lasting_errors
from uep.theory.channels import Channel
from uep.theory.decoders import Decoder
from uep.theory.evolution.ensemble import Ensemble
from uep.theory.evolution.schedule import schedule_notes
from uep.theory.evolution.threshold import evolution_of
from uep.theory.gains.figures_of_merit import DIGITS
from uep.theory.gains.price import energy_gain_db
from uep.theory.judge import judge
from uep.theory.maths.arrays import Watch, floats, significant
from uep.theory.status import Outcome


class ThresholdResult(TypedDict):
    """What `find_threshold` returns."""

    threshold: float
    """The highest noise that decodes: of the information bits, if there is a parity noise."""
    rate: float
    """Data bits over sent bits, after any shortening."""
    stability_limit: float
    """The highest noise at which rare errors die out, or else the end of the channel's range."""
    ensemble: str
    """`protograph` or `degrees`: the long codes that the threshold belongs to."""
    decoder: str
    status: str
    """`ok`, `above_capacity`, or `no_threshold` with a threshold of 0."""
    warnings: list[str]
    notes: list[str]
    """The codes of the warnings, for programs."""
    n: NotRequired[int]
    """For a code: its bits, before any shortening. The next five keys go with it."""
    k: NotRequired[int]
    parity_columns: NotRequired[str]
    parity_source: NotRequired[str]
    """`staircase`, `dual-diagonal`, `regular`, `option` or, for a guess, `elimination`."""
    punctured: NotRequired[str | None]
    variable: NotRequired[str | None]
    """The name under which the file holds the matrix."""
    shortened_share: NotRequired[float]
    """With shortening: the share of the k data bits that is given up."""
    shortened_columns: NotRequired[str | None]
    ebn0_db: NotRequired[float | None]
    """On a Gaussian channel: Eb/N0 at the threshold's noise."""
    frame_ebn0_db: NotRequired[float | None]
    """The same with the energy that cleaner parity bits take; None if they are noiseless."""
    reads: NotRequired[int]
    """On the channel `flash`: the number of reads, and their levels for each class of bits."""
    read_levels: NotRequired[list[float] | None]
    parity_read_levels: NotRequired[list[float] | None]


@dataclass(frozen=True)
class _Subject:
    """What the threshold is sought for, however the caller gave it."""

    ensemble: CodeEnsemble
    rate: float
    info_share: float
    code: Code | None = None
    description: dict[str, Any] = field(default_factory=dict)
    """The result's keys that describe the code."""


def find_threshold(
    channel: str,
    *,
    reads: int | None = None,
    lambda_: Distribution | None = None,
    rho: Distribution | None = None,
    d_c: int | None = None,
    info_degrees: Distribution | None = None,
    alist: Any = None,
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
    ensemble: str | None = None,
    shortened_share: float | None = None,
    shortened_columns: Any = None,
    parity_noise: float | None = None,
    decoder: str = "sum-product",
    scale: float | None = None,
    offset: float | None = None,
    bits: int | None = None,
    llr_step: float | None = None,
    llr_noise: float | None = None,
    schedule: str = "flooding",
    target_ber: float | None = None,
    refine: int = 1,
    progress: Watch | None = None,
) -> ThresholdResult:
    """Find the decoding threshold of an LDPC ensemble or a given code, by density evolution.

    Give `lambda_` with `rho`, or `d_c` with `info_degrees`, or a code as one of `alist`, `regular`
    and `base`. A threshold is asymptotic: `simulate_code` measures a code at its real length.

    Parameters
    ----------
    channel
        `bec`, `bsc`, `awgn` or `flash`.
    reads
        On `flash`, the number of reads of each cell.
    lambda_, rho
        The edge-perspective degree distributions of the variable and the check nodes, as
        `{degree: fraction}`, as `"2:0.3 3:0.7"`, or as a polynomial such as `"x^5"`.
    d_c, info_degrees
        A repeat-accumulate ensemble: its check degree, and the edge-perspective distribution of its
        information bits.
    alist
        A parity-check matrix or a base matrix: the path of a file in any format, an array, or a
        sparse matrix.
    regular
        The degrees `(d_v, d_c)` of a regular code.
    base
        A protograph, as rows of edge counts.
    parity_columns
        `"first"`, `"last"`, or ranges such as `"1-288"`. Needed with `parity_noise` or shortening,
        unless the code has a staircase or a dual diagonal. Columns count from 1, and are columns of
        blocks in a base matrix.
    punctured
        The columns that are not sent, or `"none"`.
    lifting
        The circulant size, for a table of shifts that does not state it.
    base_rows
        Keep only this many rows of a base matrix, and drop a column for each dropped row.
    length
        The code's length, for a DVB-S2 address table or in place of `lifting`.
    format
        The file's format. By default its content decides.
    orientation
        `"columns-first"` or `"rows-first"`, for a matrix that is a code both ways round.
    variable
        Which of the file's named tables to read. By default the only one, or the one named H.
    shifts_from
        1 for a table whose shifts count from 1, with 0 for an empty block. By default they count
        from 0, and -1 is an empty block.
    ensemble
        `"protograph"` or `"degrees"`. By default, the code's protograph if one is found.
    shortened_share
        Shorten the code by this share of its data bits, from 0 to under 1.
    shortened_columns
        The information columns that shortening gives up first, in this order; the rest is spread
        evenly. Without `shortened_share`, exactly these columns are given up.
    parity_noise
        The noise on the parity bits. The threshold is then that of the information bits. By default
        all bits see the same noise.
    decoder
        `sum-product`, `min-sum`, `gallager-a` or `three-level`.
    scale, offset
        A min-sum check sends max(scale x least magnitude - offset, 0), in LLR units.
    bits, llr_step
        The width of min-sum's messages and the LLR of one step. By default, floating point.
    llr_noise
        The noise that min-sum's table of LLRs is made for. By default, the true noise.
    schedule
        `flooding`, or `layered` for row by row. Only min-sum's threshold depends on it. Where the
        checks come in no block rows, the threshold is that of flooding, and a warning says so.
    target_ber
        Count decoding as a success once the bit error rate is under this. By default sum-product
        must reach 0, and decoders with an error floor 1e-5.
    refine
        Makes the quantisation of density evolution this many times finer, from 1 to 8.
    progress
        Called with the share of the work that is done, from 0 to 1.

    Returns
    -------
    ThresholdResult
        The `threshold`, with the `rate`, `status` and `warnings`.

    Raises
    ------
    InputError
        If an argument or the file cannot be used, or if the code has errors that never vanish under
        sum-product and there is no `target_ber`.

    Examples
    --------
    >>> round(find_threshold("bec", lambda_={3: 1}, rho="x^5")["threshold"], 5)
    0.42944
    >>> shortened = find_threshold("bec", regular=(3, 6), shortened_share=0.5)
    >>> round(shortened["rate"], 3), round(shortened["threshold"], 3)
    (0.333, 0.576)
    """
    on_channel = channel_named(channel, reads)
    refine = whole_number("refine", refine, 1, 8)
    if parity_noise is not None:
        parity_noise = noise_level("parity_noise", parity_noise, on_channel)
    chosen_decoder = checked_decoder(
        decoder,
        scale=scale,
        offset=offset,
        bits=bits,
        llr_step=llr_step,
        llr_noise=llr_noise,
        schedule=schedule,
        target_ber=target_ber,
    )
    chosen_decoder.check_covers(on_channel, simulated=False)
    code_options = {
        "parity_columns": parity_columns,
        "punctured": punctured,
        "lifting": lifting,
        "base_rows": base_rows,
        "length": length,
        "format": format,
        "orientation": orientation,
        "shifts_from": shifts_from,
        "variable": variable,
    }
    given = checked_code(alist, regular=regular, base=base, ensemble=ensemble, **code_options)
    unequal = parity_noise is not None
    if given is None:
        shortening = {"shortened_share": shortened_share, "shortened_columns": shortened_columns}
        _check_none_given(code_options | shortening)
        subject = _of_degrees(lambda_, rho, d_c, info_degrees, unequal)
    elif any(part is not None for part in (lambda_, rho, d_c, info_degrees)):
        raise InputError("give either degrees or a code, not both")
    elif shortened_share is None and shortened_columns is None:
        subject = _of_code(given, unequal)
    else:
        subject = _of_shortened(given, shortened_share, shortened_columns)
    _check_errors_vanish(subject, on_channel, parity_noise, chosen_decoder)
    return _measure(subject, on_channel, parity_noise, chosen_decoder, refine, progress)


def _check_none_given(code_options: dict[str, Any]) -> None:
    for keyword, value in code_options.items():
        if value is not None:
            raise InputError(f"{option(keyword)} goes with a code: {_ways_to_give_a_code()}")


def _ways_to_give_a_code() -> str:
    return f"{option('alist')}, {option('regular')} or {option('base')}"


def _of_degrees(lambda_: Any, rho: Any, d_c: Any, info_degrees: Any, unequal: bool) -> _Subject:
    if d_c is not None and info_degrees is not None and lambda_ is None and rho is None:
        ensemble = _accumulator(d_c, info_degrees)
    elif lambda_ is not None and rho is not None and d_c is None and info_degrees is None:
        if unequal:
            raise InputError(
                f"{option('lambda_')} and {option('rho')} do not say which bits are parity, so "
                f"they take no {option('parity_noise')}"
            )
        ensemble = _irregular(lambda_, rho)
    else:
        raise InputError(
            f"give {option('lambda_')} with {option('rho')}, or {option('d_c')} with "
            f"{option('info_degrees')}, or a code as {_ways_to_give_a_code()}"
        )
    return _Subject(CodeEnsemble(ensemble, "degrees"), round(ensemble.rate, 12), ensemble.rate)


def _accumulator(d_c: Any, info_degrees: Any) -> Ensemble:
    """The information fractions may sum to 1 or, as in the paper, to their share of all edges."""
    d_c = whole_number("d_c", d_c, 3, MAX_DEGREE)
    information = distribution(option("info_degrees"), info_degrees, totals=(1, 1 - 2 / d_c))
    return Ensemble.of({2: 1}, information, {(2, d_c - 2): 1})


def _irregular(lambda_: Any, rho: Any) -> Ensemble:
    variable_edges = distribution(option("lambda_"), lambda_)
    check_edges = distribution(option("rho"), rho)
    checks = {(0, degree): edges / degree for degree, edges in sorted(check_edges.items())}
    ensemble = Ensemble.of({}, variable_edges, checks)
    if ensemble.rate <= 1e-12:
        raise InputError(
            f"{option('lambda_')} and {option('rho')} give rate {ensemble.rate:z.4g}; are they "
            "swapped?"
        )
    return ensemble


def _of_code(given: CodeArgument, unequal: bool) -> _Subject:
    code = read_code(given)
    if unequal:
        code.check_knows_parity("a parity noise")
    ensemble = ensemble_of(code, unequal, given.code.ensemble)
    return _Subject(ensemble, code.rate, code.info_share, code, dict(description_of(code)))


def _of_shortened(given: CodeArgument, share: Any, listed: Any) -> _Subject:
    code = read_code(given)
    shortening, kept, columns = checked_shortening(code, share, listed, given.code.ensemble)
    sent = shortening.sent_bits(kept)
    return _Subject(
        ensemble=shortening.ensemble(kept),
        rate=round(shortening.rate(kept), 12),
        info_share=sent.information / sum(sent),
        code=code,
        description={
            **description_of(code),
            "shortened_share": round(1 - kept, 12),
            "shortened_columns": columns,
        },
    )


def _check_errors_vanish(
    subject: _Subject, channel: Channel, parity_noise: float | None, decoder: Decoder
) -> None:
    """Refuse a code whose columns of weight 1 leave errors at any noise, and say what to do."""
    ensemble = subject.ensemble.ensemble
    if not subject.code or not has_lasting_errors(ensemble, parity_noise, decoder):
        return
    column = np.argmin(subject.code.blueprint.base.sum(axis=0)) + 1
    if subject.ensemble.is_rough:
        raise InputError(
            f"column {column} has weight 1, and no threshold was found. {sentence(ROUGH)}"
        )
    notes = floor_notes(ensemble, channel, parity_noise, decoder)
    advice = [sentence(note) for note in notes] or [
        f"With {option('target_ber')}, decoding need only bring them under that rate."
    ]
    raise InputError(
        f"column {column} has weight 1, and errors never vanish, so there is no threshold. "
        + " ".join(advice)
    )


def _measure(
    subject: _Subject,
    channel: Channel,
    parity_noise: float | None,
    decoder: Decoder,
    refine: int,
    progress: Watch | None,
) -> ThresholdResult:
    ensemble = subject.ensemble.under(decoder)
    evolution = evolution_of(ensemble.ensemble, channel, parity_noise, decoder, refine)
    unrounded = evolution.threshold(progress)
    threshold = float(significant(floats(unrounded), DIGITS))
    status, status_notes = _status(subject, channel, parity_noise, threshold)
    notes = [
        *(subject.code.notes if subject.code else []),
        *ensemble.notes_with(unrounded, evolution.notes(unrounded)),
        *schedule_notes(evolution, unrounded),
        *status_notes,
    ]
    result = {
        "threshold": threshold,
        **subject.description,
        "rate": subject.rate,
        "stability_limit": float(significant(floats(evolution.stability_limit), DIGITS)),
        **_decibels(subject, channel, parity_noise, threshold),
        **_read_levels(channel, parity_noise, threshold, decoder),
        "ensemble": ensemble.kind,
        "decoder": decoder.label,
        "status": status,
        **warning_keys(notes),
    }
    return cast(ThresholdResult, result)


def _status(
    subject: _Subject, channel: Channel, parity_noise: float | None, threshold: float
) -> tuple[str, list[Note]]:
    """Return the threshold's status, and the notes that explain it."""
    rate = floats([subject.rate])
    info_share = floats([subject.info_share])
    parity = None if parity_noise is None else floats([parity_noise])
    outcome = Outcome(judge(channel, rate, info_share, floats([threshold]), parity)[0])
    if outcome is Outcome.NO_THRESHOLD:  # density evolution's own notes give the cause
        return outcome.status, []
    if outcome is Outcome.PARITY_TOO_NOISY:  # that rules out a gain, but the threshold stands
        return Outcome.OK.status, outcome.notes
    if outcome is Outcome.ABOVE_CAPACITY:
        if parity is None:
            limit = channel.shannon_limit(rate)
        else:
            limit = np.nan_to_num(channel.shannon_info_noise(rate, parity, info_share))
        return outcome.status, [*outcome.notes, Note("shannon_limit", noise=limit[0])]
    return outcome.status, outcome.notes


def _decibels(
    subject: _Subject, channel: Channel, parity_noise: float | None, threshold: float
) -> dict[str, float | None]:
    """Return Eb/N0 at the threshold's noise, and at the mean energy of a frame's bits."""
    if channel.ebn0_at(1.0, 1.0) is None:
        return {}
    ebn0_db = frame_ebn0_db = channel.ebn0_at(threshold, subject.rate)
    if parity_noise is not None and ebn0_db is not None:
        noise = floats(threshold)
        saved_db = energy_gain_db(
            channel, noise, floats(parity_noise), noise, floats(subject.info_share)
        )
        frame_ebn0_db = None if np.isnan(saved_db) else ebn0_db - float(saved_db)
    return {"ebn0_db": ebn0_db, "frame_ebn0_db": frame_ebn0_db}


def _read_levels(
    channel: Channel, parity_noise: float | None, threshold: float, decoder: Decoder
) -> dict[str, Any]:
    """Return the read levels, which are placed for the noises that the decoder assumes."""
    if parity_noise is not None and threshold:
        assumed, _ = decoder.assumed_noises(parity_noise, threshold)
        parity_noise = assumed or parity_noise
    return read_levels(channel, decoder.llr_noise or threshold, parity_noise)
