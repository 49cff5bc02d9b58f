"""The jobs of each round, matrix by matrix.

The first job builds the matrix, and follows its goals for a short while. After that, a job follows
some goals by itself for `job_minutes`, until a level has more to do at once than fits into one.
"""

import json
from collections.abc import Iterator, Mapping
from dataclasses import asdict, dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from uep.stages.base import Round, Series, counted, in_words
from uep.stages.given.sources import Source, pack
from uep.stages.simulate.costs import goal_seconds, rough_seconds
from uep.stages.simulate.goals import Goal, Levels, UnmetError
from uep.stages.simulate.recipes import Recipe, facts_in, with_matrix
from uep.stages.simulate.subjects import Subject, subjects
from uep.stages.simulate.trials import trials_of
from uep.store.shards import Batch
from uep.study.resolve import Study
from uep.theory.maths.arrays import Columns, records

__all__ = ["groups", "rough_seconds"]
_SHORT_SECONDS = 40.0
_MOST_JOBS = 500
"""For one level in one round."""


@dataclass(frozen=True)
class _Order:
    """For a job: a goal, the level that it needs next, and perhaps just some frames of that."""

    goal: Goal
    seconds: float
    level: tuple[float, tuple[int, int]] | None = None
    frames: tuple[int, int] | None = None
    shards: tuple[str, ...] = ()
    """Those that hold what the goal has so far."""


@dataclass
class _Matrix:
    study: Study
    recipe: Recipe
    edges: int
    goals: dict[Goal, Subject] = field(default_factory=dict)

    def next_round(self, shards: Mapping[str, Columns]) -> Round:
        seconds = 60 * self.study.job_minutes
        first = next((name for name, shard in shards.items() if "facts" in shard), None)
        if first is None:
            orders = [_Order(goal, goal_seconds(goal, own)) for goal, own in self.goals.items()]
            batch = self._batch(orders, None, min(seconds, _SHORT_SECONDS))
            return Round(
                [], [batch], max(sum(order.seconds for order in orders) - batch.seconds, 0)
            )
        if "problem" in facts_in(shards[first]):
            return Round([first], [])
        levels = Levels(with_matrix(shards.items(), shards[first]))
        used, orders, later, begun = {first}, [], 0.0, set[int]()
        for goal in self.goals:
            levels.visited, unmet = set(), None
            try:
                goal.pursue(levels.measure)
            except UnmetError as error:
                unmet = error
            used |= (homes := {name for level in levels.visited for name in levels.homes[level]})
            if unmet and (level := goal.setting.level_id(unmet.noise)) not in begun:
                begun.add(level)
                own, rest = self._orders(goal, unmet, levels, tuple(sorted(homes)))
                orders, later = orders + own, later + rest
        batches = [self._batch(part, first, seconds) for part in self._cut(orders)]
        return Round(sorted(used), batches, later)

    def _orders(
        self, goal: Goal, unmet: UnmetError, levels: Levels, shards: tuple[str, ...]
    ) -> tuple[list[_Order], float]:
        """Also the rough cost of what the goal will still need after them."""
        level, effort = levels.by_id[goal.setting.level_id(unmet.noise)], unmet.effort
        seconds, cost = 60 * self.study.job_minutes, goal_seconds(goal, self.goals[goal])
        size, (done, errors, *_) = max(int(level.speed * seconds), 64), level.counts(effort)
        wanted = level.next_frames(effort) if done else []
        if done:
            frames = min(effort.max_frames, done * effort.frame_errors / max(errors, 1))
            cost = max((frames - done) / level.speed, cost / 2 if goal.target_fer else 0)
        if sum(map(len, wanted)) <= size:
            order = _Order(goal, min(cost, seconds), (unmet.noise, effort), None, shards)
            return [order], cost - order.seconds
        left = unmet.noise, (effort.frame_errors - errors, effort.max_frames)
        parts = [part for gap in wanted for part in _evenly(gap[: _MOST_JOBS * size], size)]
        orders = [_Order(goal, len(x) / level.speed, left, (x.start, x.stop)) for x in parts]
        return orders, max(cost - sum(order.seconds for order in orders), 0)

    def _cut(self, orders: list[_Order]) -> Iterator[list[_Order]]:
        """Cheap orders share a job."""
        most, part = min(_SHORT_SECONDS, 60 * self.study.job_minutes), list[_Order]()
        for order in orders:
            full = (
                len(part) == self.study.shard_size or sum(x.seconds for x in [*part, order]) > most
            )
            if part and full:
                yield part
                part = []
            part.append(order)
        yield from [part] if part else []

    def _batch(self, orders: list[_Order], first: str | None, seconds: float) -> Batch:
        entry = None if first else self.recipe.entry
        task = {
            "recipe": asdict(self.recipe),
            "sources": pack([Source.of(entry, self.study.files)] if entry else []).decode(),
            "first": first,
            "seconds": seconds,
            "orders": list(map(asdict, orders)),
        }
        tasks = records(id=np.arange(len(orders), dtype=np.uint64))
        cost = float(f"{min(sum(order.seconds for order in orders), seconds):.3g}")
        return Batch(tasks, self._about(orders), cost + 0.1, attachment=json.dumps(task).encode())

    def _about(self, orders: list[_Order]) -> str:
        names = (
            "sweep code model d_c d_v_min d_v_max given_rate given_noise given_info_noise method"
            " channel medium detector constraint given_overall_rate scheme"
        )
        rows, goals = [self.goals[x.goal].row for x in orders], [x.goal for x in orders]
        axes: dict[str, Any] = {
            name.removeprefix("given_"): [row[name] for row in rows if row.get(name) is not None]
            for name in names.split()
        }
        axes["length"] = [self.recipe.length]
        axes["information noise"] = [goal.noise for goal in goals if not goal.target_fer]
        axes["target_fer"] = [goal.target_fer for goal in goals if goal.target_fer]
        axes["decoder"] = [goal.setting.decoder.label for goal in goals]
        axes["frames"] = ["{:,} to {:,}".format(*x.frames) for x in orders if x.frames]
        return f"{counted(len(orders), 'simulation')}; {in_words(axes)}"


def _evenly(frames: range, most: int) -> list[range]:
    size = -(-len(frames) // -(-len(frames) // most))
    return [frames[start : start + size] for start in range(0, len(frames), size)]


def groups(study: Study) -> Iterator[Series]:
    matrices: dict[int, _Matrix] = {}
    for subject in subjects(Path(study.output), study.sweeps):
        for trial in trials_of(subject):
            if trial.goal and subject.recipe and not trial.problem:
                new = _Matrix(study, subject.recipe, subject.edges)
                matrices.setdefault(subject.recipe.id, new).goals.setdefault(trial.goal, subject)
    for number, matrix in matrices.items():
        name = f"simulate-n{matrix.recipe.length}-e{matrix.edges}-x{number:016x}"
        yield Series(name, matrix.next_round)
