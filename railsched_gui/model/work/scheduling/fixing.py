"""The quick reasons why a task cannot have the start or the crew that it is fixed to."""

from railsched_gui.model.work.curves import stretches
from railsched_gui.model.work.scheduling.precedence import Precedence
from railsched_gui.model.work.scheduling.shifts import most_crews, opening
from railsched_gui.model.work.scheduling.timescale import Timescale
from railsched_gui.model.work.yard import Yard


def obstacle(yard: Yard, name: str) -> str:
    """Empty if nothing is plainly in the way; the other work may still not fit."""
    number = next((n for n, task in enumerate(yard.tasks) if task.name == name), None)
    if number is None or (start := (task := yard.tasks[number]).fixed_start) is None:
        return ""
    scale, end, crew = Timescale.of(yard), start + task.duration, task.fixed_crew
    if start < task.release:
        return f"it is not released until {scale.moment(task.release)}"
    if any(crews < (crew or 1) for *_, crews in stretches(yard.pool, start, end)):
        who = f"crew {crew} is not" if crew else "no crew is"
        return f"{who} on duty for all of {scale.span(start, end)}"
    for other in (t for t in yard.tasks if crew and t.fixed_crew == crew and t is not task):
        since = other.fixed_start
        if since is not None and max(start, since) < min(end, since + other.duration):
            return f"{other.name} is fixed to crew {crew} then"
    return _linked_too_close(yard, number, scale)


def _linked_too_close(yard: Yard, number: int, scale: Timescale) -> str:
    """Each task ends as soon as it could with crews to spare."""
    links, ends = Precedence(yard.tasks), [0] * len(yard.tasks)
    sharing, behind = most_crews(yard.pool) if yard.interruptions else 1, {number}
    opens = opening(yard.pool)
    for j in links.order if links.linked else ():
        task = yard.tasks[j]
        ready, last = max(((ends[k], k) for k in links.before[j]), default=(0, j))
        if last in behind:
            behind.add(j)
        if j in behind and task.fixed_start is not None and ready > task.fixed_start:
            if j != number:
                return f"{task.name} waits for it, and is fixed at {scale.moment(task.fixed_start)}"
            awaited = yard.tasks[last].name
            return f"it waits for {awaited}, which cannot end before {scale.moment(ready)}"
        gang = max(1, 1 if task.is_fixed else min(task.max_crews, sharing))
        start = max(ready, task.release, task.fixed_start or 0, opens if task.duration else 0)
        ends[j] = start - (-task.duration // gang)
    return ""
