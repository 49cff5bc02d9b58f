"""A sweep's protections, by their rates."""

from uep.study.entries import constraint_of
from uep.study.points import Axis, axis_values


def protections_of(axis: Axis) -> list[tuple[float, str]]:
    """Each protection's rate and label, in the order of the rates."""
    found = []
    for value in axis if isinstance(axis, list) else axis_values(axis).tolist():
        if isinstance(value, dict):
            code = constraint_of(value)
            found.append((code.rate, code.label))
        else:
            found.append((value, f"rate {value:.10g}"))
    return sorted(found)
