import math
import random
from dataclasses import replace
from functools import cache
from itertools import count, pairwise

from railsched_gui.engines.fleet.sizing import size_fleet
from railsched_gui.model.fleet.records import FleetQuestion
from railsched_gui.model.fleet.wording import answers
from railsched_gui.model.scenario import Job, Station, Track
from railsched_gui.model.scenario.routes import Routes
from tests.support.oracle import best_score
from tests.support.scenarios import line, random_network, train


def random_line(seed):
    rng = random.Random(seed)
    jobs = [
        Job(f"J{n}", *sorted(rng.sample("ABCD", 2)), rng.randint(1, 2))
        for n in range(rng.randint(1, 4))
    ]
    trains = [train(f"T{n}", rng.randint(1, 3), "ABCD", n * 60) for n in range(3)]
    return line("ABCD", trains, jobs, yards="AD")


def delivers_all(scenario, trains):
    (delivered,) = best_score(replace(scenario, trains=tuple(trains)), "delivered", "any")
    return delivered == sum(job.cars for job in scenario.jobs)


def test_demand_and_capacity_count_each_direction_and_expresses():
    trains = [train("local", 2, "ABC"), train("express", 5, "AC"), train("back", 1, "CB")]
    scenario = line("ABC", trains, [Job("1", "A", "C", 6), Job("2", "B", "A", 2)])
    scenario = replace(scenario, tracks=(scenario.tracks[0], Track("B", "C", 50, max_cars=3)))
    fleet = size_fleet(FleetQuestion(scenario, 4))
    assert [(x.start + x.end, x.demand, x.capacity, x.shortfall) for x in fleet.loads] == [
        ("AB", 6, 5, 1),
        ("BA", 2, 0, 2),
        ("BC", 6, 5, 1),
        ("CB", 0, 1, 0),
    ]
    assert [way[:3] for way in fleet.through] == [("A", "C", 2), ("B", "A", 1)]
    assert "A train that long cannot pass B – C." in dict(answers(fleet))["A single train"]


def test_single_and_through_trains_agree_with_brute_force():
    for seed in range(25):
        scenario = random_line(seed)
        fleet = size_fleet(FleetQuestion(scenario, 3))
        (way,) = fleet.through
        least = next(n for n in count(1) if delivers_all(scenario, [train("T", n, "ABCD")]))
        assert fleet.busiest.demand == least
        alike = [train(f"T{n}", 3, "ABCD", n * 60) for n in range(3)]
        assert way.trains == next(n for n in count(1) if delivers_all(scenario, alike[:n]))
        first = next((n for n in (1, 2, 3) if delivers_all(scenario, scenario.trains[:n])), None)
        assert way.timetabled == (first and tuple(t.name for t in scenario.trains[:first]))


def test_no_train_runs_through_a_fork():
    scenario = line("ABC", jobs=[Job("1", "A", "C"), Job("2", "A", "D")])
    scenario = replace(
        scenario,
        stations=(*scenario.stations, Station("D")),
        tracks=(*scenario.tracks, Track("B", "D", 10)),
    )
    assert size_fleet(FleetQuestion(scenario, 1)).through is None


def test_locomotives_agree_with_brute_force():
    for seed in range(60):
        scenario = replace(random_network(seed, trains=8), jobs=())
        routes, named, turn = Routes(scenario.tracks), scenario.train_named, seed % 3 * 10

        def follows(before, after, routes=routes, named=named, turn=turn):
            end, start = named[before].calls[-1], named[after].calls[0]
            light = routes.shortest(end.station, start.station).km * 60 / 80
            return end.arrive + math.ceil(light) + turn <= start.depart

        @cache
        def fewest(waiting, lasts, follows=follows):
            if not waiting:
                return len(lasts)
            takers = [{last} for last in lasts if follows(last, waiting[0])]
            return min(fewest(waiting[1:], lasts - t | {waiting[0]}) for t in [set(), *takers])

        duties = size_fleet(FleetQuestion(scenario, 1, 80, turn)).duties
        order = tuple(sorted(named, key=lambda name, named=named: named[name].calls[0].depart))
        assert len(duties) == fewest(order, frozenset())
        assert sorted(name for duty in duties for name in duty.trains) == sorted(named)
        assert all(follows(*pair) for duty in duties for pair in pairwise(duty.trains))


def test_a_locomotive_is_not_sent_light_for_nothing():
    trains = [train("1", 1, "AB"), train("2", 1, "BA"), train("3", 1, "AB", 200)]
    trains.append(train("4", 1, "BA", 200))
    duties = size_fleet(FleetQuestion(line("AB", trains), 1)).duties
    assert duties == ((("1", "4"), 0), (("2", "3"), 0))
