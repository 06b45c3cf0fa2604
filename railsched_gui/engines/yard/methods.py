"""Choose a yard method and run it, with the bound and the evidence that belong to it."""

from collections.abc import Callable

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard.core.problem import Found, Runs, YardProblem
from railsched_gui.engines.yard.core.simulation import run_ranked
from railsched_gui.engines.yard.deadlines.ceilings import Tightened, tighten
from railsched_gui.engines.yard.deadlines.windows import windows_bound
from railsched_gui.engines.yard.rules import priority_rules
from railsched_gui.engines.yard.rules.best_subtree import best_subtree
from railsched_gui.engines.yard.rules.cheapest_last import cheapest_last
from railsched_gui.engines.yard.rules.drop_longest import drop_longest
from railsched_gui.engines.yard.rules.drop_when_late import drop_when_late
from railsched_gui.engines.yard.rules.least_slack import least_slack, most_work_left, tie_stride
from railsched_gui.engines.yard.rules.least_work import least_work_left
from railsched_gui.engines.yard.rules.wrap_around import wrap_around
from railsched_gui.engines.yard.sequencing.lists import Lister
from railsched_gui.engines.yard.sequencing.optimiser import sequence
from railsched_gui.engines.yard.sums.priorities import sum_bound
from railsched_gui.engines.yard.verifier import crowding
from railsched_gui.model.work.scheduling.guarantees import GUARANTEES, Condition, Conditions, Unmet
from railsched_gui.model.work.scheduling.proofs import Argument, Evidence, Ground
from railsched_gui.model.work.yard import Yard, YardMethod, YardObjective

_PIECES_WORTH_A_FIRST_LOOK = 400
_INTERRUPTING_RULES: dict[YardMethod, Callable[[YardProblem], Runs]] = {
    YardMethod.LEAST_SLACK: lambda problem: least_slack(problem, problem.deadlines(0)),
    YardMethod.MOST_WORK: most_work_left,
    YardMethod.LEAST_WORK: least_work_left,
    YardMethod.WRAP_AROUND: wrap_around,
    YardMethod.DROP_LONGEST: drop_longest,
}
_LISTING_RULES: dict[YardMethod, Callable[[YardProblem], list[int]]] = {
    YardMethod.SHORTEST_FIRST: priority_rules.shortest_first,
    YardMethod.LEAST_RATIO: priority_rules.least_ratio,
    YardMethod.EARLIEST_DUE: priority_rules.earliest_due,
    YardMethod.LONGEST_CHAIN: priority_rules.longest_chain,
    YardMethod.BEST_SUBTREE: best_subtree,
    YardMethod.DROP_WHEN_LATE: drop_when_late,
    YardMethod.CHEAPEST_LAST: cheapest_last,
}


