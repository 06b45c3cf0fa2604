"""Why cars are late or not delivered: the cause that an engine finds, and its sentence."""

from dataclasses import dataclass
from typing import NamedTuple

from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import listing, nouns_once
from railsched_gui.model.explain.limits import (
    amount,
    kind_of,
    own_limit,
    refusal,
    track_limit,
    tracks_between,
)
from railsched_gui.model.explain.why import Why
from railsched_gui.model.plan import Reason, Ride
from railsched_gui.model.plan import ReasonKind as Kind
from railsched_gui.model.scenario import Job, Scenario, Track
from railsched_gui.model.scenario.loads import Limit

_OF_A_LEG = Kind.TRAIN_FULL, Kind.RESTRICTED, Kind.SIDING_FULL
_CROWDED_OR_GONE = Why.FULL, Why.TOO_FULL, Why.OVER_LIMIT, Why.TRAINS_GONE, Why.NO_WAY_ON


class Cause(NamedTuple):
    """The facts that its `why` speaks of; the others keep their defaults.

    `room` and `needed` are exact amounts of what `limit` measures. With `lasting`, later trains
    have no room either. With `wants_train`, only the times of the trains stand in the way.
    """

    why: Why
    leg: Ride | None = None
    trains: tuple[str, ...] = ()
    station: str = ""
    time: int = 0
    minutes: int = 0
    room: int = 0
    needed: int = 0
    limit: Limit = Limit.CARS
    lasting: bool = False
    wants_train: bool = False

    def reason(self, scenario: Scenario, job: Job) -> Reason:
        kind = self.why.kind
        text = nouns_once(self.why.sentence.format_map(_Words(self, scenario, job)))
        if self.lasting:
            text += " No later train that could serve has room there."
        if self.wants_train:
            text += " Only a later train is lacking."
        wants_train = self.wants_train or self.why in _CROWDED_OR_GONE
        return Reason(kind, text, self.leg if kind in _OF_A_LEG else None, wants_train)


def stranded(reason: Reason, station: str) -> Reason:
    """The reason of cars that are left part-way."""
    return reason._replace(text=f"Stranded at {station}. {reason.text}")


@dataclass(slots=True)
class _Words:
    """Only what a sentence names is worded, since a large plan has many thousands."""

    cause: Cause
    scenario: Scenario
    job: Job

    def __getitem__(self, name: str) -> object:
        return getattr(self if hasattr(_Words, name) else self.cause, name)

    @property
    def ready(self) -> str:
        return self.scenario.clock.show(self.job.ready)

    @property
    def due(self) -> str:
        return self.scenario.clock.show(self.job.due or 0)

    @property
    def time(self) -> str:
        return self.scenario.clock.show(self.cause.time)

    @property
    def arrive(self) -> str:
        return self.scenario.clock.show(self._leg.arrive)

    @property
    def span(self) -> str:
        return duration(self.cause.minutes)

    @property
    def trains(self) -> str:
        return listing(self.cause.trains)

    @property
    def room(self) -> str:
        return amount(self.scenario.units, self.cause.limit, self.cause.room)

    @property
    def needed(self) -> str:
        return amount(self.scenario.units, self.cause.limit, self.cause.needed)

    @property
    def excess(self) -> str:
        over = amount(self.scenario.units, self.cause.limit, self.cause.needed - self.cause.room)
        return f"{over} too {'long' if self.cause.limit is Limit.LENGTH else 'heavy'}"

    @property
    def added(self) -> str:
        return f"these {self._block:,} cars, which stay together" if self._block else "one more car"

    @property
    def for_block(self) -> str:
        return f" for {self._block:,} cars together" if self._block else ""

    @property
    def size(self) -> str:
        verb = "measure" if self.cause.limit is Limit.LENGTH else "weigh"
        if self._block:
            return f"these {self._block:,} cars {verb} {self.needed} together"
        return f"one car {verb}s {self.needed}"

    @property
    def weakest(self) -> str:
        return self._weakest.name

    @property
    def track(self) -> str:
        """Names the track whose limit is the leg's, if the train's own is higher."""
        train, limit = self.scenario.train_named[self._leg.train], self.cause.limit
        binds = track_limit(self._weakest, limit) < own_limit(train, self._leg.depart, limit)
        return f" The limit is that of track {self.weakest}." if binds else ""

    @property
    def refusal(self) -> str:
        return refusal(self.scenario.train_named[self._leg.train], self.job)

    @property
    def kind(self) -> str:
        return kind_of(self.job)

    @property
    def _leg(self) -> Ride:
        assert self.cause.leg is not None, "the sentence is about a leg"
        return self.cause.leg

    @property
    def _block(self) -> int:
        return self.job.cars if self.job.together and self.job.cars > 1 else 0

    @property
    def _weakest(self) -> Track:
        tracks = tracks_between(self.scenario, self._leg.start, self._leg.end)
        return min(tracks, key=lambda track: track_limit(track, self.cause.limit))
