"""Making room for more cars on part of a train's run."""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise

from railsched_gui.model.advice.findings import Widening
from railsched_gui.model.scenario import Scenario, Track, Train
from railsched_gui.model.scenario.routes import routes_over


def widened(scenario: Scenario, sound: Scenario, widenings: Iterable[Widening]) -> Scenario:
    """Each leg named takes that many more cars than before; the trains' other legs do not.

    A track whose limit stands in the way is given a higher one. `sound` is the part of the
    scenario that can be planned: its flawed records are left as they are.
    """
    routes = routes_over(sound.tracks)
    wanted: dict[Train, dict[int, int]] = {}
    limits: dict[Track, int] = {}
    for name, first, last, cars in widenings:
        train = sound.train_named[name]
        for number in range(first, last):
            here, there = train.calls[number : number + 2]
            route = routes.run(here.station, there.station)
            assert route is not None, "the train is sound"
            room = cars + _least(train.most_cars, here.max_cars, route.max_cars)
            wanted.setdefault(train, {})[number] = room
            for start, end in pairwise(route.stations):
                track = routes.leaving(start)[end]
                if track.max_cars is not None and track.max_cars < room:
                    limits[track] = max(room, limits.get(track, 0))
    return replace(
        scenario,
        tracks=tuple(t._replace(max_cars=limits[t]) if t in limits else t for t in scenario.tracks),
        trains=tuple(_with_room(t, wanted[t]) if t in wanted else t for t in scenario.trains),
    )


def _with_room(train: Train, wanted: dict[int, int]) -> Train:
    capacity = max(train.most_cars, *wanted.values())
    calls = list(train.calls)
    for number, call in enumerate(calls[:-1]):
        room = max(_least(train.most_cars, call.max_cars), wanted.get(number, 0))
        if room != _least(capacity, call.max_cars):
            calls[number] = call._replace(max_cars=room if room < capacity else None)
    return train._replace(capacity=capacity, calls=tuple(calls))


def _least(capacity: int, *limits: int | None) -> int:
    return min([capacity, *(limit for limit in limits if limit is not None)])
