"""The timetable as an acyclic graph in which every node has two ways on.

A car at a *riding* node is on a leg: it stays aboard, or alights to wait. A car at a *waiting*
node stands before a departure: it boards, or waits for the station's next one. Where the siding
has a limit there is a third kind of node, for cars at their origin, since those do not count.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.dispatch.core.problem import Problem
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Ints
from railsched_gui.engines.dispatch.optimiser.formulation.rows import Rows

NOWHERE = 0
"""The node that ways which do not exist lead to."""

NO_LEG = -1
NEVER = 1 << 31
"""Later than any time. It also separates stations in the sort keys of `Legs`."""


class Legs:
    """The legs as arrays, with each station's departures and arrivals in order of time."""

    def __init__(self, problem: Problem) -> None:
        self.count = len(problem.leg_train)
        self.train = np.array(problem.leg_train, np.int64)
        self.start = np.array(problem.leg_start, np.int64)
        self.end = np.array(problem.leg_end, np.int64)
        self.depart = np.array(problem.leg_depart, np.int64)
        self.arrive = np.array(problem.leg_arrive, np.int64)
        self.continues = np.append(self.train[1:] == self.train[:-1], False)[: self.count]
        self.alights = np.array(problem.leg_alights, bool)
        self.departures, self._departure_keys = _by_station(
            np.flatnonzero(problem.leg_boards), self.start, self.depart
        )
        self.arrivals, self._arrival_keys = _by_station(
            np.flatnonzero(self.alights), self.end, self.arrive
        )

    def next_departure(self, station: Ints, time: Ints) -> Ints:
        """The first leg that can be boarded there from that time on, or NO_LEG."""
        place = self._departure_keys.searchsorted(station * NEVER + time)
        found = np.append(self._departure_keys, -1)[place] // NEVER == station
        return np.where(found, np.append(self.departures, NO_LEG)[place], NO_LEG)

    def arrivals_until(self, station: Ints, time: Ints) -> Ints:
        """The place in `arrivals` just past the station's last one by that time."""
        keys: Ints = station * NEVER + time.clip(0, NEVER - 1)
        return self._arrival_keys.searchsorted(keys, "right")


def _by_station(legs: Ints, station: Ints, time: Ints) -> tuple[Ints, Ints]:
    keys = station[legs] * NEVER + time[legs]
    order = keys.argsort(kind="stable")
    return legs[order], keys[order]


@dataclass(frozen=True, eq=False)
class Graph:
    """Nodes are numbered in levels, and lead only to nodes of lower levels.

    By node: `first` stays aboard or boards, and `second` alights or waits on; `leg` is the leg
    ridden, and `delivers` the station where a journey may end after it (-1 for none). The second
    way stands in the siding's slots `range(wait_first, wait_stop)`.
    By leg: a journey starts at the node `entry` and ends at the node `exit`.
    """

    first: Ints
    second: Ints
    leg: Ints
    delivers: Ints
    wait_first: Ints
    wait_stop: Ints
    level_starts: Ints
    entry: Ints
    exit: Ints
    _timed: list["TimedGraph"] = field(default_factory=list)

    def in_order_of_time(self, legs: Legs) -> "TimedGraph":
        if not self._timed:
            time = legs.depart[np.where(self.leg == NO_LEG, self.leg[self.first], self.leg)]
            time[NOWHERE] = NEVER
            order = (-time).argsort(kind="stable")
            number = order.argsort()
            ways = number[self.first[order]], number[self.second[order]]
            waits = self.wait_first[order], self.wait_stop[order]
            by_node = self.leg[order], self.delivers[order], *waits, -time[order]
            self._timed.append(TimedGraph(order, number, *ways, *by_node))
        return self._timed[0]


class TimedGraph(NamedTuple):
    """A graph's nodes in `order` of departure, latest first; `number` is each one's place in it.

    `earliness` is the negated time.
    """

    order: Ints
    number: Ints
    first: Ints
    second: Ints
    leg: Ints
    delivers: Ints
    wait_first: Ints
    wait_stop: Ints
    earliness: Ints


