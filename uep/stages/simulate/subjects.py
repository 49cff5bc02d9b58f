"""What there is to simulate: each row of the earlier stages, at each length and decoder."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Any

from uep.errors import InputError
from uep.finite.codes.options import lifting_for
from uep.finite.construction.design import Design
from uep.finite.construction.fitting import FrameSize, fit_design
from uep.finite.construction.shapes import Shape
from uep.finite.simulation.capacity import OVERHEAD_BITS
from uep.notes import Note
from uep.stages.base import Files
from uep.stages.gains.codes import sweep_rows
from uep.stages.given import tasks as given_tasks
from uep.stages.schemes.cases import Case, cases_with_rows
from uep.stages.schemes.schema import UNJUDGED
from uep.stages.simulate.recipes import (
    DesignedRecipe,
    GivenRecipe,
    Recipe,
    ShortenedForScheme,
    ShortenedLikeProtection,
)
from uep.study.sweep import (
    DesignedOnChannel,
    GivenOnChannel,
    MediumSweep,
    Simulation,
    Sweeps,
    of_kind,
)
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import floats
from uep.theory.maths.degrees import message_bits, shares_of
from uep.theory.schemes.scheme import Scheme, Shaping

Row = Mapping[str, Any]


@dataclass(frozen=True)
class Subject:
    """One code under one decoder. On a medium it also has one scheme."""

    row: Row
    """Its row of gains.parquet, given.parquet or schemes.parquet."""
    thresholds: Row
    """The row that has its true thresholds and status: for a design, that of verified.parquet."""
    simulation: Simulation
    decoder: Decoder
    length: int
    """What the results call its length: the cells allowed to a design on a medium, or else n."""
    recipe: Recipe | None = None
    """None if it has no matrix."""
    refusal: Note | None = None
    """Why it has no matrix, if that is not the status of its `thresholds`."""
    edges: int = 0
    """About how many ones the matrix has."""
    notes: tuple[Note, ...] = ()
    """Where the matrix is not what was asked for."""

    # On a channel:
    protections: tuple[str, ...] = ()
    info_share: float = 0.0
    """The share of information bits among the sent bits."""
    protection_rate: float | None = None
    """For a shortened code: the rate of the protection whose overall rate it has."""

    # On a medium:
    scheme: Scheme | None = None
    frame: FrameSize | None = None
    """The size of a design's frames. That of a given code is known only once it is shortened."""

    @property
    def given_parity_noise(self) -> float | None:
        """The noise that the sweep assumes for protected parity bits."""
        return self.row.get("given_parity_noise", self.row.get("parity_noise"))

    @property
    def lacks_parity_columns(self) -> bool:
        """Whether it is a given code on a channel, whose parity bits nobody has named."""
        return self.row.get("parity_columns", "known") is None

    def frame_columns(self, matrix_facts: Row) -> dict[str, int | None]:
        """Return what a frame on a medium holds and takes. On a channel both are None."""
        if self.frame:
            return {"data_bits": self.frame.data_bits, "cells": self.frame.cells}
        return {name: matrix_facts.get(name) for name in ("data_bits", "cells")}


def subjects(results: Files, sweeps: Sweeps) -> Iterator[Subject]:
    """Yield the subjects of all sweeps that ask for simulation, from the earlier results."""
    asking = {name: sweep for name, sweep in sweeps.items() if sweep.simulation}
    designed = of_kind(asking, DesignedOnChannel)
    gains = sweep_rows(results, "gains.parquet", designed)
    verified = sweep_rows(results, "verified.parquet", designed)
    given = sweep_rows(results, "given.parquet", of_kind(asking, GivenOnChannel))
    schemes = sweep_rows(results, UNJUDGED, of_kind(asking, MediumSweep))
    for name, sweep in asking.items():
        assert sweep.simulation
        if isinstance(sweep, DesignedOnChannel):
            rows = gains[name].to_pylist()
            yield from _designed(sweep, sweep.simulation, rows, verified[name].to_pylist())
        elif isinstance(sweep, GivenOnChannel):
            yield from _given(sweep, sweep.simulation, given[name].to_pylist())
        elif isinstance(sweep, MediumSweep):
            yield from _on_medium(sweep, sweep.simulation, schemes[name].to_pylist())


def _designed(
    sweep: DesignedOnChannel, simulation: Simulation, gains: list[Row], verified: list[Row]
) -> Iterator[Subject]:
    """verified.parquet has a row for each row of gains.parquet and each decoder."""
    for (row, decoder), thresholds in zip(product(gains, sweep.decoders), verified, strict=True):
        if row["method"] not in simulation.methods:
            continue
        for length in simulation.lengths:
            subject = Subject(
                row, thresholds, simulation, decoder, length, protections=simulation.protections
            )
            if row["design_id"]:
                subject = _with_design(subject, Design.of(row, sweep.always_chooses_d_c), length)
            yield subject


def _with_design(subject: Subject, design: Design, length: int) -> Subject:
    """Give a subject on a channel the recipe that comes nearest to this length."""
    rate = subject.row["rate"]
    lifting = subject.simulation.lifting
    size: int | Shape = length
    if lifting:
        try:
            size = Shape.nearest(length, rate, lifting, design.d_v_min)
        except InputError as error:
            return replace(subject, refusal=no_matrix(str(error)))
        notes = size.notes(length, rate, design.d_v_max)
        length = size.length
        k = round(length * size.rate)
    else:
        notes = []
        k = message_bits(shares_of(floats(design.fractions)), design.d_c, length)
    return replace(
        subject,
        length=length,
        recipe=DesignedRecipe(subject.row["design_id"], design, size, subject.simulation.seed),
        edges=design.d_c * (length - k),
        notes=tuple(notes),
        info_share=max(k, 1) / length,
    )


