"""Values that no plan can beat, from the empty railway and from the room on each line.

They hold whatever the method, and cost one scan for the fastest itineraries and a sort. The tests
of a line are Theorems 4.4, 4.5 and 4.7 of the dissertation.
"""

from collections import Counter
from collections.abc import Callable, Iterable
from functools import cached_property

from railsched_gui.engines.dispatch.core.problem import Flow, Problem
from railsched_gui.engines.dispatch.routing.fastest import EmptyRailway
from railsched_gui.engines.dispatch.rules.feasibility import (
    demand_overload,
    due_time_overload,
    ready_time_overload,
)
from railsched_gui.engines.dispatch.rules.guarantees import guarantee_for
from railsched_gui.engines.dispatch.rules.lines import Line
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.model.explain.grounds import Ceiling, LineTest, Overload
from railsched_gui.model.plan import Bounds, Figures
from railsched_gui.model.plan.criteria import DELIVERED, Criterion, criteria_of
from railsched_gui.model.settings import Method, Objective

_NOT_DUE = 1 << 40


class Limits:
    def __init__(self, problem: Problem, empty_railway: EmptyRailway, rules: Rules) -> None:
        self._rules, split = rules, rules.split
        self._problem, self._empty_railway, self._lines = problem, empty_railway, split.lines
        counted = () if problem.other_limit else split.lines
        self._tested = [x for x in counted if not (x.not_through or x.not_ordered)]

    def bounds(self, figures: Figures, urgent_delivered: bool) -> Bounds:
        """A plan's `figures` show what the best one must at least deliver.

        That is so only if it has delivered all the urgent cars that can be, since they come first.
        """
        counted = figures.by_importance
        most = counted.cars
        if figures.delivered < figures.cars:
            most = self._by_importance(self.delivered, self._soonest)
        bounds: dict[str, int | None] = {DELIVERED.figure: most}
        for criterion in criteria_of(self._problem.settings.objective):
            if criterion.if_on_time and figures.on_time < figures.cars:
                bounds[criterion.figure] = min(
                    most, self._by_importance(self.on_time, self._in_time)
                )
            elif criterion.counts_cars:
                bounds[criterion.figure] = most
            elif urgent_delivered:
                bounds[criterion.figure] = self._least_minutes(criterion, counted.delivered)
        return Bounds(**bounds)

    def _by_importance(self, ceiling: Ceiling, able: Iterable[int]) -> int:
        """The cars that a ceiling rules out may be the least important."""
        cars: Counter[int] = Counter()
        for lot in map(self._problem.lots.__getitem__, able):
            cars[lot.importance] += lot.cars
        total, left = 0, ceiling.cars
        for importance in sorted(cars, reverse=True):
            total += importance * min(cars[importance], left)
            left = max(0, left - cars[importance])
        return total

    def _least_minutes(self, criterion: Criterion, counted: int) -> int | None:
        """What cars that count so much come to, if they are those that fare best on their own."""
        alone = []
        for number, arrive in self._soonest.items():
            lot = self._problem.lots[number]
            minutes = criterion.of_car(arrive, lot.since, _NOT_DUE if lot.due is None else lot.due)
            alone.append((minutes, lot.cars * lot.importance))
        total, worst = 0, -_NOT_DUE
        for minutes, offered in sorted(alone):
            if counted > 0:
                total, worst = total + minutes * min(offered, counted), minutes
                counted -= offered
        return (worst if worst > -_NOT_DUE // 2 else None) if criterion.worst else total

    def urgent_delivered(self, flows: list[Flow]) -> bool:
        lots = self._problem.lots
        if not self._problem.priorities:
            return True
        possible = sum(lots[lot].cars for lot in self._soonest if lots[lot].priority)
        return possible == sum(flow.cars for flow in flows if lots[flow.lot].priority)

    @cached_property
    def delivered(self) -> Ceiling:
        ceiling = self._ceiling(set(self._soonest), ready_time_overload)
        farthest = guarantee_for(Method.FARTHEST_FIRST, Objective.DELIVERED)
        decided = ceiling.overloads or len(self._tested) == len(self._lines)
        if decided or farthest is None or farthest.obstacle(self._rules):
            return ceiling
        flows = self._rules.load(Method.FARTHEST_FIRST)
        return ceiling._replace(not_all=sum(flow.cars for flow in flows) < ceiling.alone)

    @cached_property
    def on_time(self) -> Ceiling:
        return self._ceiling(self._in_time, due_time_overload)

    @cached_property
    def _in_time(self) -> set[int]:
        lots = self._problem.lots
        return {
            lot
            for lot, arrive in self._soonest.items()
            if (due := lots[lot].due) is None or arrive <= due
        }

    @cached_property
    def feasibility_tests(self) -> tuple[LineTest, ...]:
        """What Theorems 4.4 and 4.5 say of each line that they apply to."""
        return tuple(
            LineTest(
                x.name(0), x.name(-1), ready_time_overload(x, x.lots), due_time_overload(x, x.lots)
            )
            for x in self._tested
        )

    def _ceiling(
        self, able: set[int], test: Callable[[Line, list[int]], Overload | None]
    ) -> Ceiling:
        overloads = []
        for line in self._lines:
            lots = [lot for lot in line.lots if lot in able]
            found = [
                demand_overload(line, lots),
                test(line, lots) if line in self._tested else None,
            ]
            if worst := max(filter(None, found), key=lambda over: over.lost, default=None):
                overloads.append(worst)
        return Ceiling(sum(self._problem.lots[lot].cars for lot in able), tuple(overloads))

    @cached_property
    def _soonest(self) -> dict[int, int]:
        """The earliest arrival of each lot that can be delivered."""
        journeys = self._empty_railway.journeys(range(len(self._problem.lots)))
        arrive = self._problem.leg_arrive
        return {lot: arrive[rides[-1][1]] for lot, rides in journeys.items() if rides}
