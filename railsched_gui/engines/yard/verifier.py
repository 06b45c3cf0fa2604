"""Check a schedule, and an overload, from the yard's own records and nothing of the methods'."""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from graphlib import TopologicalSorter
from itertools import accumulate, pairwise
from math import isclose

from railsched_gui.model.base.typed_text import Names
from railsched_gui.model.work.curves import crew_periods, stretches, value_at
from railsched_gui.model.work.scheduling.proofs import Crowding
from railsched_gui.model.work.yard import Spell, Task, Yard, YardObjective

_FOR_EVER = 2**62


def violations(yard: Yard, spells: Sequence[Spell], value: float | None) -> Iterator[str]:
    of_task: defaultdict[str, list[Spell]] = defaultdict(list)
    of_crew: defaultdict[int, list[tuple[int, int]]] = defaultdict(list)
    for spell in spells:
        of_task[spell.task].append(spell)
        of_crew[spell.crew].append((spell.start, spell.end))
        duty = stretches(yard.pool, spell.start, spell.end)
        if not duty or any(not 1 <= spell.crew <= crews for _, _, crews in duty):
            yield f"{spell} is empty, or its crew is not on duty"
    for crew, spans in of_crew.items():
        if any(later[0] < earlier[1] for earlier, later in pairwise(sorted(spans))):
            yield f"crew {crew} is in two places at once"
    names = Names(task.name for task in yard.tasks)
    waits = {task.name: [names.match(name) or name for name in task.after] for task in yard.tasks}
    ends, costs = _ends(yard, of_task, waits), []
    for task in yard.tasks:
        own = of_task.pop(task.name, [])
        yield from _task_violations(task, own, yard.interruptions)
        start = min((spell.start for spell in own), default=ends[task.name])
        if task.fixed_start not in (None, start):
            yield f"{task.name} does not have its fixed start"
        if any(start < ends[earlier] for earlier in waits[task.name]):
            yield f"{task.name} starts before a task that it waits for has ended"
        if (cost := _cost(task, yard.objective, ends[task.name])) is not None:
            costs.append(cost)
    yield from (f"{name} is not a task" for name in of_task)
    true = sum(costs) if yard.objective.is_sum else max(costs, default=None)
    if (true is None) != (value is None) or not isclose(true or 0, value or 0, rel_tol=1e-11):
        yield f"the value is {true}, not {value}"


def crowding(yard: Yard, below: float, spans: Sequence[tuple[int, int]]) -> Crowding:
    """What keeping every task's cost under `below` forces into the spans."""
    starts = [start for start, _ in spans]
    before = [0, *accumulate(end - start for start, end in spans)]

    def outside_until(period: int) -> int:
        k = bisect_right(starts, period)
        return period - before[k] + (max(0, spans[k - 1][1] - period) if k else 0)

    most = max(shift.crews for shift in yard.pool)
    forced = {}
    for task in yard.tasks:

        def too_dear(end: int, task: Task = task) -> bool:
            cost = _cost(task, yard.objective, end)
            return cost is not None and (cost >= below or isclose(cost, below, rel_tol=1e-15))

        if not task.duration:
            if too_dear(task.release):
                return Crowding(below, (), (task.name,), 1, 0)
        elif too_dear(_FOR_EVER):
            deadline = _last_before(too_dear, task.release)
            outside = outside_until(deadline) - outside_until(task.release)
            if (work := task.duration - min(task.max_crews, most) * outside) > 0:
                forced[task.name] = work
    supply = sum(crew_periods(yard.pool, start, end) for start, end in spans)
    return Crowding(below, tuple(spans), tuple(sorted(forced)), sum(forced.values()), supply)


def _last_before(holds: Callable[[int], bool], start: int) -> int:
    """The last period at which a condition that stays true is not yet so; at least `start`."""
    step = 1
    while not holds(start + step):
        start, step = start + step, step * 2
    while step := step // 2:
        if not holds(start + step):
            start += step
    return start


def _ends(
    yard: Yard, spells: dict[str, list[Spell]], waits: dict[str, list[str]]
) -> dict[str, int]:
    """A milestone is passed as soon as it can be."""
    tasks = {task.name: task for task in yard.tasks}
    ends: dict[str, int] = {}
    for key in TopologicalSorter(waits).static_order() if any(waits.values()) else tasks:
        task = tasks[key]
        passed = max(task.release, task.fixed_start or 0, *(ends[each] for each in waits[key]))
        ends[key] = max((spell.end for spell in spells.get(task.name, ())), default=passed)
    return ends


def _task_violations(task: Task, spells: list[Spell], interruptions: bool) -> Iterator[str]:
    if len(spells) > 1 and not interruptions:
        yield f"{task.name} is interrupted"
    if task.fixed_crew and any(spell.crew != task.fixed_crew for spell in spells):
        yield f"{task.name} does not have its fixed crew"
    in_order = sorted((spell.start, spell.end) for spell in spells)
    if task.fixed_start is not None and any(a[1] != b[0] for a, b in pairwise(in_order)):
        yield f"{task.name} has a fixed start, and does not go straight on"
    if sum(spell.end - spell.start for spell in spells) != task.duration:
        yield f"{task.name} does not get its duration"
    if any(spell.start < task.release for spell in spells):
        yield f"{task.name} starts before its release"
    if len(spells) > task.max_crews:
        moves = sorted(move for s in spells for move in ((s.start, 1), (s.end, -1)))
        if max(accumulate(change for _, change in moves)) > task.max_crews:
            yield f"{task.name} has too many crews"


def _cost(task: Task, objective: YardObjective, end: int) -> float | None:
    if objective is YardObjective.MAKESPAN:
        return end
    if objective is YardObjective.FLOW:
        return end - task.release
    if objective is YardObjective.TOTAL_FLOW:
        return task.weight * (end - task.release)
    if objective is YardObjective.LATENESS:
        return None if task.due is None else end - task.due
    late = 0 if task.due is None else max(0, end - task.due)
    if objective is YardObjective.TARDY:
        return int(late > 0)
    return value_at(task.cost, end) if task.cost else task.weight * late
