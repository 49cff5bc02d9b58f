"""The tasks of sweeps on a medium. A task is one case with all its schemes, which share samples."""

import json
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from uep.errors import InputError
from uep.stages.about import counted, in_words
from uep.stages.base import Files, Group
from uep.stages.given.sources import Source, code_id, pack
from uep.stages.schemes.cases import Case, cases
from uep.study.sweep import MediumSweep, Study, Sweeps, of_kind
from uep.theory.maths.arrays import Array, Floats, floats, records
from uep.theory.media.detectors import DETECTORS
from uep.theory.models import degree_cost, module_of

_SECONDS = {"noise": 0.5, "overall_rate": 1.2}
"""The rough cost of one scheme on a window of three cells, by what is given."""
_GIVEN_CODE_COST = 2.0
_FEEDBACK_COST = 3.0
_LAYERED_COST = 3.0


def groups(study: Study, results: Files) -> Iterator[Group]:
    """Yield the one group of this stage."""
    sweeps = of_kind(study.sweeps, MediumSweep)
    known = {case.task_id: (name, case) for name, sweep in sweeps.items() for case in cases(sweep)}
    plan = _Plan(study, known)
    tasks = records(id=np.array(list(known), np.uint64))
    modules = (module_of("de"),)
    yield Group("schemes", tasks, plan.seconds, plan.about, modules, plan.attachment)


def rough_seconds(sweeps: Sweeps) -> float:
    """Estimate the cost of the whole stage."""
    each = (case for sweep in of_kind(sweeps, MediumSweep).values() for case in cases(sweep))
    return sum(map(_seconds, each))


def _seconds(case: Case) -> float:
    d_v_max = case.point.d_v_max
    codes = _GIVEN_CODE_COST if d_v_max is None else float(degree_cost(floats(d_v_max)))
    window = 1 + (case.medium.medium.window - 3) / 2
    feedback = _FEEDBACK_COST if DETECTORS[case.detector].takes_feedback else 1.0
    layers = _LAYERED_COST if case.decoder and case.decoder.needs_layers else 1.0
    solved = len(case.schemes) + 2 * ("shaped" in case.schemes)
    return _SECONDS[case.given] * solved * codes * window * feedback * layers


@dataclass(frozen=True)
class _Plan:
    """What the pipeline asks about the tasks that are not computed yet."""

    study: Study
    known: dict[int, tuple[str, Case]]
    """By task id: a sweep that asks for the case, and the case."""

    def seconds(self, tasks: Array) -> Floats:
        """Estimate each task's cost. Reading new codes here reports a fault before jobs start."""
        held = self._held(tasks)
        by_code = {
            (code_id(case.code.entry), case.shortened_columns): (sweep, case)
            for sweep, case in held
            if case.code
        }
        for sweep, case in by_code.values():
            self._check_code(sweep, case)
        return floats([_seconds(case) for _, case in held])

    def about(self, tasks: Array) -> str:
        axes: dict[str, list[object]] = {}
        for sweep, case in self._held(tasks):
            for name, value in ({"sweep": sweep} | case.inputs).items():
                axes.setdefault(name.removeprefix("given_"), []).append(value)
        return f"{counted(len(tasks), 'case')}; {in_words(axes)}"

    def attachment(self, tasks: Array) -> bytes:
        """Return the tasks and their given codes, since a job reads no file of the user's."""
        held = [case for _, case in self._held(tasks)]
        entries = {code_id(case.code.entry): case.code.entry for case in held if case.code}
        sources = pack(Source.of(entry, self.study.files) for entry in entries.values())
        plain = {"tasks": [case.task for case in held], "sources": sources.decode()}
        return json.dumps(plain).encode()

    def _held(self, tasks: Array) -> list[tuple[str, Case]]:
        return [self.known[task_id] for task_id in tasks["id"].tolist()]

    def _check_code(self, sweep: str, case: Case) -> None:
        from uep.stages.schemes.given import ShortenableCode  # scipy.sparse is slow to import

        assert case.code
        try:
            code = Source.of(case.code.entry, self.study.files).code()
            ShortenableCode.of(code, case.shortened_columns, case.code.ensemble)
        except InputError as error:
            raise InputError(f"sweeps.{sweep}.code: {case.code.name}: {error}") from None
