"""Ruin and recreate over a draft timetable, with simulated annealing.

Each step retimes or reroutes one train, takes the cars off it and off a train near it, and loads
them again together with late ones. A heuristic: it ends with the best draft seen.
"""

from bisect import bisect_left
from math import log
from random import Random

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.fleet.punctual.draft import LoadedTimetable, NewRun
from railsched_gui.engines.fleet.punctual.railway import NEVER

_CAR_LEFT = 4.0
"""Where all must be carried, leaving a car costs as much as so many late ones."""
_MINUTE_LATE = 1e-4
_FIRST_HEAT = 0.25
_MOST_PULLED = 20
_IDLE_STEPS = 12
"""For each train and job, the steps without a gain after which the search ends."""


class Search:
    def __init__(self, draft: LoadedTimetable, carry_all: bool, random: Random) -> None:
        self.draft, self._carry_all, self._random = draft, carry_all, random
        self._railway, self._orders = draft.railway, draft.railway.orders
        self._hopeless = {n for n, x in enumerate(self._orders) if x.ready > x.latest[0]}
        self._total = sum(order.job.cars * order.job.importance for order in self._orders)
        self._heat = _FIRST_HEAT * self._total / sum(order.job.cars for order in self._orders)

    def merit(self) -> tuple[bool, float]:
        return self._carry_all and self.draft.carried == self._total, self.worth

    @property
    def worth(self) -> float:
        draft = self.draft
        if not self._carry_all:
            return draft.on_time
        return draft.on_time + _CAR_LEFT * draft.carried - _MINUTE_LATE * draft.late_min

    @property
    def finished(self) -> bool:
        """Every car is on time that could be with a train of its own."""
        carried = not (self._carry_all and self.draft.carried < self._total)
        return carried and self.draft.behind.keys() <= self._hopeless

    def load_waiting(self, late_too: bool) -> None:
        waiting = [number for number, pieces in enumerate(self.draft.waiting) if pieces]
        self._reload(waiting, [], late_too, by_length=not self._carry_all)
        self.draft.keep()

    def run(self, budget: Budget) -> None:
        draft, random, seconds = self.draft, self._random, budget.remaining()
        best, worth, saved = self.merit(), self.worth, None
        steps_left = patience = _IDLE_STEPS * (len(draft.runs) + len(self._orders))
        while steps_left and not self.finished and (left := budget.remaining()):
            steps_left -= 1
            cooling = min(left / seconds, steps_left / patience)
            least = worth + self._heat * cooling * log(1 - random.random())
            if not self._step() or self.worth < least:
                draft.undo()
                continue
            if saved is None and self.merit() < best:
                draft.undo()
                saved = dict(draft.runs), draft.loads()
                continue
            draft.keep()
            worth = self.worth
            if self.merit() > best:
                if worth > best[1] + 0.5:
                    steps_left = patience
                best, saved = self.merit(), None
        if saved and self.merit() < best:
            draft.become(*saved)

    def _step(self) -> bool:
        draft, random = self.draft, self._random
        wanted = random.choice(list(draft.behind))
        train, leg, run = self._for_order(wanted) if random.random() < 0.6 else self._any_change()
        if (clear := draft.cleared(train, run)) is None:
            return False
        unloaded = draft.unload(draft.aboard[train])
        near = self._near(draft.runs[train]), self._near(clear, leg)
        draft.set_run(train, clear)
        others = [other for other in near if other != train and random.random() < 0.5]
        for other in others:
            unloaded += draft.unload(draft.aboard[other])
        pulled = [*self._pulled([train, *others]), wanted]
        self._reload(unloaded, pulled, self._carry_all, random.random() < 0.5)
        return True

    def _near(self, run: NewRun, leg: int | None = None) -> int:
        """A train that takes the same track a little before or after; any, if there is none."""
        leg = self._random.randrange(len(run.route)) if leg is None else leg
        if not (leaving := self.draft.leaving[run.route[leg]]):
            return self._random.randrange(len(self.draft.runs))
        place = bisect_left(leaving, (run.departs[leg],)) + self._random.randint(-2, 2)
        return leaving[min(max(place, 0), len(leaving) - 1)][1]

    def _for_order(self, number: int) -> tuple[int, int, NewRun]:
        """A train made to take an order on from a station that it can reach."""
        draft, random, order = self.draft, self._random, self._orders[number]
        on_time = number not in self._hopeless and not (self._carry_all and draft.waiting[number])
        reached = draft.search(number, on_time)[1]
        steps = [step for step, time in enumerate(reached) if time < NEVER]
        step = random.choice((0, steps[-1], steps[-1], random.choice(steps)))
        arc, time = order.route[step], reached[step]
        if random.random() < 0.3 and time < order.latest[step] and order.due < NEVER:
            time = random.randint(time, order.latest[step])
        if (leaving := draft.leaving[arc]) and random.random() < 0.75:
            place = bisect_left(leaving, (time,)) + random.choice((-1, 0, 0, 1))
            _, train, leg = leaving[place % len(leaving)]
            return train, leg, self._retimed(draft.runs[train], leg, time)
        some = random.choices(range(len(draft.runs)), k=3)
        route = self._railway.prolonged(order.route[step:])
        leg = route.index(arc)
        run = NewRun(route, self._railway.without_waiting(route, leg, time))
        return min(some, key=lambda train: len(draft.aboard[train])), leg, run

    def _any_change(self) -> tuple[int, int, NewRun]:
        draft, random = self.draft, self._random
        run = draft.runs[train := random.randrange(len(draft.runs))]
        leg, choice = random.randrange(len(run.route)), random.random()
        if choice < 0.3:
            return train, leg, self._hurried(train)
        minutes = round(random.gauss(0, random.choice((5, 20, 60)))) if choice < 0.8 else 0
        return train, leg, self._retimed(run, leg, run.departs[leg] + minutes) if minutes else run

    def _retimed(self, run: NewRun, leg: int, time: int) -> NewRun:
        """Before and after this leg, the train either waits nowhere or keeps what times it can."""
        departs, random = self._railway.without_waiting(run.route, leg, time), self._random
        if random.random() < 0.4:
            departs[:leg] = map(min, departs[:leg], run.departs)
        if random.random() < 0.4:
            departs[leg + 1 :] = map(max, departs[leg + 1 :], run.departs[leg + 1 :])
        return NewRun(run.route, departs)

    def _hurried(self, train: int) -> NewRun:
        """As early as its cars allow, with now and then one group no longer waited for."""
        draft, railway = self.draft, self._railway
        route, old = draft.runs[train]
        cars_there = [railway.start] * len(route)
        for number, journey in draft.aboard[train]:
            time = self._orders[number].ready
            for place, (other, first, last) in enumerate(journey):
                if other == train and self._random.random() < 0.9:
                    there = time + railway.shunting[route[first]] if place else time
                    cars_there[first] = max(cars_there[first], min(there, old[first]))
                time = draft.arrival(other, last)
        departs, time = [], 0
        for arc, there in zip(route, cars_there, strict=True):
            departs.append(max(time, there))
            time = departs[-1] + railway.minutes[arc]
        return NewRun(route, departs)

    def _pulled(self, trains: list[int]) -> list[int]:
        """Some orders that are behind, and that one of these trains passes in time to help."""
        draft, random, found = self.draft, self._random, []
        times = [dict(zip(*draft.runs[train], strict=True)) for train in trains]
        behind = list(draft.behind)
        for number in random.sample(behind, min(len(behind), 15 * _MOST_PULLED)):
            order = self._orders[number]
            step = random.randrange(len(order.route))
            arc, latest = order.route[step], order.latest[step]
            stranded = self._carry_all and draft.waiting[number]
            if stranded or any(order.ready <= each.get(arc, -1) <= latest for each in times):
                found.append(number)
                if len(found) == _MOST_PULLED:
                    break
        return found

    def _reload(
        self, unloaded: list[int], pulled: list[int], late_too: bool, by_length: bool
    ) -> None:
        """On time where that can be; the shortest or the most urgent first, roughly."""
        draft, orders, noise = self.draft, self._orders, self._random.random
        numbers = list(dict.fromkeys(unloaded + pulled))

        def rank(number: int) -> float:
            order = orders[number]
            if by_length:
                return len(order.route) * (1 + noise()) / order.job.importance
            return order.latest[0] + 60 * noise()

        numbers.sort(key=rank)
        for number in numbers:
            if number in self._hopeless:
                continue
            late = [group for group in draft.groups[number] if draft.is_late(group)]
            if late and draft.search(number, True)[0]:
                draft.unload(late)
            draft.send(number, True)
        for number in numbers if late_too else ():
            draft.send(number, False)
