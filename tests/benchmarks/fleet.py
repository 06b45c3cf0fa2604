"""Trains timed for punctuality against as many evenly spaced, in cars on time.

    python -m tests.benchmarks.fleet [FOLDER ...] [--capacity N] [--trains K ...]
        [--seeds N ...] [--time-limit SECONDS]

A folder must hold one line. Each seed but 0 deals its jobs' times out anew among the jobs, and
without folders makes up a line. Without --trains, it takes the fewest and 54% of them. The rival's
trains run end to end without dwell, half each way, evenly spaced over the ready times.
"""

import argparse
import time
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from random import Random

from railsched_gui.engines.common.budget import Budget
from railsched_gui.engines.fleet.punctual.timetable import punctual_trains
from railsched_gui.engines.fleet.sizing import size_fleet
from railsched_gui.engines.solve import solve
from railsched_gui.files.documents import load_sound
from railsched_gui.model.fleet.records import FleetQuestion
from railsched_gui.model.scenario import Job, Scenario, Station, StationKind, Track, Train
from railsched_gui.model.scenario.calls import Pace, timed_calls
from railsched_gui.model.scenario.corridors import corridors
from railsched_gui.model.scenario.routes import routes_over
from railsched_gui.model.settings import Settings


def made_up_line(seed, stations=20, jobs=400):
    random, names = Random(seed), [f"S{number:02}" for number in range(stations)]
    kinds = {names[0]: StationKind.YARD, names[-1]: StationKind.YARD}
    freight = []
    for number in range(jobs):
        ends, ready = random.sample(names, 2), random.randrange(300, 1080)
        due = ready + 6 * abs(names.index(ends[0]) - names.index(ends[1])) + random.randint(30, 180)
        freight.append(Job(f"J{number:04}", *ends, random.choice((1, 1, 2, 3)), ready, due))
    return Scenario(
        tuple(Station(n, kinds.get(n, StationKind.STATION), transfer_min=10) for n in names),
        tuple(Track(*pair, float(random.randint(3, 8))) for pair in pairwise(names)),
        jobs=tuple(freight),
    )


def dealt_anew(scenario, seed):
    """Each job keeps its time allowed, and takes another's ready time."""
    readies = [job.ready for job in scenario.jobs]
    Random(seed).shuffle(readies)
    jobs = (
        job._replace(ready=ready, due=job.due and job.due - job.ready + ready)
        for job, ready in zip(scenario.jobs, readies, strict=True)
    )
    return replace(scenario, jobs=tuple(jobs)) if seed else scenario


def evenly_spaced(scenario, trains, capacity):
    line, routes, made = corridors(scenario)[0], routes_over(scenario.tracks), []
    first, last = (end(job.ready for job in scenario.jobs) for end in (min, max))
    for way, number in ((line, (trains + 1) // 2), (line[::-1], trains // 2)):
        for place in range(number):
            depart = first + round((last - first) * place / max(number - 1, 1))
            calls = timed_calls(routes, (way[0], way[-1]), depart, Pace(60, 0))
            made.append(Train(f"Even {len(made)}", capacity, calls))
    return replace(scenario, trains=tuple(made))


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", type=Path, nargs="*")
    parser.add_argument("--capacity", type=int, default=6)
    parser.add_argument("--trains", type=int, nargs="+")
    parser.add_argument("--seeds", type=int, nargs="+", default=[0, 1, 2])
    parser.add_argument("--time-limit", type=float, default=20)
    arguments = parser.parse_args()
    given, lost = [load_sound(folder).scenario for folder in arguments.folders], False
    print("seed  cars  trains  evenly spaced  on time  carried  seconds")
    for seed in arguments.seeds:
        for scenario in [dealt_anew(each, seed) for each in given] or [made_up_line(seed)]:
            began = time.monotonic()
            fleet = size_fleet(FleetQuestion(scenario, arguments.capacity))
            counting, fewest = time.monotonic() - began, len(fleet.on_demand.trains)
            for trains in arguments.trains or (fewest, round(fewest * 0.54)):
                budget = Budget(arguments.time_limit - counting)
                made = punctual_trains(fleet, trains, budget)
                seconds = budget.elapsed() + counting
                even = evenly_spaced(scenario, trains, arguments.capacity)
                rival = solve(even, Settings(time_limit=arguments.time_limit)).figures
                lost |= made.on_time < rival.on_time
                print(
                    f"{seed:4} {rival.cars:5} {trains:7} {rival.on_time:14} {made.on_time:8} "
                    f"{made.cars:8} {seconds:8.1f}",
                    flush=True,
                )
    raise SystemExit(lost)


if __name__ == "__main__":
    main()
