"""Why cars are late, what would help, and how the methods compare."""

from collections import Counter
from collections.abc import Iterable
from enum import Enum, auto
from itertools import accumulate
from typing import NamedTuple

from railsched_gui.model.base.times import duration
from railsched_gui.model.base.units import METRIC, Units
from railsched_gui.model.base.wording import listing
from railsched_gui.model.explain.limits import amount
from railsched_gui.model.plan import Figures, Part, Plan, Reason, Ride
from railsched_gui.model.plan.criteria import DELIVERED, ON_TIME, Criterion, criteria_of
from railsched_gui.model.scenario.loads import MEASURES, Limit
from railsched_gui.model.settings import Method, Objective

COMPARED = tuple(method for method in Method if method is not Method.AUTO)
MOST_CHANCES = 30


class Block(NamedTuple):
    """Consecutive legs of one train with too little room, and the cars of each job aboard.

    `load` and `capacity` are exact amounts of what `limit` measures. For a siding, `ride` is the
    one that would bring the cars there, and `aboard` stand in it when it is first too full.
    """

    ride: Ride
    capacity: int
    aboard: tuple[tuple[str, int], ...]
    load: int
    limit: Limit = Limit.CARS


class Chance(NamedTuple):
    """A way that could have served, and why it did not."""

    rides: tuple[Ride, ...]
    reason: Reason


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
    `chances` has a way for each train that could have served, or for the first of `more`.
    """

    part: Part
    verdict: Diagnosis
    best: tuple[Ride, ...] = ()
    blocks: tuple[Block, ...] = ()
    hindsight: bool = False
    chances: tuple[Chance, ...] = ()
    more: bool = False


class Explanation(NamedTuple):
    job: str
    cases: tuple[Case, ...]


class Widening(NamedTuple):
    """More room on a train, in exact amounts, from its call number `first` to number `last`."""

    train: str
    first: int
    last: int
    cars: int
    length: int = 0
    weight: int = 0

    @property
    def amounts(self) -> dict[Limit, int]:
        added = zip(MEASURES, (self.cars, self.length, self.weight), strict=True)
        return {measure: exact for measure, exact in added if exact}

    def texts(self, units: Units) -> list[str]:
        """`2 more cars` and `40 m more`."""
        return [
            f"{exact:,} more car{'s' * (exact > 1)}"
            if measure is Limit.CARS
            else f"{amount(units, measure, exact)} more"
            for measure, exact in self.amounts.items()
        ]


class Easing(NamedTuple):
    """Room for `cars` more in a station's siding, or a cut-off that is shorter by `minutes`."""

    station: str
    cars: int = 0
    minutes: int = 0

    def __str__(self) -> str:
        if self.minutes:
            return f"{duration(self.minutes)} less cut-off at {self.station}"
        return f"{self.cars:,} more car{'s' * (self.cars > 1)} in {self.station}'s siding"


class Gain(NamedTuple):
    """A remedy is credited with `promised`; its plan has `achieved` at least that by the aim."""

    objective: Objective
    before: Figures
    promised: Figures
    achieved: Figures

    def __str__(self) -> str:
        """The first of the aim's figures that improves, and what else becomes of deliveries."""
        criteria, before, promised = criteria_of(self.objective), self.before, self.promised
        first = next(each for each in criteria if promised.of(each) != before.of(each))
        if first.counts_cars:
            said, cars = self._more(first), self._cars(DELIVERED)
            if first is ON_TIME and cars < 0:
                return f"{said}, but {-cars:,} fewer delivered"
            also = first is ON_TIME and cars > max(0, self._cars(ON_TIME))
            return f"{said}, {cars:,} more delivered" if also else said
        if promised.of(first) is None:
            return "no car with a due time is late"
        saved = duration((before.of(first) or 0) - (promised.of(first) or 0))
        if first.worst:
            return f"worst lateness {saved} less"
        return f"{saved} less {first.words}{', counted by importance' * bool(before.weighted)}"

    def _cars(self, criterion: Criterion) -> int:
        """The plain number gained, by the lesser of what is promised and what is achieved."""
        after = min(each.plain.of(criterion) or 0 for each in (self.promised, self.achieved))
        return after - (self.before.plain.of(criterion) or 0)

    def _more(self, criterion: Criterion) -> str:
        cars, words = self._cars(criterion), criterion.words
        weighted = (self.promised.of(criterion) or 0) - (self.before.of(criterion) or 0)
        if cars <= 0:
            return f"{weighted:,} more {words} counted by importance, though no more cars"
        return f"{cars:,} more {words}" + f" ({weighted:,} by importance)" * (weighted != cars)


class Remedy(NamedTuple):
    """`plan` is a verified plan for the scenario with these changes; it achieves `gain`.

    `rides` are the widened stretches, and `tracks` the limits that have to be raised for them.
    """

    widenings: tuple[Widening, ...]
    rides: tuple[Ride, ...]
    tracks: tuple[tuple[str, Limit, int], ...]
    gain: Gain
    plan: Plan
    easings: tuple[Easing, ...] = ()
    units: Units = METRIC

    @property
    def action(self) -> str:
        said = [
            f"{listing(more.texts(self.units))} on train {ride.train}, {ride.start} to {ride.end}"
            for more, ride in zip(self.widenings, self.rides, strict=True)
        ]
        for track, measure, exact in self.tracks:
            takes = f"{exact:,}" if measure is Limit.CARS else amount(self.units, measure, exact)
            work = "strengthened" if measure is Limit.WEIGHT else "lengthened"
            said.append(f"track {track} {work} to take {takes}")
        return "; ".join([*said, *map(str, self.easings)])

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
