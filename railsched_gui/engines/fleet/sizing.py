"""All the fleet's answers for one scenario."""

from collections.abc import Iterator
from dataclasses import replace

from railsched_gui.engines.common.budget import Budget, Stop, never
from railsched_gui.engines.fleet.demand import demand_of, track_loads
from railsched_gui.engines.fleet.fewest.on_demand import on_demand
from railsched_gui.engines.fleet.locomotives import fewest_locomotives
from railsched_gui.engines.fleet.packing import traffic_by_track
from railsched_gui.engines.fleet.punctual.timetable import punctual_trains
from railsched_gui.engines.fleet.through import through_trains
from railsched_gui.engines.solve import solve
from railsched_gui.model.document import Document
from railsched_gui.model.edits.fleet import with_new_trains
from railsched_gui.model.faults import InputError
from railsched_gui.model.fleet.records import MOST_TRAINS, Fleet, FleetQuestion, OnDemand
from railsched_gui.model.settings import Settings, Transfers

_TRIAL_SECONDS = 3.0
_SHARES = (0.25, 0.5, 0.75, 1.25, 1.5, 2, 3)
"""Of the fewest trains: the other numbers that are tried."""


def size_fleet(question: FleetQuestion, stop: Stop = never) -> Fleet:
    """The scenario must be sound. Raises InputError if the trains would pass a limit."""
    everything = demand_of(question.day, question.size)
    demand = everything.within_a_train()
    traffic = traffic_by_track(demand)
    return Fleet(
        question,
        track_loads(everything),
        through_trains(demand, traffic),
        on_demand(question, demand, traffic, stop),
        fewest_locomotives(question),
    )


def timed_for_punctuality(fleet: Fleet, budget: Budget) -> Fleet:
    """With as many trains on demand, which still carry every car."""
    made = fleet.on_demand
    if made.on_time == made.cars or len(made.trains) > MOST_TRAINS or budget.spent():
        return fleet
    return replace(fleet, on_demand=punctual_trains(fleet, len(made.trains), budget))


def other_numbers(fleet: Fleet, seconds_each: float, stop: Stop = never) -> Iterator[OnDemand]:
    """Timetables with fewer trains and with more, until every car is on time or a limit is met."""
    fewest, last = fleet.on_demand, None
    needed = len(fewest.trains)
    numbers = {max(1, round(needed * share)) for share in _SHARES} - {needed}
    for trains in sorted(numbers) if needed else ():
        if trains > needed and (last is None or len(last.trains) < needed):
            last = fewest
        if stop() or trains > MOST_TRAINS or (last and last.on_time == fewest.cars):
            return
        try:
            last = punctual_trains(fleet, trains, Budget(seconds_each, stop), last)
        except InputError:
            return
        yield last


def tried_beside_timetable(
    fleet: Fleet, made: OnDemand, transfers: Transfers, stop: Stop = never
) -> OnDemand:
    """Plan trains that carry every car together with the present ones, for the most on time.

    A present train can make it pay to leave a car behind, and only a plan shows whether it does.
    """
    scenario = fleet.question.scenario
    if not (scenario.trains and made.trains) or made.cars < fleet.on_demand.cars:
        return made
    settings = Settings(transfers=transfers, time_limit=_TRIAL_SECONDS)
    both = with_new_trains(Document(scenario, settings), made, replacing=False)
    plan = solve(both.scenario, both.settings, stop, present=made.parts)
    left_out = {x.job.name for x in made.left_out}
    leaves_cars = any(not part.delivered and part.job not in left_out for part in plan.parts)
    return made._replace(needs_other_aim=leaves_cars)
