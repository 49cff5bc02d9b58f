"""Each case's codes, and what the medium is like at their noises."""

import json
from collections.abc import Callable, Mapping
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from uep.notes import Note, pack_notes
from uep.stages.failures import succeeds
from uep.stages.given.sources import unpack
from uep.stages.job import Job
from uep.theory.decoders import Decoder
from uep.theory.maths import ids
from uep.theory.maths.arrays import Columns, Watch
from uep.theory.maths.degrees import design_ids, fractions_of
from uep.theory.media.information import information_rate, limit
from uep.theory.media.medium import Medium
from uep.theory.media.source import RANDOM
from uep.theory.schemes.comparison import Comparison, harder_noise_notes, search_start
from uep.theory.schemes.designs import Designs
from uep.theory.schemes.family import Choice, Family, Result
from uep.theory.schemes.measured import Measurement
from uep.theory.schemes.sampling import detection, word_errors
from uep.theory.schemes.scheme import Scheme, scheme_from_json
from uep.theory.schemes.shortened import Shortenings
from uep.theory.status import Outcome

if TYPE_CHECKING:
    from uep.stages.schemes.given import ShortenableCode

Computed = dict[str, Any]
"""A scheme's columns that are not null, with its `notes` packed.

`inverted` and `source` are relative to the task's medium, which is upright; see `Case.upright`.
"""
Value = TypeVar("Value")


def compute(job: Job) -> Columns:
    """Return a column that has, for each task, the JSON of what `compared` gives."""
    attachment = json.loads(job.batch.attachment)
    sources = unpack(attachment["sources"].encode())
    texts = []
    for task in attachment["tasks"]:
        code = None
        if "code" in task:
            from uep.stages.schemes.given import ShortenableCode  # scipy.sparse is slow to import

            source = sources[task["code"]]
            ensemble = source.entry.get("ensemble")
            code = ShortenableCode.of(source.code(), task["shortened_columns"], ensemble)
        texts.append(json.dumps(compared(task, code)))
    return {"schemes": np.array(texts, dtype=bytes)}


def compared(
    task: Mapping[str, Any], code: "ShortenableCode | None" = None, watch: Watch | None = None
) -> list[Computed]:
    """Compare the schemes of one case. A numerical failure stays with the scheme that has it.

    Parameters
    ----------
    task
        A `Case.task`.
    code
        Its given code, if it has one.
    watch
        Is told the share of the work that is done.
    """
    schemes = [scheme_from_json(plain) for plain in task["schemes"]]
    if code is None and task["d_v_min"] > task["d_v_max"]:
        return [_status(Outcome.NO_DEGREES) for _ in schemes]
    comparison = Comparison(_family(task, code), task["given"], task["value"])
    results = []
    for scheme in schemes:
        results.append(_attempt(partial(comparison.result, scheme), Result(scheme, Outcome.FAILED)))
        if watch:
            watch(len(results) / (len(schemes) + 1))
    results = _attempt(partial(comparison.sharpened, schemes, results), results)
    notes = code.notes(Decoder(**task["decoder"])) if code else []
    upright = schemes[0].medium

    def columns_of(result: Result) -> Computed:
        is_inverted = result.scheme.medium != upright
        if "counts" in task:
            measurement = Measurement(**task["counts"])
            measurement = measurement.inverted() if is_inverted else measurement
            result = comparison.with_counts(result, measurement)
        return _columns(result, upright, task["given"], notes) | {"inverted": is_inverted}

    size = code.size_columns if code else {}
    return [_attempt(partial(columns_of, x), _status(Outcome.FAILED)) | size for x in results]


def _family(task: Mapping[str, Any], code: "ShortenableCode | None") -> Family:
    if code is None:
        return Designs(task["d_v_min"], task["d_v_max"])
    return Shortenings(code, Decoder(**task["decoder"]))


def _attempt(function: Callable[[], Value], fallback: Value) -> Value:
    """Return the function's value, or the fallback if it fails numerically."""
    values: list[Value] = []
    return values[0] if succeeds(lambda: values.append(function())) else fallback


def _status(outcome: Outcome, *notes: Note) -> Computed:
    return {"status": outcome.status, "notes": pack_notes([*outcome.notes, *notes])}


def _columns(result: Result, upright: Medium, given: str, code_notes: list[Note]) -> Computed:
    notes = [*result.notes, *code_notes]
    columns: Computed = {}
    if result.noise is not None:
        columns |= _medium_columns(upright, result.scheme, result.noise)
        notes += limit(upright, result.noise).notes
    if result.code:
        columns |= _code_columns(result.code)
        columns["overall_rate_error" if given == "noise" else "noise_error"] = result.standard_error
        columns["noise_error_from_counts"] = result.noise_error_from_counts
        columns["search_start"] = search_start(result)
        if source := result.scheme.info_source:
            columns["source"] = source.ones
        notes += harder_noise_notes(result, is_threshold=given != "noise")
    return columns | _status(result.outcome, *notes)


def _medium_columns(medium: Medium, scheme: Scheme, noise: float) -> Computed:
    """Describe the medium at a noise. Only the constraint's polarity depends on the scheme."""
    unconstrained = detection(medium, scheme.detector, noise, RANDOM).first
    constrained = word_errors(scheme.medium, scheme.constraint, noise)
    highest = limit(medium, noise)
    return {
        "noise": noise,
        "raw_ber": unconstrained.histograms[0].error_rate,
        "capacity": 1 - unconstrained.entropy,
        "capacity_error": unconstrained.entropy_error,
        "information_rate": information_rate(medium, noise).value,
        "protected_ber": constrained.error_rate,
        "protected_ber_error": constrained.standard_error,
        "limit_rate": highest.rate,
        "limit_rate_error": highest.error,
    }


def _code_columns(code: Choice) -> Computed:
    columns: Computed = {"rate": code.rate, "overall_rate": code.overall_rate}
    if code.kept is not None:
        columns["shortened_share"] = round(1 - code.kept, 10)
    if code.d_c and code.shares is not None:
        fractions = fractions_of(code.shares, code.d_c)
        columns["d_c"] = code.d_c
        columns["degrees"] = list(range(2, len(fractions) + 2))
        columns["fractions"] = fractions.tolist()
        columns["design_id"] = ids.to_hex(design_ids(code.d_c, fractions[None]))[0].decode()
    return columns
