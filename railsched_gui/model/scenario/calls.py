"""Making and changing one train's calls. The calls may be half-finished."""

from collections.abc import Sequence
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from railsched_gui.model.base.columns import columns_of
from railsched_gui.model.faults import EditRefused
from railsched_gui.model.scenario.records import Call, Scenario
from railsched_gui.model.scenario.routes import Routes, routes_over
from railsched_gui.model.scenario.schema import lower_limits

Calls = tuple[Call, ...]
ONWARD_COLUMNS = tuple(column for column in columns_of(Call) if column.onward)


class Pace(NamedTuple):
    km_per_hour: float = 60.0
    dwell: int = 5

    def minutes(self, km: float) -> int:
        return max(1, round(km / self.km_per_hour * 60))


class Passing(NamedTuple):
    """A station run through after call number `after`, at `time` if the leg is timed."""

    after: int
    station: str
    time: int | None


def drawn_routes(scenario: Scenario) -> Routes:
    """Routes over the track that can be run, in a scenario that may have flaws."""
    known = scenario.station_named
    return routes_over(
        tuple(t for t in scenario.tracks if t.km > 0 and t.start in known and t.end in known)
    )


def route_through(routes: Routes, waypoints: Sequence[str]) -> list[str]:
    """Every station from the first waypoint to the last."""
    stations = list(waypoints[:1])
    for start, end in pairwise(waypoints):
        route = routes.run(start, end)
        if route is None:
            remedy = "Lay track between them first."
            if routes.run(end, start):
                remedy = "The track is one-way: make it two-way, or lay another."
            raise EditRefused(f"No track leads from {start} to {end}. {remedy}")
        stations += route.stations[1:]
    return stations


def timed_calls(
    routes: Routes, waypoints: Sequence[str], depart: int, pace: Pace, express: bool = False
) -> Calls:
    """A call at every station on the way or, for an express, at the waypoints alone."""
    if len(waypoints) < 2 or any(start == end for start, end in pairwise(waypoints)):
        raise EditRefused("The train would go nowhere. Choose two different stations.")
    stations = route_through(routes, waypoints)
    calls = [Call(stations[0], None, depart)]
    for start, end in pairwise(waypoints if express else stations):
        arrive = depart + pace.minutes(km_between(routes, start, end))
        depart = arrive + pace.dwell
        calls.append(Call(end, arrive, depart))
    return _trimmed(calls)


def km_between(routes: Routes, start: str, end: str) -> float:
    """The length of a leg, or 0 where no track leads."""
    route = routes.run(start, end)
    return route.km if route else 0.0


def length(routes: Routes, calls: Calls) -> float:
    return sum(km_between(routes, here.station, there.station) for here, there in pairwise(calls))


