"""From points to the model objects that serve them."""

from collections.abc import Iterator

from uep.channels import CHANNELS
from uep.maths.arrays import Array, chunks, runs
from uep.models import Model, load_model
from uep.points import CHANNEL_NAMES, MODEL_NAMES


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
