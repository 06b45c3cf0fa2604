"""What an edit cost, in words that are true of the plans before and after it."""

from collections import Counter
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from operator import attrgetter
from typing import NamedTuple

from railsched_gui.model.base.times import duration
from railsched_gui.model.base.wording import count
from railsched_gui.model.operations.changes import ChangeKind, changes_between, lateness_text
from railsched_gui.model.plan import Figures, Part, Plan, Status
from railsched_gui.model.plan.criteria import criteria_of
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.settings import Objective

_SETBACKS = (ChangeKind.STRANDED, ChangeKind.DROPPED, ChangeKind.LATE)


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
    others = ([part for part in plan.parts if part.job not in altered] for plan in (before, after))
    hidden = list(_hidden_by_the_totals(*others))
    text, worse = ", ".join(said) or "no fewer on time or delivered", worse or bool(hidden)
    if altered:
        text += " among the other jobs"
    text += "".join(f"; {each}" for each in hidden)
    missed = (p for p in after.parts if p.job not in cars[0] and p.status is not Status.ON_TIME)
    fates = _cars_by(missed, attrgetter("status"))
    own = "".join(f"{number:,} of its cars {fate}; " for fate, number in fates.items())
    return Impact(own + text, worse or stranded > 0 or bool(fates))


def trains_held(before: Scenario, after: Scenario, named: Container[str]) -> Impact:
    """The trains, but for those that the edit `named`, that now reach some call later."""
    delays = [
        delay
        for train in after.trains
        if train.name not in named
        and (old := before.train_named.get(train.name)) not in (None, train)
        if (delay := _longest_delay(old, train)) > 0
    ]
    text = f"{count(len(delays), 'train')} held {_by(delays)}" if delays else ""
    return Impact(text, bool(delays))


def _longest_delay(old: Train | None, new: Train) -> int:
    calls = zip(old.calls if old else (), new.calls, strict=False)
    return max(
        ((b.arrive or 0) - (a.arrive or 0) for a, b in calls if a.station == b.station), default=0
    )


def _hidden_by_the_totals(before: Sequence[Part], after: Sequence[Part]) -> Iterator[str]:
    """Late cars that are later still, and setbacks that other cars' gains make up for."""
    cars: Counter[ChangeKind] = Counter()
    delays = []
    for kind, _, number, old, new in changes_between(before, after):
        cars[kind] += number
        if kind is ChangeKind.LATER and old and new:
            delays.append(new.rides[-1].arrive - old.rides[-1].arrive)
    if delays:
        yield f"{count(cars[ChangeKind.LATER], 'late car')} later still, {_by(delays)}"
    if (set_back := sum(cars[kind] for kind in _SETBACKS)) and cars[ChangeKind.RESCUED]:
        yield f"{count(set_back, 'car')} worse off and {cars[ChangeKind.RESCUED]:,} better off"


def _by(minutes: Sequence[int]) -> str:
    return f"by {'up to ' * (len(set(minutes)) > 1)}{duration(max(minutes))}"


def _cars_by(parts: Iterable[Part], key: Callable[[Part], str]) -> Counter[str]:
    cars: Counter[str] = Counter()
    for part in parts:
        cars[key(part)] += part.cars
    return cars


def _cost_in_time(old: Figures, new: Figures, objective: Objective) -> Iterator[str]:
    for criterion in criteria_of(objective):
        was, now = old.of(criterion), new.of(criterion)
        if criterion.worst and now != was:
            yield f"worst {lateness_text(now)} (was {lateness_text(was)})"
        elif not criterion.counts_cars and (extra := (now or 0) - (was or 0)):
            yield f"{duration(extra)} {'more' if extra > 0 else 'less'} {criterion.words}"
