"""Cars that must stand in a siding whether or not it has room.

The planners take a car that they do not deliver to be at its origin, but a stranded car stays in
its siding, and a disruption may leave more cars in one than it holds. Where a plan overfills a
siding for either reason, those cars are parked: their room is kept for the rest of the day, and the
day is planned again. That is always valid, but it may not be best.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, pairwise

from railsched_gui.engines.operations.remainder import Remainder, Standing
from railsched_gui.model.plan import Part, Plan, Status


def cars_to_park(remainder: Remainder, rest: Plan, parts: Iterable[Part]) -> Counter[Standing]:
    """`parts` are the whole day's, with `rest` joined to the past. Empty if the plan can stand."""
    more: Counter[Standing] = Counter()
    for station, by_choice in _overfull(remainder, parts):
        stranded: Counter[Standing] = Counter()
        for part in rest.parts:
            group = remainder.groups[part.job]
            if not part.delivered and part.job in remainder.planned_for[station]:
                stranded[group.job, group.rides] += part.cars
        more += stranded
        if by_choice and not stranded:
            more += remainder.unprovided[station]
    return more


def _overfull(remainder: Remainder, parts: Iterable[Part]) -> Iterator[tuple[str, bool]]:
    """Each such siding, and whether it is so while cars stand there that need not."""
    stations = remainder.day.stations
    room = {each.name: each.max_waiting for each in stations if each.max_waiting is not None}
    standing: dict[str, Counter[int]] = defaultdict(Counter)
    chosen: dict[str, Counter[int]] = defaultdict(Counter)
    for part in parts if room else ():
        for number, (ride, onward) in enumerate(pairwise(part.rides), 1):
            forced = (part.job, part.rides[:number]) in remainder.set_down
            for change in (standing,) if forced else (standing, chosen):
                change[ride.end].update({max(ride.arrive, remainder.now): part.cars})
                change[ride.end].subtract({max(onward.depart, remainder.now): part.cars})
        if (job := remainder.day.job_named[part.job]).in_siding:
            standing[job.origin][remainder.now] += part.cars
            if part.rides:
                standing[job.origin][max(part.rides[0].depart, remainder.now)] -= part.cars
        if part.status is Status.STRANDED:
            standing[part.rides[-1].end][max(part.rides[-1].arrive, remainder.now)] += part.cars
    for station, most in room.items():
        times = sorted(standing[station])
        totals = (
            accumulate([each[station][time] for time in times]) for each in (standing, chosen)
        )
        if over := [by_choice for cars, by_choice in zip(*totals, strict=True) if cars > most]:
            yield station, any(over)
