import random
from collections import Counter
from dataclasses import replace
from itertools import combinations_with_replacement, pairwise, product

import pytest

from railsched_gui.engines.common.budget import never
from railsched_gui.engines.fleet.sizing import size_fleet
from railsched_gui.model.faults import InputError
from railsched_gui.model.fleet.records import FleetQuestion
from railsched_gui.model.fleet.wording import exclusion, notes, proof
from railsched_gui.model.scenario import Job, Scenario, Station, StationKind, Track
from railsched_gui.model.scenario.validation import validate
from tests.support.advice import grid
from tests.support.scenarios import line, random_network


def on_demand(scenario, capacity, stop=never, **more):
    return size_fleet(FleetQuestion(scenario, capacity, **more), stop).on_demand


def network(tracks, jobs, yards, oneway=True):
    names = sorted({station for track in tracks for station in track[:2]})
    return Scenario(
        tuple(Station(n, StationKind.YARD if n in yards else StationKind.STATION) for n in names),
        tuple(Track(track[0], track[1], float(track[2:] or 10), oneway) for track in tracks),
        jobs=tuple(jobs),
    )


def routes_of(made):
    return sorted("".join(call.station for call in new.train.calls) for new in made.trains)


def small_railway(seed):
    rng = random.Random(seed)
    scenario = random_network(seed, stations=4, jobs=3)
    tracks = tuple(track._replace(oneway=rng.random() < 0.25) for track in scenario.tracks)
    return replace(scenario, tracks=tracks, trains=()), rng.randint(1, 3)


def limits_of(scenario, capacity):
    room = {}
    for track in scenario.tracks:
        room[track.start, track.end] = min(capacity, track.max_cars or capacity)
        if not track.oneway:
            room[track.end, track.start] = room[track.start, track.end]
    return room


def every_run(scenario, arcs):
    """Runs that never turn back nor repeat a track, between yards wherever there are any."""
    yards = {station.name for station in scenario.stations if station.kind == "yard"}
    runs = [(arc,) for arc in arcs]
    for run in runs:
        runs += [
            (*run, arc)
            for arc in arcs
            if arc[0] == run[-1][1] and arc[1] != run[-1][0] and arc not in run
        ]
    from_yard = {arc for run in runs if run[0][0] in yards for arc in run}
    to_yard = {arc for run in runs if run[-1][1] in yards for arc in run}
    return [
        run
        for run in runs
        if (run[0][0] in yards or run[0] not in from_yard)
        and (run[-1][1] in yards or run[-1] not in to_yard)
    ]


def every_path(arcs, here, end, seen=()):
    if here == end:
        yield ()
        return
    for arc in arcs:
        if arc[0] == here and arc[1] not in seen:
            yield from ((arc, *rest) for rest in every_path(arcs, arc[1], end, (*seen, here)))


def fewest_bins(blocks, room):
    for bins in range(1, len(blocks) + 1):
        for choice in product(range(bins), repeat=len(blocks)):
            loads = Counter()
            for block, place in zip(blocks, choice, strict=True):
                loads[place] += block
            if max(loads.values()) <= room:
                return bins
    return 99 if blocks else 0


