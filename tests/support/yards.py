"""Small yards, and their optima by trying every schedule."""

from functools import cache
from itertools import product
from math import inf
from random import Random

from railsched_gui.files.base.bundled import SAMPLES
from railsched_gui.files.work import read_pool, read_tasks
from railsched_gui.model.work.curves import Point, Shift, steady
from railsched_gui.model.work.yard import Task, Yard

SUMS = ("tardy", "total-cost", "total-flow")


def sample_in_periods():
    folder = SAMPLES / "yard-work"
    return read_tasks(folder / "tasks.csv", Yard(pool=read_pool(folder / "crews.csv")))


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
        "total-flow": task.weight * (end - task.release),
        "tardy": int((late or 0) > 0),
    }.get(objective, priced)


def optimum(yard):
    """Tries every way of using, period by period, as many crews as can be used."""
    summed = yard.objective in SUMS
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


def linked_yard(seed, objective, interruptions, *, most=5, longest=3, fixing=True):
    """A random yard with some of everything: links, milestones, fixed tasks, a last shift."""
    random = Random(f"links {seed}")
    yard = random_yard(seed, objective, longest=longest)
    tasks = list(yard.tasks[:most])
    random.shuffle(tasks)
    crews = max(shift.crews for shift in yard.pool)
    for number, task in enumerate(tasks):
        changes = {"after": tuple(t.name for t in tasks[:number] if random.random() < 0.25)}
        if random.random() < 0.12:
            changes["duration"] = 0
        if fixing and random.random() < 0.12:
            changes["fixed_start"] = task.release + random.randint(0, 6)
        if fixing and random.random() < 0.15:
            changes["fixed_crew"] = random.randint(1, crews)
        tasks[number] = task._replace(**changes)
    pool = yard.pool
    if random.random() < 0.35:
        pool = (*pool, Shift(random.randint(8, 12), 0))
    return yard._replace(tasks=tuple(tasks), pool=pool, interruptions=interruptions, time_limit=600)


def constrained_optimum(yard):
    """Tries, period by period, everything that each crew could do, idling included.

    Infinite if there is no schedule.
    """
    tasks, summed = yard.tasks, yard.objective in SUMS
    nothing, join = (0, sum) if summed else (-inf, max)
    place = {task.name: j for j, task in enumerate(tasks)}
    settled = max(yard.pool[-1].at, *(max(t.release, t.fixed_start or 0) for t in tasks))

    def may_start(j, now, done):
        task = tasks[j]
        waited = all(place[name] in done for name in task.after)
        return waited and task.release <= now and task.fixed_start in (None, now)

    def choices(now, left, done, held):
        crews = on_duty(yard.pool, now)
        begun = [j for j, task in enumerate(tasks) if 0 < left[j] < task.duration]
        able = begun + [
            j for j in range(len(tasks)) if left[j] and j not in begun and may_start(j, now, done)
        ]
        options = [
            [None, *(j for j in able if tasks[j].fixed_crew in (None, crew + 1))]
            for crew in range(crews)
        ]
        for given in product(*options):
            most = [
                task.max_crews if yard.interruptions and not task.is_fixed else 1 for task in tasks
            ]
            if any(given.count(j) > min(most[j], left[j]) for j in able):
                continue
            if any(tasks[j].fixed_start is not None and j not in given for j in begun):
                continue
            if any(crew >= crews or given[crew] != j for crew, j in held):
                continue
            if now < settled or any(j is not None for j in given):
                yield given

    @cache
    def best(now, left, done, held):
        for j, task in enumerate(tasks):
            if not task.duration and j not in done and may_start(j, now, done):
                return join([cost(task, now, yard.objective), best(now, left, done | {j}, held)])
        if len(done) == len(tasks):
            return nothing
        results = [inf]
        for given in choices(now, left, done, held):
            after = tuple(work - given.count(j) for j, work in enumerate(left))
            ended = {j for j in given if j is not None and not after[j]}
            going = [(crew, j) for crew, j in enumerate(given) if j is not None and after[j]]
            rest = best(now + 1, after, done | ended, () if yard.interruptions else tuple(going))
            results.append(join([rest, *(cost(tasks[j], now + 1, yard.objective) for j in ended)]))
        return min(results)

    value = best(0, tuple(task.duration for task in tasks), frozenset(), ())
    return None if value == -inf else round(value, 6)
