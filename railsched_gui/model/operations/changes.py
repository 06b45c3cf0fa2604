"""What a plan does differently from an earlier one, car by car."""

from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from enum import StrEnum
from operator import attrgetter
from typing import NamedTuple

from railsched_gui.model.base.times import Clock, duration
from railsched_gui.model.plan import Figures, Part, Plan, Status
from railsched_gui.model.plan.criteria import criteria_of
from railsched_gui.model.settings import Objective


class ChangeKind(StrEnum):
    """In the order in which a dispatcher needs to hear of them."""

    STRANDED = "stranded"
    DROPPED = "no longer delivered"
    LATE = "became late"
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
    """Cars that keep their trains and their status are not listed, even if their times moved."""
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
            "Worst": _lateness(figures.max_lateness_min),
            "In transit": duration(figures.transit_min),
            "Transfers": f"{figures.car_transfers:,}",
        }

    old, new = column(before), column(after)
    return [Comparison(label, old[label], new[label]) for label in old]


def _lateness(minutes: int | None) -> str:
    if minutes is None:
        return "–"
    return f"{duration(minutes)} {'late' if minutes > 0 else 'early'}" if minutes else "on time"


class Impact(NamedTuple):
    """`text` reads like `2 fewer on time, 1 more stranded`."""

    text: str
    worse: bool


def cost(before: Plan, after: Plan, objective: Objective) -> Impact:
    """Jobs that came or went are not counted: one car added would hide another that is lost."""
    cars = [_cars_by(plan.parts, attrgetter("job")) for plan in (before, after)]
    altered = {job for job, _ in cars[0].items() ^ cars[1].items()}
    old, new = (
        _cars_by((part for part in plan.parts if part.job not in altered), attrgetter("status"))
        for plan in (before, after)
    )
    on_time, late, stranded = (
        new[status] - old[status] for status in (Status.ON_TIME, Status.LATE, Status.STRANDED)
    )
    counts = {"on time": on_time, "delivered": on_time + late, "stranded": stranded}
    said = [f"{abs(n):,} {'more' if n > 0 else 'fewer'} {what}" for what, n in counts.items() if n]
    if altered:
        worse = min(on_time, on_time + late) < 0
    else:
        said += _cost_in_time(before.figures.plain, after.figures.plain, objective)
        worse = after.figures.score(objective) < before.figures.score(objective)
    text = ", ".join(said) or "no fewer on time or delivered"
    if altered:
        text += " among the other jobs"
    missed = (p for p in after.parts if p.job not in cars[0] and p.status is not Status.ON_TIME)
    fates = _cars_by(missed, attrgetter("status"))
    own = "".join(f"{number:,} of its cars {fate}; " for fate, number in fates.items())
    return Impact(own + text, worse or stranded > 0 or bool(fates))


def _cars_by(parts: Iterable[Part], key: Callable[[Part], str]) -> Counter[str]:
    cars: Counter[str] = Counter()
    for part in parts:
        cars[key(part)] += part.cars
    return cars


def _cost_in_time(old: Figures, new: Figures, objective: Objective) -> Iterator[str]:
    for criterion in criteria_of(objective):
        was, now = old.of(criterion), new.of(criterion)
        if criterion.worst and now != was:
            yield f"worst {_lateness(now)} (was {_lateness(was)})"
        elif not criterion.counts_cars and (extra := (now or 0) - (was or 0)):
            yield f"{duration(extra)} {'more' if extra > 0 else 'less'} {criterion.words}"
