"""All the fleet's answers for one scenario."""

from dataclasses import replace

from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.fleet.demand import demand_of, track_loads
from railsched_gui.engines.fleet.locomotives import fewest_locomotives
from railsched_gui.engines.fleet.on_demand import on_demand
from railsched_gui.engines.fleet.packing import traffic_by_track
from railsched_gui.engines.fleet.through import through_trains
from railsched_gui.engines.solve import solve
from railsched_gui.model.document import Document
from railsched_gui.model.edits.fleet import with_new_trains
from railsched_gui.model.fleet.records import Fleet, FleetQuestion
from railsched_gui.model.settings import Settings, Transfers

_TRIAL_SECONDS = 3.0


def size_fleet(question: FleetQuestion, stop: Stop = never) -> Fleet:
    """The scenario must be sound. Raises InputError if the trains would pass a limit."""
    everything = demand_of(question.scenario, question.size)
    demand = everything.within_a_train()
    traffic = traffic_by_track(demand)
    return Fleet(
        question,
        track_loads(everything),
        through_trains(demand, traffic),
        on_demand(question, demand, traffic, stop),
        fewest_locomotives(question),
    )


def tried_beside_timetable(fleet: Fleet, transfers: Transfers, stop: Stop = never) -> Fleet:
    """Plan the new trains together with the present ones, for the most cars on time.

    They are timed so that, alone, no car gains by taking another's place. A present train can
    offer such a gain, and only a plan shows whether it does.
    """
    scenario, made = fleet.question.scenario, fleet.on_demand
    if not (scenario.trains and made.trains):
        return fleet
    settings = Settings(transfers=transfers, time_limit=_TRIAL_SECONDS)
    both = with_new_trains(Document(scenario, settings), made, replacing=False)
    plan, left_out = solve(both.scenario, both.settings, stop), {x.job.name for x in made.left_out}
    leaves_cars = any(not part.delivered and part.job not in left_out for part in plan.parts)
    return replace(fleet, on_demand=made._replace(needs_other_aim=leaves_cars))
