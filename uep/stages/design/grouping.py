"""From points to the models that serve them."""

from collections.abc import Iterator

from uep.study.points import CHANNEL_NAMES, MODEL_NAMES
from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import Array, runs
from uep.theory.models.best import Designer


def by_designer(points: Array) -> Iterator[tuple[Designer, slice]]:
    """Cut sorted points into stretches that differ only in their value and parity noise."""
    keys = ["channel", "model", "d_c", "d_v_min", "d_v_max", "grid_step", "given"]
    for run in runs(*(points[key] for key in keys)):
        channel, model, _, *settings, _ = points[run.start][keys].item()
        yield Designer(MODEL_NAMES[model], CHANNELS[CHANNEL_NAMES[channel]], *settings), run
