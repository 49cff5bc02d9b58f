"""The simulation jobs of each round, matrix by matrix.

The first job builds the matrix, and pursues its goals for a short while. In each later round, the
planner replays every goal on the stored counts, until it meets a level that lacks frames. If those
frames fit into one job, that job goes on with the goal by itself for `job_minutes`. If not, they
are cut into ranges, and many jobs run them at once.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from uep.finite.simulation.counts import Counts, Effort
from uep.finite.simulation.goals import CrossingGoal, Goal, LevelGoal, UnmetError
from uep.finite.simulation.parts import Level
from uep.finite.simulation.settings import Setting
from uep.stages.about import counted, in_words
from uep.stages.base import Files, Round, Series
from uep.stages.given.sources import Source, pack
from uep.stages.simulate import stored_matrix
from uep.stages.simulate.costs import goal_seconds, rough_seconds
from uep.stages.simulate.levels import StoredLevels
from uep.stages.simulate.orders import Assignment, Order, Request
from uep.stages.simulate.recipes import GivenRecipe, Recipe, recipe_id
from uep.stages.simulate.resources import group_name
from uep.stages.simulate.subjects import Subject, subjects
from uep.stages.simulate.trials import trials_of
from uep.store.shards import Batch
from uep.study.sweep import Study
from uep.theory.maths.arrays import Columns, records

__all__ = ["groups", "rough_seconds"]

_SHORT_JOB_SECONDS = 40.0
"""The time of a matrix's first job, and of a job that cheap orders share."""
_MOST_JOBS = 500
"""For one level in one round."""
_DESCRIBING_COLUMNS = (
    "sweep code model d_c d_v_min d_v_max given_rate given_noise given_info_noise method channel "
    "medium detector constraint given_overall_rate scheme"
)


def groups(study: Study, results: Files) -> Iterator[Series]:
    """Yield a series of rounds for each matrix that has a goal."""
    plans: dict[int, _MatrixPlan] = {}
    for subject in subjects(results, study.sweeps):
        for trial in trials_of(subject):
            if subject.recipe and trial.goal and not trial.obstacle:
                new_plan = _MatrixPlan(study, subject.recipe, subject.edges)
                plan = plans.setdefault(recipe_id(subject.recipe), new_plan)
                plan.goals.setdefault(trial.goal, subject)
    for number, plan in plans.items():
        on_medium = any(subject.scheme for subject in plan.goals.values())
        name = group_name(plan.recipe.length, plan.edges, on_medium, number)
        yield Series(name, plan.next_round)


class _Progress(NamedTuple):
    """How far the stored counts take a goal."""

    shards: set[str]
    """The names of the shards that hold its levels."""
    request: Request | None
    """The level that lacks frames; None if the goal is met."""


def _replay(goal: Goal, stored: StoredLevels) -> _Progress:
    shards: set[str] = set()

    def measure(setting: Setting, noise: float, effort: Effort) -> Counts:
        shards.update(stored.shards_of(setting, noise))
        return stored.measure(setting, noise, effort)

    try:
        goal.pursue(measure)
    except UnmetError as unmet:
        return _Progress(shards, Request(unmet.noise, unmet.effort))
    return _Progress(shards, None)


