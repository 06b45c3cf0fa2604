"""A bound on the trains that holds whichever routes the cars take.

Trains are a whole-numbered flow over the turns, and the cars from each origin a flow that fits
inside them. Cars may split and trains may circle, so no real fleet is smaller than the optimum,
or than the solver's bound on it at any moment.
"""

import math
from collections import Counter, defaultdict

import highspy
import numpy as np

from railsched_gui.engines.budget import Budget, Stop
from railsched_gui.engines.fleet.demand import Demand
from railsched_gui.engines.fleet.runs import Turns

_MOST_CAR_FLOWS = 30_000
_MOST_NODES = 200
_SECONDS = 3.0
_TOLERANCE = 1e-4


def bound_on_any_route(
    demand: Demand, turns: Turns, capacity: int, each_track_once: bool, stop: Stop
) -> int:
    program = _Program()
    fleet = program.column({"fleet": 1}, whole=True, cost=1)
    for arc in turns.km:
        crossing = {("in", arc): -1, ("out", arc): 1, ("room", arc): -demand.room(arc, capacity)}
        program.column(crossing | {("once", arc): 1}, whole=True)
        fleet["once", arc] = -1
        program.limits["room", arc] = -math.inf, 0
        program.limits["once", arc] = -math.inf, 0 if each_track_once else math.inf
        if arc in turns.first:
            program.column({("in", arc): 1, "fleet": -1})
        if arc in turns.last:
            program.column({("out", arc): -1})
    for arc, onward in turns.graph.edges:
        program.column({("out", arc): -1, ("in", onward): 1})
    for origin, wanted in _wanted_by_origin(demand, len(turns.km)):
        for arc in turns.km:
            program.column({(origin, arc[0]): -1, (origin, arc[1]): 1, ("room", arc): 1})
        for station, cars in wanted.items():
            program.limits[origin, station] = cars, cars
    return max(1, math.ceil(program.bound(Budget(_SECONDS, stop)) - _TOLERANCE))


def _wanted_by_origin(demand: Demand, arcs: int) -> list[tuple[int, Counter[str]]]:
    """Cars gained by each station from the busiest origins; leaving the rest out is still valid."""
    wanted: dict[str, Counter[str]] = defaultdict(Counter)
    for shipment in demand.shipments:
        job = shipment.jobs[0]
        wanted[job.origin][job.origin] -= shipment.cars
        wanted[job.origin][job.destination] += shipment.cars
    busiest = sorted(wanted, key=lambda origin: wanted[origin][origin])
    return list(enumerate(wanted[origin] for origin in busiest[: _MOST_CAR_FLOWS // arcs + 1]))


class _Program:
    """Rows are named by any key, and equal zero unless they are in `limits`."""

    def __init__(self) -> None:
        self._columns: list[tuple[dict[object, int], bool, int]] = []
        self.limits: dict[object, tuple[float, float]] = {}

    def column(
        self, entries: dict[object, int], whole: bool = False, cost: int = 0
    ) -> dict[object, int]:
        self._columns.append((entries, whole, cost))
        return entries

    def bound(self, budget: Budget) -> float:
        rows: dict[object, int] = {}
        entries, whole, costs = zip(*self._columns, strict=True)
        model = highspy.HighsLp()
        model.a_matrix_.index_ = [rows.setdefault(row, len(rows)) for c in entries for row in c]
        model.a_matrix_.value_ = [value for column in entries for value in column.values()]
        model.a_matrix_.start_ = np.cumsum([0, *map(len, entries)]).tolist()
        model.num_col_, model.num_row_ = len(entries), len(rows)
        model.col_cost_ = np.array(costs, dtype=float)
        model.col_lower_, model.col_upper_ = [0.0] * len(entries), [math.inf] * len(entries)
        model.row_lower_ = [self.limits.get(row, (0, 0))[0] for row in rows]
        model.row_upper_ = [self.limits.get(row, (0, 0))[1] for row in rows]
        kinds = highspy.HighsVarType
        model.integrality_ = [kinds.kInteger if each else kinds.kContinuous for each in whole]
        solver = highspy.Highs()  # type: ignore[no-untyped-call]
        solver.silent()
        solver.setOptionValue("time_limit", budget.remaining())
        solver.setOptionValue("mip_max_nodes", _MOST_NODES)
        solver.passModel(model)
        solver.run()
        bound: float = solver.getInfo().mip_dual_bound
        return bound if math.isfinite(bound) else 0.0
