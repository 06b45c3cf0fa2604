"""Planning a scenario: the rules first, then the optimiser where they prove nothing.

Every plan is verified, and called best only on a theorem, a bound that is met or a finished search.
"""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from math import inf
from typing import NamedTuple

from railsched_gui.engines.common.budget import Budget, Stop, never
from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Flow, Problem, Terms, build_problem
from railsched_gui.engines.dispatch.explain.assembly import Assembler, Settled
from railsched_gui.engines.dispatch.explain.proofs import Judge, Verdict
from railsched_gui.engines.dispatch.optimiser.solution import Solution
from railsched_gui.engines.dispatch.polish.exchange import break_ties
from railsched_gui.engines.dispatch.polish.straighten import straighten
from railsched_gui.engines.dispatch.polish.tidy import tidy
from railsched_gui.engines.dispatch.routing.working_plan import WorkingPlan, priorities_loaded
from railsched_gui.engines.dispatch.rules.rules import Rules
from railsched_gui.engines.dispatch.verifier import verify
from railsched_gui.model.plan import Bounds, Part, Plan, Progress
from railsched_gui.model.plan.gap import Evidence
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.week import written_out
from railsched_gui.model.settings import Method, Objective, Settings

OnProgress = Callable[[Progress], None]

_RULES = (
    Method.CLOSEST_FIRST,
    Method.LATEST_FIRST,
    Method.FARTHEST_FIRST,
    Method.BACKWARD,
    Method.COLOURING,
)
_TIDY_BELOW = 300_000
"""Flows times legs under which a rule's plan can be tidied thoroughly with no delay to speak of."""
_LARGE = 3_000_000
"""Lots times legs from which the rules get only a share of the time limit."""
_RULES_SHARE = 0.3
_HUGE = 100_000_000
"""Lots times legs from which one unproven rule is enough: the optimiser's own start beats them."""
_SEARCH_SHARE = 0.92
"""Of the time left after the rules; the rest is for tidying."""
_LEAST_TIDYING = 0.2
"""Seconds, even after Stop."""
_PATIENCE = 0.5
"""Seconds that may pass before a better plan is worth showing."""
_SEARCH_PER_SHOWING = 10
"""The search runs this many times as long as assembling its interim plans takes."""


def solve(
    scenario: Scenario,
    settings: Settings,
    stop: Stop = never,
    on_progress: OnProgress | None = None,
    *,
    terms: Mapping[str, Terms] | None = None,
    present: Iterable[Part] = (),
) -> Plan:
    """A verified plan for a sound scenario. One rule always runs, however soon `stop` is true.

    Among equally good plans the `present` itineraries are kept.
    """
    budget = Budget(settings.time_limit, stop)
    problem = build_problem(written_out(scenario), settings, terms, present)
    return _Run(problem, budget, on_progress).plan()


class _Draft(NamedTuple):
    method: Method
    settled: Settled
    verdict: Verdict

    @property
    def flows(self) -> list[Flow]:
        return self.settled.flows

    @property
    def score(self) -> tuple[float, ...]:
        return self.settled.plan.problem.score(self.flows, self.settled.figures)

    def merit(self) -> tuple[float, ...]:
        return *self.score, self.verdict.proof.optimal, -self.settled.figures.car_transfers


