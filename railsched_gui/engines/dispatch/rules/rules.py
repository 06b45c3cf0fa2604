"""The loading rules of chapter 4. Each runs on any problem; `guarantees` says when it is best."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import cached_property
from operator import attrgetter

from railsched_gui.engines.common.budget import Stop, never
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Flow, Itinerary, Problem
from railsched_gui.engines.dispatch.routing.working_plan import WorkingPlan, priorities_loaded
from railsched_gui.engines.dispatch.rules.backward import load_backward
from railsched_gui.engines.dispatch.rules.backward_on_line import load_line_backward
from railsched_gui.engines.dispatch.rules.lines import Line, Split, split_into_lines
from railsched_gui.engines.dispatch.rules.one_train_each import assign_trains, colour
from railsched_gui.engines.dispatch.rules.service import NO_WAY, Matrix, Order, negated
from railsched_gui.engines.dispatch.rules.sweep import sweep
from railsched_gui.model.explain.conditions import Failing, Unmet
from railsched_gui.model.plan.criteria import DELIVERED, criteria_of
from railsched_gui.model.plan.ranking import LAST, Ranking, Way
from railsched_gui.model.scenario.loads import Limit
from railsched_gui.model.settings import Method

_LONG_LINE = 200_000
"""Lots times stations from which a rule's own moves are too many to be of use."""
_BINDING = {
    Limit.LENGTH: Failing.LENGTH,
    Limit.WEIGHT: Failing.WEIGHT,
    Limit.REFUSED: Failing.CLOSED,
    Limit.SIDING: Failing.SIDING,
}


