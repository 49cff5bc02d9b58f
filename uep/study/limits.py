"""How large a study may be."""

from math import prod

from uep.study.document import Document
from uep.study.points import Sweeps, axis_length, axis_lengths, point_count

_LIMITS = {"points": 2_000_000, "verified points": 100_000, "simulations": 100_000}
_LIMITS["priced points"] = 1_000_000
_LISTS = ("code", "medium", "detector", "constraint")


def check_sizes(sweeps: Sweeps, document: Document) -> None:
    """Count from the lengths of the axes, before any is expanded."""
    totals = dict.fromkeys(_LIMITS, 0)
    for name, sweep in sweeps.items():
        points = point_count(sweep) * prod(len(sweep.get(key, [None])) for key in _LISTS)
        verified = points * len(sweep.get("decoder", []))
        runs = axis_lengths(sweep["simulate"] or {"length": []})
        levels = sum(runs.pop(key, 0) for key in ("noise", "info_noise", "target_fer")) or 10
        prices = axis_length(sweep.get("protection_rate", []))
        thresholds = verified * (1 + prices * ("code" in sweep)) + 3 * points * ("medium" in sweep)
        counts = (points, thresholds, verified * 2 * levels * prod(runs.values()), points * prices)
        for what, count in zip(_LIMITS, counts, strict=True):
            totals[what] += count
            if totals[what] > _LIMITS[what]:
                lengths = (axis_lengths(grid).items() for grid in sweep["points"])
                longest = max((size, axis) for grid in lengths for axis, size in grid)[1]
                cause = {"simulations": "simulate", "priced points": "protection_rate"}
                raise document.error(
                    ("sweeps", name, cause.get(what, longest)),
                    f"the config passes the limit of {_LIMITS[what]:,} {what}; "
                    "use a larger step or fewer values",
                )
