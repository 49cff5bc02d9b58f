"""What a run still has to do, and roughly what that costs."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from uep.pipeline.plan import Plan, Planned
from uep.stages.about import counted

_START_SECONDS = 0.7
"""What a job takes to start Python and import its modules."""


@dataclass(frozen=True)
class Remaining:
    """The work that is left of one stage, in rough CPU seconds."""

    jobs: dict[int, float]
    """The seconds of each job that is known, by Snakemake's number for it."""
    unplanned: float | None
    """The seconds of the jobs that a checkpoint or a later round has yet to decide.

    It is None if `jobs` is complete. 0 means that more may come, at no cost that can be foreseen.
    """

    @property
    def seconds(self) -> float:
        """The seconds of all jobs, known or not."""
        return sum(self.jobs.values()) + (self.unplanned or 0.0)


def remaining(plan: Plan, jobs: Mapping[int, list[Path]]) -> dict[str, Remaining]:
    """Return each stage's part in the jobs that Snakemake has decided on, given their outputs."""
    numbers = {outputs[0]: number for number, outputs in jobs.items()}
    work = {}
    for stage in plan.stages:
        planned = plan.planned_so_far.get(stage, Planned())
        costs = {shard: seconds + _START_SECONDS for shard, seconds in planned.shards.items()}
        costs |= dict.fromkeys(plan.files(stage).values(), stage.seconds)
        known = {numbers[file]: seconds for file, seconds in costs.items() if file in numbers}
        waits = known and stage.sharded and stage not in plan.planned_so_far
        later = plan.rough_seconds(stage) if waits else planned.later_seconds or None
        work[stage.name] = Remaining(known, later if known else None)
    return work


def announcement(plan: Plan, work: dict[str, Remaining]) -> str:
    """Return the lines with which a run begins: its points, its jobs, and their CPU time."""
    first = plan.planned_so_far.get(plan.stages[0], Planned())
    job_counts = {name: len(left.jobs) for name, left in work.items() if left.jobs}
    open_ended = [name for name, left in work.items() if left.unplanned is not None]

    text = "uep: "
    if first.task_count:
        text += f"{counted(first.task_count, 'point')} in {counted(len(first.shards), 'shard')}; "
    text += f"{counted(sum(job_counts.values()), 'job')} to run"
    if job_counts:
        text += f" ({', '.join(f'{count} {name}' for name, count in job_counts.items())})"
    if open_ended:
        text += f"; the jobs of {', '.join(open_ended)} are counted as the run goes on"
    if seconds := sum(left.seconds for left in work.values()):
        text += f"\nuep: that is roughly {duration(seconds)} of CPU time"
        if open_ended:
            text += ", if those jobs are all new and none ends early"
    return text


def duration(seconds: float) -> str:
    """Return a time to two digits, in a unit that suits it.

    >>> duration(44.6), duration(1000), duration(86400)
    ('45 s', '17 min', '24 h')
    """
    if seconds < 100:
        amount, unit = seconds, "s"
    elif seconds < 6000:
        amount, unit = seconds / 60, "min"
    else:
        amount, unit = seconds / 3600, "h"
    return f"{float(f'{amount:.2g}'):,g} {unit}"
