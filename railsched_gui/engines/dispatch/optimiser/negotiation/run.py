"""Whole cars negotiate for room: they may overload a row, whose price rises until they do not.

This is the method of multipliers (Hestenes, 1969) with one demand re-routed at a time, as wires
are in PathFinder (McMurchie and Ebeling, FPGA 1995). The price of a row also rises with its load,
and an overload costs ever more as a run goes on, so cars settle near the linear optimum and freeze.
It is a heuristic: every plan fits, and none is promised to be good. A pass is linear in the legs
of the remembered itineraries; a searching pass also costs a few sweeps for each destination.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats, Ints, runs
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns, Loading
from railsched_gui.engines.dispatch.optimiser.formulation.freight import KEPT, TRANSFERS
from railsched_gui.engines.dispatch.optimiser.formulation.goal import Goal
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER, NO_LEG
from railsched_gui.engines.dispatch.optimiser.formulation.pricing import Pricer
from railsched_gui.engines.dispatch.optimiser.kernels import negotiation as kernel
from railsched_gui.engines.dispatch.optimiser.kernels.negotiation import (
    ENDLESS,
    FREE,
    LANES,
    PRICE,
    SLOPE,
    SURCHARGE,
)
from railsched_gui.engines.dispatch.optimiser.linear.relaxation import Guess

_PLACES = 7
_SPANS = 20
_STEPS_A_DEMAND = 16
_PASSES_A_ROUND = 30
_SHARED_FROM = 5_000_000
"""Demands times legs from which searching passes are shared among threads."""
_SHARES = 4
_BLOCKS = 4
_STIFFNESS, _EASING = 0.05, 0.5
"""The share by which a price rises with each car, and the factor by which that falls in a run."""
_FIRMNESS = 0.5
"""The share of its price that a row adds for an overload, by the end of a run."""
_STILL_LOOSE = 1e-3
"""The firmness up to which threads may move cars without seeing each other's moves."""
_PACE = 0.5
_UNBEARABLE = 1e9


class Negotiated(NamedTuple):
    """A plan; the itineraries remembered; and prices by row for the criteria at these weights."""

    loading: Loading
    columns: Columns
    prices: Floats
    weights: Floats

    def guess(self, rank: int) -> Guess:
        """In the units of one criterion, with those before it as floors."""
        unit = self.weights[rank]
        return Guess(self.prices / unit, self.weights[: rank + 1] / unit)


def _weights_for(goal: Goal, discount: float) -> Floats:
    """Each criterion counts `discount` times as much as the one before, car for car."""
    importance = goal.freight.importance
    step = discount * importance.min() / importance.max()
    weights: Floats = step ** np.arange(len(goal.criteria)) / np.where(goal.timed, goal.span, 1)
    return weights


