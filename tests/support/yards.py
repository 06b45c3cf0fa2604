"""Small yards, and their optima by trying every schedule."""

from functools import cache
from itertools import product
from random import Random

from railsched_gui.model.work.curves import Point, Shift, steady
from railsched_gui.model.work.yard import Task, Yard, YardObjective


def yard_of(crews, durations, releases=None, dues=None, **settings):
    size = len(durations)
    rows = zip(durations, releases or [0] * size, dues or [None] * size, strict=True)
    tasks = tuple(Task(f"T{number:02}", *row) for number, row in enumerate(rows, 1))
    return Yard(tasks, steady(crews) if isinstance(crews, int) else crews, **settings)


def random_yard(seed, objective, *, releases=True, varying=True, longest=4, common_due=False):
    random = Random(seed)
    tasks, shared = [], random.randint(0, 6)
    for number in range(random.randint(1, 5)):
        release = random.randint(0, 4) if releases else seed % 2
        due = shared if common_due else release + random.randint(0, 5)
        table = ()
        if random.random() < 0.3:
            ends = sorted(random.sample(range(10), 3))
            table = tuple(map(Point, ends, sorted(random.randint(0, 20) / 2 for _ in ends)))
        tasks.append(
            Task(
                f"T{number}",
                random.randint(1, longest),
                release,
                due if random.random() < 0.9 else None,
                random.choice([1, 1, 1, 2, 3]),
                random.choice([0, 0.1, 1, 1, 2, 5]),
                table,
            )
        )
    pool = steady(random.randint(1, 3))
    if varying and random.random() < 0.6:
        starts = sorted(random.sample(range(7), 4))
        pool = (*(Shift(at, random.randint(0, 3)) for at in starts), Shift(7, random.randint(1, 2)))
    return Yard(tuple(tasks), pool, objective)


def on_duty(pool, period):
    return ([0] + [crews for at, crews in pool if at <= period])[-1]


def cost(task, end, objective):
    late = None if task.due is None else end - task.due
    priced = task.weight * max(0, late or 0)
    if task.cost:
        priced = max([0] + [value for at, value in task.cost if at <= end])
    return {
        "lateness": float("-inf") if late is None else late,
        "makespan": end,
        "flow": end - task.release,
        "tardy": int((late or 0) > 0),
    }.get(objective, priced)


def optimum(yard):
    """Tries every way of using, period by period, as many crews as can be used."""
    summed = yard.objective in (YardObjective.TARDY, YardObjective.TOTAL_COST)
    nothing = 0 if summed else float("-inf")

    @cache
    def best(now, left):
        if not any(left):
            return nothing
        rows = list(zip(yard.tasks, left, strict=True))
        most = [min(task.max_crews, work) * (task.release <= now) for task, work in rows]
        used, results = min(sum(most), on_duty(yard.pool, now)), []
        for given in product(*(range(crews + 1) for crews in most)):
            if sum(given) == used:
                after = tuple(work - crews for work, crews in zip(left, given, strict=True))
                done = [t for (t, work), rest in zip(rows, after, strict=True) if work and not rest]
                costs = [best(now + 1, after), *(cost(t, now + 1, yard.objective) for t in done)]
                results.append(sum(costs) if summed else max(costs))
        return min(results)

    value = best(0, tuple(task.duration for task in yard.tasks))
    return None if value == float("-inf") else round(value, 6)
