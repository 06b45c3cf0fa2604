"""Drop the transfers that waiting for a later train, or staying on an earlier one, would spare.

A local search that makes no car later and claims nothing more. Each pass is linear in the legs
of the trains that changing cars ride.
"""

from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.dispatch.core.ledger import Room
from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot, Problem
from railsched_gui.engines.dispatch.routing.working_plan import WorkingPlan

_PASSES = 3
_MOST_LEGS = 1_000_000
"""Legs ridden by cars that change trains, summed over passes, at which to leave off."""


def straighten(plan: WorkingPlan, stop: Stop = never) -> None:
    """Cars on their present itinerary stay on it.

    Those that arrive last go first, because the room they give up is what the others need.
    """
    problem = plan.problem
    present = {(flow.lot, flow.rides) for flow in problem.present}
    allowance = _MOST_LEGS
    for _ in range(_PASSES):
        changing = [flow for flow in plan.flows() if len(flow.rides) > 1]
        allowance -= sum(last - first + 1 for flow in changing for first, last in flow.rides)
        if allowance < 0 or stop():
            return
        moved = 0
        for number, _, old in sorted(changing, key=lambda flow: -plan.arrival(flow.rides)):
            lot = problem.lots[number]
            if (number, old) not in present:
                room = plan.ledger.room(lot)
                new = _stay_on(problem, lot, _wait(problem, lot, old, room), room)
                if len(new) < len(old) and problem.permits(lot, new):
                    moved += plan.move(number, old, new)
        if not moved:
            return


def _wait(problem: Problem, lot: Lot, rides: Itinerary, room: Room) -> Itinerary:
    """Begin each ride at the earliest station of the itinerary that its train came through."""
    boarded = {problem.leg_start[first]: number for number, (first, _) in enumerate(rides)}
    kept, number, least = [], len(rides) - 1, lot.least_room
    while number >= 0:
        first, last = rides[number]
        for leg in range(first - 1, problem.trains[problem.leg_train[first]].start - 1, -1):
            if room[leg] < least or not number:
                break
            earlier = boarded.get(problem.leg_start[leg], number)
            if earlier < number and problem.leg_boards[leg]:
                free_at = lot.ready
                if earlier:
                    arrive = problem.leg_arrive[rides[earlier - 1][1]]
                    free_at = arrive + problem.transfer_min[problem.leg_start[leg]]
                if free_at <= problem.leg_depart[leg]:
                    first, number = leg, earlier
        kept.append((first, last))
        number -= 1
    return tuple(reversed(kept))


def _stay_on(problem: Problem, lot: Lot, rides: Itinerary, room: Room) -> Itinerary:
    """End each ride at the last station of the itinerary that its train reaches in time."""
    left = {problem.leg_end[last]: number for number, (_, last) in enumerate(rides)}
    kept, number, least, final = [], 0, lot.least_room, len(rides) - 1
    while number <= final:
        first, last = rides[number]
        for leg in range(last + 1, problem.trains[problem.leg_train[last]].stop):
            if room[leg] < least or number == final:
                break
            later = left.get(problem.leg_end[leg], number)
            if later > number and problem.leg_alights[leg]:
                latest = problem.leg_arrive[rides[final][1]]
                if later < final:
                    depart = problem.leg_depart[rides[later + 1][0]]
                    latest = depart - problem.transfer_min[problem.leg_end[leg]]
                if problem.leg_arrive[leg] <= latest:
                    last, number = leg, later
        kept.append((first, last))
        number += 1
    return tuple(kept)
