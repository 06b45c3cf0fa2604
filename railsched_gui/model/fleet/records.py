"""How many trains the jobs need, and what those trains would do."""

from dataclasses import dataclass
from enum import Enum, auto
from operator import attrgetter
from typing import NamedTuple

from railsched_gui.model.scenario import Job, Scenario, Train

DEFAULT_SPEED = 60.0
TOP_SPEED = 600


class FleetQuestion(NamedTuple):
    """`speed`, in km/h, times light locomotives and new trains, which leave from `not_before`."""

    scenario: Scenario
    capacity: int
    speed: float = DEFAULT_SPEED
    turnaround_min: int = 0
    not_before: int = 0


class TrackLoad(NamedTuple):
    """Cars that must cross a track in one direction, and the timetable's room for them."""

    track: str
    start: str
    end: str
    demand: int
    capacity: int
    max_cars: int | None

    @property
    def shortfall(self) -> int:
        return max(0, self.demand - self.capacity)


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
    TOO_LONG = auto()


class LeftOut(NamedTuple):
    """A job that no new train can carry."""

    job: Job
    why: Exclusion


class FleetGrounds(NamedTuple):
    """No routing of the cars needs fewer trains than `bound`, nor their shortest than `on_routes`.

    The bounds assume `each_track_once` where it is set. Loops and blocks weaken them.
    """

    bound: int = 0
    on_routes: int = 0
    each_track_once: bool = False
    blocks: bool = False
    loops: bool = False


class OnDemand(NamedTuple):
    """`away` are the stations other than yards where trains start or end.

    With `needs_other_aim`, "most on time" would leave cars behind if the present trains stay.
    """

    trains: tuple[NewTrain, ...]
    grounds: FleetGrounds
    cars: int
    on_time: int
    car_transfers: int
    left_out: tuple[LeftOut, ...]
    away: tuple[str, ...] = ()
    needs_other_aim: bool = False

    @property
    def optimal(self) -> bool:
        return len(self.trains) == self.grounds.bound


class Duty(NamedTuple):
    """The trains one locomotive hauls, in order."""

    trains: tuple[str, ...]
    light_km: float


@dataclass(frozen=True)
class Fleet:
    """`through` is None where the jobs do not lie along one line."""

    question: FleetQuestion
    loads: tuple[TrackLoad, ...]
    through: tuple[ThroughTrains, ...] | None
    on_demand: OnDemand
    duties: tuple[Duty, ...]

    @property
    def busiest(self) -> TrackLoad | None:
        """Its demand is the least capacity with which a single train could do."""
        return max(
            (load for load in self.loads if load.demand), key=attrgetter("demand"), default=None
        )
