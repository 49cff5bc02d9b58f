"""See `uep.stages.base`."""

from uep.stages.base import Stage
from uep.study.points import Sweeps, designed
from uep.theory.models import module_of


def model_modules(sweeps: Sweeps) -> list[str]:
    grids = (grid for sweep in designed(sweeps).values() for grid in sweep["points"])
    return sorted({module_of(grid["model"]) for grid in grids})


DESIGN = Stage("design", rules=("design_codes",), sharded=True, modules=model_modules)
