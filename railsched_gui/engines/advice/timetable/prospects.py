"""What a train would be worth at other times, read off the optimiser's prices.

With room priced, every lot has a least cost of reaching each station by each time, and a most that
it can earn from there on. Two scans of the timetable find both, in O(legs * lots). A train that
joins the two at a profit would improve the relaxed plan: it prices out, as a column does in column
generation. Sidings and pins are left aside, so this only says what is worth trying.
"""

from collections.abc import Container
from math import inf
from typing import NamedTuple

import numpy as np

from railsched_gui.engines.advice.timetable.drafts import Draft
from railsched_gui.engines.advice.timetable.worth import Worth
from railsched_gui.engines.dispatch.optimiser.appraisal import Prices
from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Floats, Ints
from railsched_gui.engines.dispatch.optimiser.formulation.graph import NEVER
from railsched_gui.engines.dispatch.routing.working_plan import WorkingPlan
from railsched_gui.model.scenario.loads import car_of
from railsched_gui.model.scenario.timetable import Leg

_MOST_CELLS = 3_000_000
_MOST_LOTS = 1500
_LEAST_GAIN = 0.05
_MOST_HOPEFUL = 30


class Outlook(NamedTuple):
    """For each timing of a train: its estimated gain, and that for a car of each of some lots."""

    gains: Floats
    lots: Ints
    by_lot: Floats

    def hopeful(self, timing: int) -> list[int]:
        """The lots that stand to gain, the most first."""
        order = np.argsort(-self.by_lot[timing], kind="stable")[:_MOST_HOPEFUL]
        lots: list[int] = self.lots[order[self.by_lot[timing, order] > 0]].tolist()
        return lots


