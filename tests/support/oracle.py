"""Brute force and a plan checker. They read the records and share no logic with the product."""

import csv
from collections import Counter
from decimal import Decimal
from itertools import combinations, combinations_with_replacement, pairwise, zip_longest
from math import inf

_TRACK_LIMITS = "max_cars", "max_length_m", "max_weight_t", "max_car_weight_t"


def _tracks_passed(scenario):
    """The tracks that each leg runs over, keyed by train name and the number of the call it leaves.

    Of equally long paths a train takes that which takes the most cars, and then the stricter.
    """
    steps = {(track.start, track.end): track for track in scenario.tracks}
    steps |= {(track.end, track.start): track for track in scenario.tracks if not track.oneway}

    def paths(path, end):
        if path[-1] == end:
            yield [steps[step] for step in pairwise(path)]
            return
        for a, b in steps:
            if a == path[-1] and b not in path:
                yield from paths([*path, b], end)

    def merit(tracks):
        cars, *others = (_least(getattr(t, name) for t in tracks) for name in _TRACK_LIMITS)
        return sum(track.km for track in tracks), -cars, others

    def passed(a, b):
        return [steps[a, b]] if (a, b) in steps else min(paths([a], b), key=merit)

    return {
        (train.name, i): passed(here.station, there.station)
        for train in scenario.trains
        for i, (here, there) in enumerate(pairwise(train.calls))
    }


def _least(limits):
    return min((limit for limit in limits if limit is not None), default=inf)


def _amount(number):
    """Exactly as it would be written down."""
    return number if number == inf else Decimal(str(number or 0))


def leg_capacities(scenario):
    """Room in cars on each leg."""
    return {
        (name, i): _least([train.capacity, train.calls[i].max_cars, *(t.max_cars for t in tracks)])
        for (name, i), tracks in _tracks_passed(scenario).items()
        for train in [scenario.train_named[name]]
    }


class Railway:
    """`room` has everything that cars compete for: a leg's places, keyed by the leg; its length and
    weight, by (field, leg); and a siding at each arrival, by ("siding", station, time)."""

    def __init__(self, scenario):
        self.scenario, self.tracks = scenario, _tracks_passed(scenario)
        self.room = leg_capacities(scenario)
        for (name, i), tracks in self.tracks.items():
            calls = scenario.train_named[name].calls
            for field in ("length_m", "weight_t"):
                given = [getattr(call, f"max_{field}") for call in calls[: i + 1]]
                own = [limit for limit in given if limit is not None][-1:]
                limit = _least([*own, *(getattr(track, f"max_{field}") for track in tracks)])
                if limit < inf:
                    self.room[field, (name, i)] = _amount(limit)
            station = scenario.station_named[calls[i + 1].station]
            if station.max_waiting is not None:
                self.room["siding", station.name, calls[i + 1].arrive] = station.max_waiting

    def admits(self, job, leg):
        train = self.scenario.train_named[leg[0]]
        hazard = "hazardous" if job.hazardous else ""
        words = {word.lower() for word in (job.car_type, job.commodity, hazard) if word}
        return (
            not any(word.lower() in words for word in train.refuses)
            and (not train.takes or any(word.lower() in words for word in train.takes))
            and (job.weight_t or 0) <= _least(t.max_car_weight_t for t in self.tracks[leg])
        )

    def stays(self, job, legs):
        """Where a car stands after each ride but one that delivers it: (station, from, until)."""
        for (name, i), onward in zip_longest(legs, legs[1:]):
            call = self.scenario.train_named[name].calls[i + 1]
            if onward is None and call.station != job.destination:
                yield call.station, call.arrive, inf
            elif onward and onward != (name, i + 1):
                leaving = self.scenario.train_named[onward[0]].calls[onward[1]]
                yield call.station, call.arrive, leaving.depart

    def used(self, job, legs, cars=1):
        """What so many cars take of `room` by riding these legs."""
        used = Counter(dict.fromkeys(legs, cars))
        for field in ("length_m", "weight_t"):
            for leg in legs:
                if (field, leg) in self.room and getattr(job, field):
                    used[field, leg] = cars * _amount(getattr(job, field))
        for station, since, until in self.stays(job, legs):
            for key in self.room:
                if key[:2] == ("siding", station) and since <= key[2] < until:
                    used[key] += cars
        return used


def _may_change(station, transfers):
    return transfers == "any" or (transfers == "yards" and station.kind == "yard")


def itineraries(scenario, job, transfers):
    """Every way to deliver one car, as (arrival, legs, number of rides), room aside."""
    railway = Railway(scenario)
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
                if not all(railway.admits(job, leg) for leg in ridden):
                    continue
                there = stations[end.station]
                if there.name == job.destination:
                    yield end.arrive, ridden, rides + 1
                elif _may_change(there, transfers):
                    yield from onward(
                        there.name, end.arrive + there.transfer_min, ridden, rides + 1
                    )

    return list(onward(job.origin, job.ready + stations[job.origin].cutoff_min, (), 0))


