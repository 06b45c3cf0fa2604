"""Resolve against first come, first served, on made-up railways that are all single track.

    python -m tests.benchmarks.single_track [--seeds N ...] [--size STATIONS TRAINS JOBS]
        [--time-limit SECONDS]

The rival is written here, apart from the engine, and its timetable is planned for as long again.
"""

import argparse
import time
from dataclasses import replace
from math import ceil

from railsched_gui.engines.single_track.resolve import resolve_conflicts
from railsched_gui.engines.solve import solve
from railsched_gui.model.document import Request
from railsched_gui.model.scenario.calls import with_time
from railsched_gui.model.settings import Settings
from railsched_gui.model.single_track.conflicts import find_conflicts
from tests.benchmarks.generate import network


def single_track(stations, trains, jobs, seed):
    """Trains can pass at the yards and at three stations in four."""
    scenario = network(stations, trains, jobs, seed=seed)
    return replace(
        scenario,
        stations=tuple(
            station._replace(passing=station.kind == "yard" or number % 4 > 0)
            for number, station in enumerate(scenario.stations)
        ),
        tracks=tuple(track._replace(lines=1) for track in scenario.tracks),
    )


def first_come_first_served(scenario):
    """At the earliest conflict, the train that came second waits before the section."""
    while conflicts := find_conflicts(scenario):
        first, second = conflicts[0]
        minutes = first.leaves - (second.enters if conflicts[0].head_on else second.leaves)
        train, call = scenario.train_named[second.train], second.passage.enters.call
        depart = train.calls[call].depart + ceil(minutes)
        held = train._replace(calls=with_time(train.calls, call, "depart", depart, carry=True))
        trains = tuple(held if each is train else each for each in scenario.trains)
        scenario = replace(scenario, trains=trains)
    return scenario


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, nargs="+", default=[1, 2, 3, 4])
    parser.add_argument("--size", type=int, nargs=3, default=[15, 24, 120])
    parser.add_argument("--time-limit", type=float, default=20)
    arguments = parser.parse_args()
    settings, lost = Settings(time_limit=arguments.time_limit), False
    print("seed  conflicts  on time with them  first come  resolved  minutes waited  seconds")
    for seed in arguments.seeds:
        scenario = single_track(*arguments.size, seed)
        plan = solve(scenario, settings._replace(time_limit=settings.time_limit / 4))
        rival = solve(first_come_first_served(scenario), settings).figures.on_time
        began = time.monotonic()
        found = resolve_conflicts(Request(scenario, settings), plan)
        seconds, on_time = time.monotonic() - began, found.plan.figures.on_time
        lost |= on_time < rival or bool(find_conflicts(found.scenario))
        print(
            f"{seed:4} {len(find_conflicts(scenario)):10} {plan.figures.on_time:18} {rival:11} "
            f"{on_time:9} {found.minutes:15} {seconds:8.1f}",
            flush=True,
        )
    raise SystemExit(lost)


if __name__ == "__main__":
    main()
