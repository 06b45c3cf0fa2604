"""Passes of negotiation: each demand in turn moves its cars to its cheapest itinerary.

A demand remembers a few itineraries, and looks for a new one by A* (Hart, Nilsson and Raphael,
1968), guided by sweeps at the fares that the pass began with. Costs are negated gains, so staying
at the origin costs 0. `negotiation.run` has the method.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats, Ints

# Unsigned, so that an index needs no test for counting from the end.
Indices = NDArray[np.uint32]

FREE, PRICE, SLOPE, SURCHARGE = range(4)
STIFFNESS, FIRMNESS, PACE = range(3)
LANES = 16
ENDLESS = 1e18
_ROUNDING = 1e-9


class Nodes(NamedTuple):
    """The graph in order of time, by node: `arrive` is that of its leg. `closed` is by leg."""

    first: Indices
    second: Indices
    leg: NDArray[np.int32]
    delivers: NDArray[np.int32]
    wait_first: Indices
    wait_stop: Indices
    arrive: Floats
    closed: Annotated[Flags, 2]


class Market(NamedTuple):
    """By slot and measure. `rows` has what is FREE, and the PRICE, SLOPE and SURCHARGE for more.

    `fare` is the least that a usual car pays on each leg, after a 0 for no leg.
    """

    rows: Annotated[Floats, 3]
    fare: Floats


class Demands(NamedTuple):
    """By demand. Its cars move `step` at a time; `takes` is by measure, for one car.

    A car gains `punctual` by its due time and `late` after it, less `minute` for each minute of
    its arrival time and `minute_late` for each late; no way costs less than `ideal`. Punctual ways
    end by `deadline` and keep above the node `bottom`, which is 0 if lateness costs nothing.
    The first way of a `loyal` demand is never forgotten.
    """

    entry: Ints
    bottom: Ints
    destination: Ints
    ban: Ints
    step: Ints
    loyal: Flags
    takes: Annotated[Floats, 2]
    deadline: Floats
    due: Floats
    punctual: Floats
    late: Floats
    minute: Floats
    minute_late: Floats
    ideal: Floats


class Memory(NamedTuple):
    """By demand and place in its memory. The last place stands for staying at the origin.

    `spans` has the first and stop of each of `lengths` spans, from the destination back.
    `base` is the cost before prices, and `used` the last round in which the way was chosen.
    """

    cars: Annotated[Ints, 2]
    lengths: Annotated[Ints, 2]
    spans: Annotated[Indices, 4]
    base: Annotated[Floats, 2]
    used: Annotated[Ints, 2]


class Margins(NamedTuple):
    """`minute` is the least of the demands', and `toll` is paid for a transfer.

    Gains below `slack` are not looked for. Prices move as if `least_price` were added to them.
    """

    minute: float
    toll: float
    slack: float
    least_price: float


class Scratch(NamedTuple):
    """What one thread's searches write, mostly by node.

    `soonest` and `ahead` are the earliest arrival and the least cost from a node, and `in_time`
    the least by each of some `deadlines`. The heap has a `key` and an `edge`: two nodes in one.
    """

    soonest: Floats
    ahead: Floats
    in_time: Annotated[NDArray[np.float32], 2]
    deadlines: Floats
    seen: Ints
    spent: Floats
    came_from: Indices
    key: Floats
    edge: Ints
    found: Annotated[Indices, 2]


def _price(rows: Floats, slot: int, takes: Floats, cars: float, aboard: float) -> float:
    """What so many cars pay in a slot, at the rate halfway; `aboard` are in it already."""
    price = 0.0
    for measure in range(rows.shape[1]):
        amount = takes[measure] * cars
        free = rows[slot, measure, FREE] + takes[measure] * aboard
        rate = rows[slot, measure, PRICE] + rows[slot, measure, SLOPE] * (amount / 2 - free)
        over = amount - (free if free > 0 else 0.0)
        over = (over if over > 0.5 else 0.5) if over > _ROUNDING else 0.0
        price += (rate if rate > 0 else 0.0) * amount + rows[slot, measure, SURCHARGE] * over
    return price


def _load(rows: Floats, ways: Memory, demand: int, way: int, takes: Floats, cars: int) -> None:
    ways.cars[demand, way] += cars
    for span in range(ways.lengths[demand, way]):
        for slot in range(ways.spans[demand, way, span, 0], ways.spans[demand, way, span, 1]):
            for measure in range(rows.shape[1]):
                rows[slot, measure, FREE] -= takes[measure] * cars


def _cost(
    rows: Floats,
    ways: Memory,
    demand: int,
    way: int,
    takes: Floats,
    cars: float,
    aboard: float,
    below: float,
) -> float:
    """For all the cars; exact if it is less than `below`."""
    cost: float = ways.base[demand, way] * cars
    for span in range(ways.lengths[demand, way]):
        if cost >= below:
            break
        for slot in range(ways.spans[demand, way, span, 0], ways.spans[demand, way, span, 1]):
            cost += _price(rows, slot, takes, cars, aboard)
    return cost


def _on_arrival(demands: Demands, demand: int, arrive: float, punctual: bool) -> float:
    cost: float = demands.minute[demand] * arrive - demands.punctual[demand]
    if not punctual:
        late = arrive - demands.due[demand]
        cost += demands.punctual[demand] - demands.late[demand]
        cost += demands.minute_late[demand] * (late if late > 1 else 1.0)
    return cost


def _look_ahead(
    railway: Nodes, fare: Floats, scratch: Scratch, terms: Margins, destination: int
) -> None:
    soonest, ahead = scratch.soonest, scratch.ahead
    soonest[0] = ahead[0] = ENDLESS
    for node in range(1, len(ahead)):
        one, other, leg = railway.first[node], railway.second[node], railway.leg[node]
        arrive = soonest[one] if soonest[one] < soonest[other] else soonest[other]
        change = ahead[other] + (leg >= 0) * terms.toll
        cost = ahead[one] if ahead[one] < change else change
        if railway.delivers[node] == destination:
            arrive = railway.arrive[node]
            cost = terms.minute * arrive
        soonest[node], ahead[node] = arrive, cost + fare[np.uint32(leg + 1)]


def _look_in_time(
    railway: Nodes, fare: Floats, demands: Demands, scratch: Scratch, toll: float, order: Ints
) -> None:
    """For the first `LANES` deadlines of the demands in `order` that go to the first's station.

    A row of `in_time` holds only if its node's soonest arrival is by the last of them.
    """
    table, soonest, deadlines = scratch.in_time, scratch.soonest, scratch.deadlines
    destination, lanes, top, bottom, latest = demands.destination[order[0]], 0, 0, 1, -ENDLESS
    for demand in order:
        fresh = demands.deadline[demand] > latest
        if demands.destination[demand] != destination or (fresh and lanes == LANES):
            break
        if demands.bottom[demand]:
            latest, bottom = demands.deadline[demand], demands.bottom[demand]
            lanes += fresh
            top = max(top, demands.entry[demand])
            for lane in range(lanes - 1, LANES):
                deadlines[lane] = latest
    for node in range(bottom, top + 1):
        if soonest[node] > latest:
            continue
        one, other, leg = railway.first[node], railway.second[node], railway.leg[node]
        paid, extra = np.float32(fare[np.uint32(leg + 1)]), np.float32((leg >= 0) * toll)
        if railway.delivers[node] == destination:
            for lane in range(LANES):
                table[node, lane] = paid + (soonest[node] > deadlines[lane]) * ENDLESS
            continue
        one = np.uint32(one * (soonest[one] <= latest))
        other = np.uint32(other * (soonest[other] <= latest))
        for lane in range(LANES):
            stay, change = table[one, lane], table[other, lane] + extra
            table[node, lane] = (stay if stay < change else change) + paid


def _hope(
    demands: Demands, scratch: Scratch, minute: float, demand: int, lane: int, node: int
) -> float:
    """About the least that a car can pay from a node on."""
    soonest, share = scratch.soonest[node], 1.0
    for each in demands.takes[demand]:
        share = each if each < share else share
    fares = share * (scratch.ahead[node] - minute * soonest)
    hope: float = _on_arrival(demands, demand, soonest, not demands.bottom[demand]) + fares
    if demands.bottom[demand] and soonest <= demands.due[demand]:
        punctual = _on_arrival(demands, demand, soonest, True) + share * scratch.in_time[node, lane]
        hope = punctual if punctual < hope else hope
    return hope if soonest < ENDLESS else ENDLESS


def _sift(scratch: Scratch, count: int, place: int, key: float, edge: int) -> None:
    """Fill the hole at `place` in a heap of `count` entries."""
    keys, edges = scratch.key, scratch.edge
    while 2 * place + 1 < count:
        below = 2 * place + 1
        below += below + 1 < count and keys[below + 1] < keys[below]
        keys[place], edges[place], place = keys[below], edges[below], below
    while place and keys[(place - 1) >> 1] > key:
        above = (place - 1) >> 1
        keys[place], edges[place], place = keys[above], edges[above], above
    keys[place], edges[place] = key, edge


def _search(
    railway: Nodes,
    rows: Floats,
    demands: Demands,
    scratch: Scratch,
    terms: Margins,
    demand: int,
    cars: float,
    below: float,
) -> int:
    """The last node of a way that costs a car less than `below`, or 0 if none is found."""
    takes, seen, each, lane = demands.takes[demand], scratch.seen, 1 / cars, 0
    while lane < LANES - 1 and scratch.deadlines[lane] < demands.deadline[demand]:
        lane += 1
    seen[0] += 1
    node, before, spent, count, end = demands.entry[demand], 0, 0.0, 0, 0
    while True:
        best, chosen, leg = below, 0, railway.leg[node]
        if seen[node] != seen[0] and not (leg >= 0 and railway.closed[leg, demands.ban[demand]]):
            if leg >= 0:
                spent += _price(rows, leg, takes, cars, 0.0) * each
            seen[node], scratch.came_from[node] = seen[0], before
            arrived, second = railway.delivers[node] == demands.destination[demand], spent
            if arrived:
                arrive = railway.arrive[node]
                spent += _on_arrival(demands, demand, arrive, arrive <= demands.due[demand])
                if spent < below:
                    below, end = spent - terms.slack, node
            second += (leg >= 0) * terms.toll
            for slot in range(railway.wait_first[node], railway.wait_stop[node]):
                second += _price(rows, slot, takes, cars, 0.0) * each
            scratch.spent[2 * node], scratch.spent[2 * node + 1] = spent, second
            for turn in range(0 if arrived else 2):
                onward: Any = np.int64(railway.second[node] if turn else railway.first[node])
                key = scratch.spent[2 * node + turn]
                key += _hope(demands, scratch, terms.minute, demand, lane, onward)
                if key < below and seen[onward] != seen[0]:
                    if key < best:
                        key, best, onward, chosen = best, key, chosen, onward
                    if onward:
                        count += 1
                        _sift(scratch, count, count - 1, key, node << 32 | onward)
        edge = node << 32 | chosen
        if count and scratch.key[0] < (best - terms.slack if chosen else below):
            edge, aside = scratch.edge[0], edge
            if not chosen:
                count -= 1
                best, aside = scratch.key[count], scratch.edge[count]
            _sift(scratch, count, 0 * count, best, aside)
        elif not chosen:
            return end
        node, before = edge & 0xFFFFFFFF, edge >> 32
        spent = scratch.spent[2 * before + (node == railway.second[before])]


def _trace(railway: Nodes, scratch: Scratch, end: int) -> tuple[int, int]:
    """Write the way to `found`, and count its spans and rides; no spans if there are too many."""
    node: Any = end
    found, length, rides, after = scratch.found, 0, 0, 0
    while node:
        leg, waits = np.int64(railway.leg[node]), after > 0 and after == railway.second[node]
        for riding in range(2):
            first = leg if riding else np.int64(railway.wait_first[node])
            stop = leg + 1 if riding else np.int64(railway.wait_stop[node]) * waits
            if not 0 <= first < stop:
                continue
            if not (length and found[length - 1, 0] == stop and not (riding and waits)):
                if length == len(found):
                    return 0, 0
                found[length, 1] = stop
                length, rides = length + 1, rides + riding
            found[length - 1, 0] = first
        node, after = np.int64(scratch.came_from[node]), node
    return length, rides


def _remember(
    ways: Memory, demand: int, loyal: bool, found: Indices, length: int, base: float
) -> int:
    """Put a way in place of the one longest out of use. Returns its place, or -1 for none."""
    place = -1
    for way in range(ways.cars.shape[1] - 1):
        same = ways.lengths[demand, way] == length
        for span in range(length * same):
            for side in range(2):
                same &= ways.spans[demand, way, span, side] == found[span, side]
        idle = ways.cars[demand, way] == 0 and (way > 0 or not loyal)
        if same:
            return -1
        if idle and (place < 0 or ways.used[demand, way] < ways.used[demand, place]):
            place = way
    if place >= 0:
        ways.lengths[demand, place], ways.base[demand, place] = length, base
        for span in range(length):
            for side in range(2):
                ways.spans[demand, place, span, side] = found[span, side]
    return place


def _find_way(
    railway: Nodes,
    market: Market,
    demands: Demands,
    ways: Memory,
    scratch: Scratch,
    terms: Margins,
    order: Ints,
    cars: float,
    below: float,
) -> int:
    """The place of a new way for the first demand in `order`, or -1 if none is cheap enough."""
    demand = order[0]
    if scratch.came_from[0] != demands.destination[demand] + 1:
        scratch.came_from[0] = demands.destination[demand] + 1
        scratch.deadlines[LANES - 1] = -ENDLESS
        _look_ahead(railway, market.fare, scratch, terms, demands.destination[demand])
    if demands.bottom[demand] and demands.deadline[demand] > scratch.deadlines[LANES - 1]:
        _look_in_time(railway, market.fare, demands, scratch, terms.toll, order)
    end = _search(railway, market.rows, demands, scratch, terms, demand, cars, below)
    length, rides = _trace(railway, scratch, end)
    if not length:
        return -1
    arrive = railway.arrive[end]
    base = _on_arrival(demands, demand, arrive, arrive <= demands.due[demand])
    base += terms.toll * (rides - 1)
    return _remember(ways, demand, demands.loyal[demand], scratch.found, length, base)


def _reprice(market: Market, step: Floats, least_price: float) -> None:
    rows = market.rows
    for slot in range(rows.shape[0]):
        for measure in range(rows.shape[1]):
            free, before = rows[slot, measure, FREE], rows[slot, measure, PRICE]
            price = before - step[PACE] * rows[slot, measure, SLOPE] * free
            price = min(price, 2 * before + 5 * least_price) if price > 0 else 0.0
            rows[slot, measure, PRICE] = price
            price += least_price
            rows[slot, measure, SLOPE] = price * step[STIFFNESS]
            rows[slot, measure, SURCHARGE] = price * step[FIRMNESS]


def negotiate(
    railway: Nodes,
    market: Market,
    demands: Demands,
    ways: Memory,
    scratch: Scratch,
    terms: Margins,
    order: Ints,
    schedule: Annotated[Floats, 2],
    round_number: int,
    searching: bool,
    may_move: bool,
    halt: Flags,
) -> None:
    """A pass over `order` for each row of `schedule`, which first sets the prices.

    Demands in `order` come by destination and then by deadline. Another thread may set `halt`.
    """
    rows, places = market.rows, ways.cars.shape[1]
    scratch.came_from[0] = 0
    for step in schedule:
        _reprice(market, step, terms.least_price)
        for turn in range(len(order)):
            if halt[0]:
                return
            demand, old, may_search = order[turn], 0, searching
            takes = demands.takes[demand]
            while old < places:
                moving = min(ways.cars[demand, old], demands.step[demand])
                best, cars = old, float(moving)
                if not moving:
                    old += 1
                    continue
                least = _cost(rows, ways, demand, old, takes, cars, cars, ENDLESS)
                content = (demands.ideal[demand] + terms.slack) * cars
                if least > content:
                    _load(rows, ways, demand, old, takes, -moving)
                    for way in range(places):
                        if way != old:
                            cost = _cost(rows, ways, demand, way, takes, cars, 0.0, least)
                            if cost < least - _ROUNDING * (1 + abs(least)):
                                best, least = way, cost
                    if may_search and least > content:
                        may_search, rest, below = False, order[turn:], least / cars - terms.slack
                        new = _find_way(
                            railway, market, demands, ways, scratch, terms, rest, cars, below
                        )
                        best = best if new < 0 else new
                    ways.used[demand, best] = round_number
                    best = best if may_move else old
                    _load(rows, ways, demand, best, takes, moving)
                old += best == old


KERNEL = negotiate
INLINED = _price, _load, _cost, _on_arrival, _hope, _sift
CALLED = _look_ahead, _look_in_time, _search, _trace, _remember, _find_way, _reprice
