"""Where each group of late or undelivered cars really gets stuck.

A leg stops a group if the cars can get to it in the room that the plan leaves, it has no room for
them, and from it an empty railway would bring them in time. Every itinerary that would be in time
has such a leg, unless it has room throughout. The last of them to leave is the farthest that the
cars can get, and its pair of stations is the bottleneck: a full leg that a later train gets round
is never named. Pins and sidings are left to the caller.

Two connection scans, one back and one forward in time, serve thousands of groups at once, each
group being one bit of a whole number: O(legs * groups / word size).
"""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from heapq import heapify, heappop, heappush
from itertools import accumulate
from operator import or_
from typing import Any, NamedTuple

from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Itinerary, Lot
from railsched_gui.model.scenario.loads import Limit

_AT_ONCE = 8192
_MOST_LEGS_SCANNED = 60_000
"""Over all batches. Groups past that are not looked at, so that no large plan is held up."""


class Behind(NamedTuple):
    """Cars that ride `rides`, or nothing, and would gain by arriving by `deadline`."""

    lot: Lot
    rides: Itinerary
    deadline: float


class Bottleneck(NamedTuple):
    """`leg` is the first that stops the cars between its two stations.

    It is `lasting` if later legs between them would have served, and none of them has room.
    """

    leg: int
    lasting: bool


class Bottlenecks(NamedTuple):
    """By the groups' positions. The `unhindered` have room on trains all the way."""

    found: dict[int, Bottleneck]
    unhindered: set[int]


def find_bottlenecks(
    ledger: Ledger, groups: Sequence[Behind], unlimited: bool = False
) -> Bottlenecks:
    """With `unlimited`, the empty railway also has no limits and no restrictions."""
    result = Bottlenecks({}, set())
    batches = _MOST_LEGS_SCANNED // max(1, len(ledger.problem.leg_train))
    for start in range(0, len(groups), _AT_ONCE)[:batches]:
        scan = _Scan(ledger, groups[start : start + _AT_ONCE], unlimited)
        stopped, arrived = scan.forward()
        result.unhindered.update(start + bit for bit in _bits(arrived))
        for bottleneck, cars in scan.farthest(stopped):
            result.found.update((start + bit, bottleneck) for bit in _bits(cars))
    return result


def _bits(mask: int) -> Iterator[int]:
    while mask:
        yield (bit := mask.bit_length() - 1)
        mask ^= 1 << bit


def _masks(values: Iterable[Any]) -> dict[Any, int]:
    masks: dict[Any, int] = defaultdict(int)
    for bit, value in enumerate(values):
        masks[value] |= 1 << bit
    return masks


class _AtMost:
    """The groups whose value does not exceed a given one."""

    def __init__(self, values: Iterable[float]) -> None:
        masks = _masks(values)
        self._steps = sorted(masks)
        self._masks = [0, *accumulate(map(masks.__getitem__, self._steps), or_)]

    def __call__(self, most: float) -> int:
        return self._masks[bisect_right(self._steps, most)]


