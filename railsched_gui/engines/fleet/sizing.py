"""All the fleet's answers for one scenario."""

from railsched_gui.engines.budget import Stop, never
from railsched_gui.engines.fleet.demand import demand_of, track_loads
from railsched_gui.engines.fleet.locomotives import fewest_locomotives
from railsched_gui.engines.fleet.on_demand import on_demand
from railsched_gui.engines.fleet.packing import traffic_by_track
from railsched_gui.engines.fleet.through import through_trains
from railsched_gui.model.advice.fleet import Fleet, FleetQuestion


def size_fleet(question: FleetQuestion, stop: Stop = never) -> Fleet:
    """The scenario must be sound. Raises InputError if the trains would pass a limit."""
    everything = demand_of(question.scenario)
    demand = everything.within(question.capacity)
    traffic = traffic_by_track(demand, question.capacity)
    return Fleet(
        question,
        track_loads(everything),
        through_trains(demand, traffic),
        on_demand(question, demand, traffic, stop),
        fewest_locomotives(question),
    )
