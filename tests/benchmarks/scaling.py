"""How time and memory grow with the jobs and the days, and how soon Stop is answered.

python -m tests.benchmarks.scaling

A run ends once its cars on time are within 1% of their bound. Each is in a process of its own.
"""

import resource
import time
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace

from railsched_gui.engines.solve import solve
from railsched_gui.model.settings import Settings
from tests.benchmarks.generate import network
from tests.benchmarks.week import week


def by_jobs(jobs):
    return network(jobs // 100, jobs * 3 // 40, jobs, load=0.4)


def by_days(days):
    scenario = week(300, 2000 * 7, seed=1)
    daily = (job._replace(repeats="daily") for job in scenario.jobs if job.ready < 1440)
    return replace(scenario, jobs=tuple(daily), horizon=days)


def measured(make, size):
    scenario, close, first = make(size), [], []

    def note(progress):
        first.append(time.monotonic())
        if progress.figures.on_time >= 0.99 * progress.bounds.on_time:
            close.append(time.monotonic())

    began = time.monotonic()
    solve(scenario, Settings(time_limit=120), lambda: bool(close), note)
    ended = time.monotonic()
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    return first[0] - began, (*close, ended)[0] - began, ended - (*close, ended)[0], megabytes


def main():
    for make, sizes in ((by_jobs, (2000, 6000, 20_000)), (by_days, (1, 3, 10))):
        results = []
        for size in sizes:
            with ProcessPoolExecutor(1) as pool:
                results.append(pool.submit(measured, make, size).result())
            first, close, stop, megabytes = results[-1]
            print(
                f"{make.__name__} {size:,}: first plan {first:.2f} s, within 1% {close:.2f} s, "
                f"Stop {stop:.2f} s, {megabytes:.0f} MB",
                flush=True,
            )
        ratios = (
            f"{last / least:.1f}" for least, last in zip(results[0], results[-1], strict=True)
        )
        print(f"  ten times the size multiplies these by {', '.join(ratios)}")


if __name__ == "__main__":
    main()
