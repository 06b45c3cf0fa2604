"""Which destinations each leg serves. Sets of stations are the bits of an integer."""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from railsched_gui.engines.dispatch.core.problem import Problem

Matrix = Sequence[Sequence[int]]
"""A number for each pair of stations."""

NO_WAY = -1


class Order(NamedTuple):
    """A lot at a station ranks by `own[lot] + to_go[station][destination]`, smallest first.

    `to_go` adds up along a shortest route, so the cars aboard a train never change places.
    """

    own: Sequence[int]
    to_go: Matrix


def negated(matrix: Matrix) -> Matrix:
    return [[-entry for entry in row] for row in matrix]


def served_by_leg(
    problem: Problem, metres: Matrix, room: Sequence[int], destinations: set[int]
) -> list[int]:
    """The destinations whose shortest route a leg is on, and that can be reached after it.

    One scan from the last departure back, which keeps cars out of the timetable's dead ends.
    """
    starts, ends, trains = problem.leg_start, problem.leg_end, [*problem.leg_train, None]
    toward = {
        (start, end): _toward(metres[start], metres[end], end, destinations)
        for start, end in set(zip(starts, ends, strict=True))
    }
    served = [0] * len(starts)
    # For each station, the negated times at which more destinations come within reach.
    times: list[list[int]] = [[] for _ in problem.stations]
    reach = [[0] for _ in problem.stations]
    for leg in reversed(problem.departures):
        if room[leg] <= 0:
            continue
        start, end = starts[leg], ends[leg]
        onward = served[leg + 1] if trains[leg + 1] == trains[leg] else 0
        if problem.leg_alights[leg]:
            onward |= 1 << end
            if problem.may_transfer[end]:
                free_at = problem.leg_arrive[leg] + problem.transfer_min[end]
                onward |= reach[end][bisect_right(times[end], -free_at)]
        served[leg] = onward = onward & toward[start, end]
        if problem.leg_boards[leg] and onward & ~reach[start][-1]:
            times[start].append(-problem.leg_depart[leg])
            reach[start].append(reach[start][-1] | onward)
    return served


def _toward(
    from_start: Sequence[int], from_end: Sequence[int], end: int, destinations: Iterable[int]
) -> int:
    step = from_start[end]
    return sum(
        1 << station
        for station in destinations
        if from_end[station] != NO_WAY and from_start[station] == step + from_end[station]
    )


def served_alike(problem: Problem, served: Sequence[int]) -> list[dict[int, int]]:
    """For each station and destination, the destinations that the very same departures serve.

    Cars for those can share one queue, so a departure never looks at a car it cannot take.
    """
    offered: list[set[int]] = [set() for _ in problem.stations]
    for start, destinations in set(zip(problem.leg_start, served, strict=True)):
        offered[start].add(destinations)
    alike = []
    for departures in offered:
        groups: list[int] = []
        seen = 0
        for destinations in departures:
            inside = [group & destinations for group in groups]
            outside = [group & ~destinations for group in groups]
            groups = [group for group in (*inside, *outside, destinations & ~seen) if group]
            seen |= destinations
        alike.append({station: group for group in groups for station in members(group)})
    return alike


def members(stations: int) -> list[int]:
    found = []
    while stations:
        found.append(stations.bit_length() - 1)
        stations ^= 1 << found[-1]
    return found
