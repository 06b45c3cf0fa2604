"""The rules' loop for cars that differ, or where sidings are limited.

At each departure the cars are taken in rank order, and each batch gets as much of the train as the
ledger has left for it, so a light car may ride where a heavier one before it could not. It
guarantees only a valid plan. A departure costs O(n log n) in the batches that want it.

Nobody knows yet when a car that is set out will go on, so it books the siding for the rest of the
day, and gives back what it did not need when it leaves.
"""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from heapq import heappop, heappush

from railsched_gui.engines.common.budget import Stop
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.rules.service import Matrix, Order, served_by_leg


@dataclass(eq=False, slots=True)
class _Batch:
    """Cars of one lot that have come the same way; `boarded` is where the present ride began."""

    lot: int
    cars: int
    free_at: int
    rides: Itinerary = ()
    boarded: int | None = None


class MixedSweep:
    """Takes what `sweep` does, and leaves `ledger` as it is."""

    def __init__(
        self,
        problem: Problem,
        metres: Matrix,
        order: Order,
        cars: Sequence[int],
        ledger: Ledger,
        expiry: Sequence[int] | None,
    ) -> None:
        self._problem = problem
        self._ledger, self._order, self._expiry = ledger.after(), order, expiry
        self._waiting: list[list[_Batch]] = [[] for _ in problem.stations]
        self._aboard: list[list[_Batch]] = [[] for _ in problem.trains]
        self._arrived: list[Flow] = []
        destinations = defaultdict(set)
        for number, lot in enumerate(problem.lots):
            if cars[number]:
                destinations[lot.closed].add(lot.destination)
                self._waiting[lot.origin].append(_Batch(number, cars[number], lot.ready))
        served = {}
        for closed, wanted in destinations.items():
            room = [0 if leg in closed else left for leg, left in enumerate(ledger.places)]
            served[closed] = served_by_leg(problem, metres, room, wanted)
        self._served = [served.get(lot.closed, []) for lot in problem.lots]

    def run(self, stop: Stop) -> list[Flow]:
        problem = self._problem
        running: list[tuple[int, int]] = []
        for leg in problem.departures:
            while running and running[0][0] <= problem.leg_depart[leg]:
                self._arrive(heappop(running)[1])
            if stop():
                break
            self._depart(leg)
            heappush(running, (problem.leg_arrive[leg], leg))
        for _, leg in sorted(running):
            self._arrive(leg)
        return self._arrived

    def _serves(self, leg: int, number: int) -> bool:
        return bool(self._served[number][leg] >> self._problem.lots[number].destination & 1)

    def _depart(self, leg: int) -> None:
        problem, lots = self._problem, self._problem.lots
        station, train = problem.leg_start[leg], problem.leg_train[leg]
        own, to_go = self._order.own, self._order.to_go[station]

        def rank(batch: _Batch) -> tuple[int, bool, int]:
            key = own[batch.lot] + to_go[lots[batch.lot].destination]
            return key, batch.boarded is None, batch.lot

        riding, self._aboard[train] = sorted(self._aboard[train], key=rank), []
        # Cars that could not be set out keep their places; the worst ranked have the siding.
        movable = []
        for batch in reversed(riding):
            if cars := self._book_siding(batch, leg - 1):
                movable.append(self._split(batch, cars))
        for batch in riding:
            self._take(batch, leg)
            self._send_back(batch)
        for batch in sorted([*movable, *self._candidates(leg)], key=rank):
            self._take(batch, leg, from_siding=True)
        self._waiting[station] = [batch for batch in self._waiting[station] if batch.cars]
        for batch in movable:
            self._set_out(batch, leg - 1)

    def _candidates(self, leg: int) -> list[_Batch]:
        problem, expiry = self._problem, self._expiry
        return [
            batch
            for batch in (self._waiting[problem.leg_start[leg]] if problem.leg_boards[leg] else ())
            if batch.free_at <= problem.leg_depart[leg]
            and self._serves(leg, batch.lot)
            and problem.leg_train[leg] not in problem.lots[batch.lot].avoid
            and not (expiry and problem.leg_arrive[leg] > expiry[batch.lot])
        ]

    def _take(self, batch: _Batch, leg: int, from_siding: bool = False) -> None:
        """Move as many of a batch's cars as fit onto the leg."""
        problem, lot = self._problem, self._problem.lots[batch.lot]
        cars = self._ledger.fitting(lot, ((leg, leg),), batch.cars)
        if not cars:
            return
        self._ledger.add(lot, ((leg, leg),), cars)
        taken = self._split(batch, cars)
        if from_siding and (rows := problem.sidings.of.get(problem.leg_start[leg])):
            if taken.boarded is not None:
                self._ledger.stand(self._rest_of_day(leg - 1), -cars)
            elif taken.rides:
                self._ledger.stand(range(problem.sidings.before[leg], rows.stop), -cars)
        if taken.boarded is None:
            taken.boarded = leg
        self._aboard[problem.leg_train[leg]].append(taken)

    def _arrive(self, leg: int) -> None:
        problem, train = self._problem, self._problem.leg_train[leg]
        riding, self._aboard[train] = self._aboard[train], []
        for batch in riding:
            if leg + 1 in problem.trains[train] and self._serves(leg + 1, batch.lot):
                self._aboard[train].append(batch)
            elif problem.leg_end[leg] == problem.lots[batch.lot].destination:
                self._arrived.append(Flow(batch.lot, batch.cars, _ended(batch, leg)))
            else:
                self._set_out(self._split(batch, self._book_siding(batch, leg)), leg)
                self._send_back(batch)

    def _rest_of_day(self, arrival: int) -> range:
        sidings = self._problem.sidings
        rows = sidings.of.get(self._problem.leg_end[arrival])
        return range(sidings.after[arrival], rows.stop) if rows else range(0)

    def _book_siding(self, batch: _Batch, arrival: int) -> int:
        """Find room for as many of the cars as may be set out, and say how many that is."""
        problem, rows = self._problem, self._rest_of_day(arrival)
        if not (problem.leg_alights[arrival] and problem.may_transfer[problem.leg_end[arrival]]):
            return 0
        cars = min([batch.cars, *self._ledger.siding_left[rows.start : rows.stop]])
        if cars < problem.lots[batch.lot].least_room:
            return 0
        self._ledger.stand(rows, cars)
        return cars

    def _set_out(self, batch: _Batch, arrival: int) -> None:
        if batch.cars:
            problem, station = self._problem, self._problem.leg_end[arrival]
            free_at = problem.leg_arrive[arrival] + problem.transfer_min[station]
            waiting = _Batch(batch.lot, batch.cars, free_at, _ended(batch, arrival))
            self._waiting[station].append(waiting)

    def _send_back(self, batch: _Batch) -> None:
        """Cars that can neither go on nor get off are taken never to have left their origin."""
        if batch.cars:
            lot = self._problem.lots[batch.lot]
            self._waiting[lot.origin].append(_Batch(batch.lot, batch.cars, lot.ready))

    @staticmethod
    def _split(batch: _Batch, cars: int) -> _Batch:
        batch.cars -= cars
        return replace(batch, cars=cars)


def _ended(batch: _Batch, last: int) -> Itinerary:
    assert batch.boarded is not None
    return (*batch.rides, (batch.boarded, last))
