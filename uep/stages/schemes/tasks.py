"""The cases of sweeps on a medium. A task is one case, with all three schemes."""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass
from itertools import product
from typing import Any

import numpy as np

from uep.stages.base import Group, counted, in_words
from uep.stages.schemes.stage import SCHEMES
from uep.study.entries import constraint_of
from uep.study.media import medium_of
from uep.study.points import Sweeps, axis_values
from uep.study.resolve import Study
from uep.theory.maths import ids
from uep.theory.maths.arrays import Array, Floats, floats, records
from uep.theory.media.storage import Storage
from uep.theory.models import degree_cost

_GIVEN = ("noise", "overall_rate")


@dataclass(frozen=True)
class Case:
    name: str
    """Of its medium."""
    storage: Storage
    d_v_min: int
    d_v_max: int
    given: str
    value: float

    @property
    def task(self) -> dict[str, Any]:
        return {key: value for key, value in asdict(self).items() if key != "name"}

    @property
    def id(self) -> int:
        """The last digits of scaled weights may depend on the processor, and do not count."""
        task = self.task
        task["storage"]["medium"]["values"] = [f"{x:.9g}" for x in self.storage.medium.values]
        return int(ids.text_id(json.dumps(task))[0])

    @property
    def seconds(self) -> float:
        return (0.8 if self.given == "noise" else 3.0) * float(degree_cost(floats(self.d_v_max)))

    @property
    def columns(self) -> dict[str, Any]:
        found = {
            "point_id": f"{self.id:016x}",
            "medium": self.name,
            "detector": self.storage.detector,
        }
        found |= {"constraint": self.storage.constraint.label}
        return found | {
            "d_v_min": self.d_v_min,
            "d_v_max": self.d_v_max,
            f"given_{self.given}": self.value,
        }


def cases(sweep: Mapping[str, Any]) -> Iterator[Case]:
    points = {
        (int(high), int(low), given, value)
        for grid in sweep["points"]
        for given in grid.keys() & _GIVEN
        for high, low, value in product(
            *(axis_values(grid[x]).tolist() for x in ("d_v_max", "d_v_min", given))
        )
    }
    for medium, detector, code in product(sweep["medium"], sweep["detector"], sweep["constraint"]):
        storage = Storage(medium_of(medium), detector, constraint_of(code))
        for high, low, given, value in sorted(points):
            yield Case(medium["name"], storage, low, high, given, value)


def groups(study: Study) -> Iterator[Group]:
    sweeps = SCHEMES.sweeps(study.sweeps)
    known = {case.id: (name, case) for name, sweep in sweeps.items() for case in cases(sweep)}

    def held(tasks: Array) -> list[tuple[str, Case]]:
        return [known[number] for number in tasks["id"].tolist()]

    def seconds(tasks: Array) -> Floats:
        return floats([case.seconds for _, case in held(tasks)])

    def about(tasks: Array) -> str:
        rows = [{"sweep": sweep} | case.columns for sweep, case in held(tasks)]
        names = dict.fromkeys(key for row in rows for key in row if key != "point_id")
        axes = {
            key.removeprefix("given_"): [row[key] for row in rows if key in row] for key in names
        }
        return f"{counted(len(tasks), 'case')}; {in_words(axes)}"

    def attachment(tasks: Array) -> bytes:
        return json.dumps([case.task for _, case in held(tasks)]).encode()

    tasks = records(id=np.array(list(known), np.uint64))
    yield Group("schemes", tasks, seconds, about, tuple(SCHEMES.modules(sweeps)), attachment)


def rough_seconds(sweeps: Sweeps) -> float:
    return sum(case.seconds for sweep in SCHEMES.sweeps(sweeps).values() for case in cases(sweep))
