"""A bound on the trains that holds whichever routes the cars take.

Trains are a whole-numbered flow over the tracks, and the cars from each origin a flow that fits
inside them. Cars may split and trains may circle, so no real fleet is smaller than the optimum,
or than the solver's bound on it at any moment.
"""

from collections import Counter, defaultdict
from math import inf

from railsched_gui.engines.common.budget import Budget, Stop
from railsched_gui.engines.common.highs.builder import Builder
from railsched_gui.engines.fleet.demand import Demand
from railsched_gui.engines.fleet.runs import Termini

_MOST_CAR_FLOWS = 30_000
_MOST_NODES = 200
_SECONDS = 3.0


def bound_on_any_route(
    demand: Demand, termini: Termini, capacity: int, each_track_once: bool, stop: Stop
) -> int:
    program = Builder()
    # Rows are named by any key, and equal zero unless they are in `limits`.
    rows: defaultdict[object, list[tuple[int, float]]] = defaultdict(list)
    limits: dict[object, tuple[float, float]] = {}

    def add(entries: dict[object, int], whole: bool = False, cost: int = 0) -> int:
        column = program.column(cost=cost, whole=whole)
        for row, value in entries.items():
            rows[row].append((column, value))
        return column

    fleet = add({"fleet": 1}, whole=True, cost=1)
    for arc in termini.km:
        room = demand.room(arc, capacity)
        crossing = add({("in", arc): -1, ("out", arc): 1, ("room", arc): -room}, whole=True)
        limits["room", arc] = 0, -inf
        if each_track_once:
            program.row([(crossing, 1), (fleet, -1)], 0)
        if arc in termini.first:
            add({("in", arc): 1, "fleet": -1})
        if arc in termini.last:
            add({("out", arc): -1})
    for arc, onward in termini.graph.edges:
        add({("out", arc): -1, ("in", onward): 1})
    for origin, wanted in _wanted_by_origin(demand, len(termini.km)):
        for arc in termini.km:
            add({(origin, arc[0]): -1, (origin, arc[1]): 1, ("room", arc): 1})
        for station, cars in wanted.items():
            limits[origin, station] = cars, cars
    for row, terms in rows.items():
        program.row(terms, *limits.get(row, (0, 0)))
    return max(1, program.minimise(Budget(_SECONDS, stop), nodes=_MOST_NODES).bound)


def _wanted_by_origin(demand: Demand, arcs: int) -> list[tuple[int, Counter[str]]]:
    """Cars gained by each station from the busiest origins; leaving the rest out is still valid."""
    wanted: dict[str, Counter[str]] = defaultdict(Counter)
    for shipment in demand.shipments:
        job = shipment.jobs[0]
        wanted[job.origin][job.origin] -= shipment.cars
        wanted[job.origin][job.destination] += shipment.cars
    busiest = sorted(wanted, key=lambda origin: wanted[origin][origin])
    return list(enumerate(wanted[origin] for origin in busiest[: _MOST_CAR_FLOWS // arcs + 1]))