def fewest_by_brute_force(scenario, capacity, jobs, most):
    """Over every routing of every car and every set of runs; `most` if no fewer will do."""
    room = limits_of(scenario, capacity)
    groups = [
        (job, job.cars if job.together else 1)
        for job in jobs
        for _ in range(1 if job.together else job.cars)
    ]
    needs = set()
    for paths in product(*(every_path(room, job.origin, job.destination) for job, _ in groups)):
        need = []
        for arc in room:
            sizes = [n for (_, n), path in zip(groups, paths, strict=True) if arc in path]
            blocks = fewest_bins([n for n in sizes if n > 1], room[arc])
            need.append(max(blocks, -(-sum(sizes) // room[arc])))
        needs.add(tuple(need))
    runs = [set(run) for run in every_run(scenario, room)]
    runs = [run for run in runs if not any(run < other for other in runs)]
    for trains in range(most):
        for chosen in combinations_with_replacement(runs, trains):
            offered = [sum(arc in run for run in chosen) for arc in room]
            if any(all(map(int.__le__, need, offered)) for need in needs):
                return trains
    return most


def test_the_bound_and_the_proof_agree_with_brute_force():
    proven = 0
    for seed in range(150):
        scenario, capacity = small_railway(seed)
        made = on_demand(scenario, capacity)
        left = {left.job.name for left in made.left_out}
        jobs = [job for job in scenario.jobs if job.name not in left]
        fewest = fewest_by_brute_force(scenario, capacity, jobs, len(made.trains))
        assert made.grounds.bound <= fewest, seed
        assert proof(made).optimal == (made.grounds.bound == len(made.trains)), seed
        if len(scenario.tracks) < len(scenario.stations):
            assert proof(made).optimal, seed
        proven += proof(made).optimal
    assert proven > 120


def test_the_trains_are_sound_and_their_cars_add_up():
    for seed in range(80):
        scenario = random_network(seed, stations=9, jobs=14)
        made = on_demand(scenario, 3)
        assert not validate(replace(scenario, trains=tuple(n.train for n in made.trains))).flaws
        moved = Counter()
        for new in made.trains:
            stations = [call.station for call in new.train.calls]
            assert all(a != c for (a, _), (_, c) in pairwise(pairwise(stations)))
            for job, cars, start, end in new.consists:
                moved[job, start] -= cars
                moved[job, end] += cars
        left = {left.job.name for left in made.left_out}
        assert +moved == {
            (j.name, j.destination): j.cars for j in scenario.jobs if j.name not in left
        }


def test_cars_do_not_stay_on_a_train_that_goes_the_long_way_round():
    for seed in range(12):
        scenario = grid(seed)
        made = on_demand(scenario, 4, stop=lambda: True)
        assert made.cars == sum(job.cars for job in scenario.jobs)
        assert 1 <= made.grounds.bound <= len(made.trains)


def test_row_order_does_not_matter():
    for seed in range(10):
        scenario = random_network(seed, stations=8, jobs=12)
        turned = Scenario(scenario.stations[::-1], scenario.tracks[::-1], (), scenario.jobs[::-1])
        assert on_demand(scenario, 3) == on_demand(turned, 3)


def test_each_direction_of_two_way_track_has_its_own_trains():
    jobs = [Job("out", "A", "C", 5), Job("back", "C", "B", 2)]
    made = on_demand(line("ABC", jobs=jobs, yards="AC"), 2)
    assert routes_of(made) == ["ABC", "ABC", "ABC", "CBA"]
    assert proof(made).optimal
    assert "a return working is another train" in proof(made).details[0]


def test_trains_run_no_farther_than_the_nearest_yard():
    jobs = [Job("long", "A", "E"), Job("short", "A", "B")]
    assert routes_of(on_demand(line("ABCDE", jobs=jobs, yards="ACE"), 1)) == ["ABC", "ABCDE"]


def test_a_flow_that_could_circle_still_gives_real_trains():
    jobs = [Job("1", "B", "D", 2), Job("2", "D", "C", 2)]
    made = on_demand(network(["AB", "BC", "CD", "DB", "CE"], jobs, yards="AE"), 2)
    assert made.cars == 4
    assert all(route[0] == "A" and route[-1] == "E" for route in routes_of(made))
    assert 1 <= made.grounds.bound <= len(made.trains)


def test_nothing_is_proven_where_a_longer_route_would_save_a_train():
    jobs = [Job("direct", "A", "C"), Job("first", "A", "B"), Job("second", "B", "C")]
    made = on_demand(network(["AB", "BC", "AC15"], jobs, yards="AC"), 2)
    assert (routes_of(made), made.grounds.bound, proof(made).optimal) == (["ABC", "AC"], 1, False)
    assert "shortest routes" in proof(made).summary


def test_a_choice_of_routes_that_saves_nothing_is_still_proven():
    made = on_demand(network(["AB", "BD", "AC", "CD"], [Job("J", "A", "D", 10)], yards="AD"), 2)
    assert (len(made.trains), proof(made).optimal) == (5, True)


@pytest.mark.parametrize(("yards", "ends"), [("", "B and C"), ("A", "C")])
def test_missing_yards_are_named(yards, ends):
    made = on_demand(line("ABCD", jobs=[Job("J", "B", "C")], yards=yards), 1)
    assert made.cars == 1
    assert notes(made)[0].startswith(f"Trains start or end at {ends},")


def test_blocks_add_trains_and_those_that_cannot_go_are_named():
    jobs = [Job(name, "A", "B", 3, together=True) for name in "xyz"]
    jobs += [Job("long", "A", "B", 6, together=True), Job("island", "A", "I")]
    scenario = line("AB", jobs=jobs, yards="AB")
    fleet = size_fleet(
        FleetQuestion(replace(scenario, stations=(*scenario.stations, Station("I"))), 5)
    )
    made = fleet.on_demand
    assert (len(made.trains), proof(made).optimal) == (3, True)
    assert [(left.job.name, exclusion(fleet, left)) for left in made.left_out] == [
        ("island", "no track leads from A to I"),
        ("long", "its 6 cars stay together and a train takes 5 cars"),
    ]


def test_a_block_goes_round_a_track_that_is_too_short_for_it():
    scenario = network(["AB", "BC", "AC5"], [Job("J", "A", "C", 3, together=True)], yards="AC")
    tracks = (*scenario.tracks[:2], scenario.tracks[2]._replace(max_cars=2))
    assert routes_of(on_demand(replace(scenario, tracks=tracks), 4)) == ["ABC"]


@pytest.mark.parametrize(("cars", "speed"), [(1_000_000, 60), (1, 0.0001)])
def test_a_fleet_past_the_limits_is_refused(cars, speed):
    with pytest.raises(InputError, match="Use "):
        on_demand(line("AB", jobs=[Job("J", "A", "B", cars)]), 1, speed=speed)