class Rules:
    """The rules for one problem, with what they share worked out once."""

    def __init__(self, problem: Problem) -> None:
        self._problem = problem
        self._ranking = Ranking(problem.scenario, problem.timetable)
        self.overridden = any(
            lot.priority or lot.via is not None or lot.avoid for lot in problem.lots
        )

    @cached_property
    def unlike(self) -> Unmet | None:
        """How the cars differ, or meet a limit, in a way that no theorem allows for."""
        problem = self._problem
        if limit := problem.other_limit:
            return Unmet(_BINDING[limit])
        differ = len({lot.importance for lot in problem.lots}) > 1
        return Unmet(Failing.IMPORTANCE) if differ else None

    @cached_property
    def split(self) -> Split:
        return split_into_lines(self._problem, self._ranking.routes)

    def load(self, method: Method, stop: Stop = never) -> list[Flow]:
        """The rule's own plan, around the cars that are under way or pinned.

        If `stop` turns true the plan is valid but unfinished, and no guarantee covers it.
        """
        rule = {
            Method.CLOSEST_FIRST: self._closest_first,
            Method.FARTHEST_FIRST: self._farthest_first,
            Method.LATEST_FIRST: self._latest_first,
            Method.BACKWARD: self._backward,
            Method.COLOURING: self._colouring,
        }[method]
        problem = self._problem
        if not self.overridden:
            return rule([lot.cars for lot in problem.lots], Ledger(problem), stop)
        plan = self._priorities_loaded
        left = zip(problem.lots, plan.undelivered(), strict=True)
        cars = [cars if lot.via is None else 0 for lot, cars in left]
        return plan.flows() + rule(cars, plan.ledger, stop)

    @cached_property
    def _priorities_loaded(self) -> WorkingPlan:
        return priorities_loaded(self._problem)

    def _closest_first(self, cars: list[int], ledger: Ledger, stop: Stop) -> list[Flow]:
        """Theorems 4.1 and 4.3, Rule 4.1; one train each where transfers are barred or idle."""
        problem, lines = self._problem, self._plain_lines
        only_count = criteria_of(problem.settings.objective) == (DELIVERED,)
        idle = only_count and problem.settings.method is not Method.CLOSEST_FIRST
        one_train_each = lines and (idle or any(line.transfers_limited for line in lines))
        if self.long and (one_train_each or self._in_step):
            flows = self._by_arrival_trains(Method.CLOSEST_FIRST)
        else:
            freely = problem.with_any_transfer() if one_train_each else problem
            flows = sweep(
                freely, self._metres, Order([0] * len(cars), self._metres), cars, ledger, stop
            )
        if not one_train_each:
            return flows
        delivered = [0] * len(cars)
        for flow in flows:
            delivered[flow.lot] += flow.cars
        return [flow for line in lines for flow in assign_trains(line, delivered)]

    def _farthest_first(self, cars: list[int], ledger: Ledger, stop: Stop) -> list[Flow]:
        """Rule 4.2."""
        order = Order([0] * len(cars), negated(self._metres))
        return sweep(self._problem, self._metres, order, cars, ledger, stop)

    def _latest_first(self, cars: list[int], ledger: Ledger, stop: Stop) -> list[Flow]:
        """Theorem 4.6: a far destination makes a car more urgent."""
        if self.long and self._in_step and (flows := self._by_arrival_trains(Method.LATEST_FIRST)):
            return flows
        return self._by_urgency(cars, ledger, stop)

    def _by_urgency(self, cars: list[int], ledger: Ledger, stop: Stop) -> list[Flow]:
        return sweep(self._problem, self._metres, self._by_time_to_spare, cars, ledger, stop)

    def _backward(self, cars: list[int], ledger: Ledger, stop: Stop) -> list[Flow]:
        """Theorem 4.5. Cars that it cannot bring on time take the room left, latest first."""
        problem = self._problem
        flows = load_backward(problem, self._metres, cars, ledger, stop)
        left = list(cars)
        for flow in flows:
            left[flow.lot] -= flow.cars
        return flows + (self._by_urgency(left, ledger.after(flows), stop) if any(left) else [])

    def _colouring(self, cars: list[int], ledger: Ledger, stop: Stop) -> list[Flow]:
        """Section 4.5.2. Where it does not apply, latest-first with no transfers stands in."""
        left, flows = list(cars), []
        for line in self._plain_lines:
            if not line.not_two_singles and (coloured := colour(line)):
                flows += coloured
                for lot in line.lots:
                    left[lot] = 0
        direct = replace(self._problem, may_transfer=[False] * len(self._problem.stations))
        return flows + sweep(direct, self._metres, self._by_time_to_spare, left, ledger, stop)

    @cached_property
    def long(self) -> bool:
        """Whether the lines are such that a rule would set each car out many times on the way."""
        lines = self._plain_lines
        size = sum(len(line.lots) * len(line.stations) for line in lines)
        return bool(lines) and size >= _LONG_LINE and not any(line.not_ordered for line in lines)

    @cached_property
    def _in_step(self) -> bool:
        return not any(line.not_parallel or line.transfers_limited for line in self._plain_lines)

    def _by_arrival_trains(self, method: Method) -> list[Flow]:
        """The rule decides only by which train each car arrives; loading backward gets it there.

        Empty if latest-first cannot deliver every car.
        """
        from railsched_gui.engines.dispatch.rules import arrival_trains

        flows = []
        for line in self._plain_lines:
            arrivals = (
                arrival_trains.closest_first_arrivals(line)
                if method is Method.CLOSEST_FIRST
                else arrival_trains.latest_first_arrivals(line)
            )
            if arrivals is None:
                return []
            flows += load_line_backward(line, arrivals)
        return flows

    def plainly_fastest(self, lot: int) -> Itinerary | None:
        """A lot's fastest itinerary, where it is simply the first train of an ordered line."""
        for line in self._open_lines:
            if span := line.spans.get(lot):
                first = line.trains[0].start
                return ((first + span[0], first + span[1] - 1),)
        return None

    @cached_property
    def _open_lines(self) -> list[Line]:
        return [
            line
            for line in self._plain_lines
            if not line.not_ordered and self._problem.leg_capacity[line.trains[0][0]]
        ]

    @cached_property
    def _plain_lines(self) -> Sequence[Line]:
        """All the lines, if on each any train can take any car all the way; else none."""
        lines = () if self.overridden or self._problem.other_limit else self.split.lines
        mixed = any(x.kept_together or x.not_through or x.not_all_ready for x in lines)
        return () if mixed else lines

    @cached_property
    def _by_time_to_spare(self) -> Order:
        dues = [LAST if lot.due is None else lot.due for lot in self._problem.lots]
        return Order(dues, negated(self._matrix(attrgetter("minutes"))))

    @cached_property
    def _metres(self) -> Matrix:
        return self._matrix(attrgetter("metres"))

    def _matrix(self, measure: Callable[[Way], int]) -> Matrix:
        """Stations that no train calls at get no routes."""
        problem = self._problem
        called_at = {*problem.leg_start, *problem.leg_end}
        rows = [[NO_WAY] * len(problem.stations)] * len(problem.stations)
        for station in called_at:
            ways = self._ranking.ways_from(problem.stations[station])
            rows[station] = [measure(ways[x]) if x in ways else NO_WAY for x in problem.stations]
        return rows
