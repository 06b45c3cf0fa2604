import subprocess
import sys
from itertools import count

import numpy as np
import pytest

from railsched_gui.engines.common.budget import Budget, Unwanted
from railsched_gui.engines.common.highs import integer
from railsched_gui.engines.common.highs.entries import Entries
from railsched_gui.engines.common.highs.integer import IntegerSolver
from railsched_gui.engines.common.highs.programs import Program, branch_and_bound
from tests.support.optimising import AMPLE

ENDLESS_NODES = 10**9


def knapsacks(rows, columns, exactly=False):
    """With `exactly` this is a market split problem, which branch and bound does not finish."""
    weights = np.random.default_rng(1).integers(1, 100, (rows, columns)).astype(float)
    row, column = np.nonzero(weights)
    half = weights.sum(axis=1) // 2
    least = half if exactly else np.full(rows, -np.inf)
    return Program(weights[0], np.ones(columns), Entries(column, row, weights.ravel()), least, half)


@pytest.fixture
def children(monkeypatch):
    """Send every program to a child process, and list the processes started."""
    started, start = [], subprocess.Popen

    def recording(*arguments, **options):
        started.append(start(*arguments, **options))
        return started[-1]

    monkeypatch.setattr(integer, "_SMALL_ENTRIES", 0)
    monkeypatch.setattr(subprocess, "Popen", recording)
    return started


def test_one_child_serves_many_programs_with_the_parents_answers(children, monkeypatch):
    solver, program = IntegerSolver(Budget(AMPLE)), knapsacks(2, 10)
    answers = [solver.solve(program, 1000) for _ in range(2)]
    solver.close()
    assert [child.poll() is not None for child in children] == [True]
    monkeypatch.setattr(integer, "_SMALL_ENTRIES", 1000)
    own = solver.solve(program, 1000)
    assert len(children) == 1
    assert all(each.finished and (each.values == own.values).all() for each in answers)


def test_stop_ends_the_child_and_proves_nothing(children):
    solver = IntegerSolver(Budget(AMPLE, lambda: bool(children)))
    assert not solver.solve(knapsacks(7, 60, exactly=True), ENDLESS_NODES).finished
    assert children[0].poll() is not None


def test_an_unwanted_search_ends_without_an_exception_inside_highs():
    looks = count()

    def stop():
        if next(looks):
            raise Unwanted
        return False

    endless = knapsacks(7, 60, exactly=True)
    outcome = branch_and_bound(endless, ENDLESS_NODES, Budget(AMPLE, stop), lambda _: None)
    assert not outcome.finished
    assert next(looks) > 1


def test_a_busy_child_ends_when_its_parent_is_gone(children):
    child = integer._Child()
    integer._send(child.requests, (knapsacks(2, 10), 1000))
    integer._send(child.requests, (knapsacks(7, 60, exactly=True), ENDLESS_NODES))
    assert child.answers.get(timeout=AMPLE) is not None
    child.requests.close()
    assert children[0].wait(AMPLE) == 0
    child.end()


@pytest.mark.parametrize("fault", ["no interpreter", "child dies"])
def test_the_parent_does_the_work_if_a_child_cannot(children, monkeypatch, tmp_path, fault):
    if fault == "no interpreter":
        monkeypatch.setattr(sys, "executable", str(tmp_path / "missing"))
    else:
        monkeypatch.setattr(integer, "__name__", "railsched_gui.missing")
    assert IntegerSolver(Budget(AMPLE)).solve(knapsacks(2, 10), 1000).finished


def test_every_bound_on_the_way_holds():
    program, heard = knapsacks(4, 25), []
    outcome = branch_and_bound(program, ENDLESS_NODES, Budget(AMPLE), heard.append)
    bounds = [each for each in heard if isinstance(each, float)]
    assert outcome.bound == pytest.approx(program.gain @ outcome.values)
    assert bounds
    assert min(bounds) >= outcome.bound - 1e-6


def test_the_last_bound_outlives_a_child_that_is_ended(children, monkeypatch):
    heard, listen = [], integer._listen

    def overhearing(stream, messages, on_end):
        heard.append(messages)
        return listen(stream, messages, on_end)

    class Overheard(integer.SimpleQueue):
        last = None

        def get(self, **options):
            self.last = super().get(**options)
            return self.last

    monkeypatch.setattr(integer, "SimpleQueue", Overheard)
    monkeypatch.setattr(integer, "_listen", overhearing)
    budget = Budget(AMPLE, lambda: any(isinstance(each.last, float) for each in heard))
    outcome = IntegerSolver(budget).solve(knapsacks(7, 60, exactly=True), ENDLESS_NODES)
    assert (outcome.finished, outcome.bound) == (False, heard[0].last)


def test_running_out_of_nodes_is_not_a_proof():
    assert not IntegerSolver(Budget(AMPLE)).solve(knapsacks(4, 30, exactly=True), 1).finished
