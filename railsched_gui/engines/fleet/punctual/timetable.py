"""The most punctual timetable that a search finds for a number of trains.

Guarantee: there are exactly so many trains, they add no conflict, and their plan is verified. With
at least the fewest that carry every car, they carry every car. No optimum is claimed unless every
car is on time. The search keeps cars to their shortest routes; the planner then loads the trains.
"""

from collections import Counter
from dataclasses import replace
from itertools import pairwise, starmap
from random import Random

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.fleet.demand import demand_of
from railsched_gui.engines.fleet.new_trains import MOST_CROSSINGS, described, named_trains
from railsched_gui.engines.fleet.paths import path_finder
from railsched_gui.engines.fleet.punctual.draft import LoadedTimetable, NewRun, Riders
from railsched_gui.engines.fleet.punctual.railway import NumberedRailway
from railsched_gui.engines.fleet.punctual.search import Search
from railsched_gui.engines.fleet.punctual.spreading import shared_routes, spread
from railsched_gui.engines.solve import solve
from railsched_gui.model.fleet.records import Fleet, OnDemand
from railsched_gui.model.fleet.refusals import no_cars, too_many_calls, too_slow
from railsched_gui.model.operations.past import ride_between
from railsched_gui.model.plan import Part, Ride, Status
from railsched_gui.model.scenario import Train
from railsched_gui.model.settings import Objective, Settings


def punctual_trains(
    fleet: Fleet, trains: int, budget: Budget, fewer: OnDemand | None = None
) -> OnDemand:
    """It is no worse than `fewer`, an answer for no more trains. Raises InputError."""
    return _Timetabler(fleet, trains).best(budget, fewer)


