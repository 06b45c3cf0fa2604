"""Widenings worth trying, each with a plan in which only the cars it lets through have moved."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from railsched_gui.engines.advice.outlook import Outlook
from railsched_gui.engines.advice.wishes import Wish
from railsched_gui.model.advice.findings import Widening
from railsched_gui.model.plan import Figures, Part, Status, figures_of
from railsched_gui.model.settings import Objective

_MOST_STRETCHES = 4
_MOST_REHEARSED = 60
_FEWEST_CARS_ALLOWED = 3
"""A remedy may always add this many cars; more, up to half a train or one whole block."""

_Stretches = tuple[range, ...]


class Proposal(NamedTuple):
    widenings: tuple[Widening, ...]
    legs: frozenset[int]
    parts: tuple[Part, ...]
    figures: Figures

    @property
    def places(self) -> int:
        return sum(more.cars * (more.last - more.first) for more in self.widenings)


def proposals_for(outlook: Outlook, wishes: list[Wish]) -> Iterator[Proposal]:
    """The most promising first, leaving out any that shares a leg with an earlier one."""
    objective = outlook.request.settings.objective
    before = outlook.plan.figures.score(objective)
    needs = [wish.full for wish in wishes]
    if objective is Objective.LATENESS:
        # The worst lateness falls only if every car that shares it is helped.
        parts = outlook.plan.parts
        needs.append([leg for wish in wishes if parts[wish.part].delivered for leg in wish.full])
    helped = {}
    for stretches in dict.fromkeys(_stretches(outlook, legs) for legs in needs if legs):
        if len(stretches) <= _MOST_STRETCHES:
            legs = {leg for stretch in stretches for leg in stretch}
            helped[stretches] = [wish for wish in wishes if legs.issuperset(wish.full)]
    likeliest = sorted(helped, key=lambda each: -_cars(outlook, helped[each]) / len(each))
    rehearsed = [_rehearse(outlook, each, helped[each]) for each in likeliest[:_MOST_REHEARSED]]

    def promise(proposal: Proposal) -> tuple[float, ...]:
        after = proposal.figures.score(objective)
        gains = (
            0 if a == b else (a - b) / len(proposal.widenings)
            for a, b in zip(after, before, strict=True)
        )
        return *gains, -proposal.places

    taken: set[int] = set()
    gaining = [p for p in rehearsed if p.figures.score(objective) > before]
    for proposal in sorted(gaining, key=promise, reverse=True):
        if taken.isdisjoint(proposal.legs):
            taken |= proposal.legs
            yield proposal


def _cars(outlook: Outlook, wishes: Iterable[Wish]) -> int:
    return sum(outlook.plan.parts[wish.part].cars for wish in wishes)


def _stretches(outlook: Outlook, legs: Iterable[int]) -> _Stretches:
    """For each train, its legs from the first of these to the last."""
    ends: dict[str, range] = {}
    for leg in sorted(legs):
        train = outlook.timetable.legs[leg].train
        ends[train] = range(ends[train].start if train in ends else leg, leg + 1)
    return tuple(ends.values())


def _rehearse(outlook: Outlook, stretches: _Stretches, wishes: list[Wish]) -> Proposal:
    parts, day = list(outlook.plan.parts), outlook.timetable
    longest = max(outlook.length_of(parts[wish.part]) for wish in wishes)
    if outlook.request.settings.objective is Objective.LATENESS:
        longest = max(longest, _cars(outlook, (w for w in wishes if parts[w.part].delivered)))
    allowed = {
        leg: max(_FEWEST_CARS_ALLOWED, day.legs[stretch[0]].capacity // 2, longest)
        for stretch in stretches
        for leg in stretch
    }
    added: Counter[int] = Counter()
    for wish in sorted(wishes, key=lambda wish: len(wish.full)):
        part = parts[wish.part]
        own = set(outlook.legs_of(part.rides))
        new = set(wish.legs) - own
        cars = min(part.cars, *(outlook.free[n] + allowed.get(n, 0) - added[n] for n in new))
        if cars >= outlook.length_of(part):
            added.update(dict.fromkeys(new, cars))
            added.subtract(dict.fromkeys(own - set(wish.legs), cars))
            parts[wish.part] = part._replace(cars=part.cars - cars)
            parts.append(_moved(outlook, part, cars, wish))
    widenings, legs = [], set[int]()
    for stretch in stretches:
        if over := [leg for leg in stretch if added[leg] > outlook.free[leg]]:
            train = day.legs[over[0]].train
            start, cars = day.spans[train].start, max(added[n] - outlook.free[n] for n in over)
            widenings.append(Widening(train, over[0] - start, over[-1] + 1 - start, cars))
            legs.update(range(over[0], over[-1] + 1))
    kept = tuple(sorted((part for part in parts if part.cars), key=lambda part: part.job))
    figures = figures_of(outlook.day, kept) if widenings else outlook.plan.figures
    return Proposal(tuple(widenings), frozenset(legs), kept, figures)


def _moved(outlook: Outlook, part: Part, cars: int, wish: Wish) -> Part:
    due = outlook.day.job_named[part.job].due
    if due is None or wish.rides[-1].arrive <= due:
        return Part(part.job, cars, wish.rides, Status.ON_TIME)
    return Part(part.job, cars, wish.rides, Status.LATE, part.reason)
