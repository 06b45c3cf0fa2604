"""Random weeks, and a check of several days' plans that knows nothing of how a day is closed."""

import random
from collections import Counter
from dataclasses import replace
from datetime import date

from railsched_gui.engines.operations.replanning import plan_day
from railsched_gui.model.document import Request
from railsched_gui.model.edits.next_day import next_day, with_next_day
from railsched_gui.model.operations.service_record import deliveries_of
from tests.support.scenarios import random_network, with_freight

DAY = 1440


def planned(document):
    request = Request(document.scenario, document.settings, document.operations)
    return replace(document, plan=plan_day(request))


def rolled(document, new_jobs=()):
    """The next day, planned."""
    request = Request(document.scenario, document.settings, document.operations)
    document = with_next_day(document, next_day(request, document.plan.parts))
    scenario = replace(document.scenario, jobs=(*document.scenario.jobs, *new_jobs))
    return planned(replace(document, scenario=scenario))


def random_week(seed, repeating=True):
    """Slow trains that cluster round midnight. Each job is its own customer, and has marks."""
    rng = random.Random(f"week {seed}")
    scenario = random_network(seed, trains=6)
    scenario = with_freight(seed, scenario) if seed % 2 else scenario
    patterns = ["", "daily", "daily", "Mon-Fri", "Tu Th", "day 1 to 3", "daily except day 2"]
    dated = rng.random() < 0.5
    patterns += ["2026-03-04, 2026-03-05"] * dated

    def overnight(train):
        slow, first = rng.choice([1, 1, 4, 12]), train.calls[0].depart
        times = [time for call in train.calls for time in call[1:3] if time is not None]
        start = max(0, DAY - (rng.choice(times) - first) * slow + rng.choice([0, 0, -7, 5, 300]))

        def moved(time):
            return None if time is None else start + (time - first) * slow

        calls = (c._replace(arrive=moved(c.arrive), depart=moved(c.depart)) for c in train.calls)
        return train._replace(calls=tuple(calls), days=rng.choice(patterns))

    def ordered(job):
        ready = rng.choice([0, 1200, 1430, 1500])
        return job._replace(
            ready=ready,
            due=rng.choice([None, ready + 200, ready + 700, ready + 2000, ready + 5000]),
            customer=job.name,
            marks=tuple(f"{job.name} {n}" for n in range(rng.randint(0, job.cars))),
            repeats=rng.choice(["", *patterns]) if repeating else "",
        )

    return replace(
        scenario,
        trains=tuple(map(overnight, scenario.trains)),
        jobs=tuple(map(ordered, scenario.jobs)),
        start_date=date(2026, 3, 4) if dated else None,
        horizon=rng.choice([None, 2, 3]) if not repeating else rng.choice([2, 3]),
    )


def each_car(customer, marks, cars, due):
    return [(customer, mark, due) for mark in (*marks, *[""] * (cars - len(marks)))]


def cars_accounted_for(document):
    """Each car that was delivered or is still to be, by customer, mark and true due time."""
    cars = Counter()
    for day in document.record:
        for each in deliveries_of(day):
            due = None if each.due is None else each.due + (day.number - 1) * DAY
            cars.update(each_car(each.customer, each.marks, each.cars, due))
    closed = len(document.record) * DAY
    for job in document.planned.jobs:
        due = None if job.due is None else job.due - job.overdue_min + closed
        cars.update(each_car(job.customer, job.marks, job.cars, due))
    return cars
