"""The rows of schemes.parquet."""

import json
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from uep.notes import Note, unpack_notes
from uep.present.sentences import reason_columns
from uep.stages.base import Work
from uep.stages.schemes.cases import Case, cases
from uep.stages.schemes.schema import SCHEMES, UNJUDGED
from uep.store.parquet import write_parquet
from uep.study.sweep import MediumSweep, of_kind
from uep.theory.media.medium import snr_db_of_sigma
from uep.theory.media.source import MarkovSource
from uep.theory.schemes.ranking import UNKNOWN
from uep.theory.schemes.verdict import verdict_from_thresholds

Row = dict[str, Any]


def collect(work: Work) -> None:
    """Write the rows of schemes.parquet, but for `recommended`, which simulations may decide."""
    parts = []
    for name, sweep in of_kind(work.sweeps, MediumSweep).items():
        sweep_cases = list(cases(sweep))
        task_ids = np.array([case.task_id for case in sweep_cases], np.uint64)
        texts = work.shards.take(task_ids, ["schemes"])["schemes"].tolist()
        rows = [
            row | {"sweep": name}
            for case, text in zip(sweep_cases, texts, strict=True)
            for row in scheme_rows(case, json.loads(text))
        ]
        parts.append(pa.Table.from_pylist(rows, SCHEMES))
    write_parquet(work.outputs[UNJUDGED], SCHEMES, parts, work.sweeps)


def scheme_rows(case: Case, computed: Sequence[Mapping[str, Any]]) -> list[Row]:
    """Return a case's rows, from what `compute.compared` gave for each of its schemes."""
    rows = [_row(case, *pair) for pair in zip(case.schemes, computed, strict=True)]
    notes_by_row = [unpack_notes(columns["notes"]) for columns in computed]
    for row, notes in zip(rows, notes_by_row, strict=True):
        row |= reason_columns(notes)
    verdict = verdict_from_thresholds(rows)
    ties = [note for note in verdict.notes if note.code == "tie"]
    baseline = verdict.figures.get("none", UNKNOWN).value
    for row, notes in zip(rows, notes_by_row, strict=True):
        name = row["scheme"]
        if _sees_asymmetry(case, row):
            notes.append(Note("plain_detector_sees_asymmetry"))
        notes += _input_notes(case)
        if name in verdict.best:
            notes += ties
        row |= reason_columns(notes)
        row["is_best"] = (name,) == verdict.best[:1]
        if baseline and (value := verdict.figures.get(name, UNKNOWN).value):
            row["gain_pct"] = 100 * (value / baseline - 1)
    return rows


def _row(case: Case, name: str, computed: Mapping[str, Any]) -> Row:
    """Return the columns that do not depend on the other schemes."""
    row: Row = dict.fromkeys(SCHEMES.names) | case.inputs | dict(computed)
    row["point_id"] = case.point_id
    row["scheme"] = name
    row["inverted"] = computed.get("inverted", False) != case.is_turned
    if row["inverted"] and row["source"]:  # the column tells of the cells as they are written
        row["source"] = MarkovSource(tuple(row["source"])).inverted().ones
    scheme = case.scheme(row)
    row["inverted"] = row["inverted"] and scheme.constrains
    if name != "shaped" or row["rate"]:  # without a code, it has no source
        row["protection_rate"] = scheme.protection_rate
        if source := scheme.info_source:
            row["source"] = list((source.inverted() if row["inverted"] else source).ones)
    if row["noise"] is not None and scheme.medium.flips:
        row["pattern_error_rates"] = case.medium.medium.error_rates(row["noise"]).tolist()
    elif row["noise"]:
        typed = case.point.snr_db
        row["snr_db"] = snr_db_of_sigma(row["noise"]) if typed is None else typed
    return row


def _sees_asymmetry(case: Case, row: Row) -> bool:
    """Whether `plain` reads unscrambled cells of a medium whose zeros and ones fail unequally."""
    medium = case.medium.medium
    if not (case.detector == "plain" and medium.flips and row["rate"] and row["source"]):
        return False
    of_zeros, of_ones = np.bincount(medium.cursor_bits, medium.values)
    return set(row["source"]) != {0.5} and abs(of_zeros - of_ones) > 0.1 * (of_zeros + of_ones)


def _input_notes(case: Case) -> list[Note]:
    """Return the warnings about the settings themselves."""
    decoder_notes = case.decoder.notes() if case.decoder else []
    return [*case.medium.notes, *decoder_notes]
