"""Brute force and a plan checker. They read the records and share no logic with the product."""

import csv
from collections import Counter
from itertools import combinations, combinations_with_replacement, pairwise
from math import inf


def leg_capacities(scenario):
    """Room on each leg, keyed by train name and the number of the call it leaves."""
    steps = {}
    for track in scenario.tracks:
        step = track.km, inf if track.max_cars is None else track.max_cars
        steps[track.start, track.end] = step
        if not track.oneway:
            steps[track.end, track.start] = step

    def paths(path, end, km, limit):
        if path[-1] == end:
            yield km, -limit
            return
        for (a, b), (length, most) in steps.items():
            if a == path[-1] and b not in path:
                yield from paths([*path, b], end, km + length, min(limit, most))

    def track_limit(a, b):
        return steps[a, b][1] if (a, b) in steps else -min(paths([a], b, 0.0, inf))[1]

    return {
        (train.name, i): min(
            train.capacity,
            track_limit(here.station, there.station),
            inf if here.max_cars is None else here.max_cars,
        )
        for train in scenario.trains
        for i, (here, there) in enumerate(pairwise(train.calls))
    }


def _may_change(station, transfers):
    return transfers == "any" or (transfers == "yards" and station.kind == "yard")


def itineraries(scenario, job, transfers):
    """Every way to deliver one car, as (arrival, legs, number of rides)."""
    stations = {station.name: station for station in scenario.stations}

    def onward(place, free_at, legs, rides):
        for train in scenario.trains:
            for on, off in combinations(range(len(train.calls)), 2):
                start, end = train.calls[on], train.calls[off]
                if start.station != place or start.depart < free_at:
                    continue
                if not (start.pick_up and end.set_down) or (train.name, on - 1) in legs[-1:]:
                    continue
                ridden = (*legs, *((train.name, i) for i in range(on, off)))
                there = stations[end.station]
                if there.name == job.destination:
                    yield end.arrive, ridden, rides + 1
                elif _may_change(there, transfers):
                    yield from onward(
                        there.name, end.arrive + there.transfer_min, ridden, rides + 1
                    )

    return list(onward(job.origin, job.ready, (), 0))


def best_score(scenario, objective, transfers, terms=None):
    """The best of all plans: cars delivered at each priority above 0, then `Figures.score`."""
    terms = terms or {}
    levels = sorted({added.priority for added in terms.values()} - {0}, reverse=True)
    room = leg_capacities(scenario)
    order = list(room)
    states = {tuple(room.values()): {((0,) * len(levels), 0, 0, 0, -inf)}}

    def score(tally):
        urgent, delivered, on_time, transit, worst = tally
        criteria = {
            "on-time": (on_time, delivered),
            "delivered": (delivered,),
            "transit": (delivered, -transit),
            "lateness": (delivered, -worst),
        }
        return *urgent, *criteria[objective]

    choices = [list(_choices(scenario, j, transfers, terms.get(j.name))) for j in scenario.jobs]
    for number, job in enumerate(scenario.jobs):
        wanted_later = {leg for later in choices[number + 1 :] for _, used in later for leg in used}
        added = terms.get(job.name)
        since = job.ready if added is None or added.since is None else added.since
        priority = added.priority if added else 0
        following = {}
        for arrivals, used in choices[number]:
            cars = len(arrivals)
            late = [arrival - job.due for arrival in arrivals if job.due is not None]
            for free, tallies in states.items():
                left = tuple(places - used[leg] for leg, places in zip(order, free, strict=True))
                if min(left, default=0) < 0:
                    continue
                left = tuple(n * (leg in wanted_later) for leg, n in zip(order, left, strict=True))
                for urgent, delivered, on_time, transit, worst in tallies:
                    tally = (
                        tuple(
                            n + cars * (priority == p) for n, p in zip(urgent, levels, strict=True)
                        ),
                        delivered + cars,
                        on_time + cars - sum(by > 0 for by in late),
                        transit + sum(arrivals) - cars * since,
                        max([worst, *late]),
                    )
                    following.setdefault(left, set()).add(tally)
        states = {free: {max(tallies, key=score)} for free, tallies in following.items()}
    return max(score(tally) for tallies in states.values() for tally in tallies)


