"""What a plan does with one job, in a few words. Each function is given the job's parts."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from railsched_gui.model.plan import Part, Status

_WORST_FIRST = (Status.STRANDED, Status.UNDELIVERED, Status.LATE, Status.ON_TIME)


class Standing(NamedTuple):
    """Standings sort from the worst to the best. Without a status, the job was not planned."""

    rank: int
    text: str
    status: Status | None


_NOT_PLANNED = Standing(-1, "Not planned", None)
_WHOLLY = {s: Standing(2 * rank, s.capitalize(), s) for rank, s in enumerate(_WORST_FIRST)}


def standing(parts: Sequence[Part]) -> Standing:
    """`Late`, or `2 of 5 late` when the other cars do better."""
    if len(parts) == 1:
        return _WHOLLY[parts[0].status]
    cars: Counter[Status] = Counter()
    for part in parts:
        cars[part.status] += part.cars
    worst = next((status for status in _WORST_FIRST if status in cars), None)
    if worst is None:
        return _NOT_PLANNED
    if len(cars) == 1:
        return _WHOLLY[worst]
    text = f"{cars[worst]:,} of {cars.total():,} {worst}"
    if worst is not Status.LATE and Status.LATE in cars:
        text += f", {cars[Status.LATE]:,} late"
    return Standing(_WHOLLY[worst].rank + 1, text, worst)


def trains_ridden(parts: Sequence[Part]) -> str | None:
    """`A › B` for a change of trains; `2 × A, 1 × B` for cars that travel apart."""
    if len(parts) == 1:
        return _itinerary(parts[0]) or None
    cars: Counter[str] = Counter()
    for part in parts:
        if part.rides:
            cars[_itinerary(part)] += part.cars
    if len(cars) == 1:
        return next(iter(cars))
    return ", ".join(f"{number:,} × {trains}" for trains, number in cars.items()) or None


def last_arrival(parts: Sequence[Part]) -> int | None:
    """When the last of the cars that are delivered arrives."""
    latest = None
    for part in parts:
        if part.delivered and (latest is None or part.rides[-1].arrive > latest):
            latest = part.rides[-1].arrive
    return latest


def lateness(parts: Sequence[Part], due: int | None) -> int | None:
    """The minutes by which the last car is late, if it is."""
    arrival = None if due is None else last_arrival(parts)
    return arrival - due if arrival is not None and due is not None and arrival > due else None


def reasons(parts: Sequence[Part]) -> str | None:
    if len(parts) == 1:
        return parts[0].reason.text if parts[0].reason else None
    worst_first = sorted(parts, key=lambda part: _WORST_FIRST.index(part.status))
    return " ".join(dict.fromkeys(part.reason.text for part in worst_first if part.reason)) or None


def _itinerary(part: Part) -> str:
    rides = part.rides
    return rides[0].train if len(rides) == 1 else " › ".join([ride.train for ride in rides])
