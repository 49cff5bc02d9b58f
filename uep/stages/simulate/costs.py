"""The rough CPU time of simulations, for the forecast and for cutting the first jobs."""

import math

import numpy as np

from uep.stages.decoding import decoders_of
from uep.stages.simulate.goals import Goal
from uep.stages.simulate.stage import SIMULATE
from uep.stages.simulate.subjects import Subject
from uep.stages.simulate.trials import waterfall_width
from uep.study.points import Sweeps, axis_length, axis_values, point_count
from uep.theory.decoders import Decoder
from uep.theory.maths.arrays import floats

_ITERATIONS = 10
"""Of a frame that decodes."""
_PER_CELL = 5e-8


def _per_edge(decoder: Decoder, erasures: bool) -> float:
    return 1e-10 if erasures else 2e-10 if decoder.bits else 1.3e-9


def goal_seconds(goal: Goal, subject: Subject) -> float:
    """From how far the level is from its threshold, in widths of the waterfall."""
    setting, fer = goal.setting, goal.target_fer
    errors, frames = map(float, goal.effort)
    channel, uniform = setting.on_channel, setting.parity_at(goal.noise) == goal.noise
    if fer:
        frames = min(3 * errors / fer, 10 * frames)
    else:
        limit = subject.truth[
            "noise" if not channel else "uniform_noise" if uniform else "info_noise"
        ]
        noises = floats([limit or 0.0, goal.noise])
        bearable, asked = np.maximum(1 - channel.capacity(noises) if channel else noises, 1e-12)
        fer = math.erfc(math.log(bearable / asked) / waterfall_width(subject) / 1.5 - 0.5) / 2
        frames = min(frames, errors / max(fer, 1e-12))
    iterations = fer * setting.iterations + min(_ITERATIONS, setting.iterations)
    decoding = (
        iterations
        * subject.edges
        * _per_edge(setting.decoder, bool(channel and channel.only_erases))
    )
    return (frames + 64) * (decoding + (not channel) * _PER_CELL * subject.length)


def rough_seconds(sweeps: Sweeps) -> float:
    """Before any threshold is known: half of the levels use all their frames."""
    total = 0.0
    for sweep in SIMULATE.sweeps(sweeps).values():
        settings = sweep["simulate"]
        each = (sweep.get(key, [0]) for key in ("code", "medium", "detector", "constraint"))
        codes = point_count(sweep) * math.prod(map(len, each))
        codes *= 3 if "medium" in sweep else 2 if "code" in sweep else 2 * len(settings["method"])
        targets, most = settings.get("target_fer", []), settings.get("max_frames", math.inf)
        levels = axis_length(
            settings.get("noise", settings.get("info_noise", [0] * 10 * (not targets)))
        )
        frames = levels * min(most, 1e12 if "max_frames" in settings else 1e4) / 2
        frames += sum(min(3 * settings["frame_errors"] / target, 10 * most) for target in targets)
        erasures = all(grid.get("channel") == "bec" for grid in sweep["points"])
        per_edge = sum(_per_edge(decoder, erasures) for decoder in decoders_of(sweep))
        edges = 3.5 * axis_values(settings["length"]).sum()
        total += codes * frames * _ITERATIONS * edges * per_edge
    return total
