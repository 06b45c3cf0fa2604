"""Random days in progress, and brute force over the whole day for what is left of them.

The product plans a scenario made from the rest of the day. This lists each car's every whole
itinerary instead, and keeps those that agree with the legs it has ridden.
"""

import contextlib
import random
from collections import Counter
from dataclasses import replace
from itertools import combinations
from math import inf

from railsched_gui.model.edits import operations as day
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.operations import Override, OverrideKind
from railsched_gui.model.scenario import Job
from tests.support.disruption_oracle import as_it_runs
from tests.support.oracle import Railway


def legs_ridden(scenario, rides):
    """As (train, number of the call left, departure)."""
    legs = []
    for train, start, depart, end, arrive in rides:
        calls = scenario.train_named[train].calls
        on = [(call.station, call.depart) for call in calls].index((start, depart))
        off = [(call.station, call.arrive) for call in calls].index((end, arrive), on + 1)
        legs += [(train, number, calls[number].depart) for number in range(on, off)]
    return tuple(legs)


def history(scenario, parts, now):
    """Cars by job and the legs that they left on before now."""
    cars = Counter()
    for part in parts:
        if legs := tuple(leg for leg in legs_ridden(scenario, part.rides) if leg[2] < now):
            cars[part.job, legs] += part.cars
    return cars


def disrupt(rng, document, overrides=True):
    """One random gesture, or none if it is refused."""
    scenario, now = document.scenario, document.operations.now or 0
    train, job = rng.choice(scenario.trains), rng.choice(scenario.jobs).name
    call, closes = rng.randrange(len(train.calls)), now + rng.randrange(-20, 60)
    ends = rng.sample(sorted(scenario.station_named), 2)
    rush = Job(f"R{len(scenario.jobs)}", *ends, 1, now, now + 120)
    gestures = [
        lambda: day.delay_train(document, train.name, call, rng.choice([1, 20, 90])),
        lambda: day.cancel_train(document, train.name, call),
        lambda: day.cut_capacity(document, train.name, call, rng.randrange(train.capacity or 3)),
        lambda: day.close_track(document, rng.choice(scenario.tracks).name, closes, closes + 45),
        lambda: day.withdraw_job(document, job),
        lambda: day.add_rush_job(document, rush),
    ]
    if any(each.weight_t for each in scenario.jobs):
        gestures += [lambda: day.cut_tonnage(document, train.name, call, rng.choice([0, 45.0]))] * 2
    if overrides:
        gestures += [
            lambda: day.add_override(document, Override(OverrideKind.PIN, job, train.name)),
            lambda: day.add_override(document, Override(OverrideKind.KEEP_OFF, job, train.name)),
            lambda: day.add_override(document, Override(OverrideKind.HOLD, job)),
        ]
    with contextlib.suppress(EditRefused):
        return replace(rng.choice(gestures)(), plan=None)
    return document


def awkward(seed, scenario):
    """The scenario with many calls that set nothing down, and some legs of a single minute."""
    rng = random.Random(seed)

    def changed(train):
        calls = list(train.calls)
        for number in range(1, len(calls)):
            calls[number] = calls[number]._replace(set_down=rng.random() > 0.35)
            if rng.random() < 0.4:
                calls[number] = calls[number]._replace(arrive=calls[number - 1].depart + 1)
        calls[-1] = calls[-1]._replace(set_down=True)
        return train._replace(calls=tuple(calls))

    return replace(scenario, trains=tuple(map(changed, scenario.trains)))


def _ways(scenario, job, transfers):
    """Every itinerary from the origin, ending anywhere, as (legs, arrival if delivered)."""
    railway = Railway(scenario)

    def onward(place, free_at, legs):
        for train in scenario.trains:
            for on, off in combinations(range(len(train.calls)), 2):
                start, end = train.calls[on], train.calls[off]
                if start.station != place or start.depart < free_at:
                    continue
                if not (start.pick_up and end.set_down):
                    continue
                ridden = (*legs, *((train.name, n, train.calls[n].depart) for n in range(on, off)))
                if not all(railway.admits(job, leg[:2]) for leg in ridden):
                    continue
                there = scenario.station_named[end.station]
                yield ridden, end.arrive if there.name == job.destination else None
                if there.name != job.destination and transfers in ("any", f"{there.kind}s"):
                    yield from onward(there.name, end.arrive + there.transfer_min, ridden)

    first_departure = job.ready + scenario.station_named[job.origin].cutoff_min
    return {((), None), *onward(job.origin, first_departure, ())}


