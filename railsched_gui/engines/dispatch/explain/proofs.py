"""Deciding how good a plan is known to be, and saying so."""

from typing import NamedTuple

from railsched_gui.engines.dispatch.core.problem import Flow, Problem
from railsched_gui.engines.dispatch.explain.assembly import Settled
from railsched_gui.engines.dispatch.explain.bounds import Ceiling, Limits, tighter
from railsched_gui.engines.dispatch.optimiser.solution import Solution
from railsched_gui.engines.dispatch.routing.fastest import EmptyRailway
from railsched_gui.engines.dispatch.rules.guarantees import GUARANTEES, Guarantee, guarantee_for
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.model.base.wording import count
from railsched_gui.model.plan import Bounds, Figures, Proof
from railsched_gui.model.plan.gap import bounds_met, gap_text
from railsched_gui.model.settings import METHOD_LABELS, OBJECTIVE_LABELS, Method, Objective

_SOURCE = (
    "Theorems and sections are those of L. A. Martin-Vega, Optimal Rules and Algorithms for Some "
    "Parallel Processor Scheduling Problems, University of Florida, 1975."
)


class Verdict(NamedTuple):
    proof: Proof
    bounds: Bounds


class Judge:
    def __init__(self, problem: Problem, rules: Rules, empty_railway: EmptyRailway) -> None:
        self._problem, self._rules = problem, rules
        self._objective = problem.settings.objective
        self._limits = Limits(problem, empty_railway, rules)

    def promising(self) -> list[Method]:
        """The rules whose conditions hold."""
        methods = [
            guarantee.method
            for guarantee in GUARANTEES
            if guarantee.objective is self._objective and not guarantee.obstacle(self._rules)
        ]
        if Method.BACKWARD in methods:
            # Latest-first usually meets the same due times, and brings the cars sooner.
            return [] if self._limits.on_time.overloads else [Method.LATEST_FIRST, *methods]
        return methods

    def doubt(self, method: Method, own: list[Flow]) -> str | None:
        """Why no theorem vouches for what a rule loaded; None if one does."""
        guarantee = guarantee_for(method, self._objective)
        if guarantee is None:
            return "no theorem covers this aim"
        return self._obstacle(guarantee, own)

    def of_rule(self, method: Method, doubt: str | None, settled: Settled) -> Verdict:
        final, figures = settled.flows, settled.figures
        if not doubt and (guarantee := guarantee_for(method, self._objective)):
            # On a long line the tests would be a tenth of the run, and the proof stands without.
            tests = () if self._rules.long else self._limits.feasibility_tests
            details = guarantee.theorem, *tests, _SOURCE
            proof = Proof(True, f"Proven best, because {guarantee.because}", details)
            return Verdict(proof, self._reached(figures))
        urgent_delivered = self._limits.urgent_delivered(final)
        bounds = self._limits.bounds(figures, urgent_delivered)
        if urgent_delivered and bounds_met(self._objective, figures, bounds):
            return Verdict(self._by_bounds(figures), bounds)
        rule, aim = METHOD_LABELS[method], OBJECTIVE_LABELS[self._objective].lower()
        gap = gap_text(self._objective, figures, bounds)
        details = (
            f"{rule} is not proven for {aim}: {doubt}.",
            *self._evidence(figures),
        )
        return Verdict(
            Proof(
                False,
                f"{gap}; {doubt}" if gap else f"Not proven best: {doubt}",
                self._with_tests(details),
            ),
            bounds,
        )

    def of_search(self, solution: Solution, settled: Settled, known: Bounds) -> Verdict:
        final, figures = settled.flows, settled.figures
        urgent_delivered = self._limits.urgent_delivered(final)
        simple = self._limits.bounds(figures, urgent_delivered)
        if urgent_delivered and bounds_met(self._objective, figures, simple):
            return Verdict(self._by_bounds(figures), simple)
        bounds = tighter(tighter(simple, known), solution.bounds)
        details = self._with_tests(
            (solution.evidence or " ".join(self._evidence(figures)), *self._why_no_rule())
        )
        if solution.optimal or (urgent_delivered and bounds_met(self._objective, figures, bounds)):
            summary = "Proven best, because the optimiser has ruled out any better plan"
            return Verdict(Proof(True, summary, details), self._reached(figures))
        summary = gap_text(self._objective, figures, bounds) or "Not proven best"
        return Verdict(Proof(False, summary, details), bounds)

    def _why_no_rule(self) -> list[str]:
        guarantee = next(g for g in GUARANTEES if g.objective is self._objective)
        obstacle = guarantee.obstacle(self._rules)
        rule = METHOD_LABELS[guarantee.method]
        return [f"{rule} has no guarantee here: {obstacle}."] if obstacle else []

    def _obstacle(self, guarantee: Guarantee, flows: list[Flow]) -> str | None:
        if (obstacle := guarantee.obstacle(self._rules)) or not guarantee.needs_all:
            return obstacle
        lots = self._problem.lots
        cars = sum(lots[lot].cars for line in self._rules.split.lines for lot in line.lots)
        if sum(flow.cars for flow in flows) < cars:
            return "not every car is delivered"
        if self._objective is Objective.ON_TIME and self._problem.figures(flows).on_time < cars:
            return "not every car can be on time"
        return None

    def _reached(self, figures: Figures) -> Bounds:
        """The bounds of a plan that is proven best."""
        objective = self._objective
        return Bounds(
            figures.on_time if objective is Objective.ON_TIME else None,
            figures.delivered,
            figures.transit_min if objective is Objective.TRANSIT else None,
            figures.max_lateness_min if objective is Objective.LATENESS else None,
        )

    def _by_bounds(self, figures: Figures) -> Proof:
        details = self._with_tests(self._evidence(figures))
        return Proof(True, f"Proven best, because {self._because(figures)}", details)

    def _because(self, figures: Figures) -> str:
        if not figures.cars:
            return "there are no cars to move"
        if not figures.delivered:
            return "no car can be delivered"
        if self._objective is Objective.TRANSIT:
            return "even an empty railway would be no faster"
        if self._objective is Objective.LATENESS and figures.max_lateness_min is not None:
            return "an empty railway would not help the latest car"
        ceilings = list(self._ceilings(figures).values())
        for ceiling in ceilings:
            if len(ceiling.overloads) > 1:
                return "each line carries all that fits"
            for start, end, *_ in ceiling.overloads:
                return f"room runs out from {start} to {end}"
        if any(ceiling.not_all for ceiling in ceilings):
            return "no plan can deliver the one car more"
        if ceilings:
            return "the rest would do no better on an empty railway"
        return f"every car is {'on time' if self._objective is Objective.ON_TIME else 'delivered'}"

    def _ceilings(self, figures: Figures) -> dict[str, Ceiling]:
        """Those of the objective's counts that fall short of all the cars."""
        ceilings = {}
        if self._objective is Objective.ON_TIME and figures.on_time < figures.cars:
            ceilings["on time"] = self._limits.on_time
        if figures.delivered < figures.cars:
            ceilings["delivered"] = self._limits.delivered
        return ceilings

    def _evidence(self, figures: Figures) -> tuple[str, ...]:
        texts = []
        for outcome, ceiling in self._ceilings(figures).items():
            sentences = [
                f"With the trains to itself, each of {count(ceiling.alone, 'car')} could be "
                f"{outcome}, out of {figures.cars:,}."
            ]
            sentences += (
                f"From {over.start} to {over.end}, {over.cars:,} of them depend on trains that "
                f"hold {over.room:,}; that line must give up at least {over.lost:,}."
                for over in ceiling.overloads
            )
            if ceiling.not_all:
                sentences.append(
                    "Farthest-first would deliver them all if any plan did (Theorem 4.7), "
                    "and it does not."
                )
            if ceiling.cars < ceiling.alone:
                sentences.append(f"So at most {ceiling.cars:,} can be {outcome}.")
            texts.append(" ".join(sentences))
        if self._objective in (Objective.TRANSIT, Objective.LATENESS):
            texts.append("No car can arrive before it would on an empty railway.")
        return tuple(texts) or ("No plan can do better for any car by this aim.",)

    def _with_tests(self, details: tuple[str, ...]) -> tuple[str, ...]:
        tests = self._limits.feasibility_tests
        return (*details, *tests, _SOURCE) if tests else details