@dataclass
class _MatrixPlan:
    """The goals that share one matrix."""

    study: Study
    recipe: Recipe
    edges: int
    goals: dict[Goal, Subject] = field(default_factory=dict)

    @property
    def job_seconds(self) -> float:
        return 60 * self.study.job_minutes

    def next_round(self, shards: Mapping[str, Columns]) -> Round:
        """Plan the next jobs from the finished shards, which are given by name."""
        first = next((name for name in shards if stored_matrix.is_first(shards[name])), None)
        if first is None:
            return self._first_round()
        if stored_matrix.refusal_in(shards[first]):
            return Round([first], [])

        stored = StoredLevels(stored_matrix.with_same_matrix(shards.items(), shards[first]))
        used_shards = {first}
        ordered_levels: set[int] = set()
        orders: list[Order] = []
        later_seconds = 0.0
        for goal in self.goals:
            goal_shards, request = _replay(goal, stored)
            used_shards |= goal_shards
            if request is None:
                continue
            level_id = goal.setting.level_id(request.noise)
            if level_id in ordered_levels:  # another goal waits for the same level
                continue
            ordered_levels.add(level_id)
            level = stored.by_id[level_id]
            seconds = self._seconds_left(goal, request, level)
            new_orders = self._orders(goal, request, level, seconds, tuple(sorted(goal_shards)))
            orders += new_orders
            later_seconds += max(seconds - sum(order.seconds for order in new_orders), 0)
        batches = [self._batch(part, first, self.job_seconds) for part in self._share_jobs(orders)]
        return Round(sorted(used_shards), batches, later_seconds)

    def _first_round(self) -> Round:
        orders = [Order(goal, goal_seconds(goal, subject)) for goal, subject in self.goals.items()]
        batch = self._batch(orders, None, min(self.job_seconds, _SHORT_JOB_SECONDS))
        later_seconds = max(sum(order.seconds for order in orders) - batch.seconds, 0)
        return Round([], [batch], later_seconds)

    def _seconds_left(self, goal: Goal, request: Request, level: Level) -> float:
        """Estimate what a goal still costs, from the level's measured speed if it has one."""
        from_the_start = goal_seconds(goal, self.goals[goal])
        effort = request.effort
        counts = level.counts(effort)
        if not counts.frames:
            return from_the_start
        frames_per_error = counts.frames / max(counts.frame_errors, 1)
        frames = min(effort.max_frames, frames_per_error * effort.frame_errors)
        for_this_level = (frames - counts.frames) / level.speed
        for_other_levels = from_the_start / 2 if isinstance(goal, CrossingGoal) else 0
        return max(for_this_level, for_other_levels)

    def _orders(
        self, goal: Goal, request: Request, level: Level, seconds: float, shards: tuple[str, ...]
    ) -> list[Order]:
        """Order the goal as a whole if its next frames fit into a job, or else ranges of them."""
        effort = request.effort
        counts = level.counts(effort)
        next_frames = level.next_frames(effort) if counts.frames else []
        frames_per_job = max(int(level.speed * self.job_seconds), 64)
        if sum(len(frames) for frames in next_frames) <= frames_per_job:
            return [Order(goal, min(seconds, self.job_seconds), request, shards=shards)]
        errors_left = effort.frame_errors - counts.frame_errors
        rest = Request(request.noise, Effort(errors_left, effort.max_frames))
        return [
            Order(goal, len(part) / level.speed, rest, part)
            for frames in next_frames
            for part in _cut_evenly(frames[: _MOST_JOBS * frames_per_job], frames_per_job)
        ]

    def _share_jobs(self, orders: list[Order]) -> list[list[Order]]:
        """Bundle the orders, so that cheap ones share a job."""
        most_seconds = min(_SHORT_JOB_SECONDS, self.job_seconds)
        jobs: list[list[Order]] = []
        for order in orders:
            has_room = (
                bool(jobs)
                and len(jobs[-1]) != self.study.shard_size
                and sum(other.seconds for other in jobs[-1]) + order.seconds <= most_seconds
            )
            if has_room:
                jobs[-1].append(order)
            else:
                jobs.append([order])
        return jobs

    def _batch(self, orders: list[Order], first_shard: str | None, seconds: float) -> Batch:
        sources = []
        if first_shard is None and isinstance(self.recipe, GivenRecipe):
            sources.append(Source.of(self.recipe.entry, self.study.files))
        assignment = Assignment(self.recipe, pack(sources).decode(), first_shard, seconds, orders)
        tasks = records(id=np.arange(len(orders), dtype=np.uint64))
        cost = float(f"{min(sum(order.seconds for order in orders), seconds):.3g}")
        needs = {first_shard, *(name for order in orders for name in order.shards)}
        return Batch(
            tasks,
            self._about(orders),
            cost + 0.1,
            attachment=assignment.to_bytes(),
            needs=tuple(sorted(filter(None, needs))),
            memory_advice="`length`, or the threads (`--set-threads simulate_codes=1`)",
        )

    def _about(self, orders: list[Order]) -> str:
        """Describe a job in the config's words, for its log."""
        goals = [order.goal for order in orders]
        rows = [self.goals[goal].row for goal in goals]
        axes: dict[str, Any] = {
            name.removeprefix("given_"): [row[name] for row in rows if row.get(name) is not None]
            for name in _DESCRIBING_COLUMNS.split()
        }
        axes["length"] = [self.recipe.length]
        axes["information noise"] = [goal.noise for goal in goals if isinstance(goal, LevelGoal)]
        axes["target_fer"] = [goal.target.fer for goal in goals if isinstance(goal, CrossingGoal)]
        axes["decoder"] = [goal.setting.decoder.label for goal in goals]
        ranges = [order.frames for order in orders if order.frames]
        axes["frames"] = [f"{frames.start:,} to {frames.stop:,}" for frames in ranges]
        return f"{counted(len(orders), 'simulation')}; {in_words(axes)}"


def _cut_evenly(frames: range, most: int) -> list[range]:
    """Cut a range into the fewest parts of at most this many frames, of nearly equal size."""
    size = math.ceil(len(frames) / math.ceil(len(frames) / most))
    return [frames[start : start + size] for start in range(0, len(frames), size)]
