"""A simulation job: frames for some goals on one matrix, until they are met or the time is up."""

from contextlib import suppress

from uep.errors import InputError
from uep.finite.simulation.goals import UnmetError
from uep.finite.simulation.runner import Runner
from uep.finite.simulation.simulator import FrameCode
from uep.stages.given.sources import unpack
from uep.stages.job import Job
from uep.stages.simulate import stored_matrix
from uep.stages.simulate.levels import StoredLevels, part_columns
from uep.stages.simulate.matrices import build_designed, build_given
from uep.stages.simulate.orders import Assignment, Order
from uep.stages.simulate.recipes import DesignedRecipe, recipe_id
from uep.theory.maths.arrays import Columns

_OVERTIME = 1.5
"""A range of frames may take this many times the job's time: late is better than a gap."""


def compute(job: Job) -> Columns:
    """Return the job's new frames. The first job of a matrix also builds and returns that."""
    assignment = Assignment.from_bytes(job.batch.attachment)
    if assignment.first_shard:
        first = job.earlier[assignment.first_shard]
        about_matrix = {"checksum": first["checksum"]}
    else:
        first = about_matrix = _build(assignment)
    if stored_matrix.refusal_in(first):
        return about_matrix | part_columns([])

    names = sorted({name for order in assignment.orders for name in order.shards})
    stored = StoredLevels((name, job.earlier[name]) for name in names)
    code = FrameCode(stored_matrix.matrix_in(first), first["is_parity"], first["punctured"])
    runner = Runner(code, job.threads, stored.by_id, assignment.seconds)
    with suppress(UnmetError):  # the time is up, and the next round goes on from here
        for order in assignment.orders:
            _follow(order, runner)
    return about_matrix | part_columns(runner.new_parts)


def _build(assignment: Assignment) -> Columns:
    recipe = assignment.recipe
    try:
        if isinstance(recipe, DesignedRecipe):
            built = build_designed(recipe)
        else:
            (source,) = unpack(assignment.packed_code.encode()).values()
            built = build_given(recipe, source.code(recipe.length, recipe.seed))
    except InputError as error:
        return stored_matrix.refusal_columns(recipe_id(recipe), str(error))
    return stored_matrix.matrix_columns(recipe_id(recipe), *built)


def _follow(order: Order, runner: Runner) -> None:
    setting = order.goal.setting
    request = order.request
    if request and order.frames:
        seconds_left = _OVERTIME * runner.seconds - runner.seconds_spent
        if seconds_left > 0:
            errors = request.effort.frame_errors
            runner.run(setting, request.noise, order.frames, errors, seconds_left)
        return
    if request:
        # On this processor a search might round otherwise, and never ask for what the planner did.
        runner.measure(setting, request.noise, request.effort)
    order.goal.pursue(runner.measure)
