"""The sum of costs for tasks that need only keep to their earliest starts, which is a bound.

Guarantee: no schedule of the whole problem costs less than the relaxed one's bound plus `settled`.
Complexity: O(n).
"""

from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.model.work.yard import Task, Yard


class Relaxation:
    """`problem` has the same pieces and no milestones. `settled` is the least that those cost."""

    def __init__(self, whole: YardProblem) -> None:
        self.kept = [j for j, gang in enumerate(whole.gangs) if gang]
        tasks = (
            Task(task.name, task.duration, whole.heads[j], max_crews=whole.gangs[j])
            for j, task in enumerate(whole.tasks)
            if task.duration
        )
        self.problem = YardProblem(Yard(tuple(tasks), whole.pool, whole.objective))
        self.problem.costs = [whole.costs[j] for j in self.kept]
        self.settled = whole.floor() - self.problem.floor()
