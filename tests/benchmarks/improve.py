"""Improve the Timetable against plain search, and the wait for a first remedy.

    python -m tests.benchmarks.improve [FOLDER ...] [--seeds N ...] [--time-limit SECONDS]
    python -m tests.benchmarks.improve --remedies FOLDER ...

The rival moves whole trains by 0, 15 or 30 minutes either way, one at a time, twice over, and
plans each trial from scratch. Without folders, each seed makes up a network.
"""

import argparse
import time
from dataclasses import replace
from pathlib import Path

from railsched_gui.engines.advice.improvement import improve_timetable
from railsched_gui.engines.advice.remedies import find_remedies
from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.engines.solve import solve
from railsched_gui.files.documents import load_sound
from railsched_gui.model.advice.improvement import Allowance
from railsched_gui.model.document import Request
from railsched_gui.model.scenario.calls import shifted, times_of
from railsched_gui.model.settings import Settings
from tests.benchmarks.generate import network


def plain_search(scenario):
    quickly = Settings(time_limit=2)
    best, trains = solve(scenario, quickly).figures.on_time, list(scenario.trains)
    for number, train in 2 * list(enumerate(scenario.trains)):
        for minutes in (-30, -15, 0, 15, 30):
            moved = train._replace(calls=shifted(train.calls, minutes))
            if min(times_of(moved.calls)) >= 0 and moved != trains[number]:
                tried = (*trains[:number], moved, *trains[number + 1 :])
                on_time = solve(replace(scenario, trains=tried), quickly).figures.on_time
                if on_time > best:
                    best, trains = on_time, list(tried)
    return best


def retiming(scenarios, seconds):
    print("scenario      before  plain search  seconds  improved  changes  seconds")
    lost = False
    for name, scenario in scenarios:
        began = time.monotonic()
        rival, between = plain_search(scenario), time.monotonic()
        found = improve_timetable(Request(scenario), None, Allowance(30, seconds=seconds))
        lost |= found.after.on_time < rival
        print(
            f"{name:12} {found.before.on_time:7} {rival:13} {between - began:8.1f} "
            f"{found.after.on_time:9} {len(found.amendments):8} {time.monotonic() - between:8.1f}",
            flush=True,
        )
    return lost


def first_remedy(name, scenario):
    request = Request(scenario)
    plan, news = plan_day(request), []
    began = time.monotonic()
    find_remedies(request, plan, lambda: bool(news), lambda so_far: news.extend(so_far.found))
    print(f"{name}: {time.monotonic() - began:.2f} s to {news[0] if news else 'find none'}")


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("folders", type=Path, nargs="*")
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3])
    parser.add_argument("--time-limit", type=float, default=25)
    parser.add_argument("--remedies", action="store_true")
    arguments = parser.parse_args()
    scenarios = [(folder.name, load_sound(folder).scenario) for folder in arguments.folders] or [
        (f"seed {seed}", network(15, 24, 120, seed=seed)) for seed in arguments.seeds
    ]
    if not arguments.remedies:
        raise SystemExit(retiming(scenarios, arguments.time_limit))
    for name, scenario in scenarios:
        first_remedy(name, scenario)


if __name__ == "__main__":
    main()
