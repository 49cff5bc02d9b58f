"""The rows of simulation.parquet and operating_points.parquet, and the simulated matrices."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import groupby
from typing import Any, NamedTuple

import pyarrow as pa

from uep.finite.codes.formats.alist import format_alist
from uep.finite.simulation.caveats import PARITY_NOT_CLEANER, crossing_notes, level_notes
from uep.finite.simulation.counts import Counts
from uep.finite.simulation.goals import CrossingGoal, LevelGoal
from uep.finite.simulation.settings import ChannelSetting, MediumSetting, Setting
from uep.notes import Note
from uep.present.sentences import reason_columns, sentence
from uep.stages.base import Work
from uep.stages.simulate import stored_matrix
from uep.stages.simulate.levels import StoredLevels
from uep.stages.simulate.recipes import file_name, recipe_id
from uep.stages.simulate.schema import OPERATING_POINTS, SIMULATION
from uep.stages.simulate.subjects import Subject, no_matrix, subjects
from uep.stages.simulate.trials import Trial, trials_of
from uep.store.parquet import write_parquet
from uep.theory.maths.arrays import Columns
from uep.theory.schemes.ranking import UNKNOWN, Figure, ranking_of
from uep.theory.schemes.verdict import frame_rate

Row = dict[str, Any]
_INHERITED = (
    *("sweep", "point_id", "method", "channel", "model", "design_id", "code"),
    *("medium", "detector", "constraint", "scheme"),
)
"""The columns that a row takes from its subject's row, where that has them."""


class _Matrix(NamedTuple):
    """What the shards hold for one recipe."""

    refusal: str | None
    facts: Row
    levels: StoredLevels


def collect(work: Work) -> None:
    """Write both parquet files, and a file for each matrix."""
    all_subjects = list(subjects(work.inputs, work.sweeps))
    matrices = _read_matrices(all_subjects, work)
    level_rows: list[Row] = []
    crossing_rows: list[Row] = []
    for subject in all_subjects:
        matrix = matrices.get(recipe_id(subject.recipe)) if subject.recipe else None
        for trial in trials_of(subject):
            shared = _identity(subject, trial)
            if failure := _failure(subject, trial, matrix):
                (crossing_rows if trial.target_fer else level_rows).append(shared | failure)
                continue
            assert matrix
            shared |= _code_columns(subject, matrix)
            level_rows += [shared | row for row in _level_rows(subject, trial, matrix)]
            if isinstance(trial.goal, CrossingGoal):
                crossing_rows.append(shared | _crossing_row(subject, trial.goal, matrix))
    _mark_best_decoders(crossing_rows)

    remarks = (
        f"{subject.row['sweep']}: {sentence(note)}"
        for subject in all_subjects
        for note in subject.notes
    )
    work.messages.extend(dict.fromkeys(remarks))
    _write(work, "simulation.parquet", SIMULATION, level_rows)
    _write(work, "operating_points.parquet", OPERATING_POINTS, crossing_rows)


def _write(work: Work, name: str, schema: pa.Schema, rows: list[Row]) -> None:
    by_sweep = groupby(rows, key=lambda row: row["sweep"])
    parts = (pa.Table.from_pylist(list(sweep_rows), schema) for _, sweep_rows in by_sweep)
    write_parquet(work.outputs[name], schema, parts, work.sweeps)


def _read_matrices(all_subjects: list[Subject], work: Work) -> dict[int, _Matrix]:
    """Return the matrices by their recipes' ids. Each one's file is written as it goes by."""
    owners = {recipe_id(subject.recipe): subject for subject in all_subjects if subject.recipe}
    shards_by_checksum: dict[str, list[Columns]] = defaultdict(list)
    first_shards: dict[int, Columns] = {}
    for shard in work.shards:
        without_edges = {name: column for name, column in shard.items() if name != "edges"}
        shards_by_checksum[str(shard["checksum"])].append(without_edges)
        if stored_matrix.is_first(shard):
            first_shards[int(shard["recipe"])] = without_edges
            if not stored_matrix.refusal_in(shard):
                _write_matrix(owners[int(shard["recipe"])], shard, work)

    matrices = {}
    for number, first in first_shards.items():
        refusal = stored_matrix.refusal_in(first)
        facts = {} if refusal else stored_matrix.facts_in(first)
        levels = StoredLevels(("", shard) for shard in shards_by_checksum[str(first["checksum"])])
        matrices[number] = _Matrix(refusal, facts, levels)
    return matrices


def _write_matrix(subject: Subject, first: Columns, work: Work) -> None:
    assert subject.recipe
    name = file_name(subject.recipe)
    text = first["shifts_file"].item().decode() or format_alist(stored_matrix.matrix_in(first))
    (work.scratch / name).write_text(text)
    cycles = stored_matrix.facts_in(first)["four_cycles"]
    is_users_own_matrix = subject.row.get("lifting") or subject.row.get("code_lifting")
    if cycles and not is_users_own_matrix:
        work.messages.append(f"{name}: {sentence(Note('four_cycles', count=cycles))}")


