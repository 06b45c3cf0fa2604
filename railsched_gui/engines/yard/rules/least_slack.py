"""Each period, work on the tasks with the least slack; ties go to the most work left.

Guarantee: least worst lateness when all tasks are released together on a steady pool. With equal
due times it is the most-work-left rule, which gives the earliest finish whatever the releases.
Otherwise a heuristic; in particular it can miss the optimum when the pool varies.
Complexity: O(W log n) for W crew-periods of work, as tied tasks alternate period by period.
Where W is far above n they take longer strides, which voids the guarantee and gives O(n log n).
Source: Martin-Vega 1975, Rules 3.1 and 3.2, section 3.3.2.
"""

from railsched_gui.engines.yard.core.problem import Deadlines, Runs, YardProblem
from railsched_gui.engines.yard.core.simulation import run_ranked

_EXACT_WORK = 100_000
_EXACT_WORK_PER_PIECE = 30
_STRIDES_PER_PIECE = 10


def tie_stride(problem: YardProblem) -> int:
    """The periods for which tied tasks keep their crews; 1 is the rule as published."""
    pieces = len(problem.work)
    if problem.total_work <= max(_EXACT_WORK, _EXACT_WORK_PER_PIECE * pieces):
        return 1
    return problem.total_work // (_STRIDES_PER_PIECE * pieces + 1000)


def least_slack(problem: YardProblem, dues: Deadlines) -> Runs:
    due = problem.for_pieces(dues)
    # At equal slack, the later due time is the more work left.
    order = sorted(range(len(due)), key=lambda piece: -due[piece])
    latest_starts = [end - work for end, work in zip(due, problem.work, strict=True)]
    return run_ranked(problem, order, latest_starts, tie_stride(problem))


def most_work_left(problem: YardProblem) -> Runs:
    return least_slack(problem, [0] * len(problem.tasks))
