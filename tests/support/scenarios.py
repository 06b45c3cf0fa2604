"""Small made-up scenarios."""

import random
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