def _choices(scenario, job, transfers, added):
    ways = [
        (arrival, legs)
        for arrival, legs, _ in itineraries(scenario, job, transfers)
        if added is None
        or (
            (added.via is None or any(train == added.via for train, _ in legs))
            and not any(train in added.avoid for train, _ in legs)
        )
    ]
    # A way that arrives no sooner than another and rides all of its legs can never be needed.
    ways = {(arrival, frozenset(legs)) for arrival, legs in ways}
    ways = [w for w in ways if not any(o[0] <= w[0] and o[1] < w[1] for o in ways)]
    if job.together:
        groups = [(), *((way,) * job.cars for way in ways)]
    else:
        groups = [g for n in range(job.cars + 1) for g in combinations_with_replacement(ways, n)]
    for group in groups:
        yield [at for at, _ in group], Counter(leg for _, legs in group for leg in legs)


def check_parts(scenario, transfers, parts, stranded_allowed=False):
    """Assert that (job, cars, rides) parts can be run, and return their figures."""
    stations = {station.name: station for station in scenario.stations}
    trains = {train.name: train.calls for train in scenario.trains}
    jobs = {job.name: job for job in scenario.jobs}
    loads, listed, totals, lateness = Counter(), Counter(), Counter(), []
    for name, cars, rides, *_ in parts:
        job = jobs[name]
        assert cars > 0
        assert cars == job.cars or not job.together
        listed[name] += cars
        place, free_at = job.origin, job.ready
        for number, (train, start, depart, end, arrive) in enumerate(rides):
            calls = trains[train]
            on = [(call.station, call.depart) for call in calls].index((start, depart))
            off = [(call.station, call.arrive) for call in calls].index((end, arrive), on + 1)
            assert calls[on].pick_up
            assert calls[off].set_down
            assert start == place
            assert depart >= free_at
            assert number == 0 or _may_change(stations[start], transfers)
            loads.update({(train, i): cars for i in range(on, off)})
            place, free_at = end, arrive + stations[end].transfer_min
        if place != job.destination:
            assert stranded_allowed or not rides
            continue
        arrive = rides[-1][4]
        totals["delivered"] += cars
        totals["on_time"] += cars * (job.due is None or arrive <= job.due)
        totals["transit_min"] += cars * (arrive - job.ready)
        totals["car_transfers"] += cars * (len(rides) - 1)
        lateness += [] if job.due is None else [arrive - job.due]
    assert listed == {job.name: job.cars for job in scenario.jobs}
    room = leg_capacities(scenario)
    assert all(cars <= room[leg] for leg, cars in loads.items())
    return {
        "cars": listed.total(),
        **{key: totals[key] for key in ("delivered", "on_time", "transit_min", "car_transfers")},
        "max_lateness_min": max(lateness, default=None),
    }


def check_plan(scenario, transfers, plan, stranded_allowed=False):
    assert check_parts(scenario, transfers, plan.parts, stranded_allowed) == plan.figures._asdict()


def check_assignments(scenario, transfers, path, stranded_allowed=False):
    """Check an exported assignments.csv, and return its figures."""

    def minutes(text):
        hours, rest = text.split(":")
        return int(hours) * 60 + int(rest)

    parts = {}
    with path.open(newline="", encoding="utf-8-sig") as file:
        for row in csv.DictReader(file):
            key = row["job"], row["part"]
            rides = parts.setdefault(key, (row["job"], int(row["cars"]), []))[2]
            if row["train"]:
                depart, arrive = minutes(row["depart"]), minutes(row["arrive"])
                rides.append((row["train"], row["from"], depart, row["to"], arrive))
    return check_parts(scenario, transfers, parts.values(), stranded_allowed)