def pace_of(routes: Routes, calls: Calls) -> Pace:
    """The mean speed and the usual dwell, or the defaults where the calls do not tell."""
    km = minutes = 0.0
    for here, there in pairwise(calls):
        leg = km_between(routes, here.station, there.station)
        if leg and here.depart is not None and (there.arrive or 0) > here.depart:
            km, minutes = km + leg, minutes + (there.arrive or 0) - here.depart
    dwells = sorted(dwell for dwell in map(_dwell, calls[1:-1]) if dwell is not None)
    usual = Pace()
    return Pace(
        km / minutes * 60 if minutes else usual.km_per_hour,
        dwells[len(dwells) // 2] if dwells else usual.dwell,
    )


def onward_limits(call: Call) -> dict[str, Any]:
    """A call's limits on length and weight, which hold until a later call gives others."""
    return {column.field: getattr(call, column.field) for column in ONWARD_COLUMNS}


def limits_spelt_out(calls: Sequence[Call]) -> list[Call]:
    """Each call with the limits in force there, so that calls can be moved or taken out."""
    spelt: list[Call] = []
    in_force: dict[str, Any] = {}
    for call in calls:
        in_force |= {field: n for field, n in onward_limits(call).items() if n is not None}
        spelt.append(call._replace(**in_force) if in_force else call)
    return spelt


def limits_given_once(calls: Sequence[Call]) -> Calls:
    """Each limit only at the call where it changes."""
    once = list(calls[:1])
    for before, call in zip(limits_spelt_out(calls), calls[1:], strict=False):
        in_force = onward_limits(before).items()
        repeats: dict[str, Any] = {f: None for f, n in in_force if n == getattr(call, f)}
        once.append(call._replace(**repeats))
    return tuple(once)


def shifted(calls: Sequence[Call], minutes: int) -> Calls:
    def later(time: int | None) -> int | None:
        return None if time is None else time + minutes

    return tuple(c._replace(arrive=later(c.arrive), depart=later(c.depart)) for c in calls)


def times_of(calls: Sequence[Call]) -> list[int]:
    return [time for call in calls for time in (call.arrive, call.depart) if time is not None]


def with_time(calls: Calls, number: int, field: str, time: int | None, carry: bool) -> Calls:
    """Set an `arrive` or a `depart`. With `carry`, all later times move by as much."""
    call, rest = calls[number], calls[number + 1 :]
    old = call.arrive if field == "arrive" else call.depart
    if carry and time is not None and old is not None:
        moved, *later = shifted(calls[number:], time - old)
        rest = tuple(later)
        if field == "arrive" or not number:
            call = moved
    call = call._replace(arrive=time) if field == "arrive" else call._replace(depart=time)
    return (*calls[:number], call, *rest)


def passings(routes: Routes, calls: Calls) -> list[Passing]:
    found = []
    for number, (here, there) in enumerate(pairwise(calls)):
        route = routes.run(here.station, there.station)
        if route is None:
            continue
        covered = accumulate(routes.leaving(a)[b].km for a, b in pairwise(route.stations))
        for station, km in zip(route.stations[1:-1], covered, strict=False):
            time = None
            if here.depart is not None and there.arrive is not None:
                time = here.depart + round((there.arrive - here.depart) * km / route.km)
            found.append(Passing(number, station, time))
    return found


def stopping_at(calls: Calls, passing: Passing) -> Calls:
    """Call where the train passed. Later calls move only if a leg would last under a minute."""
    before, after = calls[: passing.after + 1], calls[passing.after + 1 :]
    time = passing.time
    if time is not None:
        time = max(min(time, (after[0].arrive or 0) - 1), (before[-1].depart or 0) + 1)
        after = shifted(after, max(0, time + 1 - (after[0].arrive or 0)))
    return (*before, Call(passing.station, time, time, max_cars=before[-1].max_cars), *after)


def without_call(calls: Calls, number: int) -> Calls:
    """Run through instead of calling; the other calls keep their times and their limits."""
    kept = limits_spelt_out(calls)
    gone = kept.pop(number)
    if 0 < number < len(kept):
        lower = lower_limits(kept[number - 1], gone)
        kept[number - 1] = kept[number - 1]._replace(**{f: lower[f] for f in onward_limits(gone)})
    if 0 < number < len(kept) and kept[number - 1].station == kept[number].station:
        second = kept.pop(number)
        kept[number - 1] = second._replace(arrive=kept[number - 1].arrive)
    return _trimmed(list(limits_given_once(kept)))


def with_call(routes: Routes, calls: Calls, number: int, station: str) -> Calls:
    """Insert a call at this position, timed at the train's own pace; later calls make room."""
    for passing in passings(routes, calls):
        if (passing.after, passing.station) == (number - 1, station):
            return stopping_at(calls, passing)
    pace, before, after = pace_of(routes, calls), list(calls[:number]), calls[number:]
    if not before:
        depart = None
        if after and after[0].depart is not None:
            arrive = after[0].depart - pace.dwell
            depart = arrive - pace.minutes(km_between(routes, station, after[0].station))
            after = shifted((after[0]._replace(arrive=arrive), *after[1:]), max(0, -depart))
        first = Call(station, None, None if depart is None else max(0, depart))
        if after:
            first = first._replace(**onward_limits(after[0]))
        return limits_given_once((first, *after))
    last = before[-1]
    if last.depart is None and last.arrive is not None:
        last = before[-1] = last._replace(depart=last.arrive + pace.dwell)
    if last.depart is None:
        return (*before, Call(station), *after)
    arrive = last.depart + pace.minutes(km_between(routes, last.station, station))
    if after and after[0].arrive is not None:
        onward = pace.dwell + pace.minutes(km_between(routes, station, after[0].station))
        after = shifted(after, max(0, arrive + onward - after[0].arrive))
    return _trimmed([*before, Call(station, arrive, arrive + pace.dwell), *after])


def returning(routes: Routes, calls: Calls, depart: int) -> Calls:
    """The same calls backwards, with the same dwells and, on the same track, running times.

    Where one-way track sends the train another way, that leg is timed at the outward speed.
    """
    pace = pace_of(routes, calls)
    back = [Call(calls[-1].station, None, depart)]
    for there, here in pairwise(reversed(limits_spelt_out(calls))):
        route_through(routes, (there.station, here.station))
        km = km_between(routes, there.station, here.station)
        minutes = (there.arrive or 0) - (here.depart or 0)
        out = km_between(routes, here.station, there.station)
        if abs(km - out) > 1e-6 or minutes < 1 or here.depart is None:
            minutes = pace.minutes(km)
        arrive = depart + minutes
        depart = arrive + (_dwell(here) or 0)
        back[-1] = back[-1]._replace(max_cars=here.max_cars, **onward_limits(here))
        # Where the train only picked up on the way out, it only sets down on the way back.
        back.append(
            Call(here.station, arrive, depart, pick_up=here.set_down, set_down=here.pick_up)
        )
    back[-1] = back[-1]._replace(pick_up=True, set_down=True)
    return _trimmed(list(limits_given_once(back)))


def _dwell(call: Call) -> int | None:
    if call.arrive is None or call.depart is None:
        return None
    return max(0, call.depart - call.arrive)


def _trimmed(calls: list[Call]) -> Calls:
    """Without an arrival at the first call or a departure from the last."""
    if len(calls) > 1:
        calls[0], calls[-1] = calls[0]._replace(arrive=None), calls[-1]._replace(depart=None)
    return tuple(calls)
