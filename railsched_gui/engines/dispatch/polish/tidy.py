"""Rid a plan of needless transfers, waits and detours, at no cost to its score.

One flow at a time is lifted off the trains and put back on the neatest itinerary with room: the
fewest transfers, then the earliest arrival, then the fewest legs (the arrival comes first when
transit time is the objective). The neatest ways on an empty
railway, found for all flows at once, guide each search and show which flows need none.
"""

import heapq
from contextlib import suppress

import numpy as np

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Lot, Problem
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Ints
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Loading
from railsched_gui.engines.dispatch.optimiser.formulation.freight import KEPT, TRANSFERS, Freight
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER, NO_LEG
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import OutOfTime, Pricer
from railsched_gui.engines.dispatch.optimiser.formulation.sweep import Sweep, Tariff
from railsched_gui.model.plan.criteria import WORST_LATENESS, criteria_of

_PASSES = 8
_STEP_ALLOWANCE = 6_000_000
"""Search steps after which tidying ends whatever the clock says, so that it ends the same way."""
_CELLS_PER_STEP = 200

_Trail = tuple[int, "_Trail"] | None
"""The last leg ridden, and the trail before it."""


def tidy(problem: Problem, flows: list[Flow], budget: Budget) -> list[Flow]:
    """Cars that are on their itinerary in `problem.present` are left there."""
    if not flows or budget.spent():
        return flows
    freight = Freight(problem)
    tidier = _Tidier(Pricer(freight, budget), freight.loading(flows), Ledger(problem, flows))
    with suppress(OutOfTime):
        for _ in range(_PASSES):
            if not tidier.make_pass():
                break
    return freight.flows(tidier.loading)


