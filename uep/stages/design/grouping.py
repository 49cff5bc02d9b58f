"""From points to the model objects that serve them."""

from collections.abc import Iterator

from uep.study.points import CHANNEL_NAMES, MODEL_NAMES
from uep.theory.channels import CHANNELS
from uep.theory.maths.arrays import Array, chunks, runs
from uep.theory.models import Model, load_model


def by_model(points: Array) -> Iterator[tuple[Model, slice]]:
    """Cut sorted points into stretches that one model object can take in one call."""
    keys = ("channel", "model", "d_c", "d_v_max", "grid_step", "given")
    for run in runs(*(points[key] for key in keys)):
        first = points[run.start]
        model = load_model(MODEL_NAMES[first["model"]]).build(
            CHANNELS[CHANNEL_NAMES[first["channel"]]],
            int(first["d_c"]),
            int(first["d_v_max"]),
            float(first["grid_step"]),
        )
        for part in chunks(run.stop - run.start, max(8, 1600 // model.d_v_max)):
            yield model, slice(run.start + part.start, run.start + part.stop)
