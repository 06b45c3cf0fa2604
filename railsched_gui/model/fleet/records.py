"""How many trains the jobs need, and what those trains would do."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from enum import Enum, auto
from operator import attrgetter, sub
from typing import NamedTuple

from railsched_gui.model.base.limits import MAX_TOTAL_CARS
from railsched_gui.model.operations import Operations, orders_by_job
from railsched_gui.model.operations.disruptions import running_scenario
from railsched_gui.model.plan import Part, Plan
from railsched_gui.model.scenario import Job, Scenario, Train
from railsched_gui.model.scenario.loads import (
    MEASURES,
    NO_LIMIT,
    Limit,
    car_of,
    length_limit,
    weight_limit,
)
from railsched_gui.model.settings import Objective

DEFAULT_SPEED = 60.0
TOP_SPEED = 600
MOST_TRAINS = 5000
"""That are timed for punctuality."""
USUAL_SECONDS = 20.0


class Size(NamedTuple):
    """Of some cars, or of the room for them, in exact amounts and in the order of `MEASURES`."""

    cars: int = 0
    length: int = 0
    weight: int = 0

    @staticmethod
    def limit(cars: int | None, metres: float | None, tonnes: float | None) -> "Size":
        return Size(NO_LIMIT if cars is None else cars, length_limit(metres), weight_limit(tonnes))

    @staticmethod
    def of_car(job: Job) -> "Size":
        car = car_of(job)
        return Size(1, car.length, car.weight)

    @staticmethod
    def of_all(sizes: Iterable["Size"]) -> "Size":
        return Size(*map(sum, zip(*sizes, strict=True)))

    def times(self, number: int) -> "Size":
        return Size(self.cars * number, self.length * number, self.weight * number)

    def less(self, other: "Size", times: int = 1) -> "Size":
        return Size(*map(sub, self, other.times(times)))

    def within(self, other: "Size") -> "Size":
        return Size(*map(min, self, other))

    def holds(self, other: "Size") -> bool:
        return (
            self.cars >= other.cars and self.length >= other.length and self.weight >= other.weight
        )

    def share_of(self, room: "Size") -> float:
        """In the measure of which it takes the most."""
        return max(mine / most for mine, most in zip(self, room, strict=True) if most)


class FleetQuestion(NamedTuple):
    """A new train takes `capacity` cars, of `length_m` and `weight_t` in all; one must be given.

    `speed`, in km/h, times light locomotives and new trains, which leave from `not_before`.
    They keep clear of the present trains as those run, unless they are `replacing` them.
    """

    scenario: Scenario
    capacity: int | None
    speed: float = DEFAULT_SPEED
    turnaround_min: int = 0
    not_before: int = 0
    length_m: float | None = None
    weight_t: float | None = None
    operations: Operations = Operations()
    replacing: bool = True

    @property
    def day(self) -> Scenario:
        """The trains as they run, and the jobs that are still wanted."""
        day, orders = (
            running_scenario(self.scenario, self.operations),
            orders_by_job(self.operations),
        )
        gone = {job for job, given in orders.items() if given.withdrawn}
        return replace(day, jobs=tuple(j for j in day.jobs if j.name not in gone)) if gone else day

    @property
    def size(self) -> Size:
        return Size.limit(self.capacity, self.length_m, self.weight_t)

    @property
    def is_limited(self) -> bool:
        return min(self.size) < NO_LIMIT


class TrackLoad(NamedTuple):
    """What must cross a track in one direction, the timetable's room, and one train's limit."""

    track: str
    start: str
    end: str
    wanted: Size
    offered: Size
    limit: Size

    @property
    def demand(self) -> int:
        return self.wanted.cars

    @property
    def capacity(self) -> int:
        """The room in cars of the average size; the demand itself, if nothing limits them."""
        room = min(self._room_in_cars().values())
        return room if room < MAX_TOTAL_CARS else self.demand

    @property
    def tightest(self) -> Limit:
        room = self._room_in_cars()
        return min(room, key=room.__getitem__)

    @property
    def shortfall(self) -> int:
        return max(0, self.demand - self.capacity)

    def _room_in_cars(self) -> dict[Limit, int]:
        amounts = zip(MEASURES, self.offered, self.wanted, strict=True)
        by_size = {limit: room * self.demand // wanted for limit, room, wanted in amounts if wanted}
        return {Limit.CARS: self.offered.cars} | by_size


class ThroughTrains(NamedTuple):
    """One direction of a line.

    `trains` of the given capacity carry its cars, and `bound` are needed. `timetabled` names the
    first through trains of the timetable that have room for them, if there are enough.
    """

    start: str
    end: str
    trains: int
    bound: int
    timetabled: tuple[str, ...] | None


class Block(NamedTuple):
    """Cars of one job on one train."""

    job: str
    cars: int
    start: str
    end: str


class NewTrain(NamedTuple):
    train: Train
    km: float
    consists: tuple[Block, ...]

    @property
    def cars(self) -> int:
        return sum(consist.cars for consist in self.consists)


class Exclusion(Enum):
    NO_TRACK = auto()
    NO_ROUTE = auto()
    TOO_LARGE = auto()


class LeftOut(NamedTuple):
    """A job that no new train can carry."""

    job: Job
    why: Exclusion


class FleetGrounds(NamedTuple):
    """No routing of the cars needs fewer trains than `bound`, nor their shortest than `on_routes`.

    The bounds assume `each_track_once` where it is set. Loops, blocks and cars that differ in
    size weaken them, and they ignore sidings, for want of which there are `direct` trains.
    """

    bound: int = 0
    on_routes: int = 0
    each_track_once: bool = False
    blocks: bool = False
    loops: bool = False
    sized: bool = False
    direct: int = 0


class OnDemand(NamedTuple):
    """`away` are the stations other than yards where trains start or end. `parts` are a verified
    plan for the cars that they carry.

    With `needs_other_aim`, "most on time" would leave cars behind if the present trains stay.
    Trains that are timed for punctuality come with the `plan` for them alone, made for `aim`.
    """

    trains: tuple[NewTrain, ...]
    grounds: FleetGrounds
    parts: tuple[Part, ...]
    on_time: int
    car_transfers: int
    left_out: tuple[LeftOut, ...]
    away: tuple[str, ...] = ()
    needs_other_aim: bool = False
    plan: Plan | None = None
    aim: Objective = Objective.ON_TIME

    @property
    def cars(self) -> int:
        return sum(part.cars for part in self.parts)

    @property
    def optimal(self) -> bool:
        return len(self.trains) == self.grounds.bound


class Duty(NamedTuple):
    """The trains one locomotive hauls, in order."""

    trains: tuple[str, ...]
    light_km: float


@dataclass(frozen=True)
class Fleet:
    """`through` is None where the jobs do not lie along one line.

    `on_demand` are the fewest trains that carry every car; they may be timed anew until `is_timed`.
    `others` have other numbers of trains.
    """

    question: FleetQuestion
    loads: tuple[TrackLoad, ...]
    through: tuple[ThroughTrains, ...] | None
    on_demand: OnDemand
    duties: tuple[Duty, ...]
    others: tuple[OnDemand, ...] = ()
    is_timed: bool = False

    @property
    def timetables(self) -> tuple[OnDemand, ...]:
        every = (each for each in (self.on_demand, *self.others) if each.trains)
        return tuple(sorted(every, key=lambda each: len(each.trains)))

    @property
    def busiest(self) -> TrackLoad | None:
        """Its demand is the least capacity with which a single train could do."""
        return max(
            (load for load in self.loads if load.demand), key=attrgetter("demand"), default=None
        )
