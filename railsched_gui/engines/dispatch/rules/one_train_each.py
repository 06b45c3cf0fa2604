"""Plans without transfers for a line of through trains on which every car is ready."""

from collections.abc import Iterator, Sequence
from heapq import heappop, heappush
from math import inf

from railsched_gui.engines.dispatch.core.problem import Flow
from railsched_gui.engines.dispatch.rules.lines import Line


def assign_trains(line: Line, cars: Sequence[int]) -> Iterator[Flow]:
    """Give `cars` of each lot one train all the way, by interval colouring (section 4.3.2).

    Taken in order of origin, a car with a place at its origin has one throughout, so all are
    loaded if no track has more of them than the trains together hold. O(n log n).
    """
    room = [line.problem.leg_capacity[legs[0]] for legs in line.trains]
    open_trains = [train for train, places in enumerate(room) if places]
    riding: list[tuple[int, int, int]] = []
    for (start, end), lot in sorted((line.spans[lot], lot) for lot in line.lots):
        while riding and riding[0][0] <= start:
            _, train, places = heappop(riding)
            if not room[train]:
                heappush(open_trains, train)
            room[train] += places
        left = cars[lot]
        while left:
            train = open_trains[0]
            loaded = min(left, room[train])
            left -= loaded
            room[train] -= loaded
            if not room[train]:
                heappop(open_trains)
            heappush(riding, (end, train, loaded))
            yield _flow(line, lot, loaded, train)


def colour(line: Line) -> list[Flow] | None:
    """The least worst lateness on two trains of one car each; None if the cars do not all fit.

    Overlapping cars must alternate trains (section 4.5.2), so a chain of them has just two
    colourings. Taking the better one is what repeating with tighter due times arrives at.
    """
    chains: list[list[tuple[int, int]]] = []
    busy_until = [0, 0]
    for (start, end), lot in sorted((line.spans[lot], lot) for lot in line.lots):
        for _ in range(line.problem.lots[lot].cars):
            if min(busy_until) > start:
                return None
            if max(busy_until) <= start:
                chains.append([])
            train = 0 if busy_until[0] <= start else 1
            busy_until[train] = end
            chains[-1].append((lot, train))

    def worst_lateness(flows: list[Flow]) -> float:
        arrive, lots = line.problem.leg_arrive, line.problem.lots
        return max(
            -inf if (due := lots[lot].due) is None else arrive[rides[0][1]] - due
            for lot, _, rides in flows
        )

    flows = []
    for chain in chains:
        both = ([_flow(line, lot, 1, train ^ swap) for lot, train in chain] for swap in (0, 1))
        flows += min(both, key=worst_lateness)
    return flows


def _flow(line: Line, lot: int, cars: int, train: int) -> Flow:
    start, end = line.spans[lot]
    return Flow(lot, cars, ((line.trains[train][start], line.trains[train][end - 1]),))
