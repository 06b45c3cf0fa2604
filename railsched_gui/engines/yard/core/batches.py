"""Groups of tasks so far apart in time that they never compete for a crew."""

from collections.abc import Iterator
from typing import NamedTuple

from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.model.work.curves import stretches


class Batch(NamedTuple):
    """Tasks that are all done by `end` unless crews idle, and before the next batch begins."""

    tasks: list[int]
    start: int
    end: int


def batches_of(problem: YardProblem) -> Iterator[Batch]:
    tasks: list[int] = []
    start = end = work = lost = 0
    for j in sorted(range(len(problem.tasks)), key=lambda j: problem.tasks[j].release):
        task = problem.tasks[j]
        if tasks and task.release >= end:
            yield Batch(tasks, start, end)
            tasks, work, lost = [], 0, 0
        if not tasks:
            start = task.release
        tasks.append(j)
        work += task.duration
        # After the last release, crews idle only while the task that ends last is at full speed.
        lost = max(lost, problem.span(j) * problem.most_crews - task.duration)
        end = _supplied_by(problem, task.release, work + lost)
    yield Batch(tasks, start, end)


def _supplied_by(problem: YardProblem, start: int, work: int) -> int:
    """When the pool has offered so many crew-periods since `start`."""
    settled = max(start, problem.pool[-1].at)
    for a, b, crews in stretches(problem.pool, start, settled):
        if (b - a) * crews >= work:
            return a - (-work // crews)
        work -= (b - a) * crews
    return settled - (-work // problem.pool[-1].crews)