def best_score(scenario, objective, transfers, terms=None):
    """The best of all plans: cars delivered at each priority above 0, then `Figures.score`."""
    terms = terms or {}
    levels = sorted({added.priority for added in terms.values()} - {0}, reverse=True)
    room = Railway(scenario).room
    order = list(room)
    states = {tuple(room.values()): {((0,) * len(levels), 0, 0, 0, 0, -inf)}}

    def score(tally):
        urgent, delivered, on_time, transit, tardiness, worst = tally
        criteria = {
            "on-time": (on_time, delivered),
            "delivered": (delivered,),
            "transit": (delivered, -transit),
            "tardiness": (delivered, -tardiness),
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
                left = tuple(
                    n if leg in wanted_later else 0 for leg, n in zip(order, left, strict=True)
                )
                for urgent, delivered, on_time, transit, tardiness, worst in tallies:
                    tally = (
                        tuple(
                            n + cars * (priority == p) for n, p in zip(urgent, levels, strict=True)
                        ),
                        delivered + job.importance * cars,
                        on_time + job.importance * (cars - sum(by > 0 for by in late)),
                        transit + job.importance * (sum(arrivals) - cars * since),
                        tardiness + job.importance * sum(by for by in late if by > 0),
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
    # A way that arrives no sooner than another and uses all that it does can never be needed.
    railway = Railway(scenario)
    ways = {(arrival, frozenset(railway.used(job, legs).items())) for arrival, legs in ways}
    ways = [w for w in ways if not any(o[0] <= w[0] and o[1] < w[1] for o in ways)]
    if job.together:
        groups = [(), *((way,) * job.cars for way in ways)]
    else:
        groups = [g for n in range(job.cars + 1) for g in combinations_with_replacement(ways, n)]
    for group in groups:
        yield [at for at, _ in group], sum((Counter(dict(used)) for _, used in group), Counter())


_SUMS = "delivered", "on_time", "transit_min", "late_min"


def check_parts(scenario, transfers, parts, stranded_allowed=False):
    """Assert that (job, cars, rides) parts can be run, and return their figures.

    Where cars may be stranded, `day_oracle.check_sidings` looks at the sidings instead.
    """
    railway = Railway(scenario)
    stations = {station.name: station for station in scenario.stations}
    trains = {train.name: train.calls for train in scenario.trains}
    jobs = {job.name: job for job in scenario.jobs}
    loads, listed, totals, lateness = Counter(), Counter(), Counter(), []
    for name, cars, rides, *_ in parts:
        job = jobs[name]
        assert cars > 0
        assert cars == job.cars or not job.together
        listed[name] += cars
        place, free_at, legs = job.origin, job.ready + stations[job.origin].cutoff_min, []
        for number, (train, start, depart, end, arrive) in enumerate(rides):
            calls = trains[train]
            on = [(call.station, call.depart) for call in calls].index((start, depart))
            off = [(call.station, call.arrive) for call in calls].index((end, arrive), on + 1)
            assert calls[on].pick_up
            assert calls[off].set_down
            assert start == place
            assert depart >= free_at
            assert number == 0 or _may_change(stations[start], transfers)
            legs += [(train, i) for i in range(on, off)]
            place, free_at = end, arrive + stations[end].transfer_min
        assert all(railway.admits(job, leg) for leg in legs)
        loads.update(railway.used(job, legs, cars))
        if place != job.destination:
            assert stranded_allowed or not rides
            continue
        arrive = rides[-1][4]
        late = 0 if job.due is None else max(0, arrive - job.due)
        for key, each in zip(_SUMS, (1, not late, arrive - job.ready, late), strict=True):
            totals[key] += cars * each
            totals["weighted", key] += cars * each * job.importance
        totals["car_transfers"] += cars * (len(rides) - 1)
        lateness += [] if job.due is None else [arrive - job.due]
    assert listed == {job.name: job.cars for job in scenario.jobs}
    for key, load in loads.items():
        assert load <= railway.room[key] or (stranded_allowed and key[0] == "siding"), key
    return {
        "cars": listed.total(),
        **{key: totals[key] for key in (*_SUMS, "car_transfers")},
        "weighted": {
            "cars": sum(job.cars * job.importance for job in scenario.jobs),
            **{key: totals["weighted", key] for key in _SUMS},
        },
        "max_lateness_min": max(lateness, default=None),
    }


def check_plan(scenario, transfers, plan, stranded_allowed=False):
    figures = {**plan.figures._asdict(), "weighted": plan.figures.by_importance._asdict()}
    assert check_parts(scenario, transfers, plan.parts, stranded_allowed) == figures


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