class Negotiation:
    """One run, towards the most weighted sum of the goal's criteria; floors play no part.

    Pinned cars stay as they are in `start`. Another thread may set `halt`, which ends the run with
    the next plan that fits.
    """

    def __init__(
        self,
        goal: Goal,
        pricer: Pricer,
        compiled: Callable[..., None],
        discount: float,
        start: Loading,
        prices: Floats | None,
        halt: Flags,
    ) -> None:
        weights = _weights_for(goal, discount)
        self._goal, self._pricer, self._compiled, self._weights = goal, pricer, compiled, weights
        freight, rows = goal.freight, goal.freight.rows
        self._halt = halt
        least = float(weights[-1] * (goal.span if goal.timed[-1] else 1) * freight.importance.min())
        least = min(least, 0.15)
        slack = least / (1000 if goal.timed[-1] else 100)
        tariff = goal.tariff(np.zeros(0), weights)
        minute = tariff.minute * float(freight.importance.min())
        self._terms = kernel.Margins(minute, slack / 10, slack, least / 5)
        self._railway = _railway(pricer)
        demands = self._demands_for(tariff.minute, tariff.minute_late)
        movable = np.isin(np.arange(freight.count), goal.options.demand) & ~pricer.pinned
        # The kernel numbers the demands in the order that it visits them, which suits the cache.
        order = np.lexsort((demands.deadline, demands.destination))
        self._movable = order[movable[order]]
        self._demands = kernel.Demands._make(each[self._movable] for each in demands)
        self._fixed = start.take(pricer.pinned[start.columns.demand])
        self._ways = kernel.Memory._make(each[self._movable] for each in self._ways_of(start))
        by_row = np.zeros((rows.slots, len(rows.limit), 4))
        room = rows.room_after(self._fixed.plus(self._loading())) / rows.unit
        by_row[..., FREE], by_row[..., PRICE] = room.T, 0 if prices is None else prices.T
        steps = self._demands.step // freight.size[self._movable]
        self._usual_step = float(np.median(steps)) if len(steps) else 1.0
        self._market = kernel.Market(by_row, np.zeros(rows.legs + 1))
        shared = freight.count * rows.legs >= _SHARED_FROM
        self._scratches = [
            _scratch(len(self._railway.leg)) for _ in range(_SHARES if shared else 1)
        ]
        self._order, self._round = np.arange(len(self._movable)), 0

    def run(self, rounds: int, seed: int, begin: float = 0.0) -> Negotiated:
        """A round is one searching pass and some that only choose. `begin` skips the loosest."""
        chance = np.random.default_rng(seed)
        progress = np.linspace(begin, 1, rounds * _PASSES_A_ROUND)
        stiffness = _STIFFNESS * _EASING**progress / self._usual_step
        stiffness *= np.minimum(1, (1 + progress * rounds) / 2)
        schedule = np.column_stack(
            [stiffness, _FIRMNESS * progress**4, np.full(len(progress), _PACE)]
        )
        opening = [1, 2, 3, 5, 8] if not begin else []
        cuts = sorted({*opening, *range(_PASSES_A_ROUND, len(progress), _PASSES_A_ROUND)})
        for steps in np.split(schedule, cuts):
            self._search(steps[0], chance)
            self._choose(steps[1:], self._halt)
        rows = self._market.rows
        prices = rows[..., PRICE].T.copy()
        firmer = np.array([[stiffness[-1], firmness, 0] for firmness in (1.0, 2, 4, 8, 16)])
        self._choose(firmer, self._halt)
        within_limits = np.array([0, _UNBEARABLE, 0])
        self._choose(within_limits[None], np.zeros(1, bool))
        rows[..., PRICE] = 0
        self._choose(np.tile(within_limits, (2, 1)), self._halt)
        self._search(within_limits, chance)
        self._choose(np.tile(within_limits, (2, 1)), self._halt)
        remembered = self._columns(self._ways.lengths > 0)
        return Negotiated(self._fixed.plus(self._loading()), remembered, prices, self._weights)

    def _search(self, step: Floats, chance: np.random.Generator) -> None:
        """Each thread sees only its own moves; the passes that follow settle where they clash."""
        if self._halt[0]:
            return
        market, demands = self._market, self._demands
        self._round += 1
        may_move = len(self._scratches) == 1 or step[1] < _STILL_LOOSE
        turn = chance.permutation(len(self._goal.freight.problem.stations))[demands.destination]
        self._order = np.lexsort((chance.random(len(turn)), demands.deadline, turn))
        self._pass(market, self._scratches[0], self._order[:0], step[None], False, self._halt)
        standing, rows = np.array([[step[0], step[1], 0]]), market.rows[: len(market.fare) - 1]

        def share(piece: tuple[kernel.Scratch, Ints]) -> Floats:
            own = market._replace(rows=market.rows.copy())
            self._pass(own, *piece, standing, True, self._halt, may_move)
            return own.rows[..., FREE] - market.rows[..., FREE]

        for block in np.array_split(self._order, _BLOCKS if may_move else 1):
            last_car = np.maximum(rows[..., PRICE] - rows[..., SLOPE] * (rows[..., FREE] + 0.5), 0)
            last_car += rows[..., SURCHARGE] * (rows[..., FREE] < -1e-9)
            market.fare[1:] = last_car.sum(axis=1)
            pieces = zip(self._scratches, np.array_split(block, len(self._scratches)), strict=True)
            market.rows[..., FREE] += sum(self._pricer.workshop.map(share, list(pieces)))

    def _choose(self, steps: Floats, halt: Flags) -> None:
        self._pass(self._market, self._scratches[0], self._order, steps, False, halt)

    def _pass(
        self,
        market: kernel.Market,
        scratch: kernel.Scratch,
        order: Ints,
        steps: Floats,
        searching: bool,
        halt: Flags,
        may_move: bool = True,
    ) -> None:
        fixed = self._demands, self._ways, scratch, self._terms
        self._compiled(
            self._railway, market, *fixed, order, steps, self._round, searching, may_move, halt
        )

    def _demands_for(self, minute: float, minute_late: float) -> kernel.Demands:
        goal, freight, legs = self._goal, self._goal.freight, self._goal.freight.legs
        options, timed = goal.options, self._pricer.timed_graph
        gains = (self._weights[:, None] * options.adds).sum(axis=0)
        due: Ints = np.minimum(freight.due + goal.ceiling, NEVER)
        if goal.ceiling == NEVER and (minute_late or any(c.if_on_time for c in goal.criteria)):
            due = np.minimum(freight.due, NEVER)
        punctual: Floats = np.full(freight.count, -1.0)
        late = punctual.copy()
        np.maximum.at(punctual, options.demand, gains)
        beyond = options.deadline > due[options.demand]
        late[options.demand[beyond]] = gains[beyond]
        punctual = np.where(goal.earliest <= due, punctual, late)
        until = legs.arrivals_until(freight.destination, due)
        deadline = np.where(goal.earliest <= due, legs.arrive[legs.arrivals[until - 1]], -1)
        bottom = np.maximum(timed.earliness.searchsorted(-deadline), 1) * (due < NEVER)
        soonest = np.minimum(goal.earliest, NEVER)
        importance = freight.importance.astype(np.float64)
        by_minute: Floats = minute * importance
        by_late: Floats = minute_late * importance
        ideal = by_minute * soonest + by_late * np.maximum(soonest - due, 0) - punctual
        loyal = np.arange(freight.count) < len(freight.present)
        units = freight.cars // freight.size
        return kernel.Demands(
            self._pricer.timed_entries,
            bottom,
            freight.destination,
            freight.ban,
            -(-units // _STEPS_A_DEMAND) * freight.size,
            loyal,
            freight.rows.share.T.copy(),
            deadline.astype(np.float64),
            due.astype(np.float64),
            punctual,
            late,
            by_minute,
            by_late,
            np.minimum(ideal, 0) - loyal * self._loyalty,
        )

    @property
    def _loyalty(self) -> float:
        """What a car gains by staying on its present itinerary."""
        return 3 * self._terms.slack

    def _ways_of(self, start: Loading) -> kernel.Memory:
        """The present itineraries and those of `start`, as far as there are places for them."""
        goal, freight = self._goal, self._goal.freight
        shape = freight.count, _PLACES
        cars, lengths, used = np.zeros((3, *shape), np.int64)
        spans, base = np.zeros((*shape, _SPANS, 2), np.uint32), np.full(shape, ENDLESS)
        columns = Loading(freight.present, np.zeros(0, np.int64)).plus(start).columns.distinct()
        columns = columns.take(goal.admits(columns) & (columns.lengths <= _SPANS))
        columns = columns.take(columns.demand.argsort(kind="stable"))
        place = np.arange(len(columns)) - columns.demand.searchsorted(columns.demand)
        columns, place = columns.take(place < _PLACES - 1), place[place < _PLACES - 1]
        at, owner = (columns.demand, place), columns.owners
        cars[at], lengths[at] = start.cars_on(columns), columns.lengths
        back = columns.starts[owner + 1] - 1 - np.arange(len(owner))
        spans[columns.demand[owner], place[owner], back] = np.c_[columns.first, columns.stop]
        base[at] = -(self._weights[:, None] * goal.adds(columns)).sum(axis=0)
        base[at] -= self._terms.toll * freight.gains(TRANSFERS, columns)
        base[at] -= self._loyalty * freight.gains(KEPT, columns)
        cars[:, -1], base[:, -1] = freight.cars - cars.sum(axis=1), 0
        return kernel.Memory(cars, lengths, spans, base, used)

    def _columns(self, chosen: Flags) -> Columns:
        demand, place = np.nonzero(chosen)
        lengths = self._ways.lengths[demand, place]
        ends = (demand * _PLACES + place) * _SPANS + lengths - 1
        first, stop = self._ways.spans.reshape(-1, 2)[-runs(-ends, lengths)].T.astype(np.int64, "C")
        return Columns(self._movable[demand], lengths, first, stop)

    def _loading(self) -> Loading:
        ridden = (self._ways.cars > 0) & (self._ways.lengths > 0)
        return Loading(self._columns(ridden), self._ways.cars[ridden])


def _railway(pricer: Pricer) -> kernel.Nodes:
    timed, freight = pricer.timed_graph, pricer.freight
    arrive = np.where(timed.leg == NO_LEG, 0.0, freight.legs.arrive[timed.leg])
    return kernel.Nodes(
        timed.first.astype(np.uint32),
        timed.second.astype(np.uint32),
        timed.leg.astype(np.int32),
        timed.delivers.astype(np.int32),
        timed.wait_first.astype(np.uint32),
        timed.wait_stop.astype(np.uint32),
        arrive,
        freight.closed,
    )


def _scratch(nodes: int) -> kernel.Scratch:
    in_time = np.zeros((nodes, LANES), np.float32)
    in_time[0] = ENDLESS
    return kernel.Scratch(
        soonest=np.zeros(nodes),
        ahead=np.zeros(nodes),
        in_time=in_time,
        deadlines=np.zeros(LANES),
        seen=np.zeros(nodes, np.int64),
        spent=np.zeros(2 * nodes),
        came_from=np.zeros(nodes, np.uint32),
        key=np.zeros(2 * nodes),
        edge=np.zeros(2 * nodes, np.int64),
        found=np.zeros((_SPANS, 2), np.uint32),
    )
