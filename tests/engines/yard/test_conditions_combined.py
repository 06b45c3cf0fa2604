"""Unbroken tasks, `after`, milestones, fixed tasks and last shifts, together and with every aim."""

from math import inf
from random import Random

import pytest

from railsched_gui.engines.yard.sequencing import optimiser
from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.engines.yard.verifier import violations
from railsched_gui.model.faults import InputError
from railsched_gui.model.work.curves import Shift, steady
from railsched_gui.model.work.scheduling.guarantees import Conditions
from railsched_gui.model.work.yard import Spell, Task, Yard, YardMethod, YardObjective
from tests.support.yards import constrained_optimum, linked_yard, yard_of


@pytest.mark.parametrize("interruptions", [False, True])
@pytest.mark.parametrize("objective", YardObjective)
def test_every_method_offered_runs_and_auto_is_proven_best(objective, interruptions):
    for seed in range(12):
        yard = linked_yard(f"{objective} {seed}", objective, interruptions, most=4)
        best = constrained_optimum(yard)
        for method in Conditions(yard).offered():
            if best == inf:
                with pytest.raises(InputError, match="does not fit"):
                    solve_yard(yard._replace(method=method))
                continue
            schedule = solve_yard(yard._replace(method=method))
            if best is not None:
                assert schedule.bound <= best <= schedule.value, (seed, method)
            assert schedule.proof.optimal == (schedule.bound == schedule.value)
            assert schedule.proof.optimal or method is not YardMethod.AUTO


def overloaded(size):
    random = Random(1)
    rows = [(random.randint(10, 90), random.randrange(100)) for _ in range(size)]
    dues = [work + release + random.randrange(60) for work, release in rows]
    yard = yard_of(3, *zip(*rows, strict=True), dues, interruptions=False)
    return yard._replace(objective=YardObjective.TOTAL_COST)


def test_ten_unbroken_tasks_are_proven_in_any_order():
    yard = overloaded(10)._replace(time_limit=600)
    schedule = solve_yard(yard)
    assert (schedule.proof.optimal, schedule.interruptions, len(schedule.spells)) == (True, 0, 10)
    assert solve_yard(yard._replace(tasks=yard.tasks[::-1])) == schedule


def test_more_time_is_suggested_only_when_time_ran_out(monkeypatch):
    def last_words(schedule):
        assert not schedule.proof.optimal
        return schedule.proof.details[-1]

    yard = overloaded(12)._replace(time_limit=600)
    assert "longer time limit" in last_words(solve_yard(yard._replace(time_limit=0)))
    assert "was stopped" in last_words(solve_yard(yard, stop=lambda: True))
    monkeypatch.setattr(optimiser, "_MOST_TASKS_IN_BEAM", 0)
    monkeypatch.setattr(optimiser, "_MOST_EFFORT", 1)
    assert "too many tasks" in last_words(solve_yard(yard._replace(objective=YardObjective.FLOW)))


def test_names_that_differ_only_in_case_are_two_tasks():
    tasks = Task("a", 2, due=2), Task("A", 3, due=5), Task("b", 1, due=5, after=("A",))
    assert solve_yard(Yard(tasks, steady(1))).value == 1


def test_work_that_overruns_the_last_shift_is_named():
    yard = Yard((Task("Load", 9),), (Shift(0, 1), Shift(8, 0)))
    with pytest.raises(InputError, match="does not fit the shifts: Load"):
        solve_yard(yard)


@pytest.mark.parametrize(
    ("second", "spells", "complaint"),
    [
        (Task("b", 2), [("b", 2, 0, 1), ("b", 2, 2, 3)], "is interrupted"),
        (Task("b", 2, after=("a",)), [("b", 2, 1, 3)], "waits for"),
        (Task("b", 2, fixed_start=0), [("b", 2, 1, 3)], "fixed start"),
        (Task("b", 2, fixed_crew=1), [("b", 2, 1, 3)], "fixed crew"),
    ],
)
def test_the_verifier_catches(second, spells, complaint):
    yard = Yard((Task("a", 2), second), objective=YardObjective.MAKESPAN, interruptions=False)
    (found,) = violations(yard, [Spell("a", 1, 0, 2), *map(Spell._make, spells)], 3)
    assert complaint in found
