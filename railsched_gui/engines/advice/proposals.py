"""Widenings worth trying, each with a plan in which only the cars it lets through have moved.

A heuristic with no guarantee. At most 60 are rehearsed, each in time linear in the plan.
"""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from railsched_gui.engines.advice.alternatives import Alternative
from railsched_gui.engines.advice.planned_day import PlannedDay
from railsched_gui.model.advice.findings import Widening
from railsched_gui.model.plan import Figures, Part, Status, figures_of
from railsched_gui.model.plan.criteria import WORST_LATENESS, criteria_of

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


def proposals_for(day: PlannedDay, alternatives: list[Alternative]) -> Iterator[Proposal]:
    """The most promising first, leaving out any that shares a leg with an earlier one."""
    objective = day.request.settings.objective
    before = day.plan.figures.score(objective)
    needs = [way.full for way in alternatives]
    if WORST_LATENESS in criteria_of(objective):
        # The worst lateness falls only if every car that shares it is helped.
        parts = day.plan.parts
        needs.append([leg for way in alternatives if parts[way.part].delivered for leg in way.full])
    helped = {}
    for stretches in dict.fromkeys(_stretches(day, legs) for legs in needs if legs):
        if len(stretches) <= _MOST_STRETCHES:
            legs = {leg for stretch in stretches for leg in stretch}
            helped[stretches] = [way for way in alternatives if legs.issuperset(way.full)]
    likeliest = sorted(helped, key=lambda each: -_cars(day, helped[each]) / len(each))
    rehearsed = [_rehearse(day, each, helped[each]) for each in likeliest[:_MOST_REHEARSED]]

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


def _cars(day: PlannedDay, alternatives: Iterable[Alternative]) -> int:
    return sum(day.plan.parts[way.part].cars for way in alternatives)


def _stretches(day: PlannedDay, legs: Iterable[int]) -> _Stretches:
    """For each train, its legs from the first of these to the last."""
    ends: dict[str, range] = {}
    for leg in sorted(legs):
        train = day.timetable.legs[leg].train
        ends[train] = range(ends[train].start if train in ends else leg, leg + 1)
    return tuple(ends.values())


def _rehearse(day: PlannedDay, stretches: _Stretches, alternatives: list[Alternative]) -> Proposal:
    parts, timetable = list(day.plan.parts), day.timetable
    free, lots = day.loads.ledger.places, day.loads.lots
    longest = max(lots[parts[way.part].job].least_room for way in alternatives)
    if WORST_LATENESS in criteria_of(day.request.settings.objective):
        longest = max(longest, _cars(day, (w for w in alternatives if parts[w.part].delivered)))
    allowed = {
        leg: max(_FEWEST_CARS_ALLOWED, timetable.legs[stretch[0]].capacity // 2, longest)
        for stretch in stretches
        for leg in stretch
    }
    added: Counter[int] = Counter()
    for way in sorted(alternatives, key=lambda way: len(way.full)):
        part = parts[way.part]
        own = set(day.legs_of(part.rides))
        new = set(way.legs) - own
        cars = min(part.cars, *(free[n] + allowed.get(n, 0) - added[n] for n in new))
        if cars >= lots[part.job].least_room:
            added.update(dict.fromkeys(new, cars))
            added.subtract(dict.fromkeys(own - set(way.legs), cars))
            parts[way.part] = part._replace(cars=part.cars - cars)
            parts.append(_moved(day, part, cars, way))
    widenings, legs = [], set[int]()
    for stretch in stretches:
        if over := [leg for leg in stretch if added[leg] > free[leg]]:
            train = timetable.legs[over[0]].train
            start, cars = timetable.spans[train].start, max(added[n] - free[n] for n in over)
            widenings.append(Widening(train, over[0] - start, over[-1] + 1 - start, cars))
            legs.update(range(over[0], over[-1] + 1))
    kept = tuple(sorted((part for part in parts if part.cars), key=lambda part: part.job))
    figures = figures_of(day.scenario, kept) if widenings else day.plan.figures
    return Proposal(tuple(widenings), frozenset(legs), kept, figures)


def _moved(day: PlannedDay, part: Part, cars: int, way: Alternative) -> Part:
    due = day.scenario.job_named[part.job].due
    if due is None or way.rides[-1].arrive <= due:
        return Part(part.job, cars, way.rides, Status.ON_TIME)
    return Part(part.job, cars, way.rides, Status.LATE, part.reason)
