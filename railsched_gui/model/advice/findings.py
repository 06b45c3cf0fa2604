"""Why cars are late, what would help, and how the methods compare."""

from collections import Counter
from collections.abc import Iterable, Sequence
from enum import Enum, auto
from itertools import accumulate
from typing import NamedTuple

from railsched_gui.model.advice.effects import Effect
from railsched_gui.model.advice.improvement import holding
from railsched_gui.model.advice.train_changes import TrainChange, TrainChangeKind
from railsched_gui.model.base.times import duration
from railsched_gui.model.base.units import Units
from railsched_gui.model.base.wording import count, listing, nouns_once
from railsched_gui.model.explain.limits import amount
from railsched_gui.model.plan import Figures, Part, Plan, Reason, Ride
from railsched_gui.model.plan.criteria import DELIVERED, ON_TIME, Criterion, criteria_of
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.scenario.loads import MEASURES, Limit
from railsched_gui.model.settings import Method, Objective
from railsched_gui.model.single_track.records import Wait

COMPARED = tuple(method for method in Method if method is not Method.AUTO)
MOST_CHANCES = 30
_VERBS = {
    TrainChangeKind.RETIME: "Retime",
    TrainChangeKind.ADD_CALL: "Add a call to",
    TrainChangeKind.DETOUR: "Divert",
    TrainChangeKind.EXTRA: "Run",
}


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

    def text(self, effect: Effect) -> str:
        """The first of the aim's figures that changes, and what else becomes of the cars."""
        criteria, before, promised = criteria_of(self.objective), self.before, self.promised
        first = next((each for each in criteria if promised.of(each) != before.of(each)), None)
        if first is None or promised.score(self.objective) < before.score(self.objective):
            return self._cost(first)
        said = self._gain(first, effect)
        if first is not ON_TIME and (fewer := -self._cars(ON_TIME)) > 0:
            return f"{said}, but {fewer:,} fewer on time"
        return said

    def _gain(self, first: Criterion, effect: Effect) -> str:
        before, promised = self.before, self.promised
        if first.counts_cars:
            lost = effect.no_longer_on_time if first is ON_TIME else effect.no_longer_delivered
            said, cars = self._more(first, lost), self._cars(DELIVERED)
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

    def _cost(self, first: Criterion | None) -> str:
        """Only a remedy that clears a conflict may gain nothing."""
        said = [
            f"{abs(cars):,} {'more' if cars > 0 else 'fewer'} {each.words}"
            for each in (ON_TIME, DELIVERED)
            if (cars := self._cars(each))
        ]
        if first and not first.counts_cars:
            more = duration((self.promised.of(first) or 0) - (self.before.of(first) or 0))
            said.append(
                f"worst lateness {more} more" if first.worst else f"{more} more {first.words}"
            )
        elif first and self._cars(first) >= 0:
            said.append(f"fewer {first.words} counted by importance")
        return ", ".join(said) or "as many on time as before"

    def _cars(self, criterion: Criterion) -> int:
        """The plain number gained, by the lesser of what is promised and what is achieved."""
        after = min(each.plain.of(criterion) or 0 for each in (self.promised, self.achieved))
        return after - (self.before.plain.of(criterion) or 0)

    def _more(self, criterion: Criterion, lost: int) -> str:
        """`lost` cars no longer count, so that many more do than the figure rises by."""
        cars, words = self._cars(criterion), criterion.words
        weighted = (self.promised.of(criterion) or 0) - (self.before.of(criterion) or 0)
        if cars + lost <= 0:
            return f"{weighted:,} more {words} counted by importance, though no more cars"
        said = f"{cars + lost:,} more {words}" + f", {lost:,} fewer" * bool(lost)
        in_all = " more in all" * bool(lost)
        return said + f" ({weighted:,}{in_all} by importance)" * (weighted != cars)


class Measures(NamedTuple):
    """What a remedy does: it makes room, changes trains, or has some wait on single track."""

    widenings: tuple[Widening, ...] = ()
    easings: tuple[Easing, ...] = ()
    changes: tuple[TrainChange, ...] = ()
    waits: tuple[Wait, ...] = ()

    @property
    def title(self) -> str:
        """The name of the edit."""
        if self.waits:
            return f"Hold {', '.join(dict.fromkeys(wait.train for wait in self.waits))}"
        if self.changes:
            return f"{_VERBS[self.changes[0].kind]} {self.changes[0].new.name}"
        names = [more.train for more in self.widenings] + [x.station for x in self.easings]
        only_longer = not self.easings and not any(more.weight for more in self.widenings)
        return f"{'Lengthen' if only_longer else 'Ease limits of'} {', '.join(names)}"


class Remedy(NamedTuple):
    """`plan` is a verified plan for the scenario with these measures; it achieves `gain`.

    `action` says them in words. `rides` are the widened stretches, and `lines` the changed trains
    as they would run. It leaves so many conflicts fewer as it has `cleared`.
    """

    measures: Measures
    action: str
    gain: Gain
    effect: Effect
    plan: Plan
    rides: tuple[Ride, ...] = ()
    lines: tuple[Train, ...] = ()
    cleared: int = 0

    def __str__(self) -> str:
        clears = f"clears {count(self.cleared, 'conflict')}" * bool(self.cleared)
        return f"{self.action}: {'; '.join(filter(None, (clears, self.gain.text(self.effect))))}"


def action_text(
    measures: Measures,
    rides: Sequence[Ride],
    tracks: Iterable[tuple[str, Limit, int]],
    scenario: Scenario,
) -> str:
    """`rides` are the widened stretches, and `tracks` the limits to be raised for them."""
    units = scenario.units
    said = [
        f"{listing(more.texts(units))} on train {ride.train}, {ride.start} to {ride.end}"
        for more, ride in zip(measures.widenings, rides, strict=True)
    ]
    for track, measure, exact in tracks:
        takes = f"{exact:,}" if measure is Limit.CARS else amount(units, measure, exact)
        work = "strengthened" if measure is Limit.WEIGHT else "lengthened"
        said.append(f"track {track} {work} to take {takes}")
    said += [*map(str, measures.easings), *(x.text(scenario.clock) for x in measures.changes)]
    return nouns_once("; ".join(said + [holding(measures.waits)] * bool(measures.waits)))


class Remedies(NamedTuple):
    """The best first. So many changes have been `tried` by planning them."""

    found: tuple[Remedy, ...] = ()
    tried: int = 0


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