class _Timetabler:
    def __init__(self, fleet: Fleet, trains: int) -> None:
        self._question, self._fewest, self._trains = fleet.question, fleet.on_demand, trains
        self._demand = demand_of(self._question.day, self._question.size).within_a_train()
        if not self._demand.shipments:
            raise no_cars(trains)
        self._railway = NumberedRailway(self._question, self._demand)
        self._carry_all = trains >= len(self._fewest.trains)
        self._cars = sum(shipment.cars for shipment in self._demand.shipments)
        self._random = Random(0)

    def best(self, budget: Budget, fewer: OnDemand | None) -> OnDemand:
        searches = self._starts(fewer)
        if len(searches) > 1:
            trial = budget.remaining() * 0.08
            for search in sorted(searches, key=Search.merit, reverse=True):
                if not any(each.finished for each in searches):
                    search.run(Budget(trial, budget.stop))
        search = max(searches, key=lambda each: each.worth)
        search.run(budget.share(0.45))
        if not search.finished and not budget.spent():
            found = self._planned(search.draft, Objective.ON_TIME, budget.share(0.3))
            self._take_if_better(search, found)
            search.run(budget.share(0.45))
        search = max(search, *searches, key=Search.merit)
        search.load_waiting(late_too=True)
        self._trim(search.draft)
        found = self._planned(search.draft, Objective.ON_TIME, budget.share(0.6))
        if self._carry_all and found.cars < self._cars:
            found = self._planned(search.draft, Objective.TARDINESS, budget.share(0.8))
        as_many = self._trains == len(self._fewest.trains)
        if as_many and (found.cars < self._cars or found.on_time < self._fewest.on_time):
            return self._fewest
        return found

    def _starts(self, fewer: OnDemand | None) -> list[Search]:
        """One spread afresh, and one that adds trains to the best timetable known for fewer."""
        railway, known = self._railway, [fewer] if fewer else []
        if self._carry_all and not (fewer and fewer.cars == self._cars):
            known = [self._fewest]
        needed = [railway.prolonged(self._run(x.train).route) for x in self._fewest.trains]
        afresh, drafts = self._draft(), []
        if self._add_trains(afresh, needed if self._carry_all else []):
            drafts.append(afresh)
        for made in known:
            draft = self._draft()
            draft.become(*self._drafted(made))
            if self._add_trains(draft, [run.route for run in draft.runs.values()]):
                drafts.append(draft)
        if len(drafts) <= len(known):
            raise too_slow(self._question)
        searches = [Search(draft, self._carry_all, self._random) for draft in drafts]
        for search in searches:
            search.load_waiting(self._carry_all)
        return searches

    def _draft(self) -> LoadedTimetable:
        return LoadedTimetable(self._railway, path_finder(self._question))

    def _add_trains(self, draft: LoadedTimetable, given: list[tuple[int, ...]]) -> bool:
        routes = shared_routes(self._railway, given, self._trains)
        if sum(map(len, routes)) > MOST_CROSSINGS * 2:
            raise too_many_calls(self._question, MOST_CROSSINGS * 2)
        return spread(draft, {n: route for n, route in enumerate(routes) if n not in draft.runs})

    def _run(self, train: Train) -> NewRun:
        route = self._railway.numbered(pairwise(call.station for call in train.calls))
        return NewRun(route, [call.depart or 0 for call in train.calls[:-1]])

    def _drafted(self, made: OnDemand) -> tuple[dict[int, NewRun], Counter[Riders]]:
        runs = {number: self._run(new.train) for number, new in enumerate(made.trains)}
        trains = {new.train.name: (number, new.train) for number, new in enumerate(made.trains)}
        orders = {order.job.name: (n, order) for n, order in enumerate(self._railway.orders)}

        def legs(ride: Ride) -> tuple[int, int, int]:
            number, train = trains[ride.train]
            arrives = [call.arrive for call in train.calls[1:]]
            return number, runs[number].departs.index(ride.depart), arrives.index(ride.arrive)

        loads = Counter[Riders]()
        for part in made.parts:
            number, order = orders[part.job]
            loads[Riders(number, tuple(map(legs, part.rides)))] += part.cars // order.cars
        return runs, loads

    def _take_if_better(self, search: Search, made: OnDemand) -> None:
        draft, merit = search.draft, search.merit()
        before = dict(draft.runs), draft.loads()
        draft.become(*self._drafted(made))
        if search.merit() < merit:
            draft.become(*before)

    def _trim(self, draft: LoadedTimetable) -> None:
        """No train runs empty beyond the yards that it needs."""
        for train, run in list(draft.runs.items()):
            aboard = {group: draft.groups[group.order][group] for group in draft.aboard[train]}
            legs = [leg for x in aboard for n, *ends in x.journey if n == train for leg in ends]
            if not legs:
                continue
            kept = self._railway.trimmed(run.route, min(legs), max(legs))
            shorter = NewRun(run.route[kept], run.departs[kept])
            if shorter != run and draft.cleared(train, shorter) == shorter:
                draft.unload(aboard)
                draft.set_run(train, shorter)
                for (order, journey), pieces in aboard.items():
                    rides = (
                        (n, first - kept.start * (n == train), last - kept.start * (n == train))
                        for n, first, last in journey
                    )
                    draft.load(Riders(order, tuple(rides)), pieces)

    def _planned(self, draft: LoadedTimetable, aim: Objective, budget: Budget) -> OnDemand:
        railway = self._railway
        trains = named_trains(
            self._question, [railway.calls(*draft.runs[n]) for n in range(self._trains)]
        )

        def ride(number: int, first: int, last: int) -> Ride:
            return ride_between(trains[number], first, last + 1)

        present = [
            Part(order.job.name, pieces * order.cars, tuple(starmap(ride, journey)), Status.ON_TIME)
            for (number, journey), pieces in draft.loads().items()
            if (order := railway.orders[number])
        ]
        scenario = replace(self._demand.scenario, trains=tuple(trains.values()))
        settings = Settings(aim, time_limit=budget.remaining())
        plan = solve(scenario, settings, budget.stop, present=present)
        made = described(self._demand, scenario.trains, plan.parts, self._fewest.grounds)
        return made._replace(plan=plan, aim=aim)
