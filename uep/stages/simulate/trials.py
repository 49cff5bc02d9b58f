"""The levels and searches that a subject gets: the same under both kinds of protection."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from uep.finite.counts import Effort
from uep.finite.options import default_frames
from uep.finite.search import TOLERANCE, first_guess
from uep.stages.simulate.goals import Goal, Setting
from uep.stages.simulate.subjects import Subject
from uep.study.points import axis_values
from uep.theory.channels import CHANNELS, Channel
from uep.theory.maths.arrays import Floats, floats, significant
from uep.theory.status import Outcome

PROTECTIONS = ("uniform", "uep")
_WIDTHS = floats([-4.5, -3.0, -1.9, -0.8, 0.6])
_OUT_OF_RANGE: dict[str, str | None] = {
    "status": "infeasible",
    "reason": "this average would need information noise beyond the channel's range",
}


@dataclass(frozen=True)
class Trial:
    """A row of simulation.parquet or, with a `target_fer`, of operating_points.parquet."""

    protection: str | None
    goal: Goal | None
    target_fer: float | None = None
    average_noise: float | None = None
    """Where that is what was asked for."""
    problem: dict[str, str | None] | None = None
    """The status and the reason, if there is no goal or it cannot be followed."""


def trials_of(subject: Subject) -> Iterator[Trial]:
    settings, targets = subject.settings, subject.settings.get("target_fer", [])
    problem = {key: subject.truth[key] for key in ("status", "reason")}
    for protection in PROTECTIONS:
        if not subject.recipe:
            yield from (Trial(protection, None, x, problem=problem) for x in [None, *targets])
            continue
        channel, unequal = CHANNELS[subject.row["channel"]], protection == "uep"
        setting = Setting(channel.name, subject.decoder, settings["iterations"], settings["seed"])
        protected = (
            replace(setting, parity_noise=subject.given_parity_noise) if unequal else setting
        )
        effort = Effort(settings["frame_errors"], settings.get("max_frames", default_frames(None)))
        found = [
            Trial(protection, Goal(protected, noise, effort))
            for noise in axis_values(settings.get("info_noise", [])).tolist()
        ]
        for level in _averages(subject, channel).tolist():
            parity = min(subject.row["parity_noise"] or 0.0, level) if unequal else level
            info = float(channel.info_noise_for(max(subject.share, 1e-12), parity, level))
            goal = Goal(
                replace(setting, parity_noise=parity), info if parity < level else level, effort
            )
            found.append(
                Trial(
                    protection,
                    goal,
                    None,
                    level,
                    _OUT_OF_RANGE if goal.noise > channel.max_noise else None,
                )
            )
        start, tolerance = (
            first_guess(channel, subject.row["rate"]),
            settings.get("noise_tolerance", TOLERANCE),
        )
        for target in targets:
            own = effort._replace(max_frames=settings.get("max_frames", default_frames(target)))
            found.append(Trial(protection, Goal(protected, start, own, target, tolerance), target))
        if unequal and subject.lacks_parity:
            found = [replace(trial, problem=Outcome.NO_PARITY_COLUMNS.columns) for trial in found]
        yield from found or [Trial(protection, None, problem=problem)]


def _averages(subject: Subject, channel: Channel) -> Floats:
    """By default, five levels across each waterfall."""
    if subject.settings.keys() & {"noise", "info_noise", "target_fer"}:
        return axis_values(subject.settings.get("noise", []))
    thresholds = floats(
        [x for key in ("uniform_noise", "average_noise") if (x := subject.truth[key])]
    )
    factors = np.exp(_WIDTHS * waterfall_width(subject))
    entropies = np.outer(1 - channel.capacity(thresholds), factors).ravel()
    return np.unique(significant(channel.shannon_limit(1 - entropies), 4))


def waterfall_width(subject: Subject) -> float:
    """In the logarithm of the entropy, it falls as 1 / sqrt(checks)."""
    return float(1.3 / np.sqrt(subject.length * max(1 - subject.row["rate"], 0.01)) + 0.005)
