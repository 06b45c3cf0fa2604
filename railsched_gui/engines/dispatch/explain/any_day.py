"""Whether cars would get through if the same trains ran again on later days.

Guarantee: a yes is true of an empty railway. Every limit, refusal and transfer rule is kept, and
only the times are dropped. Pinned cars get a no, since a pin is to one run.
Complexity: one pass over the legs for each kind of car, and a search over stations for each origin.
"""

from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Lot, Problem


class AnyDay:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._ledger = problem, Ledger(problem)
        self._one_ride: dict[object, list[int]] = {}
        self._reached: dict[object, int] = {}

    def delivers(self, lot: Lot) -> bool:
        if lot.via is not None:
            return False
        kind = lot.least_room, lot.length, lot.weight, lot.closed, lot.avoid
        if kind not in self._one_ride:
            self._one_ride[kind] = self._rides_for(lot)
        if (kind, lot.origin) not in self._reached:
            self._reached[kind, lot.origin] = self._search(lot, self._one_ride[kind])
        return bool(self._reached[kind, lot.origin] >> lot.destination & 1)

    def _rides_for(self, lot: Lot) -> list[int]:
        """For each station, as bits, those that one train takes such cars to."""
        problem, room = self._problem, self._ledger.room(lot)
        reached = [0] * len(problem.stations)
        for train, legs in enumerate(problem.trains):
            onward = 0
            for leg in () if train in lot.avoid else reversed(legs):
                onward |= problem.leg_alights[leg] << problem.leg_end[leg]
                if room[leg] < lot.least_room or leg in lot.closed:
                    onward = 0
                elif problem.leg_boards[leg]:
                    reached[problem.leg_start[leg]] |= onward
        return reached

    def _search(self, lot: Lot, one_ride: list[int]) -> int:
        problem, named = self._problem, self._problem.scenario.station_named
        reached, done = one_ride[lot.origin], 1 << lot.origin
        while fresh := reached & ~done:
            station = fresh.bit_length() - 1
            done |= 1 << station
            siding = named[problem.stations[station]].max_waiting
            if problem.may_transfer[station] and (siding is None or siding >= lot.least_room):
                reached |= one_ride[station]
        return reached
