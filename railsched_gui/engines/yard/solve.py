"""Schedule a yard: choose the method, run it, tidy, verify, and say how good the result is."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from railsched_gui.engines.common.budget import Budget, Stop, never
from railsched_gui.engines.yard import guarantees
from railsched_gui.engines.yard.ceilings import Tightened, tighten
from railsched_gui.engines.yard.drop_longest import drop_longest
from railsched_gui.engines.yard.insertion import Insertion
from railsched_gui.engines.yard.least_slack import least_slack, most_work_left
from railsched_gui.engines.yard.priorities import best_order, sum_bound
from railsched_gui.engines.yard.problem import Deadlines, Runs, YardProblem
from railsched_gui.engines.yard.rostering import roster
from railsched_gui.engines.yard.tidy import tidy
from railsched_gui.engines.yard.verifier import crowding, violations
from railsched_gui.engines.yard.wrap_around import wrap_around
from railsched_gui.model.base.wording import count, listing
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.plan import Proof
from railsched_gui.model.work.curves import number_text
from railsched_gui.model.work.yard import (
    FIGURE_NAMES,
    YARD_METHOD_LABELS,
    Schedule,
    Yard,
    YardMethod,
    YardObjective,
)

_NOTHING_DUE = Proof(
    True, "Proven best: nothing is due", ("No task has a due time, so no schedule is late.",)
)


class _Found(NamedTuple):
    method: YardMethod
    runs: Runs
    bound: int
    details: tuple[str, ...]
    method_proves: bool = True


def solve_yard(
    yard: Yard, stop: Stop = never, report: Callable[[Schedule], None] | None = None
) -> Schedule:
    """`yard` must be sound. Raises InputError if the method that was asked for cannot run.

    `report` is given the best schedule so far before each long search.
    """
    if not yard.tasks:
        value = 0 if yard.objective.is_sum else None
        return Schedule((), value, value, yard.method, Proof(True, "Nothing to do"), {}, {}, 0)
    problem = YardProblem(yard)
    method = guarantees.chosen_method(problem) if yard.method is YardMethod.AUTO else yard.method
    if why := guarantees.refusal(problem, method):
        text = f"The {method} method cannot be used here: {why}."
        raise InputError([Fault(text, "Choose the auto method.")])
    budget = Budget(yard.time_limit, stop)
    if method not in (YardMethod.ASSIGNMENT, YardMethod.OPTIMISER):
        return _schedule(yard, problem, _by_rule_or_flow(yard, problem, method, stop))
    interim = (lambda found: report(_schedule(yard, problem, found))) if report else None
    return _schedule(yard, problem, _least_sum(problem, method, budget, interim))


def _schedule(yard: Yard, problem: YardProblem, found: _Found) -> Schedule:
    runs = tidy(problem, found.runs, _allowed(problem, found.runs)) if yard.tidy else found.runs

    score = problem.value(runs)
    undefined = yard.objective is YardObjective.LATENESS and not any(problem.costs)
    spells, shown = roster(problem, runs), None if undefined else problem.shown(score)
    faults = list(violations(yard, spells, shown))
    if faults or score < found.bound:
        raise RuntimeError(f"Invalid yard schedule: {listing(faults) or 'it beats its bound'}")
    names = [task.name for task in problem.tasks]
    targets = zip(names, _targets(problem, score), strict=True)
    return Schedule(
        spells,
        shown,
        None if undefined else problem.shown(found.bound),
        found.method,
        _NOTHING_DUE if undefined else _proof(problem, found, score),
        dict(zip(names, problem.ends(runs), strict=True)),
        {name: target for name, target in targets if target is not None},
        _interruptions(problem, runs),
    )


def _by_rule_or_flow(yard: Yard, problem: YardProblem, method: YardMethod, stop: Stop) -> _Found:
    if method is YardMethod.FLOW_TEST:
        start = least_slack(problem, _targets(problem, 0))
        best = tighten(problem, start, stop)
        began, ended = (_figure(problem, problem.value(runs)) for runs in (start, best.runs))
        story = f"The least-slack rule gave {began}."
        if began != ended:
            story += f" Testing tighter deadlines by a maximum flow improved that to {ended}."
        return _Found(method, best.runs, best.bound, (story, _why_no_lower(yard, problem, best)))

    if method is YardMethod.LEAST_SLACK:
        runs = least_slack(problem, _targets(problem, 0))
    elif method is YardMethod.MOST_WORK:
        runs = most_work_left(problem)
    else:
        runs = wrap_around(problem) if method is YardMethod.WRAP_AROUND else drop_longest(problem)
    if not (unmet := guarantees.unmet(problem, method)):
        return _Found(method, runs, problem.value(runs), (guarantees.theorem(method),))
    caveat = f"This rule has no guarantee here: {unmet}."
    if problem.objective.is_sum:
        bound = sum_bound(problem)
        return _Found(method, runs, bound, (caveat, _relaxed(problem, bound)), False)
    best = tighten(problem, runs, stop)
    return _Found(method, runs, best.bound, (caveat, _why_no_lower(yard, problem, best)), False)


def _least_sum(
    problem: YardProblem,
    method: YardMethod,
    budget: Budget,
    report: Callable[[_Found], None] | None,
) -> _Found:
    from railsched_gui.engines.yard.assignment import assign
    from railsched_gui.engines.yard.integer_program import search
    from railsched_gui.engines.yard.prices import price_periods

    if method is YardMethod.ASSIGNMENT and (best := assign(problem, budget.share(0.6))):
        return _Found(method, best, problem.value(best), (guarantees.theorem(method),))
    bound = sum_bound(problem)
    runs, details = best_order(problem, bound, budget.share(0.2)), [_relaxed(problem, bound)]
    insertion, figure = Insertion(problem), partial(_figure, problem)

    def unsettled() -> bool:
        if report and problem.value(runs) > bound:
            report(_Found(YardMethod.OPTIMISER, runs, bound, tuple(details)))
        return problem.value(runs) > bound

    if unsettled():
        insertion.fill_by_ratio(budget.share(0.3))
        insertion.improve(bound, budget.share(0.05))
        runs = insertion.better_than(runs)
        priced = price_periods(problem, problem.ends(runs), budget.share(0.4))
        if priced.bound > bound:
            bound = priced.bound
            details = [f"Prices on the crews' time show that nothing beats {figure(bound)}."]
        if problem.value(runs) > bound:
            insertion.fill_towards(priced.ends, budget.share(0.4))
            runs = insertion.better_than(runs)
    if unsettled():
        insertion.improve(bound, budget.share(0.9))
        runs = insertion.better_than(runs)
    if unsettled():
        runs, searched, exact = search(problem, runs, budget)
        if searched > bound:
            bound = searched
            details = [f"An integer program shows that nothing beats {figure(bound)}."]
        if problem.value(runs) > bound:
            details.append(
                "The search ended before it could settle the rest; a longer time limit may."
                if exact
                else "There are too many tasks and periods for an exact search."
            )
    if method is YardMethod.ASSIGNMENT:
        details.append("The assignment of tasks to periods was too large to finish.")
    return _Found(YardMethod.OPTIMISER, runs, bound, tuple(details))


def _targets(problem: YardProblem, value: int) -> Deadlines:
    """What slack is counted from."""
    if problem.objective in (YardObjective.MAKESPAN, YardObjective.FLOW, YardObjective.MAX_COST):
        return problem.deadlines(value)
    return problem.deadlines(0)


def _allowed(problem: YardProblem, runs: Runs) -> Deadlines:
    """How late tidying may end each task: the value stays, and what was on time stays so."""
    ends = problem.ends(runs)
    if problem.objective.is_sum:
        pairs = zip(problem.costs, ends, strict=True)
        return [cost.deadline(cost.at(end)) if cost else None for cost, end in pairs]
    value = problem.value(runs)
    ceiling = problem.deadlines(value)
    if problem.objective in (YardObjective.MAKESPAN, YardObjective.FLOW) or value <= 0:
        return ceiling
    return [
        due if due is not None and end <= due else latest
        for end, due, latest in zip(ends, problem.deadlines(0), ceiling, strict=True)
    ]


def _why_no_lower(yard: Yard, problem: YardProblem, best: Tightened) -> str:
    if not any(problem.costs):
        return "No task has a due time or a cost, so every schedule is as good as any other."
    if yard.objective is YardObjective.MAX_COST and best.bound == 0:
        return "No cost can be less than 0."
    spans = best.overload.spans
    crowd = crowding(yard, problem.shown(best.bound), spans)
    if crowd.work <= crowd.supply:
        raise RuntimeError("The overload does not prove the yard's bound.")
    opening = f"To do better than {_figure(problem, best.bound)}, {listing(crowd.tasks)}"
    if not spans:
        return f"{opening} would have to end sooner than is possible even without waiting."
    periods = listing([f"{start:,} to {end:,}" for start, end in spans])
    return (
        f"{opening} would need {count(crowd.work, 'crew-period')} from {periods}, and the crews "
        f"have only {crowd.supply:,} (the flow test: Martin-Vega, 1975, sections 2.9.2 and 3.6)."
    )


def _relaxed(problem: YardProblem, bound: int) -> str:
    if not bound:
        return "No schedule can do better than 0."
    if problem.objective is YardObjective.TARDY:
        return f"Even if all crews could share any task, {count(bound, 'task')} would be late."
    return f"Even if no task waited for a crew, there would be {_figure(problem, bound)}."


def _figure(problem: YardProblem, value: int) -> str:
    if problem.objective is YardObjective.TARDY:
        return count(value, "late task")
    return f"a {FIGURE_NAMES[problem.objective]} of {number_text(problem.shown(value))}"


def _proof(problem: YardProblem, found: _Found, value: int) -> Proof:
    label = YARD_METHOD_LABELS[found.method]
    if value == found.bound:
        why = label.lower() if found.method_proves else "it meets a bound"
        return Proof(True, f"Proven best: {why}", found.details)
    summary = f"{label}: no schedule beats {_figure(problem, found.bound)}"
    return Proof(False, summary, found.details)


def _interruptions(problem: YardProblem, runs: Runs) -> int:
    """How often a task that has begun is left without any crew."""
    spans = sorted(
        (task, *span) for task, own in zip(problem.owner, runs, strict=True) for span in own
    )
    breaks = reached = 0
    for (task, _, end), (following, start, _) in pairwise(spans):
        reached = max(reached, end) if following == task else 0
        breaks += following == task and start > reached
    return breaks
