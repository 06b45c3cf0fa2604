"""Waits that clear every conflict, at as little harm to the aim as a local search can find.

Guarantee: trains only get later, at calls that they have not left; fixed trains stay; no conflict
is left; the plan is verified, and no worse than the one made for first come, first served. No
optimum is claimed: the problem holds job-shop scheduling.
"""

from collections.abc import Callable
from random import Random

from railsched_gui.engines.common.budget import Budget, Stop, never
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.engines.single_track.harm import OnSameTrains, PlannedLoads, Rerouted
from railsched_gui.engines.single_track.meets import Meets
from railsched_gui.engines.single_track.paths import GivesWay, delayed, wait_needed
from railsched_gui.engines.single_track.search import improve
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits.scenario.waits import with_waits
from railsched_gui.model.operations.changes import stranded_cars
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Part, Plan
from railsched_gui.model.single_track.conflicts import Conflict, Stay
from railsched_gui.model.single_track.records import Obstacle, Resolution, Wait

_PLANNING_SHARE = 0.15
"""Of the time limit, for each plan."""
_MOST_ROUNDS = 3


def resolve_conflicts(
    request: Request,
    plan: Plan,
    stop: Stop = never,
    on_progress: Callable[[Resolution], None] | None = None,
) -> Resolution:
    """The request's scenario is sound, and the plan was made for it. Takes its time limit."""
    budget, meets = Budget(request.settings.time_limit, stop), _meets(request)
    conflicts, unresolved = meets.occupancy.conflicts(), dict(meets.paths)
    if not conflicts:
        return Resolution((), request.scenario, request.operations, plan)
    if obstacles := _clear(meets, conflicts):
        return Resolution((), request.scenario, request.operations, plan, obstacles)
    each_plan, random = request.settings.time_limit * _PLANNING_SHARE, Random(0)
    best, paths = _planned(request, meets, plan.parts, each_plan, stop), dict(meets.paths)
    loads = PlannedLoads(request, plan, unresolved)
    for round_number in range(_MOST_ROUNDS):
        if on_progress:
            on_progress(best)
        if budget.remaining() <= each_plan:
            break
        searching = Budget(budget.remaining() - each_plan, stop)
        if not round_number:
            searching = searching.share(0.5)
            improve(meets, OnSameTrains(loads, meets.paths), searching.share(0.6), random)
        improve(meets, harm := Rerouted(loads, meets.paths), searching, random)
        if meets.paths != paths and not stop():
            found = _planned(request, meets, loads.parts(harm.flows), each_plan, stop)
            if _merit(found, request) > _merit(best, request):
                best, paths = found, dict(meets.paths)
        meets.adopt(paths)
        loads = PlannedLoads(_waiting(request, best.waits), best.plan, paths)
    return best


def ways_to_clear(request: Request, conflict: Conflict) -> list[tuple[Wait, ...]]:
    """For each of its trains that can, the least waits that clear one conflict and add none."""
    meets, ways = _meets(request), []
    for name in conflict.trains:
        train = meets.trains[name]
        others = [each for each in meets.occupancy.conflicts_of(train) if each != conflict]
        path = meets.finder.earliest(train, _except_in(others))
        if (
            path
            and path.waits_for
            and not meets.occupancy.adds_conflict(delayed(train, path.delays))
        ):
            meets.set(name, path)
            ways.append(meets.waits())
            meets.undo()
    return ways


def _waiting(request: Request, waits: tuple[Wait, ...]) -> Request:
    changed = with_waits(Document(request.scenario, operations=request.operations), waits)
    return request._replace(scenario=changed.scenario, operations=changed.operations)


def _except_in(conflicts: list[Conflict]) -> GivesWay:
    borne = {(train, conflict.section) for conflict in conflicts for train in conflict.trains}
    return lambda stay, other: (other.train, stay.passage.section) not in borne


def _meets(request: Request) -> Meets:
    return Meets(running_scenario(request.scenario, request.operations), request.operations)


def _clear(meets: Meets, conflicts: list[Conflict]) -> tuple[Obstacle, ...]:
    """Leaves `meets` free of conflicts, or else says what is in the way."""

    def can_wait(stay: Stay, other: Stay) -> bool:
        return meets.finder.can_wait(meets.trains[stay.train], wait_needed(stay, other)[0])

    def obstacle(conflict: Conflict, certain: bool) -> Obstacle:
        fixed = tuple(name for name in conflict.trains if meets.trains[name].fixed)
        return Obstacle(conflict, certain, fixed)

    if stuck := [c for c in conflicts if not (can_wait(*c) or can_wait(c.second, c.first))]:
        return tuple(obstacle(conflict, True) for conflict in stuck)
    if not meets.first_come_first_served(meets.trains):
        stuck_at = set(meets.occupancy.conflicts()[0].trains)
        meets.undo()
        if not meets.in_order_of_departure():
            nearest = max(conflicts, key=lambda each: len(stuck_at.intersection(each.trains)))
            return (obstacle(nearest, False),)
    meets.shorten_waits()
    meets.keep()
    return ()


def _planned(
    request: Request, meets: Meets, present: tuple[Part, ...], seconds: float, stop: Stop
) -> Resolution:
    changed = _waiting(request, waits := meets.waits())
    quickly = changed._replace(settings=request.settings._replace(time_limit=seconds))
    plan = plan_day(quickly._replace(present=present), stop)
    return Resolution(waits, changed.scenario, changed.operations, plan)


def _merit(found: Resolution, request: Request) -> tuple[float, ...]:
    """As in every plan of a day under way, stranding no car comes before the aim."""
    score = found.plan.figures.score(request.settings.objective)
    return -stranded_cars(found.plan), *score, -found.minutes
