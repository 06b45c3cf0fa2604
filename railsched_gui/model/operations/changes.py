"""What a plan does differently from an earlier one, car by car."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from enum import StrEnum
from typing import NamedTuple

from railsched_gui.model.base.times import Clock, duration
from railsched_gui.model.plan import Part, Plan, Status


class ChangeKind(StrEnum):
    """In the order in which a dispatcher needs to hear of them."""

    STRANDED = "stranded"
    DROPPED = "no longer delivered"
    LATE = "became late"
    LATER = "later still"
    RESCUED = "rescued"
    MOVED = "moved"
    ADDED = "added"
    REMOVED = "removed"


class Change(NamedTuple):
    """`cars` cars were in the part `before` and are in the part `after`."""

    kind: ChangeKind
    job: str
    cars: int
    before: Part | None
    after: Part | None


class Comparison(NamedTuple):
    label: str
    before: str
    after: str


_RANK = {Status.ON_TIME: 0, Status.LATE: 1, Status.UNDELIVERED: 2, Status.STRANDED: 2}
_ORDER = {kind: position for position, kind in enumerate(ChangeKind)}


def changes_between(before: Iterable[Part], after: Iterable[Part]) -> list[Change]:
    """Cars that keep their trains and their status are not listed, unless late and now later."""
    by_job: dict[str, tuple[list[Part], list[Part]]] = defaultdict(lambda: ([], []))
    for side, parts in enumerate((before, after)):
        for part in parts:
            by_job[part.job][side].append(part)
    changes = [
        Change(kind, job, cars, old, new)
        for job, (olds, news) in by_job.items()
        if olds != news
        for cars, old, new in _paired(olds, news)
        if (kind := _kind(old, new))
    ]
    return sorted(changes, key=lambda change: (_ORDER[change.kind], change.job))


def _way(part: Part) -> Hashable:
    return tuple((ride.train, ride.start, ride.end) for ride in part.rides)


_LIKENESSES: tuple[Callable[[Part], Hashable], ...] = (
    lambda part: (part.rides, part.status),
    lambda part: (_way(part), part.status),
    _way,
    lambda part: part.status,
    lambda _: None,
)


def _paired(
    olds: Sequence[Part], news: Sequence[Part]
) -> Iterator[tuple[int, Part | None, Part | None]]:
    """A job's cars are interchangeable, so pair the most alike first."""
    old_left, new_left = [part.cars for part in olds], [part.cars for part in news]
    for likeness in _LIKENESSES:
        for i, old in enumerate(olds):
            for j, new in enumerate(news):
                if (cars := min(old_left[i], new_left[j])) and likeness(old) == likeness(new):
                    old_left[i] -= cars
                    new_left[j] -= cars
                    yield cars, old, new
    yield from ((cars, old, None) for cars, old in zip(old_left, olds, strict=True) if cars)
    yield from ((cars, None, new) for cars, new in zip(new_left, news, strict=True) if cars)


def _kind(old: Part | None, new: Part | None) -> ChangeKind | None:
    if old is None or new is None:
        return ChangeKind.ADDED if old is None else ChangeKind.REMOVED
    if _RANK[new.status] < _RANK[old.status]:
        return ChangeKind.RESCUED
    if new.status is old.status:
        if new.status is Status.LATE and new.rides[-1].arrive > old.rides[-1].arrive:
            return ChangeKind.LATER
        return None if _way(old) == _way(new) else ChangeKind.MOVED
    if new.status is Status.STRANDED:
        return ChangeKind.STRANDED
    return ChangeKind.LATE if new.status is Status.LATE else ChangeKind.DROPPED


def trains_of(part: Part | None) -> str:
    return " › ".join(ride.train for ride in part.rides) if part else ""


def outcome_of(part: Part | None, clock: Clock) -> str:
    """`on time, 14:05`, `stranded at Ocala` or `undelivered`."""
    if part is None or not part.rides:
        return part.status.value if part else ""
    last = part.rides[-1]
    if part.delivered:
        return f"{part.status}, {clock.show(last.arrive)}"
    return f"{part.status} at {last.end}"


def stranded_cars(plan: Plan) -> int:
    return sum(part.cars for part in plan.parts if part.status is Status.STRANDED)


def side_by_side(before: Plan, after: Plan) -> list[Comparison]:
    def column(plan: Plan) -> dict[str, str]:
        figures = plan.figures
        return {
            "Delivered": f"{figures.delivered:,} of {figures.cars:,}",
            "On time": f"{figures.on_time:,}",
            "Stranded": f"{stranded_cars(plan):,}",
            "Worst": lateness_text(figures.max_lateness_min),
            "In transit": duration(figures.transit_min),
            "Transfers": f"{figures.car_transfers:,}",
        }

    old, new = column(before), column(after)
    return [Comparison(label, old[label], new[label]) for label in old]


def lateness_text(minutes: int | None) -> str:
    if minutes is None:
        return "–"
    return f"{duration(minutes)} {'late' if minutes > 0 else 'early'}" if minutes else "on time"
