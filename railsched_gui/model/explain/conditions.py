"""What the theorems behind the rules say, and the conditions of theirs that a day can fail."""

from enum import Enum
from typing import NamedTuple

from railsched_gui.model.base.wording import listing, nouns_once


class Failing(Enum):
    """Each is a clause that names fields of `Unmet`."""

    NO_THEOREM = "no theorem covers this aim"
    OVERRIDDEN = "some cars are under way, pinned or kept off a train"
    LENGTH = "the length of the cars can limit a train"
    WEIGHT = "the weight of the cars can limit a train"
    CLOSED = "a train or a track does not take some of the cars"
    SIDING = "a siding can fill up"
    IMPORTANCE = "some cars are more important than others"
    NOT_ALL_DELIVERED = "not every car is delivered"
    NOT_ALL_ON_TIME = "not every car can be on time"
    TOGETHER = "job {job} must stay together"
    NOT_READY = "job {job} is not ready for the first train"
    NOT_THROUGH = "train {trains} does not run end to end"
    UNEVEN_ROOM = "train {trains} has less room on part of the line"
    NOT_PARALLEL = "trains {trains} have different running times"
    NOT_ORDERED = "trains {trains} overtake or run too close at {stations}"
    NOT_TWO_SINGLES = "the line does not have exactly two trains of one car each"
    NO_TRANSFER = "cars may not change trains at {stations}"
    TRANSFER = "cars may change trains at {stations}"
    NO_CALL = "train {trains} does not call between {stations}"
    NO_PICK_UP = "train {trains} does not pick up at {stations}"
    NO_SET_DOWN = "train {trains} does not set down at {stations}"
    LOOP = "there is more than one way to {stations}"
    TURNS_BACK = "the two directions between {stations} share a train"
    BRANCH = "the line branches at {stations}"


class Unmet(NamedTuple):
    """A condition that fails, and where."""

    failing: Failing
    trains: tuple[str, ...] = ()
    stations: tuple[str, ...] = ()
    job: str = ""

    def __str__(self) -> str:
        names = {"trains": listing(self.trains), "stations": listing(self.stations)}
        return nouns_once(self.failing.value.format(job=self.job, **names))


_ANY_TRAIN = (
    "The trains keep one order, cover the whole line and call everywhere, every car is ready for "
    "the first train, and no job must stay together."
)
_IN_STEP = (
    f"{_ANY_TRAIN} The trains also have the same running times, cars may change trains, and all "
    "are delivered."
)


class Theorem(Enum):
    """Why a rule's plan is best, in a clause, and then in full with its source."""

    MOST_DELIVERED = (
        "all cars are ready and trains run end to end",
        f"{_ANY_TRAIN} Closest-first then delivers the most cars (Theorems 4.1 and 4.3), and each "
        "of them can be given one train all the way (section 4.3.2).",
    )
    LEAST_TRANSIT = (
        "all cars are ready and the trains run in step",
        f"{_IN_STEP} Closest-first then gives the least total transit (Rule 4.1).",
    )
    ALL_DELIVERED = (
        "every car that a train can carry is delivered",
        "The trains keep one order and call everywhere, cars may change trains, and no job must "
        "stay together. Farthest-first then delivers every car if any plan does (Rule 4.2, "
        "Theorem 4.7).",
    )
    LEAST_LATENESS = (
        "all cars are ready and the trains run in step",
        f"{_IN_STEP} Latest-first then gives the least worst lateness (Theorem 4.6, Property 4.4).",
    )
    ALL_ON_TIME = (
        "every car that a train can carry is on time",
        f"{_ANY_TRAIN} Cars may change trains. Loading backward then meets every due time if any "
        "plan does (Theorem 4.5).",
    )
    TWO_TRAINS = (
        "overlapping cars must alternate between two trains",
        f"{_ANY_TRAIN} There are two trains of one car each and no transfers. Colouring then gives "
        "the least worst lateness (section 4.5.2).",
    )

    def __init__(self, because: str, statement: str) -> None:
        self.because, self.statement = because, statement
