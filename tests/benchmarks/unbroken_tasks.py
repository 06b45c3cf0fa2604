"""Yard tasks that may not be interrupted: published optima, small proofs, and a large yard.

    python -m tests.benchmarks.unbroken_tasks published FOLDER [--seconds S] [--match TEXT] [--full]
    python -m tests.benchmarks.unbroken_tasks small [--tasks N] [--interruptions]
    python -m tests.benchmarks.unbroken_tasks large

FOLDER holds .jsonl files with a problem on each line: name, crews, objective, optimum, and lists
duration, due and weight. Tasks are shuffled and named at random. A run is stopped when it reports
the published value, unless it is --full. The limit is by the clock; times are CPU seconds.
"""

import argparse
import json
import time
from itertools import product
from pathlib import Path
from random import Random

from railsched_gui.engines.yard.solve import solve_yard
from railsched_gui.model.work.curves import Shift, steady
from railsched_gui.model.work.yard import Task, Yard, YardObjective


def published_yard(problem, random, seconds):
    size = len(problem["duration"])
    dues, weights = problem.get("due", [None] * size), problem.get("weight", [1] * size)
    rows = random.sample(list(zip(problem["duration"], dues, weights, strict=True)), size)
    tasks = (Task(f"T{n}", work, 0, due, 1, weight) for n, (work, due, weight) in enumerate(rows))
    objective = YardObjective(problem["objective"])
    return Yard(
        tuple(tasks), steady(problem["crews"]), objective, time_limit=seconds, interruptions=False
    )


def run_to(yard, target):
    """The schedule and its CPU time. The search is stopped once it reports `target`."""
    reached, began = [], time.process_time()
    schedule = solve_yard(yard, lambda: any(reached), lambda s: reached.append(s.value == target))
    return schedule, time.process_time() - began


def published(options):
    for path in sorted(options.folder.glob("*.jsonl")):
        times, hits, proofs = [], 0, 0
        for problem in map(json.loads, path.read_text().splitlines()):
            if not any(text in problem["name"] for text in options.match or [""]):
                continue
            best, random = problem["optimum"], Random(f"{options.seed} {problem['name']}")
            yard = published_yard(problem, random, options.seconds)
            schedule, seconds = run_to(yard, None if options.full else best)
            if not schedule.bound <= best <= schedule.value:
                raise SystemExit(f"FALSE: {problem['name']} is {best}, not as in {schedule.proof}")
            times.append(seconds)
            hits, proofs = hits + (schedule.value == best), proofs + schedule.proof.optimal
            if schedule.value > best or seconds > 2:
                print(
                    f"  {problem['name']}: {schedule.value} for {best}, {seconds:.1f} s", flush=True
                )
        if times:
            print(
                f"{path.stem}: {hits} of {len(times)} optima, {proofs} proven by then; "
                f"median {sorted(times)[len(times) // 2]:.2f} s, longest {max(times):.2f} s"
            )


def drawn(random, size, crews, linked):
    """In minutes, about as much work as the crews can do by the due times."""
    spread, tasks = 45 * size // crews, []
    for number in range(size):
        work, release = random.randint(10, 90), random.randrange(spread // 2)
        after = (
            (f"T{random.randrange(max(0, number - 50), number)}",)
            if linked and number % 4 == 3
            else ()
        )
        due = release + work + random.randrange(spread // 3)
        tasks.append(Task(f"T{number}", work, release, due, 1, random.randint(1, 5), after=after))
    varying = (Shift(0, crews), Shift(spread // 3, crews - 1), Shift(spread // 2, crews))
    return Yard(tuple(tasks), varying if linked else steady(crews), interruptions=False)


def small(options):
    for objective in YardObjective:
        runs = [
            run_to(yard._replace(objective=objective, interruptions=options.interruptions), None)
            for crews in (2, 3, 4)
            for linked in (False, True)
            for yard in [drawn(Random(f"{options.seed} {crews}"), options.tasks, crews, linked)]
        ]
        proofs, longest = sum(s.proof.optimal for s, _ in runs), max(seconds for _, seconds in runs)
        print(f"{objective}: {proofs} of {len(runs)} proven, longest {longest:.2f} s", flush=True)


def large(options):
    for interruptions, linked, objective in product((False, True), (False, True), YardObjective):
        yard = drawn(Random(options.seed), 2000, 20, linked)
        yard = yard._replace(objective=objective, interruptions=interruptions)
        first, seconds = first_schedule(yard)
        print(
            f"{objective}, interruptions {interruptions}, links and shifts {linked}: "
            f"{first.value} with bound {first.bound} after {seconds:.2f} s",
            flush=True,
        )


def first_schedule(yard):
    """The first that the window would show, and its CPU time."""
    began, shown = time.process_time(), []

    def show(schedule):
        shown.append((schedule, time.process_time() - began))

    show(solve_yard(yard, lambda: bool(shown), show))
    return shown[0]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("part", choices=("published", "small", "large"))
    parser.add_argument("folder", type=Path, nargs="?")
    parser.add_argument("--seconds", type=float, default=5)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--tasks", type=int, default=10)
    parser.add_argument(
        "--match", nargs="*", help="only the problems with one of these in their name"
    )
    parser.add_argument("--full", action="store_true")
    parser.add_argument("--interruptions", action="store_true")
    arguments = parser.parse_args()
    if arguments.part == "published" and not arguments.folder:
        parser.error("name the folder of published problems")
    {"published": published, "small": small, "large": large}[arguments.part](arguments)
