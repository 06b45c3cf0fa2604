"""The pricing sweep and its itineraries, for `LANES` targets at a time.

It does the arithmetic of `formulation.sweep` in the same order, over the nodes in order of time.
The innermost loops run across the targets, so that the processor takes several in one instruction.
"""

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats, Ints

LANES = 32


def cheapest_ways(
    first: Ints,
    second: Ints,
    leg: Ints,
    delivers: Ints,
    toll: Floats,
    siding_room: Ints,
    prices: Floats,
    room: Ints,
    closed: Flags,
    arrive: Ints,
    targets: Ints,
    rates: Floats,
    minute: float,
    minute_late: float,
    entry: Ints,
    below: Floats,
    costs: Floats,
    lengths: Ints,
) -> Ints:
    """Fill `costs` and `lengths` by request, and return the legs of those cheaper than `below`.

    `prices` and `room` have three measures for each leg, and `closed` each ban and then whether
    there is any. A row of `targets` is: its first request and one past its last, its lowest and
    highest node, destination, latest arrival, due time, ban, and the room needed in each measure.
    A row of `rates` is: its share of the second and third measures, and its importance.
    """
    by_target, by_rate = targets.reshape(-1, 11), rates.reshape(-1, 3)
    bans = len(closed) // len(arrive)
    rows = 0
    for block in range(0, len(by_target), LANES):
        low, high = len(first), 0
        for target in range(block, min(block + LANES, len(by_target))):
            low, high = min(low, by_target[target, 2]), max(high, by_target[target, 3])
        rows = max(rows, high - low + 2)
    table = np.empty((rows, LANES))
    needs, shares = np.empty((3, LANES), np.int64), np.empty((2, LANES))
    fare, best = np.empty(LANES), np.empty(LANES)
    ridden, used = np.empty(4096, np.int64), 0
    for block in range(0, len(by_target), LANES):
        width = min(LANES, len(by_target) - block)
        low, high, most_cars, most_second, most_third, ending = len(first), 0, 0, 0, 0, 0
        for lane in range(LANES):
            target = block + min(lane, width - 1)
            low, high = min(low, by_target[target, 2]), max(high, by_target[target, 3])
            for measure in range(3):
                needs[measure, lane] = by_target[target, 8 + measure]
            shares[0, lane], shares[1, lane] = by_rate[target, 0], by_rate[target, 1]
            most_cars = max(most_cars, needs[0, lane])
            most_second, most_third = (
                max(most_second, needs[1, lane]),
                max(most_third, needs[2, lane]),
            )
            ending |= 1 << (by_target[target, 4] & 63)
            table[0, lane] = np.inf
        shift = low - 1
        for node in range(low, high + 1):
            row, on = node - shift, leg[node]
            one, other, extra = (
                max(first[node] - shift, 0),
                max(second[node] - shift, 0),
                toll[node],
            )
            if siding_room[node] >= most_cars:
                for lane in range(LANES):
                    stay, change = table[one, lane], table[other, lane] + extra
                    best[lane] = stay if stay < change else change
            else:
                for lane in range(LANES):
                    change = table[other, lane] + extra
                    stay, fits = table[one, lane], siding_room[node] >= needs[0, lane]
                    best[lane] = change if fits and change < stay else stay
            if on < 0:
                for lane in range(LANES):
                    table[row, lane] = best[lane]
                continue
            each, by_second, by_third = prices[3 * on], prices[3 * on + 1], prices[3 * on + 2]
            for lane in range(LANES):
                fare[lane] = each + by_second * shares[0, lane] + by_third * shares[1, lane]
            cars, seconds, thirds = room[3 * on], room[3 * on + 1], room[3 * on + 2]
            if cars < most_cars or seconds < most_second or thirds < most_third:
                for lane in range(LANES):
                    full = (cars < needs[0, lane]) | (seconds < needs[1, lane])
                    fare[lane] = np.inf if full | (thirds < needs[2, lane]) else fare[lane]
            if closed[on * bans + bans - 1]:
                for lane in range(width):
                    if closed[on * bans + by_target[block + lane, 7]]:
                        fare[lane] = np.inf
            for lane in range(LANES):
                table[row, lane] = best[lane] + fare[lane]
            if ending >> (delivers[node] & 63) & 1:
                for lane in range(width):
                    target = block + lane
                    if (
                        delivers[node] == by_target[target, 4]
                        and arrive[on] <= by_target[target, 5]
                    ):
                        late = max(arrive[on] - by_target[target, 6], 0)
                        minutes = minute * arrive[on] + minute_late * late
                        table[row, lane] = fare[lane] + minutes * by_rate[target, 2]
        for lane in range(width):
            target = block + lane
            for request in range(by_target[target, 0], by_target[target, 1]):
                node, before = entry[request], used
                costs[request] = table[max(node - shift, 0), lane]
                going = costs[request] < below[request]
                while going:
                    stay = table[max(first[node] - shift, 0), lane]
                    change = table[max(second[node] - shift, 0), lane] + toll[node]
                    changes = change < stay and siding_room[node] >= needs[0, lane]
                    node = second[node] if changes else first[node]
                    if leg[node] >= 0:
                        if used == len(ridden):
                            shorter, ridden = ridden, np.empty(2 * used, np.int64)
                            for place in range(used):
                                ridden[place] = shorter[place]
                        ridden[used] = leg[node]
                        used += 1
                    going = delivers[node] != by_target[target, 4]
                lengths[request] = used - before
    return ridden[:used]


KERNEL = cheapest_ways
ALLOCATES = True
