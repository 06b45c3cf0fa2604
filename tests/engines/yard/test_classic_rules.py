"""The rules that the dissertation's chapter 2 reviews, inside and outside their conditions."""

from itertools import permutations
from random import Random

import pytest

from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.model.work.curves import Point, steady
from railsched_gui.model.work.scheduling.ranking import Rankings
from railsched_gui.model.work.yard import Task, Yard, YardMethod, YardObjective
from tests.support.yards import SUMS, constrained_optimum, cost, optimum, yard_of


def drawn(seed, objective, *, crews=1, weights=True, releases=0, longest=5, links=None):
    random, tasks = Random(seed), []
    for number in range(5):
        table = (Point(random.randint(2, 12), random.randint(1, 9)),) * (random.random() < 0.2)
        work, release = random.randint(1, longest), random.randint(0, releases)
        weight = random.randint(1, 5) if weights else 1
        tasks.append(Task(f"T{number}", work, release, random.randint(1, 12), 1, weight, table))
    pairs = [(random.randrange(later), later) for later in range(1, 5) if random.random() < 0.7]
    if links == "any":
        pairs += [tuple(sorted(random.sample(range(5), 2))) for _ in range(2)]
    elif links == "joining":
        pairs = [(later, earlier) for earlier, later in pairs]
    for earlier, later in pairs if links else ():
        tasks[later] = tasks[later]._replace(after=(*tasks[later].after, f"T{earlier}"))
    return Yard(tuple(tasks), steady(crews), YardObjective(objective), interruptions=bool(releases))


def best_order(yard):
    """On one crew, with all tasks released together."""
    values = []
    for order in permutations(yard.tasks):
        done, end, costs = set(), 0, []
        for task in order:
            if not done.issuperset(task.after):
                break
            done.add(task.name)
            costs.append(cost(task, end := end + task.duration, yard.objective))
        else:
            values.append(sum(costs) if yard.objective in SUMS else max(costs))
    return min(values)


@pytest.mark.parametrize(
    ("method", "objective", "shape", "oracle"),
    [
        ("shortest-first", "total-flow", {"crews": 2, "weights": False, "longest": 3}, optimum),
        ("least-ratio", "total-flow", {}, best_order),
        ("least-work-left", "total-flow", {"weights": False, "releases": 6}, optimum),
        ("best-subtree", "total-flow", {"links": "branching"}, best_order),
        ("best-subtree", "total-flow", {"links": "joining"}, best_order),
        ("earliest-due", "lateness", {}, best_order),
        ("drop-when-late", "tardy", {}, best_order),
        ("cheapest-last", "max-cost", {"links": "any"}, best_order),
        ("cheapest-last", "lateness", {"links": "any"}, best_order),
        (
            "longest-chain",
            "makespan",
            {"crews": 2, "longest": 1, "links": "joining"},
            constrained_optimum,
        ),
    ],
)
def test_each_rule_is_best_within_its_conditions(method, objective, shape, oracle):
    for seed in range(20):
        yard = drawn(seed, objective, **shape)._replace(method=YardMethod(method))
        schedule = solve_yard(yard)
        assert (schedule.method, schedule.value) == (method, oracle(yard)), seed
        assert schedule.proof.optimal
        assert "Source: Martin-Vega" in schedule.proof.details[0]


def test_least_work_left_misses_on_two_crews_as_in_section_2_9_2():
    yard = yard_of(2, [4, 5, 1, 1, 1, 1, 1], [0, 0, 0, 1, 2, 6, 6])
    yard = yard._replace(objective=YardObjective.TOTAL_FLOW)
    ruled = solve_yard(yard._replace(method=YardMethod.LEAST_WORK, tidy=False))
    assert (ruled.value, ruled.proof.optimal) == (18, False)
    assert "there is more than one crew" in ruled.proof.details[0]
    assert solve_yard(yard).value == 17


@pytest.mark.parametrize(
    ("method", "objective", "listed", "figures"),
    [
        ("shortest-first", "total-flow", "bca", ["2", "3", "4"]),
        ("least-ratio", "total-flow", "abc", ["0.5", "2", "3"]),
        ("earliest-due", "lateness", "cab", ["3", "5", "6"]),
        ("drop-when-late", "tardy", "cba", ["1", "2", "3, dropped"]),
        ("cheapest-last", "lateness", "cab", ["1", "2", "3"]),
        ("best-subtree", "total-flow", "abc", ["1", "2", "3"]),
        ("least-work-left", "total-flow", "bca", ["", "", ""]),
    ],
)
def test_a_step_lists_the_tasks_as_the_rule_ranks_them(method, objective, listed, figures):
    tasks = Task("a", 4, due=5, weight=8), Task("b", 2, due=6), Task("c", 3, due=3)
    yard = Yard(tasks, steady(1), YardObjective(objective), YardMethod(method), tidy=False)
    rankings = Rankings(yard, solve_yard(yard))
    assert "".join(entry.task for entry in rankings.at(0)) == listed
    assert [rankings.figure(name) for name in listed] == figures
    assert rankings.at(0)[0].standing == "starts"
