"""The aim as one number for each car, which steers the search. The aim itself judges it."""

from collections.abc import Iterable
from math import inf
from typing import Any

from railsched_gui.engines.dispatch.core.problem import Flow, Problem
from railsched_gui.model.plan.criteria import MORE, Criterion, criteria_of

_FIRST_COUNTS = 10
"""Times as much as a second criterion that counts cars."""
_PRIORITY_COUNTS = 1000
NO_DUE = 1 << 40
_TERMS = "each", "if_on_time", "per_minute", "per_minute_late"


class Worth:
    """`priced` blends the aim's sums for the optimiser; `criterion` also leans on worst lateness.

    By lot, `due` is the last arrival that counts as punctual, and `weight` what a car counts for.
    Where the aim is the worst lateness, punctual means less late than the worst.
    """

    def __init__(self, problem: Problem, flows: list[Flow]) -> None:
        self._lots = lots = problem.lots
        criteria = criteria_of(problem.settings.objective)
        first, *second = (each for each in criteria if not each.worst)
        self.counts_minutes = not all(each.counts_cars for each in (first, *second))
        longest = max(problem.leg_arrive, default=0) - min((x.since for x in lots), default=0)
        lead = 2 * max(longest, 1) if self.counts_minutes else _FIRST_COUNTS
        weights = [(first, lead), *((each, each.direction) for each in second)]
        terms: dict[str, Any] = {
            term: sum(n * getattr(each, term) for each, n in weights) for term in _TERMS
        }
        self.priced = self.criterion = Criterion("blend", MORE, **terms)
        allowed = 0
        self.counts_worst = criteria[-1].worst
        if self.counts_worst:
            allowed = (problem.figures(flows).max_lateness_min or 0) - 1
            self.criterion = self.priced._replace(if_on_time=1)
        self.due = [NO_DUE if lot.due is None else lot.due + allowed for lot in lots]
        self.weight = [lot.importance + _PRIORITY_COUNTS * lot.priority for lot in lots]

    def of_car(self, lot: int, arrive: float) -> float:
        if arrive == inf:
            return 0
        worth: float = self.criterion.of_car(arrive, self._lots[lot].since, self.due[lot])
        return worth * self.weight[lot]

    def deadline(self, lot: int, arrive: float) -> float | None:
        """The latest arrival that is a gain on this one. For an undelivered car, the largest."""
        due, criterion = self.due[lot], self.criterion
        if criterion.if_on_time and due < arrive:
            return due
        if arrive == inf or criterion.per_minute or (criterion.per_minute_late and due < arrive):
            return arrive - 1
        return None

    def as_priced(self, problem: Problem, flows: Iterable[Flow]) -> int:
        """A plan's score by `priced`."""
        total = 0
        for number, cars, rides in flows:
            lot, arrive = self._lots[number], problem.leg_arrive[rides[-1][1]]
            due = NO_DUE if lot.due is None else lot.due
            total += cars * lot.importance * self.priced.of_car(arrive, lot.since, due)
        return total
