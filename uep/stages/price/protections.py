"""A sweep's protections, by their rates."""

from uep.study.points import Axis, axis_values
from uep.theory.gains.price import loco_rate


def protections_of(axis: Axis) -> list[tuple[float, str]]:
    """Each protection's rate and label, in the order of the rates."""
    found = []
    for value in axis if isinstance(axis, list) else axis_values(axis).tolist():
        if isinstance(value, dict):
            found.append((loco_rate(**value["loco"]), "LOCO ({m}, {x})".format(**value["loco"])))
        else:
            found.append((value, f"rate {value:.10g}"))
    return sorted(found)
