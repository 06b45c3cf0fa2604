from dataclasses import replace

import pytest

from railsched_gui.engines.fleet.sizing import size_fleet, tried_beside_timetable
from railsched_gui.engines.solve import solve
from railsched_gui.model.document import Document
from railsched_gui.model.edits.fleet import with_new_trains
from railsched_gui.model.fleet.records import FleetQuestion
from railsched_gui.model.settings import Settings, Transfers
from tests.support.advice import grid
from tests.support.oracle import check_plan
from tests.support.scenarios import random_network


@pytest.mark.parametrize("replacing", [True, False])
def test_the_default_method_delivers_every_car_that_has_a_route(replacing):
    for seed in (*range(50), 302, 2899):
        scenario = random_network(seed, stations=7, jobs=10)
        tracks = (t._replace(oneway=(seed + n) % 7 == 0) for n, t in enumerate(scenario.tracks))
        if replacing:
            scenario = replace(scenario, tracks=tuple(tracks), trains=())
        fleet = size_fleet(FleetQuestion(scenario, 2 + seed % 3))
        made = tried_beside_timetable(fleet, fleet.on_demand, Transfers.NONE)
        assert not made.needs_other_aim or seed > 50
        document = Document(scenario, Settings(transfers=Transfers.NONE, first=1))
        document = with_new_trains(document, made, replacing)
        plan = solve(document.scenario, document.settings)
        check_plan(document.scenario, document.settings.transfers, plan)
        left_out = {left.job.name for left in made.left_out}
        assert {part.job for part in plan.parts if not part.delivered} <= left_out, seed


def test_no_car_is_left_so_that_another_can_take_a_shortcut():
    for seed in range(5):
        scenario = grid(seed)
        made = size_fleet(FleetQuestion(scenario, 3), stop=lambda: True).on_demand
        document = with_new_trains(Document(scenario), made, replacing=True)
        figures = solve(document.scenario, document.settings).figures
        assert (figures.delivered, figures.on_time) == (figures.cars, made.on_time), seed
