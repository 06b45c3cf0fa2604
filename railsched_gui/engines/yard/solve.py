"""Schedule a yard: choose the method, run it, tidy, verify, and say how good the result is."""

from collections.abc import Callable
from itertools import pairwise

from railsched_gui.engines.common.budget import Budget, Stop, never
from railsched_gui.engines.yard.core.problem import Deadlines, Found, Runs, YardProblem
from railsched_gui.engines.yard.core.rostering import roster
from railsched_gui.engines.yard.deadlines.ceilings import Tightened, tighten
from railsched_gui.engines.yard.deadlines.tidy import tidy
from railsched_gui.engines.yard.rules.drop_longest import drop_longest
from railsched_gui.engines.yard.rules.least_slack import least_slack, most_work_left, tie_stride
from railsched_gui.engines.yard.rules.wrap_around import wrap_around
from railsched_gui.engines.yard.sums.priorities import sum_bound
from railsched_gui.engines.yard.verifier import crowding, violations
from railsched_gui.model.work.scheduling import guarantees, proofs
from railsched_gui.model.work.scheduling.guarantees import GUARANTEES, Condition, Unmet
from railsched_gui.model.work.scheduling.proofs import Argument, Evidence, Ground
from railsched_gui.model.work.yard import Schedule, Yard, YardMethod, YardObjective

_RULES: dict[YardMethod, Callable[[YardProblem], Runs]] = {
    YardMethod.LEAST_SLACK: lambda problem: least_slack(problem, problem.deadlines(0)),
    YardMethod.MOST_WORK: most_work_left,
    YardMethod.WRAP_AROUND: wrap_around,
    YardMethod.DROP_LONGEST: drop_longest,
}


def solve_yard(
    yard: Yard, stop: Stop = never, report: Callable[[Schedule], None] | None = None
) -> Schedule:
    """`yard` must be sound. Raises InputError if the method that was asked for cannot run.

    `report` is given the best schedule so far before each long search.
    """
    if not yard.tasks:
        value = 0 if yard.objective.is_sum else None
        return Schedule((), value, value, yard.method, proofs.NOTHING_TO_DO, {}, {}, 0)
    problem, method = YardProblem(yard), yard.method
    if method is YardMethod.AUTO:
        general = YardMethod.OPTIMISER if yard.objective.is_sum else YardMethod.FLOW_TEST
        method = next((each for each in GUARANTEES if not _unmet(yard, problem, each)), general)
    if why := guarantees.refusal(yard, method):
        raise proofs.refused(method, why)

    def interim(found: Found) -> None:
        if report:
            report(_schedule(yard, problem, found))

    if method in _RULES:
        found = _by_rule(yard, problem, method, stop)
    elif method is YardMethod.FLOW_TEST:
        found = _by_flow_test(yard, problem, stop)
    else:
        found = _least_sum(problem, method, Budget(yard.time_limit, stop), interim)
    return _schedule(yard, problem, found)


def _unmet(yard: Yard, problem: YardProblem, method: YardMethod) -> Unmet | None:
    stride = tie_stride(problem) if method in guarantees.RANKING_RULES else 1
    coarse = Unmet(Condition.EVERY_PERIOD, stride) if stride > 1 else None
    return guarantees.unmet(yard, method) or coarse


def _schedule(yard: Yard, problem: YardProblem, found: Found) -> Schedule:
    runs = tidy(problem, found.runs, _allowed(problem, found.runs)) if yard.tidy else found.runs
    score, bound = problem.value(runs), problem.shown(found.bound)
    undefined = yard.objective is YardObjective.LATENESS and not any(problem.costs)
    spells, shown = roster(problem, runs), None if undefined else problem.shown(score)
    if (faults := list(violations(yard, spells, shown))) or score < found.bound:
        raise RuntimeError(f"Invalid yard schedule: {faults[:5] or 'it beats its bound'}")
    met = score == found.bound
    proof = proofs.proof_of(yard.objective, found.method, found.evidence, bound, met)
    names = [task.name for task in problem.tasks]
    targets = zip(names, _targets(problem, score), strict=True)
    return Schedule(
        spells,
        shown,
        None if undefined else bound,
        found.method,
        proofs.NOTHING_DUE if undefined else proof,
        dict(zip(names, problem.ends(runs), strict=True)),
        {name: target for name, target in targets if target is not None},
        _interruptions(problem, runs),
    )


def _by_flow_test(yard: Yard, problem: YardProblem, stop: Stop) -> Found:
    start = least_slack(problem, problem.deadlines(0))
    best = tighten(problem, start, stop)
    began, ended = problem.value(start), problem.value(best.runs)
    story = problem.argument(Ground.RULE if began == ended else Ground.TIGHTENED, began, ended)
    evidence = story, _why_no_lower(yard, problem, best)
    return Found(YardMethod.FLOW_TEST, best.runs, best.bound, evidence)


def _by_rule(yard: Yard, problem: YardProblem, method: YardMethod, stop: Stop) -> Found:
    runs = _RULES[method](problem)
    if not (unmet := _unmet(yard, problem, method)):
        return Found(method, runs, problem.value(runs), (GUARANTEES[method],))
    if problem.objective.is_sum:
        bound, why = sum_bound(problem)
        return Found(method, runs, bound, (unmet, why))
    best = tighten(problem, runs, stop)
    return Found(method, runs, best.bound, (unmet, _why_no_lower(yard, problem, best)))


def _least_sum(
    problem: YardProblem, method: YardMethod, budget: Budget, report: Callable[[Found], None]
) -> Found:
    # Only these methods pay for loading HiGHS.
    from railsched_gui.engines.yard.rules.assignment import assign
    from railsched_gui.engines.yard.sums.optimiser import least_sum

    if method is YardMethod.OPTIMISER:
        return least_sum(problem, budget, report)
    if best := assign(problem, budget.share(0.6)):
        return Found(method, best, problem.value(best), (GUARANTEES[method],))
    found = least_sum(problem, budget, report)
    return found._replace(evidence=(*found.evidence, Argument(Ground.UNASSIGNED)))


def _targets(problem: YardProblem, value: int) -> Deadlines:
    """What slack is counted from."""
    by_due = problem.objective.is_sum or problem.objective is YardObjective.LATENESS
    return problem.deadlines(0 if by_due else value)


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


def _why_no_lower(yard: Yard, problem: YardProblem, best: Tightened) -> Evidence:
    if not any(problem.costs):
        return Argument(Ground.ALL_ALIKE)
    if yard.objective is YardObjective.MAX_COST and best.bound == 0:
        return Argument(Ground.NO_COST)
    crowd = crowding(yard, problem.shown(best.bound), best.overload.spans)
    if crowd.work <= crowd.supply:
        raise RuntimeError("The overload does not prove the yard's bound.")
    return crowd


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
