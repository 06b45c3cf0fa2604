"""Why cars are late, what would help, and how the methods compare."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto
from itertools import accumulate
from typing import NamedTuple

from railsched_gui.model.base.times import duration
from railsched_gui.model.plan import Figures, Part, Plan, Ride
from railsched_gui.model.plan.criteria import ON_TIME, criteria_of
from railsched_gui.model.settings import Method, Objective

COMPARED = tuple(method for method in Method if method is not Method.AUTO)


class Block(NamedTuple):
    """Consecutive legs of one train with too little room, and the cars of each job aboard."""

    ride: Ride
    capacity: int
    aboard: tuple[tuple[str, int], ...]

    @property
    def load(self) -> int:
        return sum(cars for _, cars in self.aboard)


class Diagnosis(Enum):
    NO_WAY = auto()
    """Not even an empty railway would deliver the cars."""
    NO_SOONER = auto()
    """They already arrive as soon as they could."""
    BLOCKED = auto()
    UNUSED = auto()
    """A sooner way has room, and the plan does not take it."""


class Case(NamedTuple):
    """Cars of a job that are not on time, and their `best` itinerary on an empty railway.

    With `hindsight`, nothing can be changed any more, and `best` is the way they might have gone.
    """

    part: Part
    verdict: Diagnosis
    best: tuple[Ride, ...] = ()
    blocks: tuple[Block, ...] = ()
    hindsight: bool = False


class Explanation(NamedTuple):
    job: str
    cases: tuple[Case, ...]


class Widening(NamedTuple):
    """Room for `cars` more on a train, from its call number `first` to call number `last`."""

    train: str
    first: int
    last: int
    cars: int


class Gain(NamedTuple):
    """A remedy is credited with `promised`; its plan has `achieved` at least that by the aim."""

    objective: Objective
    before: Figures
    promised: Figures
    achieved: Figures

    def __str__(self) -> str:
        """The first of the aim's figures that improves, and what else becomes of deliveries."""
        objective, before, promised = self.objective, self.before, self.promised
        if ON_TIME in criteria_of(objective) and promised.on_time > before.on_time:
            on_time = promised.on_time - before.on_time
            delivered = min(promised.delivered, self.achieved.delivered) - before.delivered
            said = f"{on_time:,} more on time"
            if delivered < 0:
                return f"{said}, but {-delivered:,} fewer delivered"
            return f"{said}, {delivered:,} more delivered" if delivered > on_time else said
        if promised.delivered > before.delivered:
            return f"{promised.delivered - before.delivered:,} more delivered"
        last = criteria_of(objective)[-1]
        saved = (before.of(last) or 0) - (promised.of(last) or 0)
        if not last.worst:
            return f"{duration(saved)} less {last.words}"
        return (
            f"worst lateness {duration(saved)} less" if saved else "no car with a due time is late"
        )


class Remedy(NamedTuple):
    """`plan` is a verified plan for the scenario with these widenings; it achieves `gain`.

    `rides` are the widened stretches, and `tracks` the limits that have to be raised for them.
    """

    widenings: tuple[Widening, ...]
    rides: tuple[Ride, ...]
    tracks: tuple[tuple[str, int], ...]
    gain: Gain
    plan: Plan

    @property
    def action(self) -> str:
        said = [
            f"{more.cars:,} more car{'s' * (more.cars > 1)} on train {ride.train}, "
            f"{ride.start} to {ride.end}"
            for more, ride in zip(self.widenings, self.rides, strict=True)
        ]
        said += [f"track {track} lengthened to take {cars:,}" for track, cars in self.tracks]
        return "; ".join(said)

    def __str__(self) -> str:
        return f"{self.action}: {self.gain}"


class Remedies(NamedTuple):
    """The best first. `tried` of the `candidates` have been planned so far."""

    found: tuple[Remedy, ...] = ()
    tried: int = 0
    candidates: int = 0


class Trial(NamedTuple):
    """One method's plan, and the cars it has delivered by each of `times`."""

    method: Method
    plan: Plan
    seconds: float
    times: tuple[int, ...]
    delivered: tuple[int, ...]


def deliveries(parts: Iterable[Part]) -> tuple[tuple[int, ...], tuple[int, ...]]:
    """The times at which cars are delivered, and the total so far at each."""
    arriving: Counter[int] = Counter()
    for part in parts:
        if part.delivered:
            arriving[part.rides[-1].arrive] += part.cars
    times = tuple(sorted(arriving))
    return times, tuple(accumulate(arriving[time] for time in times))
