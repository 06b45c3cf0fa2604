"""The dissertation's examples, and the places where its rules stop being best."""

import pytest

from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.model.faults import InputError
from railsched_gui.model.work.curves import Point, Shift, steady
from railsched_gui.model.work.yard import Spell, Task, Yard, YardMethod, YardObjective
from tests.support.yards import yard_of

APPENDIX_1 = yard_of(
    3,
    [9, 10, 4, 18, 14, 5, 19, 8, 9, 4, 6, 5, 18, 14, 17, 16, 1, 11, 8, 6],
    [13, 14, 4, 2, 7, 10, 9, 9, 1, 12, 8, 11, 0, 2, 2, 3, 11, 7, 8, 8],
    [71, 90, 71, 59, 41, 22, 43, 33, 40, 83, 18, 81, 81, 74, 22, 27, 50, 25, 71, 39],
)
APPENDIX_2 = yard_of(
    2, [1, 2, 1, 1, 1, 1, 1, 1], [0, 0, 0, 1, 2, 2, 3, 3], [1, 4, 2, 10, 4, 4, 4, 4]
)


def outcome(yard, **settings):
    schedule = solve_yard(yard._replace(**settings))
    return schedule.value, schedule.bound, schedule.proof.optimal, schedule.method


def test_section_3_2_2_is_solved_by_least_slack():
    yard = yard_of(2, [3, 1, 2, 1, 5], dues=[5, 2, 2, 3, 6])
    assert outcome(yard) == (1, 1, True, "least-slack")


def test_appendix_1_the_heuristic_is_best_though_it_misses_the_simple_bound():
    assert max(t.release + t.duration - t.due for t in APPENDIX_1.tasks) == -3
    assert outcome(APPENDIX_1, method=YardMethod.LEAST_SLACK) == (-2, -2, True, "least-slack")


def test_appendix_2_the_flow_test_improves_on_the_heuristic():
    assert outcome(APPENDIX_2, method=YardMethod.LEAST_SLACK) == (1, 0, False, "least-slack")
    assert outcome(APPENDIX_2) == (0, 0, True, "flow-test")
    assert "improved that to a worst lateness of 0" in solve_yard(APPENDIX_2).proof.details[0]


def test_most_work_left_does_not_give_the_least_longest_stay():
    trap = yard_of(1, [4, 2], [0, 2], objective=YardObjective.FLOW)
    assert outcome(trap) == (4, 4, True, "flow-test")
    value, bound, optimal, _ = outcome(trap, method=YardMethod.MOST_WORK, tidy=False)
    assert value in (5, 6)
    assert (bound, optimal) == (4, False)


def test_least_slack_is_not_best_when_the_pool_varies():
    pool = (Shift(0, 1), Shift(1, 2), Shift(2, 0), Shift(9, 1))
    yard = yard_of(pool, [1, 2], dues=[2, 4])
    assert outcome(yard, method=YardMethod.LEAST_SLACK, tidy=False) == (6, 0, False, "least-slack")
    assert outcome(yard) == (0, 0, True, "flow-test")


def test_section_3_4_two_crews_share_each_task():
    yard = Yard((Task("a", 5, max_crews=2), Task("b", 3, max_crews=2)), steady(2))
    assert outcome(yard, objective=YardObjective.MAKESPAN) == (4, 4, True, "wrap-around")


def test_the_longest_task_is_kept_when_only_it_can_be_shared():
    tasks = (Task("shared", 4, due=2, max_crews=2), Task("alone", 3, due=2))
    schedule = solve_yard(Yard(tasks, steady(2), YardObjective.TARDY))
    assert (schedule.value, schedule.method, schedule.ends["shared"]) == (1, "drop-longest", 2)


def test_a_cost_table_replaces_the_rate():
    tasks = (Task("rate", 2, due=2, weight=1.5), Task("table", 2, due=9, cost=(Point(3, 10),)))
    schedule = solve_yard(Yard(tasks, steady(1), YardObjective.MAX_COST))
    assert schedule.value == 3
    assert schedule.spells == (Spell("table", 1, 0, 2), Spell("rate", 1, 2, 4))


def test_the_proof_names_the_overload():
    why = solve_yard(yard_of(1, [3, 3], [0, 1], [4, 4])).proof.details[-1]
    assert "T01 and T02 would need 5 crew-periods from 1 to 5, and the crews have only 4" in why


@pytest.mark.parametrize(
    ("objective", "method", "why"),
    [
        ("makespan", "wrap-around", "not all released together"),
        ("total-cost", "assignment", "T02 takes more than one period"),
        ("lateness", "optimiser", "does not serve this objective"),
    ],
)
def test_a_method_that_cannot_run_says_why(objective, method, why):
    with pytest.raises(InputError, match=why):
        outcome(APPENDIX_2, objective=YardObjective(objective), method=YardMethod(method))