class _Tidier:
    def __init__(self, pricer: Pricer, loading: Loading, ledger: Ledger) -> None:
        self._pricer, self._freight, self.loading = pricer, pricer.freight, loading
        self._ledger = ledger
        self._criteria = criteria_of(self._freight.problem.settings.objective)
        self._hurried = any(criterion.per_minute for criterion in self._criteria)
        minute, transfer = (2.0**20, 2.0**10) if self._hurried else (2.0**10, 2.0**32)
        rows = self._freight.rows
        self._tariff = Tariff(
            np.where(np.arange(rows.slots) < rows.legs, 1.0, 0.0)[None], minute, transfer
        )
        self._steps = 0
        # By flow: the full slots that its last search ran into, or None before any search.
        self._blocked_by: list[list[int] | None] = [None] * len(loading.cars)

    def make_pass(self) -> bool:
        """Try each flow that might now do better, and say whether any moved."""
        freight, columns = self._freight, self.loading.columns
        lots = [freight.problem.lots[lot] for lot in freight.lot[columns.demand].tolist()]
        hopeful = [
            slots is None or any(self._has_room(lot, slot) for slot in slots)
            for slots, lot in zip(self._blocked_by, lots, strict=True)
        ]
        asked = np.flatnonzero(np.array(hopeful) & (freight.gains(KEPT, columns) == 0))
        costs = (
            columns.sum_along(self._tariff.prices[0])
            + freight.arrivals(columns) * self._tariff.minute
        )
        costs -= freight.gains(TRANSFERS, columns) * self._tariff.transfer
        deadlines = self._deadlines()[asked]
        ways, moves = freight.itineraries(columns), list[tuple[int, int, Itinerary]]()
        try:
            for sweep in self._pricer.sweeps(
                columns.demand[asked], deadlines, self._tariff, freight.rows.limit
            ):
                self._steps += sweep.table.size // _CELLS_PER_STEP
                flows = asked[sweep.asked]
                excess = costs[flows] - sweep.cost(sweep.entry, sweep.target)
                for place in np.argsort(-excess, kind="stable").tolist():
                    if self._steps > _STEP_ALLOWANCE:
                        return False
                    self._blocked_by[flows[place]] = []
                    if excess[place] > 0:
                        self._pricer.check_time()
                        flow = int(flows[place])
                        moves += self._move(sweep, place, flow, ways[flow], float(excess[place]))
        finally:
            self._record(moves)
        return bool(moves)

    def _deadlines(self) -> Ints:
        """To save a transfer, a car may use the time it has in hand before it is due."""
        freight, columns = self._freight, self.loading.columns
        arrivals, due = freight.arrivals(columns), freight.due[columns.demand]
        if self._hurried:
            return arrivals
        margin = 0
        if WORST_LATENESS in self._criteria:
            margin = min(0, -freight.score(WORST_LATENESS, self.loading))
        return np.where(due < NEVER, np.maximum(arrivals, due + margin), arrivals)

    def _has_room(self, lot: Lot, slot: int) -> bool:
        siding = slot - self._freight.legs.count
        room = self._ledger.room(lot)[slot] if siding < 0 else self._ledger.siding_left[siding]
        return room >= lot.least_room

    def _move(
        self, sweep: Sweep, place: int, flow: int, old: Itinerary, excess: float
    ) -> list[tuple[int, int, Itinerary]]:
        """Move a flow's cars to neater ways. Each move is a demand, its cars and their rides."""
        (columns, cars), ledger, freight = self.loading, self._ledger, self._freight
        demand, staying = int(columns.demand[flow]), int(cars[flow])
        lot, moves = freight.problem.lots[freight.lot[demand]], []
        while staying:
            ledger.add(lot, old, -staying)
            new, self._blocked_by[flow] = self._search(sweep, place, lot, excess)
            moved = ledger.fitting(lot, new, staying) if new else 0
            staying -= moved
            ledger.add(lot, new, moved)
            ledger.add(lot, old, staying)
            if not moved:
                break
            moves.append((demand, moved, new))
        cars[flow] = staying
        return moves

    def _search(
        self, sweep: Sweep, place: int, lot: Lot, excess: float
    ) -> tuple[Itinerary, list[int]]:
        """A* for a way less than `excess` worse than the ideal: its rides, and full slots met."""
        graph, shift, room = sweep.graph, sweep.shift, self._ledger.room(lot)
        cost_of = sweep.table[:, sweep.target[place]].item
        size, destination, legs = lot.least_room, lot.destination, self._freight.legs.count
        sidings, transfer = self._ledger.siding_left, self._tariff.transfer
        queue: list[tuple[float, int, int, _Trail]] = [(0.0, 0, sweep.entry.item(place), None)]
        seen: set[int] = set()
        full: list[int] = []
        while queue:
            worse, _, node, trail = heapq.heappop(queue)
            while node not in seen:
                seen.add(node)
                self._steps += 1
                leg = graph.leg.item(node)
                if leg != NO_LEG:
                    if room[leg] < size:
                        full.append(leg)
                        break
                    trail = leg, trail
                    if graph.delivers.item(node) == destination:
                        return _rides_of(trail, self._freight.problem), full
                wait = (
                    range(graph.wait_first.item(node), graph.wait_stop.item(node))
                    if sidings
                    else ()
                )
                node, other = graph.first.item(node), graph.second.item(node)
                extra = cost_of(max(other - shift, 0)) - cost_of(max(node - shift, 0))
                extra += 0 if leg == NO_LEG else transfer
                if wait and (crowded := [slot for slot in wait if sidings[slot - legs] < size]):
                    full.append(crowded[0])
                    worse -= min(extra, 0)
                    if worse < excess:
                        heapq.heappush(queue, (worse, -len(seen), node, trail))
                    break
                if extra < 0:
                    node, other, extra = other, node, -extra
                if worse + extra < excess:
                    heapq.heappush(queue, (worse + extra, -len(seen), other, trail))
        return (), full

    def _record(self, moves: list[tuple[int, int, Itinerary]]) -> None:
        columns = self._freight.columns([move[0] for move in moves], [move[2] for move in moves])
        moved = Loading(columns, np.array([move[1] for move in moves], np.int64))
        kept = self.loading.cars > 0
        self._blocked_by = [full for full, keep in zip(self._blocked_by, kept, strict=True) if keep]
        self._blocked_by += [None] * len(moves)
        self.loading = self.loading.take(kept).plus(moved)


def _rides_of(trail: _Trail, problem: Problem) -> Itinerary:
    rides: list[tuple[int, int]] = []
    while trail:
        leg, trail = trail
        aboard = (
            rides
            and rides[-1][0] == leg + 1
            and problem.leg_train[leg] == problem.leg_train[leg + 1]
        )
        rides.append((leg, rides.pop()[1] if aboard else leg))
    return tuple(reversed(rides))
