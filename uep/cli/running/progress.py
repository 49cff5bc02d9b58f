"""The progress of a run: a bar for each stage in a terminal, and a few lines anywhere else."""

import time
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from rich.console import Console
from rich.progress import BarColumn, Progress, TaskID, TextColumn

from uep.pipeline.forecast import Remaining, duration
from uep.stages.about import counted

_FIRST_LINE_SECONDS = 60.0
"""Without a terminal, overall progress is printed after this time, then ever less often."""
_PRIOR_SECONDS = 2.0
"""Stands for the work that a running job has done, so that the pace is sane from the start."""


@dataclass(frozen=True)
class _Tally:
    """How far one stage, or the whole run, has come. Seconds are the forecast's rough ones."""

    jobs_done: int
    jobs: int | None
    """None while more jobs may be planned."""
    seconds_done: float
    seconds: float

    @classmethod
    def of(cls, work: Collection[Remaining], finished: Collection[int]) -> "_Tally":
        done = [seconds for left in work for job, seconds in left.jobs.items() if job in finished]
        all_known = all(left.unplanned is None for left in work)
        return cls(
            jobs_done=len(done),
            jobs=sum(len(left.jobs) for left in work) if all_known else None,
            seconds_done=sum(done),
            seconds=sum(left.seconds for left in work),
        )

    @property
    def is_finished(self) -> bool:
        return self.jobs_done == self.jobs

    def time_left(self, pace: float) -> str:
        """`pace` is the wall time that one forecast second has taken so far."""
        return f"about {duration(max(pace * (self.seconds - self.seconds_done), 1))} left"


class ProgressDisplay:
    """Shows how many jobs are done, and estimates the time left from the pace so far."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self._bars = Progress(
            TextColumn("{task.description}"),
            BarColumn(),
            TextColumn("{task.fields[jobs]}"),
            TextColumn("{task.fields[remark]}"),
            console=console,
        )
        self._bar_ids: dict[str, TaskID] = {}
        self._announced_stages: set[str] = set()
        self._started = time.monotonic()
        self._next_line_at = _FIRST_LINE_SECONDS

    def show(self, work: Mapping[str, Remaining], finished: Collection[int], running: int) -> None:
        """Update the display from each stage's work, the jobs finished, and those running."""
        work = {name: left for name, left in work.items() if left.seconds}
        stages = {name: _Tally.of([left], finished) for name, left in work.items()}
        total = _Tally.of(work.values(), finished)
        elapsed = time.monotonic() - self._started
        pace = (elapsed + _PRIOR_SECONDS) / (total.seconds_done + _PRIOR_SECONDS * max(1, running))
        if self._console.is_terminal:
            self._draw_bars(stages, total, elapsed, pace)
        else:
            self._print_lines(stages, total, elapsed, pace)

    def stop(self) -> None:
        """Leave the bars as they are, and give the terminal its cursor back."""
        if self._bar_ids:
            self._bars.stop()
        self._bar_ids = {}

    def _draw_bars(
        self, stages: dict[str, _Tally], total: _Tally, elapsed: float, pace: float
    ) -> None:
        for name, tally in stages.items():
            jobs = "waiting" if tally.jobs is None else f"{tally.jobs_done}/{tally.jobs} jobs"
            self._draw_bar(
                name, tally, jobs, "done" if tally.is_finished else tally.time_left(pace)
            )
        remark = duration(elapsed) if total.is_finished else total.time_left(pace)
        self._draw_bar("all", total, f"{counted(total.jobs_done, 'job')} done", remark)

    def _draw_bar(self, name: str, tally: _Tally, jobs: str, remark: str) -> None:
        if name not in self._bar_ids:
            self._bar_ids[name] = self._bars.add_task(name, total=1.0, jobs=jobs, remark=remark)
            self._bars.start()
        part_done = round(tally.seconds_done / max(tally.seconds, 1e-9), 6)
        self._bars.update(self._bar_ids[name], completed=part_done, jobs=jobs, remark=remark)

    def _print_lines(
        self, stages: dict[str, _Tally], total: _Tally, elapsed: float, pace: float
    ) -> None:
        now = duration(elapsed)
        for name, tally in stages.items():
            if tally.is_finished and name not in self._announced_stages:
                self._announced_stages.add(name)
                self._console.print(f"{name}: {counted(tally.jobs_done, 'job')} done, at {now}")
        if elapsed > self._next_line_at:
            self._next_line_at = 1.5 * elapsed
            done = counted(total.jobs_done, "job")
            self._console.print(f"{done} done at {now}; {total.time_left(pace)}")
