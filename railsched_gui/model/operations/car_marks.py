"""Keeping each reporting mark with its car when a day in progress is planned again."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Sequence

from railsched_gui.model.plan import Part, Status
from railsched_gui.model.plan.marks import mark_numbers_of
from railsched_gui.model.scenario import Scenario
from railsched_gui.model.scenario.timetable import Timetable


def with_marks_kept(
    day: Scenario, timetable: Timetable, now: int, past: Sequence[Part], parts: Sequence[Part]
) -> list[Part]:
    """Each mark goes to a part that has ridden what its car has by now.

    Of those it takes one that goes on as the `past` plan meant it to, if there is room.
    """

    def ridden(part: Part) -> Hashable:
        return tuple(
            leg
            for ride in part.rides
            for leg in timetable.spans.get(ride.train, ())
            if ride.depart <= timetable.legs[leg].depart < min(ride.arrive, now)
        )

    def way(part: Part) -> Hashable:
        return ridden(part), tuple((ride.train, ride.start, ride.end) for ride in part.rides)

    marked = {job.name: set(range(len(job.marks))) for job in day.jobs if job.marks}
    owners = defaultdict(list)
    past = [part for part in past if part.job in marked]
    for part, numbers in zip(past, mark_numbers_of(day, past), strict=True):
        owners[part.job].append((part, list(numbers)))
        marked[part.job] -= set(numbers)
    given: dict[int, list[int]] = {n: [] for n, part in enumerate(parts) if part.job in owners}
    for job, own in owners.items():
        own.append((Part(job, 0, (), Status.UNDELIVERED), sorted(marked[job])))
    likeness: Callable[[Part], Hashable]
    for likeness in (way, ridden):
        for place, taken in given.items():
            part = parts[place]
            for owner, left in owners[part.job]:
                if left and likeness(owner) == likeness(part):
                    room = part.cars - len(taken)
                    taken += left[:room]
                    del left[:room]
    return [
        part._replace(mark_numbers=tuple(sorted(given[place]))) if place in given else part
        for place, part in enumerate(parts)
    ]