class Methods:
    """Only the methods that use HiGHS pay for loading it."""

    def __init__(
        self, yard: Yard, problem: YardProblem, budget: Budget, report: Callable[[Found], None]
    ) -> None:
        self._yard, self._problem, self._budget, self._report = yard, problem, budget, report
        self.conditions = Conditions(yard)

    def chosen(self) -> YardMethod:
        """The first whose guarantee holds, or else the one for any yard."""
        by_flow = self.conditions.free and not self._yard.objective.is_sum
        general = YardMethod.FLOW_TEST if by_flow else YardMethod.OPTIMISER
        return next((method for method in GUARANTEES if not self._unmet(method)), general)

    def run(self, method: YardMethod) -> Found:
        """The optimiser takes over from a method whose schedule does not fit or is not finished."""
        if not self._problem.work:
            floor = self._problem.floor()
            return Found(method, [], floor, (self._problem.argument(Ground.NO_WAITING, floor),))
        if method is YardMethod.OPTIMISER:
            return self._optimise()
        if method is YardMethod.ASSIGNMENT:
            found = self._by_assignment()
        else:
            found = (
                self._by_flow_test() if method is YardMethod.FLOW_TEST else self._by_rule(method)
            )
        if found and self._problem.valid(found.runs):
            return found
        why, found = Argument(Ground.RULE_MISFIT if found else Ground.UNASSIGNED), self._optimise()
        wanted = self._yard.method is method or why.ground is Ground.UNASSIGNED
        return found._replace(evidence=(why, *found.evidence)) if wanted else found

    def _unmet(self, method: YardMethod) -> Unmet | None:
        if unmet := self.conditions.unmet(method):
            return unmet
        strides = method in (YardMethod.LEAST_SLACK, YardMethod.MOST_WORK)
        stride = tie_stride(self._problem) if strides else 1
        return Unmet(Condition.EVERY_PERIOD, stride) if stride > 1 else None

    def _optimise(self) -> Found:
        problem, budget, report = self._problem, self._budget, self._report
        if not self._yard.interruptions:
            return sequence(problem, budget, report)
        if self._unbroken_is_best():
            found = sequence(problem, budget, report)
            return found._replace(evidence=(Argument(Ground.NO_GAIN), *found.evidence))
        from railsched_gui.engines.yard.constrained.optimiser import optimise
        from railsched_gui.engines.yard.sums.optimiser import least_sum

        plain = self.conditions.free and problem.closing is None and all(problem.gangs)
        return (least_sum if plain else optimise)(problem, budget, report)

    def _unbroken_is_best(self) -> bool:
        """McNaughton's theorems (section 2.10): nothing is then gained by an interruption."""
        hold = self.conditions.hold
        if not hold(Condition.NOTHING_FIXED, Condition.STEADY, Condition.TOGETHER):
            return False
        flow = self._yard.objective is YardObjective.TOTAL_FLOW and self._problem.closing is None
        return hold(Condition.ONE_CREW) or (
            flow and hold(Condition.INDEPENDENT, Condition.UNSHARED)
        )

    def _by_assignment(self) -> Found | None:
        from railsched_gui.engines.yard.rules.assignment import assign

        method, problem = YardMethod.ASSIGNMENT, self._problem
        if not (runs := assign(problem, self._budget.share(0.6))):
            return None
        return Found(method, runs, problem.value(runs), (GUARANTEES[method],))

    def _by_flow_test(self) -> Found:
        problem = self._problem
        if len(problem.work) >= _PIECES_WORTH_A_FIRST_LOOK:
            self._report_first_look()
        start = least_slack(problem, problem.deadlines(0))
        best = tighten(problem, start, self._budget.stop)
        began, ended = problem.value(start), problem.value(best.runs)
        story = problem.argument(Ground.RULE if began == ended else Ground.TIGHTENED, began, ended)
        return Found(YardMethod.FLOW_TEST, best.runs, best.bound, (story, self._why_no_lower(best)))

    def _report_first_look(self) -> None:
        problem = self._problem
        due, floor = problem.for_pieces(problem.deadlines(0)), problem.floor()
        runs = run_ranked(problem, sorted(range(len(due)), key=due.__getitem__))
        if problem.valid(runs):
            why = problem.argument(Ground.NO_WAITING, floor)
            self._report(Found(YardMethod.FLOW_TEST, runs, floor, (why,)))

    def _by_rule(self, method: YardMethod) -> Found:
        problem = self._problem
        if method in _INTERRUPTING_RULES:
            found = Found(method, _INTERRUPTING_RULES[method](problem), 0, ())
        else:
            order, lister = _LISTING_RULES[method](problem), Lister(problem)
            placed = lister.place(lister.dispatch(order))
            found = Found(
                method, placed.runs(problem), 0, (), placed.crews_of_pieces(problem), order
            )
        value = problem.value(found.runs)
        if not (unmet := self._unmet(method)):
            return found._replace(bound=value, evidence=(GUARANTEES[method],))
        why: Evidence
        if problem.objective.is_sum:
            bound, why = sum_bound(problem)
        elif method in _INTERRUPTING_RULES:
            best = tighten(problem, found.runs, self._budget.stop)
            bound, why = best.bound, self._why_no_lower(best)
        else:
            bound = windows_bound(problem, value, self._budget)
            why = problem.argument(Ground.WINDOWS, bound)
        return found._replace(bound=bound, evidence=(unmet, why))

    def _why_no_lower(self, best: Tightened) -> Evidence:
        if not any(self._problem.costs):
            return Argument(Ground.ALL_ALIKE)
        if self._yard.objective is YardObjective.MAX_COST and best.bound == 0:
            return Argument(Ground.NO_COST)
        crowd = crowding(self._yard, self._problem.shown(best.bound), best.overload.spans)
        if crowd.work <= crowd.supply:
            raise RuntimeError("The overload does not prove the yard's bound.")
        return crowd
