"""Trains that would meet or overtake on single track.

Exact. Each section keeps its trains in order of entry, so asking about one train costs a binary
search for each section that it enters, and a comparison with each train there at about that time.
"""

from bisect import bisect_left, insort
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from math import ceil, floor
from operator import attrgetter
from typing import NamedTuple

from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.single_track.sections import Minute, Passage, Section, sections_of


class Stay(NamedTuple):
    """A train's time in a section. `minute` is the whole one in which it enters."""

    minute: int
    enters: Minute
    leaves: Minute
    train: str
    passage: Passage

    def later(self, delays: Sequence[int]) -> "Stay":
        """With each leg of the train so many minutes late."""
        entering, leaving = delays[self.passage.enters.call], delays[self.passage.leaves.call]
        if not leaving:
            return self
        times = self.minute + entering, self.enters + entering, self.leaves + leaving
        return Stay(*times, self.train, self.passage)

    def clashes_with(self, other: "Stay") -> bool:
        if self.passage.forward != other.passage.forward:
            return self.enters < other.leaves and other.enters < self.leaves
        if self.enters < other.enters:
            return other.leaves < self.leaves
        return other.enters < self.enters and self.leaves < other.leaves


class Conflict(NamedTuple):
    """`second` enters the section no earlier than `first`, and meets or overtakes it there."""

    first: Stay
    second: Stay

    @property
    def trains(self) -> tuple[str, str]:
        return self.first.train, self.second.train

    @property
    def section(self) -> Section:
        return self.first.passage.section

    @property
    def stations(self) -> tuple[str, ...]:
        """The section's, the way that the first train runs."""
        return self.section.stations[:: 1 if self.first.passage.forward else -1]

    @property
    def head_on(self) -> bool:
        return self.first.passage.forward != self.second.passage.forward

    @property
    def minutes(self) -> tuple[int, int]:
        """The whole minutes between which both trains are in the section."""
        return self.second.minute, ceil(min(self.first.leaves, self.second.leaves))


_minute = attrgetter("minute")


class Occupancy:
    """Who is in each section when, in a sound scenario whose trains each run once.

    A conflict that was over by `now` no longer counts.
    """

    def __init__(self, scenario: Scenario, now: int | None = None) -> None:
        self.sections, self._now = sections_of(scenario), now
        self._of_train: dict[str, list[Stay]] = {}
        self._in_section: dict[Section, list[Stay]] = defaultdict(list)
        self._longest: dict[Section, int] = defaultdict(int)
        for train in scenario.trains if self.sections.plain else ():
            self.put(train)

    def put(self, train: Train) -> None:
        """Add a train, in place of any that has its name."""
        self.remove(train.name)
        self._of_train[train.name] = self.stays(train)
        for stay in self._of_train[train.name]:
            section = stay.passage.section
            insort(self._in_section[section], stay, key=_minute)
            self._longest[section] = max(self._longest[section], ceil(stay.leaves) - stay.minute)

    def remove(self, name: str) -> None:
        for stay in self._of_train.pop(name, ()):
            there = self._in_section[stay.passage.section]
            del there[there.index(stay, bisect_left(there, stay.minute, key=_minute))]

    def stays(self, train: Train) -> list[Stay]:
        found = []
        for passage in self.sections.passages(train.calls) if self.sections.plain else ():
            enters, leaves = passage.enters.time(train.calls), passage.leaves.time(train.calls)
            found.append(Stay(floor(enters), enters, leaves, train.name, passage))
        return found

    def in_the_way(self, stay: Stay) -> Iterator[Stay]:
        """The stays of other trains that clash with this one."""
        section = stay.passage.section
        there, until = self._in_section.get(section, ()), ceil(stay.leaves)
        first = bisect_left(there, stay.minute - self._longest[section], key=_minute)
        for other in there[first : bisect_left(there, until, first, key=_minute)]:
            clashes = other.train != stay.train and stay.clashes_with(other)
            if clashes and (self._now is None or min(stay.leaves, other.leaves) > self._now):
                yield other

    def conflicts(self) -> list[Conflict]:
        """All of them, the earliest first."""
        stays = (stay for each in self._of_train.values() for stay in each)
        return _once_each(c for stay, c in self._clashes(stays) if c.first is stay)

    def conflicts_of(self, train: Train) -> list[Conflict]:
        """Those that a train would have, run in place of any that has its name."""
        return _once_each(conflict for _, conflict in self._clashes(self.stays(train)))

    def first_conflict_of(self, name: str) -> Conflict | None:
        found = (conflict for _, conflict in self._clashes(self._of_train.get(name, ())))
        return min(found, key=lambda conflict: conflict.second.enters, default=None)

    def adds_conflict(self, train: Train) -> bool:
        """Whether a new or changed train would have a conflict that it does not have now."""
        after = self.conflicts_of(train)
        if not after:
            return False
        present = self._clashes(self._of_train.get(train.name, ()))
        return bool(added(_once_each(conflict for _, conflict in present), after))

    def _clashes(self, stays: Iterable[Stay]) -> Iterator[tuple[Stay, Conflict]]:
        for stay in stays:
            for other in self.in_the_way(stay):
                leads = (stay.enters, stay.train) < (other.enters, other.train)
                yield stay, Conflict(stay, other) if leads else Conflict(other, stay)


def find_conflicts(scenario: Scenario, now: int | None = None) -> list[Conflict]:
    return Occupancy(scenario, now).conflicts()


def added(before: Iterable[Conflict], after: Iterable[Conflict]) -> list[Conflict]:
    """The conflicts that are new: of other trains, or in another section, than any before."""
    known = Counter((frozenset(conflict.trains), conflict.section) for conflict in before)
    new = []
    for conflict in after:
        known[key := (frozenset(conflict.trains), conflict.section)] -= 1
        if known[key] < 0:
            new.append(conflict)
    return new


def _once_each(conflicts: Iterable[Conflict]) -> list[Conflict]:
    """A conflict on the way through a junction is told for the shortest section that has it."""
    kept: dict[frozenset[str], list[Conflict]] = defaultdict(list)
    for conflict in sorted(conflicts, key=lambda each: len(each.section.parts)):
        of_pair = kept[frozenset(conflict.trains)]
        if not any(_covers(conflict, shorter) for shorter in of_pair):
            of_pair.append(conflict)
    return sorted(
        (conflict for of_pair in kept.values() for conflict in of_pair),
        key=lambda conflict: (conflict.second.enters, conflict.trains, conflict.section),
    )


def _covers(longer: Conflict, shorter: Conflict) -> bool:
    return set(shorter.section.parts) < set(longer.section.parts) and all(
        whole.enters <= part.enters and part.leaves <= whole.leaves
        for whole in longer
        for part in shorter
        if whole.train == part.train
    )