def _given(sweep: GivenOnChannel, simulation: Simulation, rows: list[Row]) -> Iterator[Subject]:
    """Yield each code as it is and, if that is asked for, shortened for each protection rate."""
    unshortened = tuple(name for name in simulation.protections if name != "shortened")
    rates = sweep.protection_rates if "shortened" in simulation.protections else ()
    for case, row in zip(given_tasks.cases(sweep), rows, strict=True):
        for lifting in _liftings(row["n"], row["lifting"], simulation):
            recipe = GivenRecipe(case.code.entry, row["n"] * lifting, simulation.seed)
            whole = Subject(
                row,
                row,
                simulation,
                case.decoder,
                recipe.length,
                recipe,
                edges=row["edges"] * lifting,
                protections=unshortened,
                info_share=row["info_share"],
            )
            yield whole
            for rate, _ in rates:
                shortened = replace(
                    recipe,
                    shortened=ShortenedLikeProtection(rate),
                    shortened_columns=sweep.shortened_columns,
                )
                yield replace(
                    whole, recipe=shortened, protections=("shortened",), protection_rate=rate
                )


def _liftings(columns: int, own_lifting: int | None, simulation: Simulation) -> list[int]:
    """Return the factors by which a given code grows: just 1 if it has a size of its own."""
    if own_lifting:
        return [1]
    return sorted({lifting_for(length, columns) for length in simulation.lengths})


def _on_medium(sweep: MediumSweep, simulation: Simulation, rows: list[Row]) -> Iterator[Subject]:
    for case, scheme, row in cases_with_rows(sweep, rows):
        if case.code is None:
            for decoder, cells in product(sweep.decoders, simulation.lengths):
                yield designed_on_medium(scheme, row, simulation, decoder, cells)
            continue
        assert case.decoder
        for lifting in _liftings(row["code_n"], row["code_lifting"], simulation):
            yield given_on_medium(case, scheme, row, simulation, case.decoder, lifting)


def designed_on_medium(
    scheme: Scheme, row: Row, simulation: Simulation, decoder: Decoder, cells: int
) -> Subject:
    """Return the subject for a scheme's row and its design, with frames of at most `cells`."""
    subject = Subject(row, row, simulation, decoder, cells, scheme=scheme)
    if not row["design_id"]:
        return subject
    design = Design.of(row)
    try:
        size, frame = fit_design(
            scheme, design, cells, simulation.lifting, row["given_overall_rate"]
        )
    except InputError as error:
        return replace(subject, refusal=no_matrix(str(error)))

    notes = []
    surplus = 0
    if isinstance(size, Shape):
        notes = size.notes(size.length, row["rate"], design.d_v_max)
        surplus = size.length - frame.parity_bits - frame.info_bits
        if surplus:
            notes.append(Note("first_bits_shortened", bits=surplus))
    recipe = DesignedRecipe(row["design_id"], design, size, simulation.seed, surplus)
    edges = design.d_c * frame.parity_bits
    return replace(subject, recipe=recipe, edges=edges, notes=tuple(notes), frame=frame)


def given_on_medium(
    case: Case, scheme: Scheme, row: Row, simulation: Simulation, decoder: Decoder, lifting: int = 1
) -> Subject:
    """Return the subject for a scheme's row and a given code, which is shortened as in that row."""
    assert case.code
    length = row["code_n"] * lifting
    subject = Subject(row, row, simulation, decoder, length, scheme=scheme)
    if not row["rate"]:
        return subject
    notes: list[Note] = []
    if isinstance(scheme, Shaping) and scheme.constrains and row["given_overall_rate"]:
        scheme, notes = _with_room_for_the_matcher(scheme, row, length)
    shortened = ShortenedForScheme(scheme, row["shortened_share"], row["given_overall_rate"])
    recipe = GivenRecipe(
        case.code.entry, length, simulation.seed, shortened, case.shortened_columns
    )
    edges = row["code_edges"] * lifting
    return replace(subject, scheme=scheme, recipe=recipe, edges=edges, notes=tuple(notes))


def _with_room_for_the_matcher(
    scheme: Shaping, row: Row, length: int
) -> tuple[Shaping, list[Note]]:
    """Weaken the source if the whole code would not hold the overall rate with a real matcher."""
    info_per_parity = row["rate"] / (1 - row["rate"]) / (1 - row["shortened_share"])
    info_bits = length * info_per_parity / (1 + info_per_parity)
    needed = (math.ceil(row["given_overall_rate"] * length) + OVERHEAD_BITS) / info_bits
    if needed <= scheme.source.entropy_rate:
        return scheme, []
    source = scheme.source.weakened(needed)
    note = Note("source_weakened", entropy_rate=source.entropy_rate)
    return replace(scheme, source=source), [Note("frames_not_shaped") if source.is_random else note]


def no_matrix(cause: str) -> Note:
    """Return the note of a row whose matrix cannot be built."""
    return Note("no_matrix", cause=cause)