def _identity(subject: Subject, trial: Trial) -> Row:
    """Return what was simulated. The last two keys are no columns, but tell cases apart."""
    return {name: subject.row.get(name) for name in _INHERITED} | {
        "length": subject.length,
        "decoder": subject.decoder.label,
        "iterations": subject.simulation.iterations,
        "seed": subject.simulation.seed,
        "protection": trial.protection,
        "protection_rate": subject.protection_rate,
        "given_parity_noise": subject.given_parity_noise,
        "target_fer": trial.target_fer,
        "given_noise": subject.row.get("given_noise"),
        "given_overall_rate": subject.row.get("given_overall_rate"),
    }


def _failure(subject: Subject, trial: Trial, matrix: _Matrix | None) -> Row | None:
    """Return the columns of a trial that could not be simulated, or None if it was."""
    if trial.goal is None:
        return _status_without_matrix(subject)
    if trial.obstacle:
        status = "no_parity_columns" if subject.lacks_parity_columns else "infeasible"
        columns = {"status": status, **reason_columns([trial.obstacle])}
    elif matrix and matrix.refusal:
        columns = {"status": "infeasible", **reason_columns([no_matrix(matrix.refusal)])}
    else:
        return None
    if isinstance(trial.goal, LevelGoal):
        columns |= _noise_columns(subject, trial, trial.goal.setting, trial.goal.noise)
    if trial.average_noise is not None:
        columns["info_noise"] = None
    return columns


def _status_without_matrix(subject: Subject) -> Row:
    """Return `status`, `reason` and `notes` for a subject that has nothing to simulate."""
    if subject.refusal:
        return {"status": "infeasible", **reason_columns([subject.refusal])}
    return {name: subject.thresholds[name] for name in ("status", "reason", "notes")}


def _code_columns(subject: Subject, matrix: _Matrix) -> Row:
    assert subject.recipe
    columns = matrix.facts | subject.frame_columns(matrix.facts)
    columns["code_file"] = file_name(subject.recipe)
    columns["code_note"] = reason_columns(subject.notes)["reason"]
    return columns


def _level_rows(subject: Subject, trial: Trial, matrix: _Matrix) -> Iterator[Row]:
    """Yield the row of a level, or a row for each level that a search tried."""
    goal = trial.goal
    assert goal
    levels: dict[float, Counts]
    if isinstance(goal, LevelGoal):
        levels = {goal.noise: goal.pursue(matrix.levels.measure)}
    else:
        levels = goal.pursue(matrix.levels.measure).levels
    setting = goal.setting
    for noise, counts in sorted(levels.items()):
        notes = level_notes(setting, noise)
        if trial.protection == "uep":
            assert isinstance(setting, ChannelSetting)
            if setting.parity_at(noise) == noise:
                notes.append(PARITY_NOT_CLEANER)
        yield {
            "status": "ok",
            **_remarks(notes, subject),
            **_noise_columns(subject, trial, setting, noise),
            **counts.with_rates(matrix.facts["k"]),
        }


def _noise_columns(subject: Subject, trial: Trial, setting: Setting, noise: float) -> Row:
    if isinstance(setting, MediumSetting):
        return {"info_noise": noise}
    parity_noise = setting.parity_at(noise)
    if trial.average_noise is not None:
        average = trial.average_noise
    elif parity_noise == noise:
        average = noise
    else:
        average = float(setting.channel.average(subject.info_share, parity_noise, noise))
    return {"parity_noise": parity_noise, "info_noise": noise, "average_noise": average}


def _crossing_row(subject: Subject, goal: CrossingGoal, matrix: _Matrix) -> Row:
    crossing = goal.pursue(matrix.levels.measure)
    notes = [*crossing.outcome.notes, *crossing_notes(goal.setting, crossing)]
    return {
        "status": crossing.outcome.status,
        **_remarks(notes, subject),
        **crossing.columns(),
        "frames": crossing.frames,
    }


def _remarks(notes: list[Note], subject: Subject) -> Row:
    """Return `reason` and `notes`. The latter also has the codes of what `code_note` says."""
    return {
        "reason": reason_columns(notes)["reason"],
        "notes": reason_columns([*notes, *subject.notes])["notes"],
    }


def _mark_best_decoders(crossing_rows: list[Row]) -> None:
    """Among the rows that differ only in their decoder, flag those that lead in noise."""
    keys = [*_INHERITED, "length", "protection", "protection_rate"]
    keys += ["given_parity_noise", "target_fer", "given_noise", "given_overall_rate"]
    alternatives: dict[tuple[Any, ...], list[Row]] = defaultdict(list)
    for row in crossing_rows:
        # The point of a given code includes its decoder.
        case = row | {"point_id": None} if row["code"] else row
        alternatives[tuple(case[name] for name in keys)].append(row)
    for rows in alternatives.values():
        if rows[0]["given_noise"] is not None and len(set(map(frame_rate, rows))) > 1:
            continue  # each decoder has shortened the code to a rate of its own
        figures = {row["decoder"]: Figure.simulated(row) for row in rows}
        leaders = ranking_of(figures).leaders
        for row in rows:
            if figures[row["decoder"]] != UNKNOWN:
                row["is_best_decoder"] = row["decoder"] in leaders
