"""From a proposal to a remedy: make the edit, plan the result, and compare the two plans."""

from typing import NamedTuple

from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.common.budget import Stop
from railsched_gui.engines.dispatch.explain.loads import Loads
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.advice.effects import effect_of
from railsched_gui.model.advice.findings import Gain, Measures, Remedy, action_text
from railsched_gui.model.document import Document, Request
from railsched_gui.model.edits.advice import raised_tracks, remedied
from railsched_gui.model.operations.changes import stranded_cars
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Figures, Part, Plan
from railsched_gui.model.settings import Method
from railsched_gui.model.single_track.conflicts import added, find_conflicts

_SECONDS_EACH = 2.0
_NO_SEARCH = 0.001


class Proposal(NamedTuple):
    """`parts` are a plan in which only the cars that the measures concern have moved.

    `figures` are that plan's, if it was worked out. Of equal remedies the least `trouble` is first.
    """

    measures: Measures
    parts: tuple[Part, ...]
    figures: Figures
    trouble: int = 0


class Confirmed(NamedTuple):
    """A larger `rank` is better."""

    rank: tuple[float, ...]
    remedy: Remedy


def confirm(day: PlannedDay, proposal: Proposal, stop: Stop) -> Confirmed | None:
    """None if it adds a conflict, or neither gains nor clears one."""
    request, before, measures = day.request, day.plan, proposal.measures
    scenario, objective, now = request.scenario, request.settings.objective, request.operations.now
    edited = remedied(Document(scenario, operations=request.operations), scenario, measures)
    running = running_scenario(edited.scenario, edited.operations)
    conflicts = find_conflicts(running, now)
    if added(day.conflicts, conflicts):
        return None
    cleared = len(day.conflicts) - len(conflicts)
    changed = request._replace(scenario=edited.scenario, operations=edited.operations)
    plan = _planned(changed, proposal, before.proof.optimal or bool(measures.waits), stop)
    promised = plan.figures
    if not before.proof.optimal:
        # Planning again might gain by itself, so count no more than the rehearsal showed.
        promised = min(promised, proposal.figures, key=lambda figures: figures.score(objective))
    gains = promised.score(objective) > before.figures.score(objective)
    if not (cleared if measures.waits else gains and stranded_cars(plan) <= stranded_cars(before)):
        return None
    makes_room = measures.widenings or measures.easings
    if makes_room and not before.proof.optimal and _needs_no_room(day, plan):
        return None
    spans = day.timetable.spans
    rides = tuple(
        day.timetable.ride(spans[more.train][more.first], spans[more.train][more.last - 1])
        for more in measures.widenings
    )
    tracks = raised_tracks(scenario, edited.scenario)
    moved = [change.new.name for change in measures.changes] + [x.train for x in measures.waits]
    remedy = Remedy(
        measures,
        action_text(measures, rides, tracks, scenario),
        Gain(objective, before.figures, promised, plan.figures),
        effect_of(running, objective, before.parts, plan.parts),
        plan,
        rides,
        tuple(running.train_named[name] for name in dict.fromkeys(moved)),
        cleared,
    )
    rank = cleared > 0, *promised.score(objective), -len(tracks), -proposal.trouble
    return Confirmed(rank, remedy)


def _planned(request: Request, proposal: Proposal, searches: bool, stop: Stop) -> Plan:
    """Where the present plan is unproven, a search would move cars that the remedy does not."""
    settings, present = request.settings, request.present
    if settings.method in (Method.AUTO, Method.OPTIMISER):
        present = proposal.parts
    seconds = min(settings.time_limit, _SECONDS_EACH if searches else _NO_SEARCH)
    quickly = settings._replace(time_limit=seconds)
    return plan_day(request._replace(settings=quickly, present=present), stop)


def _needs_no_room(day: PlannedDay, plan: Plan) -> bool:
    loads = Loads(day.loads.problem, plan.parts)
    begun = (part for part in plan.parts if part.rides)
    missed = any(day.now <= x.rides[0].depart < loads.lots[x.job].ready for x in begun)
    return not (missed or loads.ledger.overloaded)