class _Scan:
    def __init__(self, ledger: Ledger, groups: Sequence[Behind], unlimited: bool) -> None:
        problem, lots = ledger.problem, [group.lot for group in groups]
        self._problem, self._lots = problem, lots
        self._bound_for = _masks(lot.destination for lot in lots)
        order, departs = problem.departures, problem.leg_depart.__getitem__
        begin = bisect_left(order, min(lot.ready for lot in lots), key=departs)
        self._legs = order[begin : bisect_left(order, max(x.deadline for x in groups), key=departs)]
        # By leg: the groups that it would serve on an empty railway, and those it has room for.
        self._serves = [0] * (len(order) + 1)
        self._roomy = [0] * len(order)
        self._scan_back(ledger, groups, unlimited)

    def _scan_back(self, ledger: Ledger, groups: Sequence[Behind], unlimited: bool) -> None:
        problem, serves, barred = self._problem, self._serves, self._barred()
        most = {Limit.CARS: problem.leg_capacity, **problem.leg_limits}
        measures = [
            (_AtMost(lot.least_room * lot.takes_up(limit) for lot in self._lots), most[limit], left)
            for limit, left in ledger.left.items()
        ]
        in_time, riding = _AtMost(-group.deadline for group in groups), _riding(groups)
        # By station, latest first: the negated times of departures, and whom they or later serve.
        times: list[list[int]] = [[] for _ in problem.stations]
        onward = [[0] for _ in problem.stations]
        for leg in reversed(self._legs):
            end, arrive = problem.leg_end[leg], problem.leg_arrive[leg]
            served = serves[leg + 1] if leg + 1 in problem.trains[problem.leg_train[leg]] else 0
            if problem.leg_alights[leg]:
                served |= self._bound_for[end] & in_time(-arrive)
                if problem.may_transfer[end]:
                    free_at = arrive + problem.transfer_min[end]
                    served |= onward[end][bisect_right(times[end], -free_at)]
            roomy = served & ~barred[leg] if leg in barred else served
            served = served if unlimited else roomy
            for fitting, limits, left in measures if served else ():
                roomy &= fitting(left[leg])
                if not unlimited:
                    served &= fitting(limits[leg])
            serves[leg] = served
            self._roomy[leg] = roomy | (served & riding[leg]) if leg in riding else roomy
            if served and problem.leg_boards[leg]:
                start = problem.leg_start[leg]
                times[start].append(-problem.leg_depart[leg])
                onward[start].append(onward[start][-1] | served)

    def _barred(self) -> dict[int, int]:
        barred: dict[int, int] = defaultdict(int)
        for (closed, avoid), mask in _masks((x.closed, x.avoid) for x in self._lots).items():
            for legs in (closed, *map(self._problem.trains.__getitem__, avoid)):
                for leg in legs:
                    barred[leg] |= mask
        return barred

    def forward(self) -> tuple[dict[int, int], int]:
        """The groups that each leg stops, in order of departure, and those that get through."""
        problem, arrived = self._problem, 0
        due = [
            (*key, mask) for key, mask in _masks((x.ready, x.origin) for x in self._lots).items()
        ]
        heapify(due)
        waiting = [0] * len(problem.stations)
        aboard = [0] * len(problem.trains)
        stopped: dict[int, int] = {}
        for leg in self._legs:
            while due and due[0][0] <= problem.leg_depart[leg]:
                _, station, mask = heappop(due)
                waiting[station] |= mask
            train, end = problem.leg_train[leg], problem.leg_end[leg]
            there = aboard[train]
            if problem.leg_boards[leg]:
                there |= waiting[problem.leg_start[leg]]
            there &= self._serves[leg]
            riding = there & self._roomy[leg]
            if riding != there:
                stopped[leg] = there ^ riding
            if riding and problem.leg_alights[leg]:
                if home := riding & self._bound_for[end]:
                    arrived, riding = arrived | home, riding ^ home
                if problem.may_transfer[end]:
                    free_at = problem.leg_arrive[leg] + problem.transfer_min[end]
                    heappush(due, (free_at, end, riding))
            aboard[train] = riding
        return stopped, arrived

    def farthest(self, stopped: dict[int, int]) -> Iterator[tuple[Bottleneck, int]]:
        """Each group is given to the pair of stations that stops it last, and its first leg."""
        problem = self._problem
        between: dict[tuple[int, int], list[int]] = defaultdict(list)
        held: dict[tuple[int, int], int] = defaultdict(int)
        unplaced = (1 << len(self._lots)) - 1
        for leg in reversed(self._legs):
            pair = problem.leg_start[leg], problem.leg_end[leg]
            between[pair].append(leg)
            if last := stopped.get(leg, 0) & unplaced:
                held[pair] |= last
                unplaced ^= last
        for pair, groups in held.items():
            legs = between[pair]
            later = [0, *accumulate((self._serves[leg] & groups for leg in legs), or_)]
            spare = [0, *accumulate((self._roomy[leg] & groups for leg in legs), or_)]
            left = groups
            for place, leg in reversed(list(enumerate(legs))):
                if first := stopped.get(leg, 0) & left:
                    left ^= first
                    lasting = first & later[place] & ~spare[place]
                    yield Bottleneck(leg, True), lasting
                    yield Bottleneck(leg, False), first ^ lasting


def _riding(groups: Sequence[Behind]) -> dict[int, int]:
    """By leg, the groups that are aboard it now, and so have room on it."""
    riding: dict[int, int] = defaultdict(int)
    for rides, mask in _masks(group.rides for group in groups).items():
        for first, last in rides:
            for leg in range(first, last + 1):
                riding[leg] |= mask
    return riding
