"""A train with only the legs that have not left, and only the room that is not spoken for."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from railsched_gui.model.base.units import LENGTH_GRID, WEIGHT_GRID
from railsched_gui.model.scenario import Call, Track, Train
from railsched_gui.model.scenario.loads import NO_LIMIT, Limit
from railsched_gui.model.scenario.routes import Routes
from railsched_gui.model.scenario.timetable import Leg

_LEAST_KM = 0.001


class Entry(NamedTuple):
    """The made-up station of one train, and the number of the call that follows it."""

    station: str
    call: int


def calls_with_room_left(
    train: Train, legs: Sequence[Leg], committed: Mapping[int, Counter[Limit]]
) -> list[Call]:
    """`committed` has, by call, the load of the cars that cannot get off there.

    Each call states its own length and weight, as the calls that it took them from will be gone.
    """
    calls, measured = list(train.calls), _is_measured(legs)
    for number, leg in enumerate(legs):
        load = committed.get(number) or Counter()
        if load and leg.capacity < NO_LIMIT:
            calls[number] = calls[number]._replace(max_cars=leg.capacity - load[Limit.CARS])
        if measured:
            calls[number] = calls[number]._replace(
                max_length_m=_left(leg.max_length, load[Limit.LENGTH]) / LENGTH_GRID,
                max_weight_t=_left(leg.max_weight, load[Limit.WEIGHT]) / WEIGHT_GRID,
            )
    return calls


def way_in(entry: Entry, calls: Sequence[Call], routes: Routes) -> tuple[list[Call], list[Track]]:
    """The calls that lead to the last of `calls`, with the made-up station among them.

    The run up to that station has the limits of the leg that it splits. The rest of it has none.
    """
    *before, joined = calls
    time, km, tracks = (joined.arrive or 0) - 1, 1.0, []
    if before and (route := routes.run(before[-1].station, joined.station)):
        # Longer in all than the real way, so that no other train is routed over it.
        km, heaviest = max(route.km * 0.501, _LEAST_KM), route.limits.car_weight
        bears = heaviest / WEIGHT_GRID if heaviest < NO_LIMIT else None
        tracks.append(Track(before[-1].station, entry.station, km, True, max_car_weight_t=bears))
    tracks.append(Track(entry.station, joined.station, km, oneway=True))
    call = Call(entry.station, time, time, set_down=False)
    if before and before[-1].max_length_m is not None:
        call = call._replace(max_length_m=float(NO_LIMIT), max_weight_t=float(NO_LIMIT))
    return [*before, call], tracks


def _is_measured(legs: Sequence[Leg]) -> bool:
    return any(leg.max_length < NO_LIMIT or leg.max_weight < NO_LIMIT for leg in legs)


def _left(limit: int, load: int) -> int:
    """A call cannot lift an earlier call's limit, except by giving one beyond NO_LIMIT."""
    return limit - load if limit < NO_LIMIT else 2 * NO_LIMIT
