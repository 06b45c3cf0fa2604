"""What a car takes up, and the kinds of limit that it meets. Amounts are exact: see `units`."""

from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.base.units import exact_length, exact_weight
from railsched_gui.model.scenario.records import Job, Track

NO_LIMIT = 2**60


class Limit(StrEnum):
    """What can keep cars off an itinerary."""

    CARS = "cars"
    LENGTH = "length"
    WEIGHT = "weight"
    CAR_WEIGHT = "car weight"
    REFUSED = "refused"
    SIDING = "siding"


MEASURES = Limit.CARS, Limit.LENGTH, Limit.WEIGHT
"""The limits that the cars aboard a train add up against."""


class Car(NamedTuple):
    """`labels` are the words that a train's takes and refuses are matched to."""

    length: int
    weight: int
    labels: frozenset[str]

    def takes_up(self, measure: Limit) -> int:
        if measure is Limit.CARS:
            return 1
        return self.length if measure is Limit.LENGTH else self.weight


class TrackLimits(NamedTuple):
    """The longest and heaviest train of cars, and the heaviest car, that some track bears."""

    length: int = NO_LIMIT
    weight: int = NO_LIMIT
    car_weight: int = NO_LIMIT

    def with_track(self, track: Track) -> "TrackLimits":
        if track.max_length_m is track.max_weight_t is track.max_car_weight_t is None:
            return self
        return TrackLimits(
            min(self.length, length_limit(track.max_length_m)),
            min(self.weight, weight_limit(track.max_weight_t)),
            min(self.car_weight, weight_limit(track.max_car_weight_t)),
        )


ANY_TRAIN = TrackLimits()


def length_limit(metres: float | None, otherwise: int = NO_LIMIT) -> int:
    return otherwise if metres is None else exact_length(metres)


def weight_limit(tonnes: float | None, otherwise: int = NO_LIMIT) -> int:
    return otherwise if tonnes is None else exact_weight(tonnes)


def car_of(job: Job) -> Car:
    """A missing length or weight counts as 0."""
    return Car(exact_length(job.length_m or 0), exact_weight(job.weight_t or 0), job.labels)
