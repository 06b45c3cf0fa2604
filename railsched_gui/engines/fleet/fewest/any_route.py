"""A bound on the trains that holds whichever routes the cars take.

Trains are a whole-numbered flow over the tracks, and the cars from each origin a flow that fits
inside them. Cars may split and trains may circle, so no real fleet is smaller than the optimum,
or than the solver's bound on it at any moment. Length and weight each give such a bound too.
"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from math import inf

from railsched_gui.engines.common.budget import Budget, Stop
from railsched_gui.engines.common.highs.builder import Builder
from railsched_gui.engines.fleet.demand import Arc, Demand
from railsched_gui.engines.fleet.fewest.runs import Termini
from railsched_gui.model.fleet.records import Size

_MOST_CAR_FLOWS = 30_000
_MOST_NODES = 200
_SECONDS = 3.0


def bound_on_any_route(demand: Demand, termini: Termini, each_track_once: bool, stop: Stop) -> int:
    total = Size.of_all(shipment.size for shipment in demand.shipments)
    rooms = {arc: total.within(demand.room(arc)) for arc in termini.km}
    measures = [
        n for n in range(len(total)) if not n or any(x[n] < total[n] for x in rooms.values())
    ]
    bound = 1
    for measure in measures:
        # In cars of the average size, which keeps the solver's numbers small.
        scale = total.cars / total[measure]
        room = {arc: size[measure] * scale for arc, size in rooms.items()}
        wanted = _wanted_by_origin(demand, measure, scale, len(rooms))
        budget = Budget(_SECONDS / len(measures), stop)
        bound = max(bound, _bound(termini, room, wanted, each_track_once, budget))
    return bound


def _bound(
    termini: Termini,
    room: Mapping[Arc, float],
    wanted_by_origin: list[dict[str, float]],
    each_track_once: bool,
    budget: Budget,
) -> int:
    program = Builder()
    # Rows are named by any key, and equal zero unless they are in `limits`.
    rows: defaultdict[object, list[tuple[int, float]]] = defaultdict(list)
    limits: dict[object, tuple[float, float]] = {}

    def add(entries: dict[object, float], whole: bool = False, cost: int = 0) -> int:
        column = program.column(cost=cost, whole=whole)
        for row, value in entries.items():
            rows[row].append((column, value))
        return column

    fleet = add({"fleet": 1}, whole=True, cost=1)
    for arc in termini.km:
        crossing = add({("in", arc): -1, ("out", arc): 1, ("room", arc): -room[arc]}, whole=True)
        limits["room", arc] = 0, -inf
        if each_track_once:
            program.row([(crossing, 1), (fleet, -1)], 0)
        if arc in termini.first:
            add({("in", arc): 1, "fleet": -1})
        if arc in termini.last:
            add({("out", arc): -1})
    for arc, onward in termini.graph.edges:
        add({("out", arc): -1, ("in", onward): 1})
    for origin, wanted in enumerate(wanted_by_origin):
        for arc in termini.km:
            add({(origin, arc[0]): -1, (origin, arc[1]): 1, ("room", arc): 1})
        for station, cars in wanted.items():
            limits[origin, station] = cars, cars
    for row, terms in rows.items():
        program.row(terms, *limits.get(row, (0, 0)))
    return program.minimise(budget, nodes=_MOST_NODES).bound


def _wanted_by_origin(
    demand: Demand, measure: int, scale: float, arcs: int
) -> list[dict[str, float]]:
    """Cars gained by each station from the busiest origins; leaving the rest out is still valid."""
    wanted: dict[str, Counter[str]] = defaultdict(Counter)
    for shipment in demand.shipments:
        job = shipment.jobs[0]
        wanted[job.origin][job.origin] -= shipment.size[measure]
        wanted[job.origin][job.destination] += shipment.size[measure]
    busiest = sorted(wanted, key=lambda origin: wanted[origin][origin])
    return [
        {station: amount * scale for station, amount in wanted[origin].items()}
        for origin in busiest[: _MOST_CAR_FLOWS // arcs + 1]
    ]
