"""The least sum of costs: priority rules, local search, a priced bound, then an integer program.

Guarantee: the bound is valid whenever the search stops; each stage runs only while a gap is left.
Complexity: NP-hard; each stage gets a share of the time limit.
Source: see each stage's module. Martin-Vega 1975, section 3.7, leaves the problem open.
"""

from collections.abc import Callable

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.incumbent import why_unsettled
from railsched_gui.engines.yard.core.problem import Found, YardProblem
from railsched_gui.engines.yard.sums.insertion import Insertion
from railsched_gui.engines.yard.sums.integer_program import search
from railsched_gui.engines.yard.sums.prices import price_periods
from railsched_gui.engines.yard.sums.priorities import best_order, sum_bound
from railsched_gui.model.work.scheduling.proofs import Argument, Ground
from railsched_gui.model.work.yard import YardMethod


def least_sum(problem: YardProblem, budget: Budget, report: Callable[[Found], None]) -> Found:
    bound, why = sum_bound(problem)
    runs, insertion = best_order(problem, bound, budget.share(0.2)), Insertion(problem)

    def unsettled() -> bool:
        if gap := problem.value(runs) > bound:
            report(Found(YardMethod.OPTIMISER, runs, bound, (why,)))
        return gap

    if unsettled():
        insertion.fill_by_ratio(budget.share(0.3))
        insertion.improve(bound, budget.share(0.05))
        runs = insertion.better_than(runs)
        priced = price_periods(problem, problem.ends(runs), budget.share(0.4))
        if priced.bound > bound:
            bound, why = priced.bound, problem.argument(Ground.PRICES, priced.bound)
        if problem.value(runs) > bound:
            insertion.fill_towards(priced.ends, budget.share(0.4))
            runs = insertion.better_than(runs)
    if unsettled():
        insertion.improve(bound, budget.share(0.9))
        runs = insertion.better_than(runs)
    if unsettled():
        runs, searched, exact = search(problem, runs, budget)
        if searched > bound:
            bound, why = searched, problem.argument(Ground.PROGRAM, searched)
        if problem.value(runs) > bound:
            gap = why_unsettled(budget) if exact else Argument(Ground.TOO_LARGE)
            return Found(YardMethod.OPTIMISER, runs, bound, (why, gap))
    return Found(YardMethod.OPTIMISER, runs, bound, (why,))
