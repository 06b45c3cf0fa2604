"""The cars of a train one by one, in the order in which they stand."""

from collections.abc import Iterable, Iterator
from itertools import chain, groupby, islice, repeat
from typing import NamedTuple

from railsched_gui.model.base.units import Units
from railsched_gui.model.plan.marks import marks_of
from railsched_gui.model.plan.records import Part, Ride
from railsched_gui.model.plan.replay import Replay
from railsched_gui.model.scenario import Job


class CarGroup(NamedTuple):
    """Cars of one job on one ride. There may be fewer `marks` than cars."""

    job: Job
    cars: int
    marks: tuple[str, ...]
    ride: Ride

    def each_mark(self) -> Iterator[str]:
        """One for each car, and empty for a car without."""
        return islice(chain(self.marks, repeat("")), self.cars)


class CarFacts(NamedTuple):
    """What a crew is told of each of a job's cars; empty where the job does not say."""

    car_type: str = ""
    weight: str = ""
    length: str = ""
    hazard: str = ""


def facts_of(job: Job, units: Units) -> CarFacts:
    bare = job.hazardous.strip().casefold() in ("yes", "y", "true", "x", "1")
    return CarFacts(
        job.car_type,
        "" if job.weight_t is None else units.show_weight(job.weight_t),
        "" if job.length_m is None else units.show_length(job.length_m),
        ("Hazardous" if bare else job.hazardous) if job.is_hazardous else "",
    )


def describes_cars(job: Job) -> bool:
    """Whether its cars are more than a count."""
    measured = job.length_m is not None or job.weight_t is not None
    return measured or bool(job.marks or job.car_type) or job.is_hazardous


def place_in_train(group: CarGroup) -> tuple[int, int, str]:
    return group.ride.arrive, group.ride.depart, group.job.name


def standing_order(groups: Iterable[CarGroup]) -> list[list[CarGroup]]:
    """Blocks by the call where they are set out, the first off next to the locomotive.

    Cars that join a block go behind those already in it, so none has to be moved.
    """
    ordered = sorted(groups, key=place_in_train)
    return [list(block) for _, block in groupby(ordered, key=lambda group: group.ride.arrive)]


def marks_of_part(replay: Replay, part: Part) -> tuple[str, ...]:
    if not replay.scenario.job_named[part.job].marks:
        return ()
    parts = replay.parts_of(part.job)
    # Two parts of a job can be equal in every field, so they are told apart by identity.
    marked = zip(parts, marks_of(replay.scenario, parts), strict=True)
    return next(marks for each, marks in marked if each is part)


def groups_aboard(replay: Replay, leg: int) -> Iterator[CarGroup]:
    depart = replay.timetable.legs[leg].depart
    for part in replay.aboard(leg):
        ride = next(ride for ride in part.rides if ride.arrive > depart)
        job = replay.scenario.job_named[part.job]
        yield CarGroup(job, part.cars, marks_of_part(replay, part), ride)
