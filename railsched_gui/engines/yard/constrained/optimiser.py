"""The best schedule of interruptible tasks that wait for others, are fixed, or must fit a shift.

Priority rules and local search give schedules. Letting go of those conditions gives a bound. An
exact search follows: by windows for a worst cost, and otherwise by an integer program.

Guarantee: the bound is valid whenever the search stops.
Complexity: NP-hard.
Source: see each stage's module.
"""

from collections.abc import Callable

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.constrained.period_program import search_periods
from railsched_gui.engines.yard.constrained.priority_run import PriorityRun
from railsched_gui.engines.yard.core.incumbent import Incumbent
from railsched_gui.engines.yard.core.problem import Found, YardProblem
from railsched_gui.engines.yard.core.reordering import Reordering, first_priorities, in_sequence
from railsched_gui.engines.yard.deadlines.windows import keep_order, windows_bound
from railsched_gui.engines.yard.sums.optimiser import least_sum
from railsched_gui.engines.yard.sums.relaxation import Relaxation
from railsched_gui.model.work.scheduling.proofs import Ground

_MOVES_PER_TASK = 20
_LAST_MOVES_PER_TASK = 300


def optimise(problem: YardProblem, budget: Budget, report: Callable[[Found], None]) -> Found:
    best, run = Incumbent(problem, budget, report), PriorityRun(problem)
    orders, early = (
        Reordering(problem, lambda order: problem.ends(run.runs(order))),
        budget.share(0.2),
    )

    def improve(moves: int, share: float) -> None:
        if best.going_on():
            orders.improve(best.bound, moves * len(problem.tasks), budget.share(share))
            best.offer(run.runs(orders.order))

    for priority in first_priorities(problem):
        orders.offer(in_sequence(problem, priority))
        best.offer(run.runs(orders.order))
        if not best.going_on() or early.spent():
            break
    if problem.objective.is_sum and best.going_on():
        relaxed = Relaxation(problem)
        found = least_sum(relaxed.problem, budget.share(0.3), lambda _: None)
        best.bounded(found.bound + relaxed.settled, Ground.RELAXED)
        if problem.valid(found.runs) and not problem.fixes_crews:
            best.offer(found.runs)
        ends = problem.ends(found.runs)
        orders.offer(in_sequence(problem, sorted(range(len(ends)), key=ends.__getitem__)))
    elif best.value is not None:
        best.bounded(windows_bound(problem, best.value, budget.share(0.3)), Ground.WINDOWS)
    improve(_MOVES_PER_TASK, 0.3)
    if best.going_on():
        _search(problem, best, budget)
    improve(_LAST_MOVES_PER_TASK, 1)
    return best.result()


def _search(problem: YardProblem, best: Incumbent, budget: Budget) -> None:
    if problem.objective.is_sum:
        if best.value is None and not problem.fixes_crews:
            _try_ceiling(problem, None, best, budget)
        if best.going_on():
            runs, finished, bound = search_periods(problem, best.ceiling, budget)
            if runs:
                best.offer(runs)
            if finished:
                best.nothing_better(Ground.PROGRAM)
            elif best.value is not None:
                best.bounded(min(bound, best.value), Ground.PROGRAM)
        return
    while best.going_on():
        ceiling = None if best.ceiling is None else (best.bound + best.ceiling + 1) // 2
        if not _try_ceiling(problem, ceiling, best, budget):
            return


def _try_ceiling(
    problem: YardProblem, ceiling: int | None, best: Incumbent, budget: Budget
) -> bool:
    """Whether it was settled if some schedule keeps every cost within the ceiling."""
    if problem.fixes_crews:
        runs, finished, _ = search_periods(problem, ceiling, budget)
    else:
        runs, finished = keep_order(problem, ceiling, budget)
    if runs:
        best.offer(runs)
    elif finished and ceiling is None:
        best.nothing_better(Ground.SEARCHED)
    elif finished and ceiling is not None:
        best.bounded(ceiling + 1, Ground.SEARCHED)
    return finished
