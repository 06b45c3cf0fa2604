"""Schedule a yard: choose the method, run it, tidy, verify, and say how good the result is."""

from collections.abc import Callable
from itertools import pairwise

from railsched_gui.engines.common.budget import Budget, Stop, never
from railsched_gui.engines.yard.core.problem import Deadlines, Found, Runs, YardProblem, earliest_of
from railsched_gui.engines.yard.core.rostering import as_chosen, roster
from railsched_gui.engines.yard.deadlines.flow_test import OverloadedSpans
from railsched_gui.engines.yard.deadlines.tidy import tidy
from railsched_gui.engines.yard.deadlines.windows import within_windows
from railsched_gui.engines.yard.methods import Methods
from railsched_gui.engines.yard.verifier import violations
from railsched_gui.model.work.curves import crew_periods
from railsched_gui.model.work.scheduling import proofs
from railsched_gui.model.work.scheduling.proofs import Argument, Ground
from railsched_gui.model.work.scheduling.refusals import Misfit, refused, unscheduled
from railsched_gui.model.work.yard import Schedule, Yard, YardMethod, YardObjective


def solve_yard(
    yard: Yard, stop: Stop = never, report: Callable[[Schedule], None] | None = None
) -> Schedule:
    """`yard` must be sound. `report` is given the best schedule so far during long searches.

    Raises InputError if the method that was asked for cannot run, or if no schedule is found that
    keeps to the shifts and to what is fixed.
    """
    if not yard.tasks:
        value = 0 if yard.objective.is_sum else None
        return Schedule((), value, value, yard.method, proofs.NOTHING_TO_DO, {}, {}, 0)
    budget, problem = Budget(yard.time_limit, stop), YardProblem(yard)

    def interim(found: Found) -> None:
        if report:
            report(_schedule(yard, problem, found, quick=True))

    methods = Methods(yard, problem, budget, interim)
    method = methods.chosen() if yard.method is YardMethod.AUTO else yard.method
    if why := methods.conditions.refusal(method):
        raise refused(method, why)
    if misfit := _overload(yard, problem):
        raise unscheduled(yard, misfit)
    found = methods.run(method)
    if not problem.valid(found.runs):
        pairs = zip(problem.tasks, problem.ends(found.runs), problem.latest_ends(), strict=True)
        names = [task.name for task, end, latest in pairs if latest is not None and end > latest]
        last = found.evidence[-1]
        ground = last.ground if isinstance(last, Argument) else Ground.TOO_LARGE
        raise unscheduled(yard, Misfit(ground, tuple(names)))
    return _schedule(yard, problem, found)


def _overload(yard: Yard, problem: YardProblem) -> Misfit | None:
    """Why the work cannot fit even if tasks are interrupted at will, if it cannot."""
    latest = problem.latest_ends()
    if all(end is None for end in latest):
        return None
    if not isinstance(overload := within_windows(problem, latest), OverloadedSpans):
        return None
    forced = {}
    for j, (task, last) in enumerate(zip(problem.tasks, latest, strict=True)):
        if last is not None:
            first = problem.heads[j]
            inside = sum(max(0, min(b, last) - max(a, first)) for a, b in overload.spans)
            work = task.duration - (last - first - inside) * problem.gangs[j]
            if work > 0 or last < first:
                forced[task.name] = work
    supply = sum(crew_periods(yard.pool, *span) for span in overload.spans)
    return Misfit(Ground.WINDOWS, tuple(forced), overload.spans, sum(forced.values()), supply)


def _schedule(yard: Yard, problem: YardProblem, found: Found, quick: bool = False) -> Schedule:
    runs = found.runs
    if found.crews:
        spells = as_chosen(problem, runs, found.crews)
    else:
        runs = _tidied(problem, runs, quick) if yard.tidy else runs
        spells = roster(problem, runs)
    score, bound = problem.value(runs), problem.shown(found.bound)
    undefined = yard.objective is YardObjective.LATENESS and not any(problem.costs)
    shown = None if undefined else problem.shown(score)
    if (faults := list(violations(yard, spells, shown))) or score < found.bound:
        raise RuntimeError(f"Invalid yard schedule: {faults[:5] or 'it beats its bound'}")
    proof = proofs.proof_of(yard, found.method, found.evidence, bound, score == found.bound)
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
        tuple(names[task] for task in found.order),
    )


def _tidied(problem: YardProblem, runs: Runs, quick: bool) -> Runs:
    """Tidying knows only windows of time, so each link is held at the moment where it is now."""
    if problem.fixes_crews or not runs:
        return runs
    ends, before = problem.ends(runs), problem.links.before
    heads = [
        max([head, *(ends[j] for j in before[task])]) for task, head in enumerate(problem.heads)
    ]
    latest = list(map(earliest_of, _allowed(problem, runs), problem.latest_ends()))
    for task, following in enumerate(problem.links.following):
        latest[task] = earliest_of(latest[task], *(heads[later] for later in following))
    return tidy(problem.starting_from(heads), runs, latest, quick)


def _targets(problem: YardProblem, value: int) -> Deadlines:
    """What slack is counted from."""
    by_due = problem.objective.is_sum or problem.objective is YardObjective.LATENESS
    return problem.passed_back(problem.deadlines(0 if by_due else value))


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
