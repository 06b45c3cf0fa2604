"""The least worst cost: turn a ceiling into deadlines, test them, and tighten.

Guarantee: exact for any rising costs, so for lateness, makespan and flow as well. The overload
that is returned shows that no lower value is possible.
Complexity: a flow test for each halving of the range of values; one in all if the start is best.
Source: Martin-Vega 1975, Property 3.7 and section 3.6, with bisection for its single steps.
"""

from typing import NamedTuple

from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.yard.core.problem import Runs, YardProblem
from railsched_gui.engines.yard.deadlines.flow_test import OverloadedSpans, meet_deadlines
from railsched_gui.engines.yard.rules.least_slack import least_slack
from railsched_gui.model.work.yard import YardObjective


class Tightened(NamedTuple):
    """No value below `bound` is possible, as `overload` shows. Only a stop leaves a gap."""

    runs: Runs
    bound: int
    overload: OverloadedSpans


def tighten(problem: YardProblem, runs: Runs, stop: Stop = never) -> Tightened:
    value, bound, overload = problem.value(runs), problem.floor(), OverloadedSpans(())
    ceiling = value - 1
    while bound < value and not stop():
        deadlines = problem.deadlines(ceiling)
        # The other objectives' deadlines all move together, which leaves the ranking as it was.
        reranks = problem.objective is YardObjective.MAX_COST
        start = least_slack(problem, deadlines) if reranks else runs
        fits = problem.value(start) <= ceiling
        found = start if fits else meet_deadlines(problem, deadlines, start)
        if isinstance(found, OverloadedSpans):
            overload, bound, found = found, _next_cost(problem, deadlines), start
        if problem.value(found) < value:
            runs, value = found, problem.value(found)
        ceiling = (bound + value - 1) // 2
    return Tightened(runs, bound, overload)


def _next_cost(problem: YardProblem, deadlines: list[int | None]) -> int:
    """The least cost of missing any of the deadlines."""
    return min(
        cost.at(deadline + 1)
        for cost, deadline in zip(problem.costs, deadlines, strict=True)
        if cost and deadline is not None
    )
