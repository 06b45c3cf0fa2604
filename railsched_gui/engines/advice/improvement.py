"""Improve the Timetable: clear the conflicts if asked, search for changes, and plan the result.

Guarantee: the plan is verified; no conflict is added; without `resolve`, either the aim is better
served than before or nothing is changed.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence

from railsched_gui.engines.advice.timetable.drafts import Draft, Drafter
from railsched_gui.engines.advice.timetable.paring import lots_served
from railsched_gui.engines.advice.timetable.search import best_draft
from railsched_gui.engines.common.budget import Budget, Stop, never
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.engines.single_track.resolve import resolve_conflicts
from railsched_gui.model.advice.effects import effect_of
from railsched_gui.model.advice.improvement import (
    Allowance,
    Amendment,
    Improvement,
    searching_settings,
)
from railsched_gui.model.base.wording import natural_keys
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits.advice import amended
from railsched_gui.model.faults import Fault, InputError
from railsched_gui.model.operations.changes import stranded_cars
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Part, Plan
from railsched_gui.model.scenario.week import written_out
from railsched_gui.model.single_track.conflicts import Conflict, added, find_conflicts
from railsched_gui.model.single_track.records import Wait
from railsched_gui.model.single_track.wording import conflict_text, unresolved_text

_FIRST_PLAN, _RESOLVING, _LAST_PLAN = 0.25, 0.35, 0.12
"""Shares of the time limit."""
_SECONDS_BETWEEN_NEWS = 0.5


def improve_timetable(
    request: Request,
    plan: Plan | None,
    allowance: Allowance,
    stop: Stop = never,
    on_progress: Callable[[Improvement], None] | None = None,
) -> Improvement:
    """The request's scenario is sound. `plan` was made for it, or is to be made first."""
    budget, seconds = Budget(allowance.seconds, stop), allowance.seconds
    settings = searching_settings(request.settings)
    if settings.first is not None:
        text = "Only the first trains are planned, and moving trains would change which those are."
        raise InputError([Fault(text, "Plan with all the trains.")])
    if plan is None or settings != request.settings:
        request = request._replace(settings=settings)
        plan = plan_day(_within(request, seconds * _FIRST_PLAN), stop)
    searches = bool(allowance.shift or allowance.extras)
    waiting, start = list[Amendment](), plan
    if allowance.resolve:
        share = seconds * _RESOLVING if searches else budget.remaining()
        waiting, start = _resolved(request, plan, share, stop)
    found, best = waiting, start
    if searches:
        resolved = _amended(request, waiting)
        drafter, next_news = Drafter(resolved, start), 0.0

        def report(draft: Draft) -> None:
            nonlocal next_news
            if on_progress and budget.elapsed() >= next_news:
                next_news = budget.elapsed() + _SECONDS_BETWEEN_NEWS
                lines = _amendments(drafter, draft, waiting, explained=False)
                on_progress(Improvement(lines, plan.figures, drafter.figures(draft), settings))

        waited = {each.runs.name: sum(wait.minutes for wait in each.waits) for each in waiting}
        searching = Budget(budget.remaining() - seconds * _LAST_PLAN, stop)
        draft = best_draft(drafter, allowance, waited, searching, report)
        if draft.changes:
            lines = _amendments(drafter, draft, waiting, explained=True)
            last = min(budget.remaining() * 0.6, seconds * _LAST_PLAN)
            after = _planned(_amended(request, lines), drafter.parts(draft), last, stop)
            if _merit(request, after) > _merit(request, start):
                found, best = list(lines), after
    return _improvement(request, plan, found, best)


def with_only(
    request: Request, plan: Plan, whole: Improvement, chosen: Sequence[int], stop: Stop = never
) -> Improvement:
    """Some of an improvement's amendments, planned. Refused if they would add a conflict."""
    request = request._replace(settings=whole.settings)
    lines = [whole.amendments[number] for number in chosen]
    changed = _amended(request, lines)
    if new := added(_conflicts(request), _conflicts(changed)):
        text = f"With only these changes, {conflict_text(new[0], request.scenario.clock)}"
        raise InputError([Fault(text, "Accept the changes to both trains, or to neither.")])
    present = (whole.plan or plan).parts if 2 * len(lines) > len(whole.amendments) else plan.parts
    after = _planned(changed, present, changed.settings.time_limit, stop)
    partial = _improvement(request, plan, lines, after)
    return partial._replace(before=whole.before, firm=whole.firm)


def _resolved(
    request: Request, plan: Plan, seconds: float, stop: Stop
) -> tuple[list[Amendment], Plan]:
    limited = request._replace(settings=request.settings._replace(time_limit=seconds))
    resolution = resolve_conflicts(limited, plan, stop)
    if resolution.left:
        raise InputError([Fault(unresolved_text(resolution, request.scenario.clock), "")])
    trains = running_scenario(resolution.scenario, resolution.operations).train_named
    waits: dict[str, list[Wait]] = defaultdict(list)
    for wait in sorted(resolution.waits):
        waits[wait.train].append(wait)
    return [Amendment(trains[x], waits=tuple(waits[x])) for x in waits], resolution.plan


def _amendments(
    drafter: Drafter, draft: Draft, waiting: list[Amendment], explained: bool
) -> tuple[Amendment, ...]:
    """The waits, and then the changes in order of time."""
    lines, groups = [], drafter.leeway.rest.groups
    for name, change in draft.changes.items():
        lots = lots_served(drafter, draft, name) if explained else []
        jobs = list({groups[draft.problem.lots[lot].name].job for lot in lots})
        in_order = tuple(job for _, job in sorted(zip(natural_keys(jobs), jobs, strict=True)))
        lines.append(Amendment(change.runs, change, jobs=in_order))
    lines.sort(key=lambda line: (line.runs.calls[0].depart, line.runs.name))
    moved = {line.runs.name: line.runs for line in lines}
    return *(x._replace(runs=moved.get(x.runs.name, x.runs)) for x in waiting), *lines


def _improvement(
    request: Request, before: Plan, lines: Sequence[Amendment], after: Plan
) -> Improvement:
    settings = request.settings
    return Improvement(
        tuple(lines),
        before.figures,
        after.figures,
        settings,
        after,
        effect_of(written_out(request.scenario), settings.objective, before.parts, after.parts),
        (len(_conflicts(request)), len(_conflicts(_amended(request, lines)))),
        before.proof.optimal,
    )


def _amended(request: Request, lines: Sequence[Amendment]) -> Request:
    changed = amended(Document(request.scenario, operations=request.operations), lines)
    return request._replace(scenario=changed.scenario, operations=changed.operations)


def _planned(request: Request, present: tuple[Part, ...], seconds: float, stop: Stop) -> Plan:
    return plan_day(_within(request, seconds)._replace(present=present), stop)


def _within(request: Request, seconds: float) -> Request:
    settings = request.settings
    return request._replace(
        settings=settings._replace(time_limit=min(settings.time_limit, seconds))
    )


def _conflicts(request: Request) -> list[Conflict]:
    operations = request.operations
    return find_conflicts(running_scenario(request.scenario, operations), operations.now)


def _merit(request: Request, plan: Plan) -> tuple[float, ...]:
    return -stranded_cars(plan), *plan.figures.score(request.settings.objective)
