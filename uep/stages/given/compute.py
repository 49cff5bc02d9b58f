"""The thresholds of given codes, whole or shortened, with the facts that a row states of each."""

import json
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np

from uep.errors import InputError
from uep.finite.codes.classes import MAX_TYPES
from uep.finite.codes.code import Code
from uep.finite.codes.ensembles import CodeEnsemble, empty_column, ensemble_of
from uep.finite.codes.shortening import Shortening
from uep.notes import Note
from uep.stages.decoding import channel_in, decoder_in, parity_in
from uep.stages.given.sources import Source, unpack
from uep.stages.job import Job, notes_column
from uep.stages.thresholds import floor_notes, true_threshold
from uep.theory.maths.arrays import Array, Columns, floats


@dataclass(frozen=True)
class _Result:
    threshold: float
    """As `Threshold.noise`; NaN if it would need the parity columns, and they are unknown."""
    notes: list[Note] = field(default_factory=list)
    ensemble_kind: str = ""
    kept: float = 1.0
    """The share of the data bits that shortening leaves."""


class _GivenCode:
    """A code that is read once, for all the tasks of a batch."""

    def __init__(self, source: Source) -> None:
        self.code = source.code()
        self._wanted_ensemble = source.entry.get("ensemble")

    @cached_property
    def _under_uniform_noise(self) -> CodeEnsemble:
        return ensemble_of(self.code, False, self._wanted_ensemble)

    @cached_property
    def _under_unequal_noise(self) -> CodeEnsemble:
        return ensemble_of(self.code, True, self._wanted_ensemble)

    def measure(self, task: Array) -> _Result:
        """Find the threshold that a task asks for."""
        parity_noise = parity_in(task)
        protection_rate = float(task["protection_rate"])
        if (parity_noise is not None or protection_rate < 1) and not self.code.knows_parity:
            return _Result(np.nan)
        if column := empty_column(self.code):
            return _Result(0.0, [Note("empty_column", column=column)])
        kept = 1.0
        try:
            if protection_rate < 1:
                columns = bytes(task["shortened_columns"]).decode()
                shortening = Shortening.of(self.code, columns, self._wanted_ensemble)
                kept = shortening.kept_for_protection(protection_rate)
                ensemble = shortening.ensemble(kept)
            elif parity_noise is None:
                ensemble = self._under_uniform_noise
            else:
                ensemble = self._under_unequal_noise
        except InputError:  # the planner has checked all else
            return _Result(0.0, [Note("protograph_too_large", limit=MAX_TYPES)])
        decoder = decoder_in(task)
        ensemble = ensemble.under(decoder)
        setting = ensemble.ensemble, channel_in(task), parity_noise, decoder
        threshold = true_threshold(*setting)
        decoder_notes = [*threshold.notes, *floor_notes(*setting)]
        notes = [*self.code.notes, *ensemble.notes_with(threshold.noise, decoder_notes)]
        return _Result(threshold.noise, notes, ensemble.kind, kept)


def compute(job: Job) -> Columns:
    """Return each task's `threshold`, `notes`, `ensemble`, share `kept`, and its code's `facts`."""
    codes = {number: _GivenCode(source) for number, source in unpack(job.batch.attachment).items()}
    facts = {number: json.dumps(_facts(given.code)) for number, given in codes.items()}
    tasks = job.batch.tasks
    results = [codes[int(task["code"])].measure(task) for task in tasks]
    return {
        "threshold": floats([result.threshold for result in results]),
        "notes": notes_column(result.notes for result in results),
        "ensemble": np.array([result.ensemble_kind for result in results], dtype=str),
        "kept": floats([result.kept for result in results]),
        "facts": np.array([facts[number] for number in tasks["code"].tolist()], dtype=bytes),
    }


def _facts(code: Code) -> dict[str, Any]:
    """Return the columns of given.parquet that depend on the code alone."""
    plan = code.blueprint
    return {
        "n": code.n,
        "k": code.k,
        "edges": plan.edges * plan.block_size,
        "rate": code.rate,
        "info_share": code.info_share,
        "parity_columns": code.parity_columns if code.knows_parity else None,
        "lifting": plan.lifting,
        "variable": plan.variable,
    }
