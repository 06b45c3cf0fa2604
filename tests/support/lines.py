"""Small random lines that meet the conditions of the rules' guarantees, or just miss them."""

import random
from dataclasses import replace
from itertools import accumulate

from railsched_gui.model.scenario import Call, Job, StationKind, Train
from tests.support.scenarios import line


def ordered_line(seed, *, parallel=True, all_ready=True, through=True, capacities=None):
    """One direction, with trains far enough apart to be ordered."""
    rng = random.Random(seed)
    names = list("ABCDEF")[: rng.randint(3, 6)]
    rng.shuffle(names)
    capacities = capacities or [rng.choice([0, 1, 1, 1, 2, 2]) for _ in range(rng.randint(1, 3))]
    runs, dwell = [rng.choice([10, 20, 50]) for _ in names[1:]], rng.choice([0, 5])
    starts = list(accumulate(rng.choice([40, 60, 150]) for _ in capacities))
    trains = []
    for number, (start, capacity) in enumerate(zip(starts, capacities, strict=True)):
        calls, time = [Call(names[0], None, start)], start
        for name, run in zip(names[1:], runs, strict=True):
            time += run + (0 if parallel else rng.randint(0, 4))
            calls.append(Call(name, time, time + dwell))
            time += dwell
        first, last = (0, len(names)) if through else sorted(rng.sample(range(len(names)), 2))
        trains.append(Train(f"T{9 - number}", capacity, tuple(calls[first : last + 1])))
    jobs = []
    for number in range(rng.randint(2, 6)):
        origin, destination = sorted(rng.sample(range(len(names)), 2))
        ready = rng.choice([0, starts[0]] if all_ready else [0, *starts]) + sum(runs[:origin])
        due = rng.choice(starts) + sum(runs[:destination]) + rng.choice([-10, 0, 20, 20, 50])
        cars, due = rng.choice([1, 1, 1, 2]), None if rng.random() < 0.15 else due
        jobs.append(Job(f"J{number}", names[origin], names[destination], cars, ready, due))
    made = line(names, trains, jobs)
    stations = (
        station._replace(kind=rng.choice(list(StationKind)), transfer_min=rng.choice([0, 10]))
        for station in made.stations
    )
    return replace(made, stations=tuple(stations))


def unruly_line(seed):
    """A line with one or two conditions put at risk: close trains, limits, both directions."""
    rng = random.Random(-seed - 1)
    flags = {flag: rng.random() < 0.7 for flag in ("parallel", "all_ready", "through")}
    scenario = ordered_line(seed, **flags, capacities=[1, 1] if rng.random() < 0.2 else None)
    for upset in rng.sample(_UPSETS, rng.randint(1, 2)):
        scenario = upset(scenario, rng)
    return scenario


def _with_one(records, rng, change):
    chosen = rng.choice(records)
    return tuple(change(record) if record is chosen else record for record in records)


def _shifted(train, minutes, start=0):
    def later(time):
        return None if time is None else time + minutes

    calls = [c._replace(arrive=later(c.arrive), depart=later(c.depart)) for c in train.calls]
    held = train.calls[start]._replace(depart=calls[start].depart)
    kept = (*train.calls[:start], held if start else calls[0])
    return train._replace(calls=(*kept, *calls[start + 1 :]))


def _held_up(scenario, rng):
    def hold(train):
        return _shifted(train, rng.choice([30, 40, 50, 60, 100]), rng.randrange(len(train.calls)))

    return replace(scenario, trains=_with_one(scenario.trains, rng, hold))


def _twin(scenario, rng):
    twin = _shifted(rng.choice(scenario.trains), rng.choice([0, 0, 1, 5, 10]))
    return replace(scenario, trains=(*scenario.trains[:2], twin._replace(name="T5")))


def _slow_transfer(scenario, rng):
    def slow(station):
        return station._replace(transfer_min=rng.choice([40, 45, 60, 200]))

    return replace(scenario, stations=_with_one(scenario.stations, rng, slow))


def _short_siding(scenario, rng):
    tracks = _with_one(scenario.tracks, rng, lambda track: track._replace(max_cars=1))
    return replace(scenario, tracks=tracks)


def _together(scenario, rng):
    jobs = _with_one(scenario.jobs, rng, lambda job: job._replace(cars=2, together=True))
    return replace(scenario, jobs=jobs)


def _return_working(scenario, rng):
    """A train the other way, or one that turns round, and a job for it."""
    train = rng.choice(scenario.trains)
    turns = rng.random() < 0.4
    start = train.calls[-1].depart if turns else rng.randrange(0, 200, 20)
    stops = [call.station for call in reversed(train.calls)]
    back = tuple(Call(name, start + 10 * i, start + 10 * i) for i, name in enumerate(stops))
    if turns:
        longer = train._replace(calls=train.calls + back[1:])
        trains = tuple(longer if other is train else other for other in scenario.trains)
    else:
        trains = (*scenario.trains, Train("Back", 1, back))
    jobs = (*scenario.jobs[:4], Job("Empty", stops[0], stops[1], 1, 0, 200))
    return replace(scenario, trains=trains, jobs=jobs)


_UPSETS = [_held_up, _twin, _slow_transfer, _short_siding, _together, _return_working]
