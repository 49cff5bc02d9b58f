"""Which simulations a study needs: both kinds of protection at each of a code's noise levels."""

from collections.abc import Iterator, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from uep.stages.base import Group, counted, in_words
from uep.stages.decoding import decoder_field, decoder_in, decoding_words
from uep.stages.given.sources import Source, pack
from uep.stages.simulate.stage import SIMULATE
from uep.stages.simulate.subjects import Subject, subjects
from uep.study.points import CHANNEL_NAMES, Sweeps, axis_length, axis_values, point_count
from uep.study.resolve import Study
from uep.theory.channels import CHANNELS, Channel
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, records, significant

PROTECTIONS = ("uniform", "uep")
_SETTINGS = ("seed", "iterations", "frame_errors", "max_frames")
_WIDTHS = floats([-4.5, -3.0, -1.9, -0.8, 0.6])
_SECONDS_PER_EDGE = 1.2e-8
"""Of a frame that is allowed: some levels end early, and others iterate long."""


def groups(study: Study) -> Iterator[Group]:
    """One for each matrix."""
    found: dict[int, list[tuple[Subject, Array]]] = {}
    for subject in subjects(Path(study.output), study.sweeps):
        tasks = waterfall(subject, study.sweeps[subject.row["sweep"]]["simulate"])[1]
        if len(possible := tasks[~np.isnan(tasks["info_noise"])]):
            found.setdefault(int(possible["matrix"][0]), []).append((subject, possible))
    for matrix, parts in found.items():
        first, tasks = parts[0][0], np.concatenate([tasks for _, tasks in parts])
        sources = [Source.of(first.entry, study.files)] if first.entry else []
        yield Group(
            f"simulate-n{first.length}-e{first.edges}-x{matrix:016x}",
            tasks,
            partial(_seconds, first.edges),
            partial(_about, [subject.row for subject, _ in parts]),
            attachment=partial(lambda own, _: pack(own), sources),
        )


def rough_seconds(sweeps: Sweeps) -> float:
    total = 0.0
    for sweep in SIMULATE.sweeps(sweeps).values():
        settings = sweep["simulate"]
        codes = (
            point_count(sweep) * len(sweep.get("code", settings["method"])) * len(sweep["decoder"])
        )
        levels = 2 * axis_length(settings.get("noise", [0] * 10))
        edges = 3.5 * axis_values(settings["length"]).sum()
        total += codes * levels * edges * settings["max_frames"] * _SECONDS_PER_EDGE
    return total


def waterfall(subject: Subject, settings: Mapping[str, Any]) -> tuple[Floats, Array]:
    """The average noises, and `tasks[protection, level]`.

    A task has a NaN information noise where the channel's range is too short for its average, or
    the parity bits are not known.
    """
    row, channel = subject.row, CHANNELS[subject.row["channel"]]
    if subject.code is None:
        levels = floats([])
    elif "noise" in settings:
        levels = axis_values(settings["noise"])
    else:
        thresholds = [subject.truth[name] for name in ("uniform_noise", "average_noise")]
        checks = subject.length * max(1 - row["rate"], 0.01)
        levels = _levels_around(floats(list(filter(None, thresholds))), channel, checks)
    parity = np.minimum(row["parity_noise"] or 0.0, levels)
    info = channel.info_noise_for(max(subject.share, 1e-12), parity, levels)
    info = np.where(parity < levels, info, levels)
    info[(info > channel.max_noise) | lacks_parity(subject)] = np.nan
    count = 2 * len(levels)
    code = np.full(count, subject.code or 0, np.uint64)
    field, number = decoder_field(subject.decoder, count)
    numbers = {
        "channel": np.full(count, CHANNEL_NAMES.index(channel.name)),
        "length": np.full(count, subject.length),
        "parity_noise": np.append(levels, parity),
        "info_noise": np.append(levels, info),
        **{name: np.full(count, settings[name]) for name in _SETTINGS},
    }
    return levels, records(
        id=ids.extend(code, number, *numbers.values()),
        matrix=ids.extend(code, subject.length, settings["seed"]),
        decoder=field,
        d_c=np.full(count, row.get("d_c") or 0),
        fractions=np.tile(subject.fractions, (count, 1)),
        **numbers,
    ).reshape(len(PROTECTIONS), len(levels))


def lacks_parity(subject: Subject) -> bool:
    return subject.entry is not None and subject.row["parity_columns"] is None


def _levels_around(thresholds: Floats, channel: Channel, checks: float) -> Floats:
    """Five levels across each waterfall, whose width in entropy falls as 1 / sqrt(checks)."""
    factors = np.exp(_WIDTHS * (1.3 / np.sqrt(checks) + 0.005))
    entropies = np.outer(1 - channel.capacity(thresholds), factors).ravel()
    return np.unique(significant(channel.shannon_limit(1 - entropies), 4))


def _seconds(edges: int, tasks: Array) -> Floats:
    fixed_point = np.array([bool(decoder_in(task).bits) for task in tasks])
    fast = fixed_point | np.array(
        [CHANNELS[CHANNEL_NAMES[x]].only_erases for x in tasks["channel"]]
    )
    return _SECONDS_PER_EDGE * edges * tasks["max_frames"] * np.where(fast, 0.3, 1.0)


def _about(rows: list[Mapping[str, Any]], tasks: Array) -> str:
    names = "sweep code model d_c d_v_min d_v_max given_rate given_noise given_info_noise method"
    axes = {
        name.removeprefix("given_"): [row[name] for row in rows if row.get(name) is not None]
        for name in names.split()
    }
    axes["channel"] = [CHANNEL_NAMES[index] for index in tasks["channel"]]
    own = {"length": tasks["length"], "information noise": tasks["info_noise"]}
    return f"{counted(len(tasks), 'simulation')}; {in_words(axes | own | decoding_words(tasks))}"
