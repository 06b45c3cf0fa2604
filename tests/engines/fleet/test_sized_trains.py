"""New trains that are limited in length and weight, on railways with limits of their own."""

import random
from collections import Counter
from dataclasses import replace
from itertools import count, product

from railsched_gui.engines.fleet.sizing import size_fleet
from railsched_gui.model.base.units import AMERICAN
from railsched_gui.model.fleet.records import FleetQuestion
from railsched_gui.model.fleet.wording import answers, proof, remarks
from railsched_gui.model.scenario import Job, Station, StationKind, Track
from tests.support.advice import grid
from tests.support.oracle import check_parts
from tests.support.scenarios import limited, line, random_network, train, with_freight, with_station


def test_the_new_trains_carry_everything_within_every_limit():
    seen = Counter()
    for seed in range(60):
        network = grid(seed) if seed % 10 == 0 else random_network(seed, stations=7, jobs=12)
        scenario = with_freight(seed, network)
        capacity, length, weight = [(3, None, None), (None, 45.0, None), (4, 50.5, 140.0)][seed % 3]
        fleet = size_fleet(
            FleetQuestion(scenario, capacity, length_m=length, weight_t=weight), lambda: True
        )
        made, left = fleet.on_demand, {left.job for left in fleet.on_demand.left_out}
        carried = tuple(job for job in scenario.jobs if job not in left)
        new = replace(scenario, trains=tuple(new.train for new in made.trains), jobs=carried)
        figures = check_parts(new, "any", made.parts)
        assert figures["delivered"] == figures["cars"] == made.cars, seed
        assert made.grounds.bound <= len(made.trains), seed
        for each in new.trains:
            first = each.calls[0]
            assert (each.capacity, first.max_length_m, first.max_weight_t) == (
                capacity,
                length,
                weight,
            )
        assert all(remarks(fleet, fleet.on_demand) + [answer for _, answer in answers(fleet)])
        seen.update(direct=made.grounds.direct > 0, left=bool(left), changes=made.car_transfers > 0)
    assert min(seen.values()) > 5


def test_the_bound_and_the_count_enclose_the_best_packing():
    proven = 0
    for seed in range(60):
        rng = random.Random(seed)
        sizes = [(rng.choice([10, 15, 26]), rng.choice([20, 45, 70])) for _ in range(6)]
        jobs = [Job(f"J{n}", "A", "B", length_m=m, weight_t=t) for n, (m, t) in enumerate(sizes)]

        def fits(choice, sizes=sizes):
            loads = [
                [s for s, on in zip(sizes, choice, strict=True) if on == n] for n in set(choice)
            ]
            return all(
                len(x) <= 4 and sum(m for m, _ in x) <= 50 and sum(t for _, t in x) <= 120
                for x in loads
            )

        fewest = next(n for n in count(1) if any(map(fits, product(range(n), repeat=len(jobs)))))
        question = FleetQuestion(line("AB", jobs=jobs, yards="AB"), 4, length_m=50, weight_t=120)
        made = size_fleet(question).on_demand
        assert made.grounds.bound <= fewest <= len(made.trains), seed
        proven += proof(made).optimal
    assert proven > 40


def test_heavy_and_light_cars_are_mixed_where_that_saves_trains():
    jobs = [Job("ore", "A", "B", 50, weight_t=100.0), Job("foam", "A", "B", 50, weight_t=20.0)]
    made = size_fleet(FleetQuestion(line("AB", jobs=jobs, yards="AB"), 10, weight_t=600)).on_demand
    assert (len(made.trains), proof(made).optimal) == (10, True)


def test_the_bound_on_any_route_counts_weight():
    jobs = [Job("ore", "A", "C", 6, weight_t=100.0)]
    scenario = line("ABC", jobs=jobs, yards="AC")
    tracks = *scenario.tracks, Track("A", "C", 500)
    scenario = replace(scenario, tracks=tuple(track._replace(oneway=True) for track in tracks))
    made = size_fleet(FleetQuestion(scenario, 10, weight_t=200)).on_demand
    assert (len(made.trains), made.grounds.bound) == (3, 3)


def test_a_junction_without_a_siding_costs_trains_and_the_proof():
    jobs = [Job(a + b, a, b) for a in "AB" for b in "CD"]
    stations = (Station("X"), *(Station(name, StationKind.YARD) for name in "ABCD"))
    tracks = tuple(Track(a, b, 10, oneway=True) for a, b in ("AX", "BX", "XC", "XD"))
    cross = replace(line("AB", jobs=jobs), stations=stations, tracks=tracks)
    assert len(size_fleet(FleetQuestion(cross, 2)).on_demand.trains) == 2
    fleet = size_fleet(FleetQuestion(with_station(cross, "X", max_waiting=0, transfer_min=5), 2))
    made = fleet.on_demand
    assert (len(made.trains), made.car_transfers) == (4, 0)
    assert proof(made).summary == "Not proven fewest: at least 2."
    assert "for want of room in sidings" in " ".join(remarks(fleet, fleet.on_demand))


def test_the_answers_speak_of_weight_in_the_documents_units():
    jobs = [
        Job("ore", "A", "B", 4, weight_t=90.718474),
        Job("press", "A", "B", weight_t=272.155422),
    ]
    trains = [limited(train("T", None, "AB"), max_weight_t=453.59237)]
    scenario = replace(line("AB", trains, jobs, yards="AB"), units=AMERICAN)
    fleet = size_fleet(FleetQuestion(scenario, None, weight_t=181.436948))
    said = dict(answers(fleet))
    assert said["The timetable"].endswith("worst A to B, 200 tons short.")
    assert "come to 700 tons" in said["A single train"]
    assert "mph" in said["Locomotives"]
    assert "Job press is left out: one car is 300 tons and a train takes 200 tons." in remarks(
        fleet, fleet.on_demand
    )
    assert len(fleet.on_demand.trains) == 2
