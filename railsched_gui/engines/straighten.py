"""Dropping the changes of train that gain a car nothing, quickly enough for any size of plan."""

from collections.abc import Iterator

from railsched_gui.engines.problem import Itinerary, Problem
from railsched_gui.engines.seating import Seating

_PASSES = 3


def straighten(seating: Seating) -> None:
    """Where there is room, wait for the second train or stay on the first. No car arrives later.

    Cars on their present itinerary stay on it. Each pass takes time in proportion to the rides.
    """
    problem = seating.problem
    present = {(flow.lot, flow.rides) for flow in problem.present}
    changing = [lot for lot, groups in enumerate(seating.groups) if max(map(len, groups)) > 1]
    if not changing:
        return
    shortcuts = _Shortcuts(problem, seating.free)
    for _ in range(_PASSES):
        moved = False
        for lot in changing:
            todo = list(seating.groups[lot])
            while todo:
                old = todo.pop()
                if (lot, old) in present:
                    continue
                for new in shortcuts.of(old):
                    if problem.permits(problem.lots[lot], new) and seating.move(lot, old, new):
                        moved = True
                        todo.append(new)
        if not moved:
            return


class _Shortcuts:
    def __init__(self, problem: Problem, free: list[int]) -> None:
        self._problem, self._free = problem, free

    def of(self, rides: Itinerary) -> Iterator[Itinerary]:
        """The itinerary with one ride stretched, over legs with room, to replace its neighbours."""
        problem, free = self._problem, self._free
        for number, (first, last) in enumerate(rides):
            if number and free[first - 1] > 0:
                boarded = {problem.leg_start[ride[0]]: n for n, ride in enumerate(rides[:number])}
                for leg in range(first - 1, problem.trains[problem.leg_train[first]].start - 1, -1):
                    if free[leg] <= 0:
                        break
                    if (kept := boarded.get(problem.leg_start[leg])) is not None:
                        yield (*rides[:kept], (leg, last), *rides[number + 1 :])
            if number + 1 < len(rides) and last + 1 < len(free) and free[last + 1] > 0:
                left = {problem.leg_end[ride[1]]: n for n, ride in enumerate(rides) if n > number}
                for leg in range(last + 1, problem.trains[problem.leg_train[last]].stop):
                    if free[leg] <= 0 or problem.leg_arrive[leg] > problem.leg_arrive[rides[-1][1]]:
                        break
                    if (dropped := left.get(problem.leg_end[leg])) is not None:
                        yield (*rides[:number], (first, leg), *rides[dropped + 1 :])
