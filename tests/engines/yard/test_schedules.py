"""What a schedule looks like beyond its value, and what the verifier catches."""

from random import Random

import pytest

from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.engines.yard.core.rostering import roster
from railsched_gui.engines.yard.deadlines.flow_test import OverloadedSpans, meet_deadlines
from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.engines.yard.verifier import crowding, violations
from railsched_gui.model.work.curves import Shift, steady
from railsched_gui.model.work.yard import Spell, Task, Yard, YardObjective
from tests.support.yards import on_duty, random_yard, yard_of


def busy_yard(seed, tasks=40, scale=1):
    random = Random(seed)
    releases = [random.randint(0, 60 * scale) for _ in range(tasks)]
    dues = [release + random.randint(5 * scale, 40 * scale) for release in releases]
    return yard_of(4, [random.randint(1, 12 * scale) for _ in releases], releases, dues)


def test_tied_tasks_do_not_take_turns_for_nothing():
    yard = yard_of(2, [6] * 4, dues=[6] * 4)
    assert solve_yard(yard._replace(tidy=False)).interruptions == 20
    tidied = solve_yard(yard)
    assert (tidied.value, tidied.interruptions, len(tidied.spells)) == (6, 0, 4)


def test_an_interruption_that_pays_is_kept():
    schedule = solve_yard(yard_of(2, [6] * 3, dues=[9] * 3))
    assert (schedule.value, schedule.interruptions) == (0, 1)


@pytest.mark.parametrize("objective", YardObjective)
def test_no_crew_idles_while_a_task_waits_and_none_is_swapped(objective):
    for seed in range(200, 215):
        yard = random_yard(seed, objective)
        schedule = solve_yard(yard)
        for now in range(max(schedule.ends.values())):
            working = [s.task for s in schedule.spells if s.start <= now < s.end]
            ready = {t.name for t in yard.tasks if t.release <= now < schedule.ends[t.name]}
            assert len(working) == on_duty(yard.pool, now) or ready == set(working), seed
            stopping = {s.task for s in schedule.spells if s.end == now}
            if on_duty(yard.pool, now) >= on_duty(yard.pool, now - 1):
                assert not stopping & {s.task for s in schedule.spells if s.start == now}, seed


def test_the_order_of_the_tasks_does_not_matter():
    yard = busy_yard(1)
    assert solve_yard(yard._replace(tasks=yard.tasks[::-1])) == solve_yard(yard)


@pytest.mark.parametrize("objective", ["lateness", "makespan", "flow", "max-cost"])
def test_long_tasks_make_a_short_proven_schedule(objective):
    schedule = solve_yard(busy_yard(2, scale=90_000)._replace(objective=YardObjective(objective)))
    assert schedule.proof.optimal
    assert len(schedule.spells) < 100


def test_a_far_off_release_does_not_spoil_the_proof_of_a_total():
    yard = yard_of(1, [2, 3, 2, 3], [0, 0, 9_000_000, 9_000_000], [2, 3, 9_000_002, 9_000_003])
    schedule = solve_yard(yard._replace(objective=YardObjective.TOTAL_COST, time_limit=600))
    assert (schedule.value, schedule.proof.optimal) == (4, True)


@pytest.mark.parametrize("objective", ["max-cost", "total-cost"])
def test_a_stopped_search_gives_a_schedule_and_claims_nothing(objective):
    yard = busy_yard(3, tasks=70)._replace(objective=YardObjective(objective))
    schedule = solve_yard(yard, stop=lambda: True)
    assert schedule.bound < schedule.value
    assert not schedule.proof.optimal


def test_the_flow_test_needs_no_good_start():
    for seed in range(8):
        yard = busy_yard(seed)
        problem, best = YardProblem(yard), solve_yard(yard).value
        nothing = [[] for _ in problem.work]
        runs = meet_deadlines(problem, problem.deadlines(best), nothing)
        assert not list(violations(yard, roster(problem, runs), best))
        overload = meet_deadlines(problem, problem.deadlines(best - 1), nothing)
        assert isinstance(overload, OverloadedSpans)
        proving, idle = (crowding(yard, below, overload.spans) for below in (best, best + 1))
        assert proving.work > proving.supply
        assert idle.work <= idle.supply


def test_lateness_has_no_value_when_nothing_is_due():
    assert solve_yard(yard_of(1, [2, 3])).value is None
    assert solve_yard(Yard()).spells == ()


@pytest.mark.parametrize(
    ("spells", "value", "complaint"),
    [
        ([("a", 1, 1, 2), ("b", 2, 0, 1)], 2, "duration"),
        ([("a", 1, 0, 2), ("b", 2, 0, 1)], 2, "before its release"),
        ([("a", 1, 1, 3), ("b", 1, 2, 3)], 3, "two places"),
        ([("a", 1, 1, 2), ("a", 2, 1, 2), ("b", 1, 0, 1)], 2, "too many crews"),
        ([("a", 2, 2, 4), ("b", 1, 0, 1)], 4, "not on duty"),
        ([("a", 1, 1, 3), ("b", 1, 0, 1), ("c", 2, 0, 1)], 3, "not a task"),
        ([("a", 1, 1, 3), ("b", 1, 0, 1)], 2, "value"),
    ],
)
def test_the_verifier_catches(spells, value, complaint):
    yard = Yard((Task("a", 2, 1), Task("b")), (*steady(2), Shift(3, 1)), YardObjective.MAKESPAN)
    (found,) = violations(yard, [Spell(*spell) for spell in spells], value)
    assert complaint in found
