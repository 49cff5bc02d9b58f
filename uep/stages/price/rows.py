"""The rows of net.parquet. docs/price.md has the formulas."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from uep.notes import Note, unpack_notes
from uep.present.sentences import reason_columns
from uep.stages.base import Work
from uep.stages.failures import FAILED
from uep.stages.gains.codes import sweep_rows
from uep.stages.price.schema import NET
from uep.stages.price.tasks import priced_sweeps, rival_tasks, shortened_tasks
from uep.store.lookup import Shards
from uep.store.parquet import write_parquet
from uep.study.sweep import (
    DesignedOnChannel,
    GivenOnChannel,
    ProtectionRate,
    of_kind,
)
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder
from uep.theory.gains.figures_of_merit import DIGITS, gain_pct
from uep.theory.gains.price import break_even_rate
from uep.theory.gains.schemes import overall_rate, parity_wins_below
from uep.theory.maths.arrays import Array, Floats, floats, significant
from uep.theory.maths.degrees import MAX_D_C
from uep.theory.schemes.verdict import exact_verdict
from uep.theory.status import Outcome

Row = dict[str, Any]


def collect(work: Work) -> None:
    """Write net.parquet."""
    sweeps = priced_sweeps(work.sweeps)
    gains = sweep_rows(work.inputs, "gains.parquet", of_kind(sweeps, DesignedOnChannel))
    given = sweep_rows(work.inputs, "given.parquet", of_kind(sweeps, GivenOnChannel))
    rows_by_sweep = (
        _given_rows(given[name], sweep, work.shards)
        if isinstance(sweep, GivenOnChannel)
        else net_rows(gains[name], sweep.protection_rates, work.shards)
        for name, sweep in sweeps.items()
    )
    parts = (pa.Table.from_pylist(list(rows), NET) for rows in rows_by_sweep)
    write_parquet(work.outputs["net.parquet"], NET, parts, work.sweeps)


def _status(outcome: Outcome) -> Row:
    return {"status": outcome.status, **reason_columns(outcome.notes)}


# Designed codes


class _Baseline(NamedTuple):
    """A result of `design_rivals`."""

    noise: float
    rate: float
    d_c: int
    fractions: Floats


def net_rows(
    gains: pa.Table, protections: Sequence[ProtectionRate], shards: Shards
) -> Iterator[Row]:
    """Yield a row for each of `gains` and each protection. Without a code, its status stays."""
    tasks = rival_tasks(gains)
    baselines_of_none = _baselines(tasks[:, 0], shards)
    baselines_of_all = _baselines(tasks[:, 1], shards)
    for design in gains.to_pylist():
        row = {name: design.get(name) for name in NET.names}
        row["decoder"] = Decoder().label
        # Every code is measured anew at the sweep's parity noise, whichever method designed it.
        row["parity_noise"] = design["given_parity_noise"]
        row["info_noise"] = row["shannon_break_even_rate"] = None
        baseline_of_all = None
        if design["design_id"]:
            baseline_of_all = next(baselines_of_all)
            row |= _against_baselines(row, next(baselines_of_none), baseline_of_all)
        for rate, label in protections:
            net_gains = _net_gains(row, rate, baseline_of_all) if baseline_of_all else {}
            yield row | {"protection": label, "protection_rate": rate} | net_gains


def _baselines(tasks: Array, shards: Shards) -> Iterator[_Baseline]:
    columns = shards.take(tasks["id"], _Baseline._fields)
    for noise, rate, d_c, fractions in zip(*columns.values(), strict=True):
        yield _Baseline(float(noise), float(rate), int(d_c), fractions)


def _against_baselines(row: Row, of_none: _Baseline, of_all: _Baseline) -> Row:
    """Return the columns that do not depend on the protection's rate."""
    if FAILED in (of_none.rate, of_all.rate):
        return _status(Outcome.FAILED)
    if not of_none.noise or of_none.noise < row["parity_noise"]:
        return _status(Outcome.PARITY_TOO_NOISY)
    channel = CHANNELS[row["channel"]]
    rate = row["rate"]
    at_capacity = float(break_even_rate(rate, channel.capacity(of_none.noise), rate))
    columns: Row = {
        "info_noise": of_none.noise,
        "shannon_break_even_rate": None if np.isnan(at_capacity) else at_capacity,
    }
    if channel.is_at_end(of_none.noise):
        return columns | _status(Outcome.BASELINE_AT_END)
    if of_all.rate > 0:
        columns["parity_wins_below"] = parity_wins_below(rate, of_all.rate)
    if np.isnan(of_none.rate):
        return columns | _status(Outcome.NO_BASELINE)
    columns["rival_rate"] = of_none.rate
    columns["rival_d_c"] = of_none.d_c
    columns["rival_fractions"] = of_none.fractions[: row["d_v_max"] - 1].tolist()
    columns["break_even_rate"] = float(break_even_rate(rate, floats(of_none.rate), rate))
    return columns | _status(Outcome.OK)