class _Run:
    def __init__(self, problem: Problem, budget: Budget, on_progress: OnProgress | None) -> None:
        self._problem, self._budget, self._on_progress = problem, budget, on_progress
        self._rules = Rules(problem)
        self._assembler = Assembler(problem, self._rules.plainly_fastest)
        self._judge = Judge(problem, self._rules, self._assembler.empty_railway)
        self._shown: tuple[_Draft, Plan] | None = None
        self._next_showing = _PATIENCE
        # Seconds to keep back for the last plan, judged by what a rule's took.
        self._finishing = 0.0

    def plan(self) -> Plan:
        method = self._problem.settings.method
        chosen = method is not Method.AUTO and method is not Method.OPTIMISER
        draft = self._by_rule(method, self._rules.load(method)) if chosen else self._best_rule()
        may_keep_present = bool(self._problem.present)
        if draft.method is not Method.OPTIMISER and (present := self._present_instead_of(draft)):
            if present.score == draft.score:
                draft, may_keep_present = present, False
            elif present.score > draft.score and not chosen:
                unproven = Solution(present.flows, draft.verdict.bounds, False, "")
                draft, may_keep_present = self._improved(draft, unproven), False
        done = method is Method.AUTO and draft.verdict.proof.optimal and not may_keep_present
        if chosen:
            return self._finish(draft)
        if not done and self._judge.only_overloaded() and self._rules.long:
            self._show(draft)
            draft = self._with_cars_chosen(draft)
            done = draft.verdict.proof.optimal and not may_keep_present
        if not done:
            self._show(draft)
            draft = self._optimised(draft)
        return self._finish(self._with_ties_broken(draft))

    def _with_ties_broken(self, draft: _Draft) -> _Draft:
        """An exchange that leaves the score as it is leaves the method and the proof too."""
        flows = None if self._budget.stop() else break_ties(self._problem, draft.flows)
        if flows is None:
            return draft
        settled = self._assembler.settle(WorkingPlan(self._problem, flows))
        exchanged = draft._replace(settled=settled)
        if exchanged.score == draft.score:
            return exchanged
        return self._improved(draft, Solution(settled.flows, draft.verdict.bounds, False, ""))

    def _best_rule(self) -> _Draft:
        """Stops at the first that is proven, unless closest-first might spare it many transfers.

        On a large problem a rule's plan is finished only if the bare rule is the best so far.
        """
        problem = self._problem
        size = len(problem.lots) * len(problem.leg_train)
        large = size > _LARGE
        share = self._budget.share(_RULES_SHARE) if large else self._budget
        first, *others = dict.fromkeys(
            [*self._judge.promising(), *_RULES[: 1 if size > _HUGE else None]]
        )
        if large and not self._rules.split.lines:
            # Off a line no rule is proven, and the optimiser soon beats them all.
            return self._first_come()
        leading = self._rules.load(first)
        best = self._by_rule(first, leading)
        for method in others:
            figures = best.settled.figures
            shunted = method is Method.CLOSEST_FIRST and figures.car_transfers > figures.delivered
            spent = self._budget.spent if best.verdict.proof.optimal else share.spent
            if (best.verdict.proof.optimal and not shunted) or spent():
                break
            if self._budget.elapsed() >= self._next_showing:
                self._show(best)
            own = self._rules.load(method, spent)
            if spent():
                break
            if shunted or not large or problem.score(own) > problem.score(leading):
                leading, draft = own, self._by_rule(method, own)
                best = max(best, draft, key=_Draft.merit)
        return best

    def _first_come(self) -> _Draft:
        """Each car on its present itinerary or its fastest, where that has room."""
        from railsched_gui.engines.dispatch.optimiser.kernels.compiler import COMPILER

        COMPILER.start()
        began = self._budget.elapsed()
        working = priorities_loaded(self._problem)
        for lot, cars, rides in self._problem.present:
            if not (self._problem.lots[lot].priority or self._problem.lots[lot].via is not None):
                working.move(lot, (), rides, cars)
        settled = self._assembler.settle(working)
        unsearched = Solution(settled.flows, Bounds(), False, Evidence.EMPTY_RAILWAY)
        verdict = self._judge.of_search(unsearched, settled, Bounds())
        self._finishing = (self._budget.elapsed() - began) / 2
        return _Draft(Method.OPTIMISER, settled, verdict)

    def _by_rule(self, method: Method, own: list[Flow]) -> _Draft:
        """What the rule loaded, with spare room used and needless transfers dropped."""
        problem, lots, began = self._problem, self._problem.lots, self._budget.elapsed()
        # Of the present itineraries, a rule keeps only those of the cars it does not rank.
        kept = [x for x in problem.present if lots[x.lot].priority or lots[x.lot].via is not None]
        working = WorkingPlan(replace(problem, present=tuple(kept)), own)
        unmet, unhurried = self._judge.unmet(method, own), Budget(inf, self._budget.stop)
        if unmet or not self._rules.long:
            working.use_spare_room(self._budget.stop)
            straighten(working, self._budget.stop)
        if len(own) * len(problem.leg_train) <= _TIDY_BELOW:
            # Tidying as for least transit makes no car later than the rule brought it.
            settings = problem.settings._replace(objective=Objective.TRANSIT)
            flows = tidy(replace(working.problem, settings=settings), working.flows(), unhurried)
            working = WorkingPlan(problem, flows)
        settled = self._assembler.settle(working)
        verdict = self._judge.of_rule(method, unmet, settled)
        self._finishing = (self._budget.elapsed() - began) / 2
        return _Draft(method, settled, verdict)

    def _present_instead_of(self, draft: _Draft) -> _Draft | None:
        """None if there are no present itineraries, or they no longer fit."""
        problem = self._problem
        if not problem.present or Ledger(problem, problem.present).overloaded:
            return None
        return draft._replace(settled=self._assembler.settle(WorkingPlan(problem, problem.present)))

    def _with_cars_chosen(self, draft: _Draft) -> _Draft:
        from railsched_gui.engines.dispatch.rules.punctual_choice import choose_punctual

        problem, flows, most = self._problem, list[Flow](), 0
        if self._budget.remaining() <= self._finishing:
            return draft
        for line in self._rules.split.lines:
            choice = choose_punctual(line, self._budget.share(_RULES_SHARE))
            flows += choice.flows
            most += choice.most_on_time * problem.lots[0].importance
        flows = max(draft.flows, flows, key=problem.score)
        return self._improved(draft, Solution(flows, Bounds(on_time=most), False, Evidence.PRICES))

    def _optimised(self, start: _Draft) -> _Draft:
        from railsched_gui.engines.dispatch.optimiser.search import optimise

        problem, budget, best = self._problem, self._budget, start

        def report(solution: Solution) -> None:
            nonlocal best
            if self._on_progress is None:
                return
            better = problem.score(solution.flows) > best.score
            if better and budget.elapsed() >= self._next_showing:
                best = self._improved(best, solution)
                self._show(best)
            else:
                figures = problem.figures(solution.flows if better else best.flows)
                bounds = best.verdict.bounds.tighter(solution.bounds)
                self._on_progress(Progress(figures, bounds, budget.elapsed()))

        searching = budget.remaining() * _SEARCH_SHARE - self._finishing
        solution = optimise(problem, start.flows, Budget(searching, budget.stop), report)
        if problem.score(solution.flows) < best.score:
            solution = solution._replace(flows=best.flows)
        no_gain = (
            problem.settings.method is Method.AUTO and problem.score(solution.flows) == start.score
        )
        no_neater = (
            problem.figures(solution.flows).car_transfers >= start.settled.figures.car_transfers
        )
        keeps_start = no_gain and no_neater and not problem.present
        if keeps_start:
            flows = start.flows
        else:
            tidying = max(budget.remaining() - self._finishing, _LEAST_TIDYING)
            flows = tidy(problem, solution.flows, Budget(tidying))
        final = self._improved(best, solution._replace(flows=flows))
        the_rules = keeps_start or (no_gain and start.verdict.proof.optimal)
        return final._replace(method=start.method) if the_rules else final

    def _improved(self, before: _Draft, solution: Solution) -> _Draft:
        """The optimiser's plan, which is no worse than the one `before` and keeps its proof."""
        working = WorkingPlan(self._problem, solution.flows)
        straighten(working, self._budget.stop)
        settled, verdict = self._assembler.settle(working), before.verdict
        if not verdict.proof.optimal:
            verdict = self._judge.of_search(solution, settled, verdict.bounds)
        return _Draft(Method.OPTIMISER, settled, verdict)

    def _show(self, draft: _Draft) -> None:
        if self._on_progress is None or (self._shown and self._shown[0] is draft):
            return
        began = self._budget.elapsed()
        plan = self._finish(draft)
        self._shown = draft, plan
        self._on_progress(Progress(plan.figures, plan.bounds, self._budget.elapsed(), plan))
        now = self._budget.elapsed()
        self._next_showing = now + max(_PATIENCE, (now - began) * _SEARCH_PER_SHOWING)

    def _finish(self, draft: _Draft) -> Plan:
        parts = self._assembler.parts(draft.settled)
        verify(self._problem.scenario, self._problem.settings.transfers, parts)
        return Plan(parts, draft.settled.figures, draft.method, *draft.verdict)
