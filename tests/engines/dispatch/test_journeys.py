import pytest

from railsched_gui.engines.dispatch.core.problem import Terms, build_problem
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey
from railsched_gui.model.settings import Settings, Transfers
from tests.support.oracle import itineraries
from tests.support.scenarios import random_network


@pytest.mark.parametrize("transfers", Transfers)
@pytest.mark.parametrize("terms", [Terms(), Terms(via="T1"), Terms(avoid=frozenset({"T0"}))])
def test_finds_the_earliest_arrival_with_the_fewest_rides(transfers, terms):
    for seed in range(120):
        scenario = random_network(seed)
        every_job = dict.fromkeys(scenario.job_named, terms)
        problem = build_problem(scenario, Settings(transfers=transfers), every_job)
        for lot in problem.lots:
            ways = [
                (arrival, rides)
                for arrival, legs, rides in itineraries(
                    scenario, scenario.job_named[lot.name], transfers
                )
                if terms.via in {None, *dict(legs)} and terms.avoid.isdisjoint(dict(legs))
            ]
            found = earliest_journey(problem, lot, cars=1)
            if found is None:
                assert not ways
            else:
                assert problem.permits(lot, found)
                assert (problem.leg_arrive[found[-1][1]], len(found)) == min(ways)