def _net_gains(row: Row, protection_rate: float, of_all: _Baseline) -> Row:
    """Return the schemes' overall rates under one protection, the best one, and the net gain."""
    rates = {
        "none": row["rival_rate"],
        "parity": overall_rate("parity", row["rate"], protection_rate),
        "all": overall_rate("all", of_all.rate, protection_rate) if of_all.rate > 0 else None,
    }
    columns = {"overall_rate": rates["parity"], "all_rate": rates["all"]}
    if row["status"] in (Outcome.OK.status, Outcome.NO_BASELINE.status):
        columns["best_scheme"] = exact_verdict("overall_rate", rates).simplest
    if rates["none"]:
        columns["net_gain_pct"] = float(gain_pct(rates["parity"], rates["none"]))
        all_at_capacity = protection_rate * CHANNELS[row["channel"]].capacity(row["parity_noise"])
        all_might_win = columns["best_scheme"] == "parity" and all_at_capacity > rates["parity"]
        if of_all.d_c == MAX_D_C and all_might_win:
            columns |= reason_columns([Note("check_degree_limits_all", limit=MAX_D_C)])
    return columns


# Given codes


class _Shortened(NamedTuple):
    """A given code without protection, shortened to the overall rate that it has with it."""

    threshold: float
    kept: float
    notes: list[Note]


def _given_rows(given: pa.Table, sweep: GivenOnChannel, shards: Shards) -> Iterator[Row]:
    """Yield a row for each row of given.parquet and each protection."""
    results = shards.take(shortened_tasks(sweep)["id"], ["threshold", "kept", "notes"])
    shortened_codes = map(
        _Shortened,
        significant(results["threshold"], DIGITS).tolist(),
        results["kept"].tolist(),
        map(unpack_notes, results["notes"]),
    )
    is_simulated = sweep.simulation is not None and "shortened" in sweep.simulation.protections
    for code in given.to_pylist():
        for rate, label in sweep.protection_rates:
            row = {name: code.get(name) for name in NET.names}
            row["given_parity_noise"] = code["parity_noise"]
            row["protection"] = label
            row["protection_rate"] = rate
            row["shortened_columns"] = sweep.shortened_columns
            yield row | _against_shortened(code, rate, next(shortened_codes), is_simulated)


def _against_shortened(
    code: Row, protection_rate: float, shortened: _Shortened, is_simulated: bool
) -> Row:
    """Compare the thresholds of a code with protected parity and of the same code shortened."""
    if shortened.threshold == FAILED:
        return _status(Outcome.FAILED)
    if np.isnan(shortened.threshold):  # the row's status says that the parity columns are unknown
        return {}
    columns: Row = {
        "overall_rate": overall_rate("parity", code["rate"], protection_rate, code["info_share"]),
        "shortened_noise": shortened.threshold or None,
        "shortened_share": round(1 - shortened.kept, 12),
    }
    if code["uniform_noise"] and code["uniform_noise"] >= code["parity_noise"]:
        columns["all_rate"] = overall_rate("all", code["rate"], protection_rate)
    if code["at_range_end"] or CHANNELS[code["channel"]].is_at_end(shortened.threshold):
        return columns | _status(Outcome.BASELINE_AT_END)

    protected = code["info_noise"] if code["average_noise"] else None
    if protected and shortened.threshold:
        gain = gain_pct(floats(protected), floats(shortened.threshold))
        columns["shortened_gain_pct"] = float(gain)
    if code["status"] not in (Outcome.ABOVE_CAPACITY.status, Outcome.FAILED.status):
        thresholds = {"none": shortened.threshold, "parity": protected}
        columns["best_scheme"] = exact_verdict("noise", thresholds).simplest

    notes = []
    if columns.get("best_scheme") and "shortened_gain_pct" in columns:
        notes.append(Note("asymptotic_verdict", simulated=is_simulated))
    if of_shortened := [note for note in shortened.notes if note.code not in code["notes"]]:
        notes += [Note("about_shortened_code"), *of_shortened]
    return columns | _with_more_notes(code, notes)


def _with_more_notes(row: Row, notes: list[Note]) -> Row:
    """Return a stored row's `reason` and `notes`, with these notes after its own."""
    more = reason_columns(notes)
    if not more["reason"]:
        return {}
    earlier = f"{row['reason'].removesuffix('.')}. " if row["reason"] else ""
    return {"reason": earlier + more["reason"], "notes": [*row["notes"], *more["notes"]]}