def timetable_graph(problem: Problem, legs: Legs, rows: Rows) -> Graph:
    riding = np.arange(1, legs.count + 1)
    waiting = riding + legs.count
    limited = np.isin(legs.start, legs.start[rows.before > rows.legs])
    at_origin = np.where(limited, 2 * legs.count + limited.cumsum(), waiting)
    by_node = np.zeros((6, 2 * legs.count + 1 + int(limited.sum())), np.int64)
    first, second, ridden, delivers, wait_first, wait_stop = by_node
    first[riding] = np.where(legs.continues, riding + 1, NOWHERE)
    first[waiting] = first[at_origin] = riding
    free_at = legs.arrive + np.array(problem.transfer_min, np.int64)[legs.end]
    onward = legs.next_departure(legs.end, free_at.clip(max=NEVER - 1))
    changes = legs.alights & np.array(problem.may_transfer, bool)[legs.end] & (onward != NO_LEG)
    second[riding] = np.where(changes, waiting[onward], NOWHERE)
    wait_first[riding], wait_stop[riding] = rows.after, np.where(changes, rows.before[onward], 0)
    earlier, later = legs.departures[:-1], legs.departures[1:]
    same_station = legs.start[earlier] == legs.start[later]
    earlier, later = earlier[same_station], later[same_station]
    second[waiting[earlier]], second[at_origin[earlier]] = waiting[later], at_origin[later]
    wait_first[waiting[earlier]] = rows.before[earlier]
    wait_stop[waiting[earlier]] = rows.before[later]

    level = [0] * len(first)
    firsts, seconds, origins = first.tolist(), second.tolist(), at_origin.tolist()
    for leg in reversed(problem.departures):
        for node in (leg + 1, leg + 1 + legs.count):
            level[node] = max(level[firsts[node]], level[seconds[node]]) + 1
        level[origins[leg]] = level[node]
    ridden[:] = delivers[:] = NO_LEG
    ridden[riding] = np.arange(legs.count)
    delivers[riding] = np.where(legs.alights, legs.end, -1)
    return _in_levels(np.array(level), by_node, at_origin, riding)


def pinned_graph(plain: Graph, legs: Legs, train: int, destination: int) -> Graph:
    """Two copies of the graph: journeys start in one, and reach the other only on `train`."""
    size = len(plain.leg)
    riding = plain.leg != NO_LEG
    before = np.where(riding & (legs.train[plain.leg] == train), 0, size) + np.arange(size)
    before[NOWHERE] = NOWHERE
    # Cars set down at their destination have arrived, so they cannot change trains there.
    second_before = np.where(plain.delivers == destination, NOWHERE, before[plain.second])
    level = np.arange(len(plain.level_starts) - 1).repeat(np.diff(plain.level_starts))
    by_node = [
        np.concatenate([plain.first, before[plain.first]]),
        np.concatenate([plain.second, second_before]),
        np.tile(plain.leg, 2),
        np.concatenate([plain.delivers, np.full(size, -1)]),
        np.tile(plain.wait_first, 2),
        np.tile(plain.wait_stop, 2),
    ]
    return _in_levels(np.tile(level, 2), np.array(by_node), before[plain.entry], plain.exit)


def _in_levels(level: Ints, by_node: Ints, entry: Ints, exit: Ints) -> Graph:
    """`by_node` has a row for each of the graph's arrays by node."""
    order = level.argsort(kind="stable")
    number = np.empty_like(order)
    number[order] = np.arange(len(order))
    first, second, leg, delivers, wait_first, wait_stop = by_node.take(order, 1)
    starts = level[order].searchsorted(np.arange(level.max() + 2))
    ways = number[first], number[second]
    return Graph(*ways, leg, delivers, wait_first, wait_stop, starts, number[entry], number[exit])