class _Events:
    """Moments at stations, in order of station and time, with a row of a table for each."""

    def __init__(self, legs: Ints, station: Ints, time: Ints, lots: int, empty: float) -> None:
        keys = station[legs] * NEVER + time[legs]
        order = keys.argsort(kind="stable")
        self.keys, self._padded = keys[order], np.append(keys[order], -1)
        self.row = dict(zip(legs[order].tolist(), range(len(legs)), strict=True))
        self.table = np.full((len(legs) + 1, lots), empty)

    def last_by(self, station: int, times: Ints) -> Floats:
        return self._rows(station, self.keys.searchsorted(station * NEVER + times, "right") - 1)

    def first_from(self, station: int, times: Ints) -> Floats:
        return self._rows(station, self.keys.searchsorted(station * NEVER + times))

    def times(self, station: int) -> Ints:
        first, stop = self.keys.searchsorted([station * NEVER, (station + 1) * NEVER])
        return self.keys[first:stop] - station * NEVER

    def _rows(self, station: int, rows: Ints) -> Floats:
        return self.table[np.where(self._padded[rows] // NEVER == station, rows, -1)]


class Prospects:
    """Looks at the lots that could do better, or `only` at some jobs' lots.

    Given `rivals`, it also looks at those that are well served, for the room that they might free.
    """

    def __init__(
        self,
        draft: Draft,
        worth: Worth,
        prices: Prices,
        rivals: bool,
        only: Container[int] | None = None,
        chance: np.random.Generator | None = None,
    ) -> None:
        self.problem = problem = draft.problem
        self._worth, self._prices = worth, prices
        wanting = _cars_wanting(draft, worth, None)
        self.any_behind = bool(wanting)
        if rivals:
            wanting = _cars_wanting(draft, worth, prices)
        numbers = [lot for lot in wanting if only is None or lot in only]
        most = max(1, min(_MOST_LOTS, _MOST_CELLS // max(1, len(problem.leg_train))))
        if len(numbers) > most:
            numbers = sorted((chance or np.random.default_rng(0)).permutation(numbers)[:most])
        self.lots = np.array(numbers, np.int64)
        lots = [problem.lots[number] for number in numbers]
        self._cars = np.array([wanting[number] for number in numbers], np.int64)
        fields = [
            (x.origin, x.destination, x.ready, x.since, x.least_room, x.length, x.weight)
            for x in lots
        ]
        self._origin, self._destination, self._ready, self._since, *sizes = (
            np.array(fields, np.int64).reshape(-1, 7).T
        )
        self._least, self._length, self._weight = sizes
        self._due, self._counts = (
            np.array(x, np.int64)[self.lots] for x in (worth.due, worth.weight)
        )
        self._kinds = [car_of(problem.scenario.job_named[lot.name]) for lot in lots]
        self._barred: dict[tuple[object, ...], Floats] = {}
        self._station = {name: number for number, name in enumerate(problem.stations)}
        self._scan()

    def outlook(self, legs: list[Leg], priced_as: list[int], delays: Ints) -> Outlook:
        """`delays` has a row of minutes by leg for each timing.

        Each leg has the price of the one that it is `priced_as`; -1 stands for new room.
        """
        aboard = np.full((len(delays), len(self.lots)), inf)
        profit = np.full(aboard.shape, -inf)
        for place, leg in enumerate(legs):
            if leg.boards:
                there = self._cost_to(self._station[leg.start], leg.depart + delays[:, place])
                np.minimum(aboard, there, out=aboard)
            aboard += self._fares[priced_as[place]] if priced_as[place] >= 0 else self._bars(leg)
            if leg.alights:
                onward = self._worth_from(self._station[leg.end], leg.arrive + delays[:, place])
                np.maximum(profit, onward - aboard, out=profit)
        gain = profit - self._surplus
        gain[gain < _LEAST_GAIN] = 0
        some = gain.any(axis=0)
        gain, room = gain[:, some], max(self._room(leg) for leg in legs)
        order = np.argsort(-gain, axis=1)
        cars = self._cars[some][order]
        taken = np.minimum(cars, np.maximum(room - cars.cumsum(axis=1) + cars, 0))
        return Outlook((np.take_along_axis(gain, order, 1) * taken).sum(1), self.lots[some], gain)

    def comings(self, station: str, by_train: bool = True) -> Ints:
        """The times at which cars become ready to leave a station."""
        number = self._station[station]
        ready = self._ready[self._origin == number]
        return np.concatenate([ready, self._reached.times(number)]) if by_train else ready

    def goings(self, station: str) -> Ints:
        """The last moments at which cars can arrive there for a train or for their due time."""
        number = self._station[station]
        trains = self._onward.times(number) - self.problem.transfer_min[number]
        return np.concatenate([self._due[self._destination == number], trains])

    def _room(self, leg: Leg) -> float:
        """In cars of the usual size."""
        limits = (leg.max_length, self._length), (leg.max_weight, self._weight)
        return min([leg.capacity, *(most / sizes.mean() for most, sizes in limits if sizes.any())])

    def _bars(self, leg: Leg) -> Floats:
        """Infinity for the lots that a leg could not take if it were empty."""
        limits = leg.capacity, leg.max_length, leg.max_weight
        if (key := (*limits, leg.max_car_weight, leg.takes, leg.refuses)) not in self._barred:
            needs = zip(
                (np.ones_like(self._least), self._length, self._weight), limits, strict=True
            )
            barred = np.any([size * self._least > most for size, most in needs], axis=0)
            if leg.takes or leg.refuses or leg.max_car_weight < self._weight.max(initial=0):
                barred |= np.array([leg.bars(car) is not None for car in self._kinds], bool)
            self._barred[key] = np.where(barred, inf, 0)
        return self._barred[key]

    def _cost_to(self, station: int, times: Ints) -> Floats:
        costs, here = self._reached.last_by(station, times), self._origin == station
        if here.any():
            costs[:, here] = np.where(self._ready[here] <= times[:, None], 0, inf)
        return costs

    def _worth_from(self, station: int, times: Ints) -> Floats:
        problem, here = self.problem, self._destination == station
        worth = self._onward.first_from(station, times + problem.transfer_min[station])
        if not problem.may_transfer[station]:
            worth[:] = -inf
        if here.any():
            each = self._worth.criterion.of_car(times[:, None], self._since[here], self._due[here])
            worth[:, here] = each * self._counts[here]
        return worth

    def _scan(self) -> None:
        problem, count = self.problem, len(self.lots)
        start, end, depart, arrive = (
            np.array(each, np.int64)
            for each in (problem.leg_start, problem.leg_end, problem.leg_depart, problem.leg_arrive)
        )
        free_at = arrive + np.array(problem.transfer_min, np.int64)[end]
        changes = np.array(problem.leg_alights, bool) & np.array(problem.may_transfer, bool)[end]
        self._reached = _Events(np.flatnonzero(changes), end, free_at, count, inf)
        self._onward = _Events(np.flatnonzero(problem.leg_boards), start, depart, count, -inf)
        self._fares = np.einsum("ml,md->ld", self._prices.by_leg, self._prices.by_lot[:, self.lots])
        for number, leg in enumerate(problem.timetable.legs):
            self._fares[number] += self._bars(leg)
        for column, number in enumerate(self.lots.tolist()):
            for train in problem.lots[number].avoid:
                self._fares[problem.trains[train], column] = inf
        self._scan_forward(depart)
        self._scan_back(arrive)
        self._surplus = np.zeros(count)
        for station in set(self._origin.tolist()):
            here = np.flatnonzero(self._origin == station)
            best = self._onward.first_from(station, self._ready[here])[np.arange(len(here)), here]
            self._surplus[here] = np.maximum(best, 0)

    def _scan_forward(self, depart: Ints) -> None:
        problem, events = self.problem, self._reached
        ends = (events.keys // NEVER + 1) * NEVER
        stops, aboard = events.keys.searchsorted(ends).tolist(), dict[int, Floats]()
        for leg in problem.departures:
            cost = aboard.get(train := problem.leg_train[leg], events.table[-1])
            if problem.leg_boards[leg]:
                there = self._cost_to(problem.leg_start[leg], depart[leg : leg + 1])
                cost = np.minimum(cost, there[0])
            aboard[train] = cost = cost + self._fares[leg]
            if (row := events.row.get(leg)) is not None:
                later = events.table[row : stops[row]]
                np.minimum(later, cost, out=later)

    def _scan_back(self, arrive: Ints) -> None:
        problem, events = self.problem, self._onward
        stations, aboard = (events.keys // NEVER).tolist(), dict[int, Floats]()
        for leg in reversed(problem.departures):
            worth = aboard.get(train := problem.leg_train[leg], events.table[-1])
            if problem.leg_alights[leg]:
                there = self._worth_from(problem.leg_end[leg], arrive[leg : leg + 1])
                worth = np.maximum(worth, there[0])
            aboard[train] = worth = worth - self._fares[leg]
            if (row := events.row.get(leg)) is not None:
                has_next = stations[row + 1 : row + 2] == [stations[row]]
                np.maximum(events.table[row + 1 if has_next else -1], worth, out=events.table[row])


def _cars_wanting(draft: Draft, worth: Worth, prices: Prices | None) -> dict[int, int]:
    """By lot, the cars that could arrive to more purpose, or that ride where room has a price."""
    plan, wanting = WorkingPlan(draft.problem, draft.flows), dict[int, int]()
    dear = (prices.by_leg.sum(axis=0) > _LEAST_GAIN).tolist() if prices else []
    for lot, groups in enumerate(plan.groups):
        for rides, cars in groups.items():
            pays = any(any(dear[first : last + 1]) for first, last in rides)
            if pays or worth.deadline(lot, plan.arrival(rides)) is not None:
                wanting[lot] = wanting.get(lot, 0) + cars
    return wanting
