"""Room to add to trains and sidings, and cut-offs to shorten, each confirmed by a plan.

Guarantee: a verified plan achieves each gain. The search is a heuristic, of at most eight plans.
"""

from collections.abc import Callable
from itertools import islice

from railsched_gui.engines.advice.alternatives import alternatives_in
from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.advice.proposals import proposals_for
from railsched_gui.engines.advice.rehearsal import Proposal
from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.dispatch.explain.loads import Loads
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.advice.findings import Gain, Remedies, Remedy
from railsched_gui.model.document import Request
from railsched_gui.model.edits.advice import raised_tracks, widened
from railsched_gui.model.plan import Plan
from railsched_gui.model.settings import Method

MOST_TRIED = 8
SECONDS_EACH = 2.0

_Ranked = tuple[tuple[float, ...], Remedy]


def find_remedies(
    request: Request,
    plan: Plan,
    stop: Stop = never,
    on_progress: Callable[[Remedies], None] | None = None,
) -> Remedies:
    """The request's scenario is sound, and the plan was made for it."""
    day = PlannedDay(request, plan)
    proposals = list(islice(proposals_for(day, list(alternatives_in(day, stop))), MOST_TRIED))
    ranked: list[_Ranked] = []
    remedies = Remedies(candidates=len(proposals))
    for tried, proposal in enumerate(proposals, 1):
        if stop():
            break
        if on_progress:
            on_progress(remedies)
        if confirmed := _confirm(day, proposal, stop):
            ranked = sorted([*ranked, confirmed], key=lambda each: each[0], reverse=True)
        remedies = Remedies(tuple(remedy for _, remedy in ranked), tried, len(proposals))
    return remedies


def _confirm(day: PlannedDay, proposal: Proposal, stop: Stop) -> _Ranked | None:
    request, before = day.request, day.plan
    scenario, settings, present = request.scenario, request.settings, request.present
    edited = widened(scenario, scenario, proposal.widenings, proposal.easings)
    if settings.method in (Method.AUTO, Method.OPTIMISER):
        present = proposal.parts
    quickly = settings._replace(time_limit=min(settings.time_limit, SECONDS_EACH))
    plan = plan_day(request._replace(scenario=edited, settings=quickly, present=present), stop)
    objective, promised = settings.objective, plan.figures
    if not before.proof.optimal:
        # Planning again might gain by itself, so count no more than the new room is seen to carry.
        promised = min(promised, proposal.figures, key=lambda figures: figures.score(objective))
    if promised.score(objective) <= before.figures.score(objective):
        return None
    if not before.proof.optimal and _needs_no_remedy(day, plan):
        return None
    spans = day.timetable.spans
    rides = tuple(
        day.timetable.ride(spans[more.train][more.first], spans[more.train][more.last - 1])
        for more in proposal.widenings
    )
    tracks = raised_tracks(scenario, edited)
    gain = Gain(objective, before.figures, promised, plan.figures)
    rank = *promised.score(objective), -len(tracks), -proposal.places
    return rank, Remedy(
        proposal.widenings, rides, tracks, gain, plan, proposal.easings, scenario.units
    )


def _needs_no_remedy(day: PlannedDay, plan: Plan) -> bool:
    loads = Loads(day.loads.problem, plan.parts)
    begun = (part for part in plan.parts if part.rides)
    missed = any(day.now <= x.rides[0].depart < loads.lots[x.job].ready for x in begun)
    return not (missed or loads.ledger.overloaded)
