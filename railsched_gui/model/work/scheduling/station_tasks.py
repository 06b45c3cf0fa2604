"""Yard tasks for the cars that a plan picks up at one station."""

from collections import Counter
from typing import NamedTuple

from railsched_gui.model.plan import Plan
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.work.yard import Task


class Handling(NamedTuple):
    minutes_per_car: int = 15
    max_crews: int = 1


def station_tasks(
    scenario: Scenario, plan: Plan, station: str, handling: Handling
) -> tuple[Task, ...]:
    """A task for each job and train, released when its cars are there and due at the departure.

    Times are the plan's own minutes, and the weight is the cars.
    """
    lots: Counter[tuple[int, str, str, int]] = Counter()
    for part in plan.parts:
        there = scenario.job_named[part.job].ready if part.rides else 0
        for ride in part.rides:
            if ride.start == station:
                lots[ride.depart, ride.train, part.job, there] += part.cars
            there = ride.arrive
    tasks = []
    named: Counter[str] = Counter()
    for (depart, train, job, there), cars in sorted(lots.items()):
        name = f"{job} for {train}"
        named[name] += 1
        tasks.append(
            Task(
                name if named[name] == 1 else f"{name} ({named[name]})",
                duration=cars * handling.minutes_per_car,
                release=there,
                due=depart,
                max_crews=min(cars, handling.max_crews),
                weight=float(cars),
            )
        )
    return tuple(tasks)
