"""Time `railsched solve` on a made-up week of daily trains, and on that week typed out.

python -m tests.benchmarks.week [--trains N] [--jobs N] [--seed N] [--time-limit SECONDS]
"""

import argparse
import sys
from dataclasses import replace
from pathlib import Path
from random import Random
from tempfile import TemporaryDirectory

from railsched_gui.model.base.times import DAY
from railsched_gui.model.scenario.calls import shifted
from railsched_gui.model.scenario.week import written_out
from tests.benchmarks.generate import network, write
from tests.benchmarks.planning import gaps, run

DAYS = 7
LOAD = 0.3


def week(trains, jobs, seed):
    """Each job is ready on one of the days. The cars need `LOAD` of all places in the week."""
    day, random = network(60, trains, jobs, LOAD * DAYS, seed), Random(seed)
    daily = (
        train._replace(
            calls=shifted(train.calls, -(train.calls[0].arrive // DAY) * DAY), days="daily"
        )
        for train in day.trains
    )
    moves = (random.randrange(DAYS) * DAY for _ in day.jobs)
    spread = (
        job._replace(ready=job.ready + move, due=job.due + move)
        for job, move in zip(day.jobs, moves, strict=True)
    )
    return replace(day, trains=tuple(daily), jobs=tuple(spread), horizon=DAYS)


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    for name, default in (("trains", 300), ("jobs", 3000), ("seed", 1), ("time-limit", 10)):
        parser.add_argument(f"--{name}", type=int, default=default)
    arguments = parser.parse_args()
    entered, first_plans = week(arguments.trains, arguments.jobs, arguments.seed), []
    with TemporaryDirectory() as scratch:
        for name, scenario in (("running days", entered), ("typed out", written_out(entered))):
            write(scenario, folder := Path(scratch, name))
            flags = "--json", "--time-limit", str(arguments.time_limit)
            made = run([sys.executable, "-m", "railsched_gui", "solve", str(folder), *flags])
            first_plans.append(made.first_news)
            print(
                f"{name}: {len(scenario.trains):,} trains, {made.result['cars']:,} cars; "
                f"{gaps(made.result)}\n  first plan after {made.first_news:.2f} s, end after "
                f"{made.seconds:.2f} s, {made.megabytes:.0f} MB"
            )
    print(f"The first plan takes {first_plans[0] / first_plans[1]:.2f} times as long with days.")


if __name__ == "__main__":
    main()
