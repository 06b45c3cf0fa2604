"""Room to add to trains, each remedy confirmed by planning the edited scenario."""

from collections.abc import Callable
from itertools import islice

from railsched_gui.engines.advice.outlook import Outlook
from railsched_gui.engines.advice.proposals import Proposal, proposals_for
from railsched_gui.engines.advice.wishes import wishes_of
from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.advice.findings import Remedies, Remedy
from railsched_gui.model.base.times import duration
from railsched_gui.model.document import Request
from railsched_gui.model.edits.advice import widened
from railsched_gui.model.plan import Figures, Plan
from railsched_gui.model.settings import Method, Objective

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
    outlook = Outlook(request, plan)
    proposals = list(islice(proposals_for(outlook, list(wishes_of(outlook, stop))), MOST_TRIED))
    ranked: list[_Ranked] = []
    remedies = Remedies(candidates=len(proposals))
    for tried, proposal in enumerate(proposals, 1):
        if stop():
            break
        if on_progress:
            on_progress(remedies)
        if confirmed := _confirm(outlook, proposal, stop):
            ranked = sorted([*ranked, confirmed], key=lambda each: each[0], reverse=True)
        remedies = Remedies(tuple(remedy for _, remedy in ranked), tried, len(proposals))
    return remedies


def _confirm(outlook: Outlook, proposal: Proposal, stop: Stop) -> _Ranked | None:
    (scenario, settings, operations, present), before = outlook.request, outlook.plan
    edited = widened(scenario, scenario, proposal.widenings)
    if settings.method in (Method.AUTO, Method.OPTIMISER):
        present = proposal.parts
    quickly = settings._replace(time_limit=min(settings.time_limit, SECONDS_EACH))
    plan = plan_day(Request(edited, quickly, operations, present), stop)
    objective, promised = settings.objective, plan.figures
    if not before.proof.optimal:
        # Planning again might gain by itself, so count no more than the new room is seen to carry.
        promised = min(promised, proposal.figures, key=lambda figures: figures.score(objective))
    if promised.score(objective) <= before.figures.score(objective):
        return None
    if not before.proof.optimal and min(outlook.room_left_by(plan.parts)) >= 0:
        return None
    day = outlook.timetable
    rides = tuple(
        day.ride(day.spans[train][first], day.spans[train][last - 1])
        for train, first, last, _ in proposal.widenings
    )
    tracks = tuple(
        (track.name, track.max_cars or 0)
        for track, was in zip(edited.tracks, scenario.tracks, strict=True)
        if track != was
    )
    gain = _gain(objective, before.figures, promised, plan.figures)
    rank = *promised.score(objective), -len(tracks), -proposal.places
    return rank, Remedy(proposal.widenings, rides, tracks, gain, plan)


def _gain(objective: Objective, before: Figures, promised: Figures, achieved: Figures) -> str:
    """The first of the aim's figures that improves, and what else becomes of deliveries."""
    if objective is Objective.ON_TIME and promised.on_time > before.on_time:
        on_time = promised.on_time - before.on_time
        delivered = min(promised.delivered, achieved.delivered) - before.delivered
        said = f"{on_time:,} more on time"
        if delivered < 0:
            return f"{said}, but {-delivered:,} fewer delivered"
        return f"{said}, {delivered:,} more delivered" if delivered > on_time else said
    if promised.delivered > before.delivered:
        return f"{promised.delivered - before.delivered:,} more delivered"
    if objective is Objective.TRANSIT:
        return f"{duration(before.transit_min - promised.transit_min)} less in transit"
    saved = (before.max_lateness_min or 0) - (promised.max_lateness_min or 0)
    return f"worst lateness {duration(saved)} less" if saved else "no car with a due time is late"
