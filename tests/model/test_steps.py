from collections import Counter
from dataclasses import replace
from itertools import pairwise

import pytest

from railsched_gui.engines.solve import solve
from railsched_gui.model.plan.decisions import FULL, Decisions
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.plan.steps import Steps
from railsched_gui.model.scenario import Job
from railsched_gui.model.scenario.corridors import corridors, distances
from railsched_gui.model.settings import Method, Objective, Settings, Transfers
from tests.support.scenarios import line, random_network, train


def steps_of(scenario, settings):
    return Steps(Replay(scenario, solve(scenario, settings)), settings.transfers)


def cars(parts):
    return sum(part.cars for part in parts)


@pytest.mark.parametrize("method", [Method.FARTHEST_FIRST, Method.OPTIMISER])
@pytest.mark.parametrize("transfers", Transfers)
def test_steps_account_for_every_car_on_every_train(method, transfers):
    for scenario in map(random_network, range(40)):
        steps = steps_of(scenario, Settings(transfers=transfers, method=method))
        decisions, aboard = Decisions(steps.replay), Counter()
        assert len(steps) == sum(len(each.calls) for each in scenario.trains)
        assert list(steps.times) == sorted(steps.times)
        for index in range(len(steps)):
            step = steps[index]
            assert aboard[step.train] == cars(step.set_out) + cars(step.kept)
            aboard[step.train] = cars(step.kept) + cars(step.picked_up)
            assert aboard[step.train] == step.load <= step.capacity
            assert steps.leaves_cars[index] == bool(step.left_behind)
            (at,) = (
                position
                for position in steps.replay.positions(step.time)
                if steps.replay.timetable.legs[position.leg].train == step.train
            )
            assert steps.replay.loaded_leg(at) == step.leg
            assert steps.call(index) == step[:3]
            assert cars(line.part for line in decisions.at(step).aboard) == step.load
        assert not any(aboard.values())


def test_a_car_that_loses_its_place_is_set_out_and_ranked_below_the_line():
    jobs = [Job("far", "A", "D"), Job("near", "B", "C"), Job("back", "B", "A")]
    scenario = line("ABCD", [train("1", 1, "ABCD"), train("2", 1, "BCD", 300)], jobs)
    steps = steps_of(scenario, Settings(Objective.TRANSIT, method=Method.CLOSEST_FIRST))
    decision = Decisions(steps.replay).at(steps[steps.index_of("1", 1)])
    assert [(each.part.job, each.note) for each in decision.set_out] == [
        ("far", "on time; next train 05:00")
    ]
    assert [(each.part.job, each.standing) for each in decision.aboard] == [
        ("near", "1 station to go")
    ]
    assert decision.cut == FULL
    assert [each.part.job for each in decision.left_behind] == ["far"]
    assert steps.replay.waiting(90) == {"B": 2}
    assert steps.replay.positions(90) == [(1, 0.5)]
    assert steps.replay.empty_share() == pytest.approx(1 / 5)


def test_a_line_tells_a_change_of_trains_from_the_destination():
    jobs = [Job("far", "A", "C"), Job("near", "A", "B")]
    steps = steps_of(line("ABC", [train("1", 2, "AB"), train("2", 1, "BC", 300)], jobs), Settings())
    aboard = Decisions(steps.replay).at(steps[0]).aboard
    assert {each.part.job: each.note for each in aboard} == {
        "far": "on time; off at B",
        "near": "on time; to B",
    }


def test_a_car_with_time_in_hand_that_ends_late_is_called_late():
    trains = [train("In", 1, "AB"), train("Out", 1, "BC", 300)]
    for method in (Method.LATEST_FIRST, Method.OPTIMISER):
        steps = steps_of(
            line("ABC", trains, [Job("J", "A", "C", due=171)]), Settings(method=method)
        )
        decision = Decisions(steps.replay).at(steps[0])
        (row,) = decision.aboard
        assert row.note == "3 h 09 late; off at B"
        assert "spare" not in row.standing and not decision.by_rank


def test_a_car_that_misses_the_cut_off_is_listed_with_the_minutes():
    trains = [train("1", 1, "AB", 60), train("2", 1, "AB", 300)]
    day = line("AB", trains, [Job("J", "A", "B", ready=45)])
    day = replace(day, stations=(day.stations[0]._replace(cutoff_min=25), day.stations[1]))
    steps = steps_of(day, Settings())
    (row,) = Decisions(steps.replay).at(steps[0]).left_behind
    assert (row.obstacle, row.note) == ("missed the cut-off by 10 min", "on time; next train 05:00")


def test_a_full_leg_past_its_destination_is_not_blamed_for_a_car_left_behind():
    jobs = [Job("Pair", "A", "B", 2, together=True), Job("Onward", "B", "C")]
    steps = steps_of(line("ABC", [train("1", 1, "ABC")], jobs), Settings())
    decision = Decisions(steps.replay).at(steps[0])
    assert decision.left_behind and decision.cut == "Room for 1 more"


def test_corridors_are_simple_paths_that_cover_every_track():
    for scenario in (random_network(seed, stations=14) for seed in range(100)):
        found = corridors(scenario)
        assert all(len(set(each)) == len(each) and distances(scenario, each) for each in found)
        covered = {frozenset(pair) for each in found for pair in pairwise(each)}
        assert covered == {frozenset(track[:2]) for track in scenario.tracks}


def test_a_line_is_one_corridor():
    assert corridors(line("CADB")) == [tuple("CADB")]
