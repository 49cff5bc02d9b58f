"""The rough CPU time of simulations, for the forecast and for cutting the first jobs."""

import math

from uep.stages.decoding import decoders_of
from uep.stages.simulate.goals import Goal
from uep.stages.simulate.stage import SIMULATE
from uep.stages.simulate.subjects import Subject
from uep.stages.simulate.trials import waterfall_width
from uep.study.points import Sweeps, axis_length, axis_values, point_count
from uep.theory.channels import CHANNELS
from uep.theory.decoders import Decoder

_ITERATIONS = 10
"""Of a frame that decodes."""


def _per_edge(decoder: Decoder, erasures: bool) -> float:
    return 1e-10 if erasures else 2e-10 if decoder.bits else 1.3e-9


def goal_seconds(goal: Goal, subject: Subject) -> float:
    """From how far the level is from its threshold, in widths of the waterfall."""
    setting, fer = goal.setting, goal.target_fer
    errors, frames = map(float, goal.effort)
    channel, uniform = CHANNELS[setting.channel], setting.parity_at(goal.noise) == goal.noise
    if fer:
        frames = min(3 * errors / fer, 10 * frames)
    else:
        noises = subject.truth["uniform_noise" if uniform else "info_noise"] or 0.0, goal.noise
        bearable, asked = (max(1 - float(channel.capacity(noise)), 1e-12) for noise in noises)
        fer = math.erfc(math.log(bearable / asked) / waterfall_width(subject) / 1.5 - 0.5) / 2
        frames = min(frames, errors / max(fer, 1e-12))
    iterations = fer * setting.iterations + min(_ITERATIONS, setting.iterations)
    return (
        (frames + 64) * iterations * subject.edges * _per_edge(setting.decoder, channel.only_erases)
    )


def rough_seconds(sweeps: Sweeps) -> float:
    """Before any threshold is known: half of the levels use all their frames."""
    total = 0.0
    for sweep in SIMULATE.sweeps(sweeps).values():
        settings = sweep["simulate"]
        codes = point_count(sweep) * len(sweep.get("code", settings["method"]))
        targets, most = settings.get("target_fer", []), settings.get("max_frames", math.inf)
        levels = axis_length(
            settings.get("noise", settings.get("info_noise", [0] * 10 * (not targets)))
        )
        frames = levels * min(most, 1e12 if "max_frames" in settings else 1e4) / 2
        frames += sum(min(3 * settings["frame_errors"] / target, 10 * most) for target in targets)
        erasures = all(grid.get("channel") == "bec" for grid in sweep["points"])
        per_edge = sum(_per_edge(decoder, erasures) for decoder in decoders_of(sweep))
        edges = 3.5 * axis_values(settings["length"]).sum()
        total += 2 * codes * frames * _ITERATIONS * edges * per_edge
    return total
