"""Repeat the dissertation's experiment on the least-slack heuristic, and time large problems.

    python -m tests.benchmarks.yard [--draws N] [--only experiment|speed]

Times are CPU seconds, each also as a multiple of a fixed sort measured in the same run.
"""

import argparse
import time
from random import Random

from railsched_gui.engines.allocation.solve import allocate
from railsched_gui.engines.yard.core.problem import YardProblem
from railsched_gui.engines.yard.deadlines.ceilings import tighten
from railsched_gui.engines.yard.rules.least_slack import least_slack
from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.model.work.allocation import Aim, Crews, Site
from railsched_gui.model.work.allocation.wording import proof_of
from railsched_gui.model.work.curves import Point, steady
from railsched_gui.model.work.yard import Task, Yard, YardObjective

# Runs by number of tasks, for 2, 3, 4 and 5 crews (Martin-Vega 1975, section A.1.3).
TIGHT = {5: (21, 0, 0, 0), 10: (5, 5, 5, 5), 20: (5, 5, 0, 5), 30: (2, 2, 2, 2), 50: (1, 1, 1, 1)}
LOOSE = {5: (25, 25, 25, 0), 10: (15,) * 4, 20: (10,) * 4, 30: (5,) * 4, 50: (4,) * 4}
# The appendix gives only "above 10" for the spread of its looser due times, and 135 as an example.
SPREADS = ((TIGHT, 1, 10), (LOOSE, 11, 135))


def drawn(random, tasks, crews, spread, *, releases=15, longest=20):
    rows = [(random.randint(1, longest), random.randrange(releases)) for _ in range(tasks)]
    return Yard(
        tuple(
            Task(f"T{n}", work, at, at + work + random.randint(1, spread), 1, random.randint(1, 5))
            for n, (work, at) in enumerate(rows)
        ),
        steady(crews),
    )


def misses(seed):
    """For each problem of one draw, by how much the rule alone misses the optimum."""
    random = Random(seed)
    for table, least, most in SPREADS:
        for tasks, runs in table.items():
            for crews, repeats in enumerate(runs, 2):
                for _ in range(repeats):
                    problem = YardProblem(drawn(random, tasks, crews, random.randint(least, most)))
                    ruled = least_slack(problem, problem.deadlines(0))
                    yield problem.value(ruled) - tighten(problem, ruled).bound


def experiment(draws):
    results = [list(misses(seed)) for seed in range(1, draws + 1)]
    hits = [gaps.count(0) for gaps in results]
    print(f"First draw: optimal in {hits[0]} of {len(results[0])}")
    print(
        f"{draws} draws: optimal in {sum(hits)} of {sum(map(len, results))}, "
        f"{min(hits)} to {max(hits)} a draw; largest miss {max(map(max, results))}"
    )


def yards():
    random = Random(1)
    together = drawn(random, 10_000, 50, 2000, releases=1)
    staggered = drawn(random, 10_000, 50, 200, releases=2000)
    busy = drawn(random, 500, 8, 60, releases=600)
    long = drawn(random, 500, 8, 600_000, releases=6_000_000, longest=200_000)
    for objective in ("lateness", "makespan"):
        yield "10,000 tasks, 50 crews, released together", together, objective
    for objective in ("makespan", "lateness", "max-cost"):
        yield "10,000 tasks, 50 crews, releases", staggered, objective
    for objective in ("lateness", "flow", "max-cost", "tardy", "total-cost"):
        yield "500 tasks, 8 crews, releases", busy, objective
    for objective in ("lateness", "max-cost"):
        yield "500 tasks of up to 200,000 periods", long, objective
    overloaded = drawn(Random(2), 500, 8, 60, releases=400)
    for objective in ("tardy", "total-cost"):
        yield "500 tasks, 8 crews, overloaded", overloaded, objective
        yield "20 tasks, 3 crews, releases", drawn(Random(1), 20, 3, 30), objective


def sites(count, horizon):
    random = Random(1)
    for number in range(count):
        work = random.randint(5, horizon)
        risk = tuple(Point(had, round(1 - had / work, 3)) for had in range(0, work, 2))
        traffic = tuple(Point(t, round(t * random.uniform(0.8, 1.2))) for t in range(0, horizon, 5))
        due, weight = random.randrange(horizon // 2), random.randint(1, 9)
        yield Site(f"S{number}", steady(3), 0, risk, traffic, work, due, weight)


def timed(function, *arguments):
    began = time.process_time()
    return function(*arguments), time.process_time() - began


def speed():
    _, unit = timed(sorted, Random(1).sample(range(10**6), 10**6))
    print(f"Sorting a million numbers: {unit:.2f} s")
    for name, yard, objective in yards():
        found, seconds = timed(solve_yard, yard._replace(objective=YardObjective(objective)))
        print(
            f"{name}, {objective}: {seconds:.2f} s ({seconds / unit:.1f}x), {found.method}, "
            f"value {found.value}, bound {found.bound}, {found.interruptions} interruptions"
        )
    for count, horizon in ((30, 50), (200, 100)):
        for aim in (Aim.RISK, Aim.PENALTY):
            crews = Crews(aim, tuple(sites(count, horizon)), steady(count * 2 // 3), horizon)
            shared, seconds = timed(allocate, crews)
            print(
                f"{count} sites, {horizon} periods, {aim}: {seconds:.2f} s "
                f"({seconds / unit:.1f}x), {proof_of(shared).summary}"
            )


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--draws", type=int, default=20)
    parser.add_argument("--only", choices=("experiment", "speed"))
    options = parser.parse_args()
    if options.only != "speed":
        experiment(options.draws)
    if options.only != "experiment":
        speed()
