"""Small made-up scenarios."""

import random
from dataclasses import replace
from itertools import pairwise

from railsched_gui.model.scenario import Call, Job, Scenario, Station, StationKind, Track, Train


def train(name, capacity, stations, depart=0, run=60, dwell=0):
    """A train over `stations` (names, or one letter each) with even running times."""
    calls, arrive = [], None
    for station in stations:
        calls.append(Call(station, arrive, depart))
        arrive = depart + run
        depart = arrive + dwell
    return Train(name, capacity, (*calls[:-1], calls[-1]._replace(depart=None)))


def line(stations, trains=(), jobs=(), yards=()):
    """Stations in a row, 50 km apart."""
    return Scenario(
        tuple(
            Station(name, StationKind.YARD if name in yards else StationKind.STATION, 50.0 * i, 0.0)
            for i, name in enumerate(stations)
        ),
        tuple(Track(a, b, 50.0) for a, b in pairwise(stations)),
        tuple(trains),
        tuple(jobs),
    )


def limited(made, **limits):
    """A train with these limits on its first call."""
    return made._replace(calls=(made.calls[0]._replace(**limits), *made.calls[1:]))


def with_station(scenario, name, **fields):
    stations = (s._replace(**fields) if s.name == name else s for s in scenario.stations)
    return replace(scenario, stations=tuple(stations))


def random_network(seed, stations=5, trains=5, jobs=5):
    """Branches, loops, both directions, expresses, limits and jobs that stay together."""
    rng = random.Random(seed)
    names = [f"S{i}" for i in range(rng.randint(3, stations))]
    pairs = {(names[rng.randrange(max(0, i - 2), i)], names[i]) for i in range(1, len(names))}
    if rng.random() < 0.3:
        pairs.add((names[0], names[-1]))
    neighbours = {n: sorted(a if b == n else b for a, b in pairs if n in (a, b)) for n in names}
    return Scenario(
        tuple(
            Station(name, rng.choice(list(StationKind)), transfer_min=rng.choice([0, 0, 10, 30]))
            for name in names
        ),
        tuple(
            Track(a, b, float(rng.randint(1, 4) * 10), max_cars=rng.choice([None] * 5 + [1, 2]))
            for a, b in sorted(pairs)
        ),
        tuple(_random_train(rng, f"T{i}", neighbours) for i in range(rng.randint(2, trains))),
        tuple(_random_job(rng, f"J{i}", names) for i in range(rng.randint(2, jobs))),
    )


LIMITS = "length", "weight", "takes", "car weight", "cut-off", "siding", "importance"


def with_freight(seed, scenario, limits=LIMITS):
    """The scenario with cars that differ, and those kinds of limit set so that they often bind."""
    rng = random.Random(f"freight {seed}")

    def pick(limit, choices, otherwise=None):
        return rng.choice(choices) if limit in limits else otherwise

    def changed_train(train):
        calls = [
            call._replace(
                max_length_m=pick("length", [20.0, 30.3, 45.0] + [None] * (8 if number else 1)),
                max_weight_t=pick("weight", [60.6, 90.0, 150.0] + [None] * (8 if number else 1)),
            )
            for number, call in enumerate(train.calls)
        ]
        measured = (calls[0].max_length_m, calls[0].max_weight_t) != (None, None)
        return train._replace(
            calls=tuple(calls),
            capacity=None if measured and rng.random() < 0.4 else train.capacity + measured,
            takes=pick("takes", [(), (), (), ("BOX", "coal")], ()),
            refuses=pick("takes", [(), (), ("Hazardous",), ("tank",)], ()),
        )

    stations = [
        station._replace(
            cutoff_min=pick("cut-off", [0, 20, 60], 0),
            max_waiting=pick("siding", [None, 0, 1, 1, 2]),
        )
        for station in scenario.stations
    ]
    tracks = [
        track._replace(
            max_length_m=pick("length", [None, None, None, 25.0]),
            max_weight_t=pick("weight", [None, None, None, 80.0]),
            max_car_weight_t=pick("car weight", [None, 45.0, 60.0]),
        )
        for track in scenario.tracks
    ]
    jobs = [
        job._replace(
            length_m=rng.choice([None, 10.1, 10.1, 15.0, 20.0]),
            weight_t=rng.choice([None, 20.2, 20.2, 45.0, 70.0]),
            car_type=rng.choice(["", "box", "Tank"]),
            commodity=rng.choice(["", "Coal"]),
            hazardous=rng.choice(["", "", "UN 1202"]),
            importance=pick("importance", [1, 1, 2, 5], 1),
            marks=tuple(f"{job.name} {n}" for n in range(rng.randint(0, job.cars))),
        )
        for job in scenario.jobs
    ]
    trains = tuple(map(changed_train, scenario.trains))
    return replace(
        scenario, stations=tuple(stations), tracks=tuple(tracks), trains=trains, jobs=tuple(jobs)
    )


def relay_line(seed, jobs=4):
    """A line of short trains, on which most cars must change trains and wait to do so."""
    rng, names = random.Random(seed), "ABCD"
    trains = [
        train(f"T{n}", rng.randint(1, 3), names[at : at + rng.choice([2, 2, 3])], time, 20, 5)
        for n, at in enumerate([0, 0, 1, 1, 2, 2])
        for time in [40 * at + rng.randrange(0, 90, 10)]
    ]
    made = [_random_job(rng, f"J{n}", names) for n in range(jobs)]
    ends = [rng.choice(["AC", "AD", "AC", "BD", "BC"]) for _ in made]
    ahead = [
        job._replace(origin=origin, destination=destination, ready=job.ready // 4)
        for job, (origin, destination) in zip(made, ends, strict=True)
    ]
    return line(names, trains, ahead, yards="B")


def _random_train(rng, name, neighbours):
    path = [rng.choice(sorted(neighbours))]
    for _ in range(rng.randint(2, 5)):
        onward = [s for s in neighbours[path[-1]] if s not in path[-2:] or rng.random() < 0.15]
        path += rng.sample(onward, min(1, len(onward)))
    if len(path) == 1:
        path.append(neighbours[path[0]][0])
    if len(path) > 3 and path[0] != path[2] and rng.random() < 0.25:
        del path[1]
    timing = rng.randrange(0, 240, 10), rng.choice([10, 20, 30]), rng.choice([0, 5])
    made = train(name, rng.randint(1, 3), path, *timing)
    calls = [
        call._replace(pick_up=rng.random() > 0.04, set_down=rng.random() > 0.04)
        for call in made.calls
    ]
    return made._replace(calls=tuple(calls))


def _random_job(rng, name, stations):
    ready = rng.choice([0, 0, rng.randrange(0, 150, 10)])
    due = None if rng.random() < 0.15 else ready + rng.randrange(40, 300, 10)
    cars = rng.choice([1, 1, 2, 3])
    return Job(name, *rng.sample(stations, 2), cars, ready, due, cars > 1 and rng.random() < 0.3)
