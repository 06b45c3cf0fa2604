"""A first timetable: trains shared among the routes, and spread over the times of their cars.

Each train is timed on the busiest track of its route, to leave when its share of the cars that
cross there could have come. It waits nowhere, except on single track.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Sequence
from itertools import accumulate

from railsched_gui.engines.fleet.punctual.draft import LoadedTimetable, NewRun
from railsched_gui.engines.fleet.punctual.railway import NumberedRailway, Route

_MOST_ROUTES = 80


def shared_routes(railway: NumberedRailway, given: Sequence[Route], trains: int) -> list[Route]:
    """Those `given`, and then one by one the route with the most cars to each train."""
    cars, wanted = Counter[Route](), Counter[int]()
    for order in railway.orders:
        cars[order.route] += order.job.cars * order.job.importance
    for route, number in cars.items():
        for arc in route:
            wanted[arc] += -(-1000 * number // len(route))
    choices = sorted({railway.prolonged(route) for route, _ in cars.most_common(_MOST_ROUTES)})
    routes, running = list(given), Counter(arc for route in given for arc in route)
    while len(routes) < trains:
        routes.append(max(choices, key=lambda x: sum(wanted[a] / (running[a] + 1) for a in x)))
        running.update(routes[-1])
    return routes


def spread(draft: LoadedTimetable, routes: dict[int, Route]) -> bool:
    """Add trains, by their numbers. False if one of them cannot run within the limit on days."""
    railway = draft.railway
    runs: dict[int, list[int]] = {}
    coming: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for order in railway.orders:
        departs = railway.without_waiting(order.route, 0, order.ready)
        for arc, time in zip(order.route, departs, strict=True):
            coming[arc].append((time, order.job.cars))
    passing: dict[int, list[tuple[int, int]]] = defaultdict(list)
    for train in _interleaved(routes):
        for leg, arc in enumerate(routes[train]):
            passing[arc].append((train, leg))
    for arc in sorted(passing, key=lambda a: -sum(n for _, n in coming[a]) / len(passing[a])):
        if untimed := [each for each in passing[arc] if each[0] not in runs]:
            slots = _slots(coming[arc] or [(railway.start, 1)], len(passing[arc]))
            for time in [runs[train][leg] for train, leg in passing[arc] if train in runs]:
                slots.remove(min((abs(slot - time), slot) for slot in slots)[1])
            for (train, leg), slot in zip(untimed, slots, strict=True):
                runs[train] = railway.without_waiting(routes[train], leg, slot)
    for train in sorted(runs, key=runs.__getitem__):
        if (run := draft.cleared(train, NewRun(routes[train], runs[train]))) is None:
            return False
        draft.set_run(train, run)
    return True


def _interleaved(routes: dict[int, Route]) -> list[int]:
    """The trains in an order in which those of each route are evenly spaced."""
    total, seen, places = Counter(routes.values()), Counter[Route](), {}
    for train, route in routes.items():
        seen[route] += 1
        places[train] = seen[route] / total[route], len(route)
    return sorted(places, key=places.__getitem__)


def _slots(coming: list[tuple[int, int]], trains: int) -> list[int]:
    coming = sorted(coming)
    so_far = list(accumulate(cars for _, cars in coming))
    shares = (so_far[-1] * share / trains for share in range(1, trains + 1))
    return [coming[bisect_left(so_far, share)][0] for share in shares]
