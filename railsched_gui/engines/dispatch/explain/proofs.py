"""Deciding how good a plan is known to be.

Guarantee: a plan is called best only by a theorem whose conditions were checked, by bounds that it
meets, or by a finished search. Complexity: that of the bounds, found once for a problem.
"""

from typing import NamedTuple

from railsched_gui.engines.dispatch.core.problem import Flow, Problem
from railsched_gui.engines.dispatch.explain.assembly import Settled
from railsched_gui.engines.dispatch.explain.bounds import Limits
from railsched_gui.engines.dispatch.optimiser.solution import Solution
from railsched_gui.engines.dispatch.routing.fastest import EmptyRailway
from railsched_gui.engines.dispatch.rules.guarantees import GUARANTEES, guarantee_for
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.model.explain.conditions import Failing, Unmet
from railsched_gui.model.explain.grounds import Grounds, VirtualStation
from railsched_gui.model.explain.proofs import proof_of
from railsched_gui.model.plan import Bounds, Proof
from railsched_gui.model.plan.criteria import ON_TIME, criteria_of
from railsched_gui.model.plan.gap import bounds_met
from railsched_gui.model.settings import Method


class Verdict(NamedTuple):
    proof: Proof
    bounds: Bounds


class Judge:
    """Gives each plan of a problem its verdict."""

    def __init__(self, problem: Problem, rules: Rules, empty_railway: EmptyRailway) -> None:
        self._problem, self._rules = problem, rules
        self._objective = problem.settings.objective
        self._limits = Limits(problem, empty_railway, rules)
        self._guarantees = [each for each in GUARANTEES if each.objective is self._objective]

    def promising(self) -> list[Method]:
        """The rules whose conditions hold."""
        methods = [each.method for each in self._guarantees if not each.obstacle(self._rules)]
        if Method.BACKWARD in methods:
            # Latest-first usually meets the same due times, and brings the cars sooner.
            return [] if self._limits.on_time.overloads else [Method.LATEST_FIRST, *methods]
        return methods

    def only_overloaded(self) -> bool:
        """Whether the backward rule would be proven, if only there were room for every car."""
        backward = guarantee_for(Method.BACKWARD, self._objective)
        return bool(backward and not backward.obstacle(self._rules))

    def unmet(self, method: Method, own: list[Flow]) -> Unmet | None:
        """Why no theorem vouches for what a rule loaded; None if one does."""
        guarantee = guarantee_for(method, self._objective)
        if guarantee is None:
            return Unmet(Failing.NO_THEOREM)
        if (unmet := guarantee.obstacle(self._rules)) or not guarantee.needs_all:
            return unmet
        lots = self._problem.lots
        cars = sum(lots[lot].cars for line in self._rules.split.lines for lot in line.lots)
        if sum(flow.cars for flow in own) < cars:
            return Unmet(Failing.NOT_ALL_DELIVERED)
        if ON_TIME in criteria_of(self._objective) and self._problem.figures(own).on_time < cars:
            return Unmet(Failing.NOT_ALL_ON_TIME)
        return None

    def of_rule(self, method: Method, unmet: Unmet | None, settled: Settled) -> Verdict:
        figures = settled.figures
        if not unmet and (guarantee := guarantee_for(method, self._objective)):
            # On a long line the tests would be a tenth of the run, and the proof stands without.
            tests = () if self._rules.long else self._limits.feasibility_tests
            proven = Grounds(
                self._objective,
                figures,
                Bounds.reached(self._objective, figures),
                True,
                tests=tests,
            )
            return self._verdict(proven._replace(theorem=guarantee.theorem))
        simple = self._by_simple_bounds(settled)
        return self._verdict(
            simple if simple.optimal else simple._replace(rule=method, unmet=unmet)
        )

    def of_search(self, solution: Solution, settled: Settled, known: Bounds) -> Verdict:
        simple, figures = self._by_simple_bounds(settled), settled.figures
        if simple.optimal:
            return self._verdict(simple)
        bounds = simple.bounds.tighter(known).tighter(solution.bounds)
        optimal = solution.optimal or (
            self._limits.urgent_delivered(settled.flows)
            and bounds_met(self._objective, figures, bounds)
        )
        bounds = Bounds.reached(self._objective, figures) if optimal else bounds
        grounds = simple._replace(optimal=optimal, bounds=bounds, search=solution.evidence)
        for guarantee in self._guarantees[:1]:
            grounds = grounds._replace(rule=guarantee.method, unmet=guarantee.obstacle(self._rules))
        return self._verdict(grounds)

    def _by_simple_bounds(self, settled: Settled) -> Grounds:
        objective, limits, figures = self._objective, self._limits, settled.figures
        urgent_delivered = limits.urgent_delivered(settled.flows)
        bounds = limits.bounds(figures, urgent_delivered)
        some_late = ON_TIME in criteria_of(objective) and figures.on_time < figures.cars
        return Grounds(
            objective,
            figures,
            bounds,
            optimal=urgent_delivered and bounds_met(objective, figures, bounds),
            on_time=limits.on_time if some_late else None,
            delivered=limits.delivered if figures.delivered < figures.cars else None,
            tests=limits.feasibility_tests,
        )

    def _verdict(self, grounds: Grounds) -> Verdict:
        stations = self._problem.scenario.stations
        virtual = frozenset(each.name for each in stations if isinstance(each, VirtualStation))
        if grounds.unmet and not virtual.isdisjoint(grounds.unmet.stations):
            grounds = grounds._replace(unmet=Unmet(Failing.OVERRIDDEN))
        return Verdict(proof_of(grounds._replace(virtual=virtual)), grounds.bounds)
