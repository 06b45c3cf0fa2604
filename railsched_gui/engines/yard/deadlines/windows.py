"""The least worst cost when tasks wait for others, by narrowing each task's window of time.

The flow test is run on windows that leave time for what comes before and after. That is a bound,
also for tasks that may not be interrupted. Where its schedule starts a task before another has
ended, either the one ends by some moment in between, or the other starts after it; both are tried.

Guarantee: `keep_order` is exact for tasks that may be interrupted, unless crews are fixed.
Complexity: a flow test for each set of windows; NP-hard, so there can be exponentially many.
Source: branch and bound on the network of Martin-Vega 1975, section 2.9.2.
"""

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.problem import Deadlines, Runs, YardProblem
from railsched_gui.engines.yard.core.simulation import run_ranked
from railsched_gui.engines.yard.deadlines.flow_test import OverloadedSpans, meet_deadlines


def within_windows(problem: YardProblem, latest: Deadlines) -> Runs | OverloadedSpans:
    """The flow test, which also knows milestones."""
    if any(end is not None and problem.earliest_end(j) > end for j, end in enumerate(latest)):
        return OverloadedSpans(())
    due = problem.for_pieces(latest)
    start = run_ranked(problem, sorted(range(len(due)), key=due.__getitem__))
    return meet_deadlines(problem, latest, start)


def windows_bound(problem: YardProblem, known: int, budget: Budget) -> int:
    """A worst cost that no schedule beats; at most `known`."""
    bound, ceiling = problem.floor(), known - 1
    while bound < known and not budget.spent():
        if isinstance(within_windows(problem, problem.latest_ends(ceiling)), OverloadedSpans):
            bound = ceiling + 1
        else:
            known = ceiling
        ceiling = (bound + known - 1) // 2
    return bound


def keep_order(
    problem: YardProblem, ceiling: int | None, budget: Budget
) -> tuple[Runs | None, bool]:
    """A valid schedule within the ceiling, if one was found, and whether the search finished."""
    stack = [(problem.heads, problem.latest_ends(ceiling))]
    while stack and not budget.spent():
        heads, latest = stack.pop()
        narrowed = problem.starting_from(heads)
        runs = within_windows(narrowed, latest := narrowed.passed_back(latest))
        if isinstance(runs, OverloadedSpans):
            continue
        ends, starts = narrowed.ends(runs), narrowed.starts(runs)
        overlap, earlier, later = max(
            (
                (ends[earlier] - starts[later], earlier, later)
                for later, before in enumerate(problem.links.before)
                for earlier in before
            ),
            default=(0, 0, 0),
        )
        if overlap <= 0:
            return runs, True
        between = starts[later] + overlap // 2
        stack.append(([*heads[:later], between + 1, *heads[later + 1 :]], latest))
        stack.append((heads, [*latest[:earlier], between, *latest[earlier + 1 :]]))
    return None, not stack
