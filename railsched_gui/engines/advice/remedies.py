"""Waits that clear a conflict, more room, and changes to the trains, each confirmed by a plan.

Guarantee: a verified plan achieves each gain, and no remedy adds a conflict. The search is a
heuristic, of at most two dozen plans.
"""

from collections.abc import Callable, Iterator
from itertools import islice

from railsched_gui.engines.advice.confirmation import Confirmed, Proposal, confirm
from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.engines.advice.room.alternatives import alternatives_in
from railsched_gui.engines.advice.room.proposals import proposals_for
from railsched_gui.engines.advice.timetable.proposals import train_proposals
from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.single_track.resolve import ways_to_clear
from railsched_gui.model.advice.findings import Measures, Remedies
from railsched_gui.model.document import Request
from railsched_gui.model.plan import Plan

_MOST_FOR_ROOM = 8
_MOST_CONFLICTS = 3


def find_remedies(
    request: Request,
    plan: Plan,
    stop: Stop = never,
    on_progress: Callable[[Remedies], None] | None = None,
    job: str | None = None,
) -> Remedies:
    """The request's scenario is sound, and the plan was made for it.

    Given a job, only remedies that help it are sought.
    """
    day, ranked, tried = PlannedDay(request, plan), dict[object, Confirmed](), 0

    def so_far() -> Remedies:
        in_order = sorted(ranked.values(), key=lambda each: each.rank, reverse=True)
        return Remedies(tuple(each.remedy for each in in_order), tried)

    for proposal in _proposals(day, stop, job):
        if stop():
            break
        found, tried = confirm(day, proposal, stop), tried + 1
        if found and (job is None or found.remedy.effect.helps(job)):
            # A hold that makes a connection may be the very wait that clears a conflict.
            ranked.setdefault(found.remedy.lines or found.remedy.action, found)
        if on_progress:
            on_progress(so_far())
    return so_far()


def _proposals(day: PlannedDay, stop: Stop, job: str | None) -> Iterator[Proposal]:
    """The quickest to find come first, and the best of each kind before the rest of another."""
    for conflict in day.conflicts[:_MOST_CONFLICTS] if job is None else ():
        for waits in ways_to_clear(day.request, conflict):
            minutes = sum(wait.minutes for wait in waits)
            yield Proposal(Measures(waits=waits), day.plan.parts, day.plan.figures, minutes)
    for_room = islice(proposals_for(day, list(alternatives_in(day, stop, job))), _MOST_FOR_ROOM)
    yield from islice(for_room, 1)
    yield from train_proposals(day.request, day.plan, stop, job)
    yield from for_room