def _choices(document, scenario, job, past):
    """What one car with this past may still do, and how urgent its delivery is."""
    operations = document.operations
    now, mine = operations.now, [each for each in operations.overrides if each.job == job.name]
    ways = _ways(scenario, job, document.settings.transfers)
    ways = [way for way in ways if tuple(leg for leg in way[0] if leg[2] < now) == past]
    least = min(ways, key=lambda way: len(way[0]))
    withdrawn = any(d.kind == "withdraw" and d.subject == job.name for d in operations.disruptions)
    if least[1] is not None or withdrawn or any(each.kind == "hold" for each in mine):
        return [least], 0
    pins = {each.train for each in mine if each.kind == "pin"} - {leg[0] for leg in past}
    barred = {each.train for each in mine if each.kind == "keep off"}
    allowed = [
        (legs, arrival)
        for legs, arrival in ways
        if arrival is not None
        and pins <= {leg[0] for leg in legs}
        and barred.isdisjoint(leg[0] for leg in legs[len(least[0]) :])
    ]
    return [least, *allowed], 2 * bool(pins) + bool(past)


def _units(document, scenario, happened):
    """Each car, or each job that stays together, with its past."""
    for job in scenario.jobs:
        pasts = {legs: cars for (name, legs), cars in happened.items() if name == job.name}
        pasts[()] = job.cars - sum(pasts.values())
        for past, cars in pasts.items():
            if cars:
                size = cars if job.together else 1
                yield from [(job, size, past, *_choices(document, scenario, job, past))] * (
                    cars // size
                )


def _score(objective, arrivals):
    """`arrivals` holds (job, cars, urgency, arrival) for the cars that are delivered."""
    urgent = [sum(cars for _, cars, u, _ in arrivals if u == level) for level in (3, 2, 1)]
    arrivals = [(job, cars * job.importance, u, at) for job, cars, u, at in arrivals]
    delivered = sum(cars for _, cars, _, _ in arrivals)
    on_time = sum(cars for job, cars, _, at in arrivals if job.due is None or at <= job.due)
    transit = sum(cars * (at - job.ready) for job, cars, _, at in arrivals)
    tardiness = sum(n * max(0, at - job.due) for job, n, _, at in arrivals if job.due is not None)
    worst = max((at - job.due for job, _, _, at in arrivals if job.due is not None), default=-inf)
    criteria = {
        "on-time": (on_time, delivered),
        "delivered": (delivered,),
        "transit": (delivered, -transit),
        "tardiness": (delivered, -tardiness),
        "lateness": (delivered, -worst),
    }
    return *urgent, *criteria[objective]


def _from_now(scenario, now):
    """The railway with its sidings limited from now on, and no longer in the past."""
    railway = Railway(scenario)
    for station in scenario.stations:
        if station.max_waiting is not None:
            railway.room["siding", station.name, now] = station.max_waiting
    for key in [key for key in railway.room if len(key) == 3 and key[2] < now]:
        del railway.room[key]
    return railway


def check_sidings(scenario, parts, now):
    """Assert that only cars with no choice overfill a siding, and say whether any do."""
    railway, standing, chosen = _from_now(scenario, now), Counter(), Counter()
    for part in parts:
        job, legs = scenario.job_named[part.job], legs_ridden(scenario, part.rides)
        committed = [leg for leg in legs if leg[2] < now]
        for train, call, _ in legs[len(committed) :]:
            stays_on = committed and committed[-1][:2] == (train, call - 1)
            if not stays_on or scenario.train_named[train].calls[call].set_down:
                break
            committed.append((train, call, None))
        standing.update(railway.used(job, [leg[:2] for leg in legs], part.cars))
        chosen.update(railway.used(job, [leg[:2] for leg in legs[len(committed) :]], part.cars))
    overfull = [key for key, cars in standing.items() if cars > railway.room[key]]
    assert not any(chosen[key] for key in overfull)
    return bool(overfull)


def scores(document, happened, plan):
    """The plan's score and the best there is. `happened` is the `history` of the earlier plan.

    The best is of the plans that overfill no siding, even with stranded cars; () if all do.
    """
    scenario = as_it_runs(document.scenario, document.operations)
    objective, units = document.settings.objective, list(_units(document, scenario, happened))
    railway = _from_now(scenario, document.operations.now)
    room = railway.room
    states = {frozenset(): ()}
    for job, cars, _, choices, urgency in units:
        following = {}
        for used, arrivals in states.items():
            for legs, arrival in choices:
                loads = Counter(dict(used)) + railway.used(job, [leg[:2] for leg in legs], cars)
                if all(load <= room[leg] for leg, load in loads.items()):
                    more = (
                        arrivals if arrival is None else (*arrivals, (job, cars, urgency, arrival))
                    )
                    following.setdefault(frozenset(loads.items()), []).append(more)
        states = {
            used: max(found, key=lambda each: _score(objective, each))
            for used, found in following.items()
        }
    urgency_of = {(job.name, past): urgency for job, _, past, _, urgency in units}
    achieved = []
    for part in plan.parts:
        if part.delivered:
            legs = legs_ridden(scenario, part.rides)
            past = tuple(leg for leg in legs if leg[2] < document.operations.now)
            job = scenario.job_named[part.job]
            achieved.append((job, part.cars, urgency_of[job.name, past], part.rides[-1].arrive))
    return _score(objective, achieved), max(
        (_score(objective, each) for each in states.values()), default=()
    )
