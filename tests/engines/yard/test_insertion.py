from itertools import pairwise
from random import Random

import pytest

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.yard import solve
from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.engines.yard.core.rostering import roster
from railsched_gui.engines.yard.sums import insertion
from railsched_gui.engines.yard.sums.priorities import best_order
from railsched_gui.engines.yard.verifier import violations
from railsched_gui.model.work.yard import YardObjective
from tests.support.yards import optimum, random_yard, yard_of


@pytest.mark.parametrize("cuts", [4000, 3])
@pytest.mark.parametrize("objective", [YardObjective.TARDY, YardObjective.TOTAL_COST])
def test_the_deadlines_on_a_board_can_be_met_and_are_mostly_the_best(objective, cuts, monkeypatch):
    monkeypatch.setattr(insertion, "_EVEN_CUTS", cuts)
    hits = 0
    for seed in range(40):
        yard = random_yard(seed, objective)
        problem = YardProblem(yard)
        search = insertion.Insertion(problem)
        search.fill_by_ratio(Budget(600))
        search.improve(0, Budget(600))
        starts = [100 + 4 * piece for piece in range(len(problem.work))]
        slow = [[(start, start + work)] for start, work in zip(starts, problem.work, strict=True)]
        runs = search.better_than(slow)
        value = problem.value(runs)
        assert value <= sum(search._best.costs), seed
        assert not list(violations(yard, roster(problem, runs), problem.shown(value))), seed
        hits += problem.shown(value) == optimum(yard)
    assert hits >= (38 if cuts > 3 else 25)


def test_a_busy_yard_gets_better_schedules_than_any_rule_gives():
    random = Random(1)
    durations = [random.randint(1, 12) for _ in range(60)]
    releases = [random.randint(0, 80) for _ in durations]
    dues = [sum(pair) + random.randint(1, 15) for pair in zip(durations, releases, strict=True)]
    yard = yard_of(4, durations, releases, dues, objective=YardObjective.TARDY, time_limit=600)
    problem, reports = YardProblem(yard), []
    schedule = solve.solve_yard(yard, report=reports.append)
    assert schedule.proof.optimal
    assert schedule.value < problem.value(best_order(problem, 0, Budget(600)))
    for before, after in pairwise([*reports, schedule]):
        assert before.bound <= after.bound <= after.value <= before.value
