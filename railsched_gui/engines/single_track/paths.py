"""The earliest way for one train through the others, waiting only at its calls.

Guarantee: of all ways that clash with none of them, this one leaves every call earliest. Each step
adds a wait that any such way must have, so the steps end at the least. Complexity: the clashes met
on the way, times the sections entered.
"""

from collections.abc import Callable, Sequence
from math import ceil
from typing import NamedTuple

from railsched_gui.model.base.limits import MAX_MINUTES
from railsched_gui.model.operations import DisruptionKind, Operations
from railsched_gui.model.operations.disruptions import held_for_closures
from railsched_gui.model.operations.past import next_call
from railsched_gui.model.scenario import Scenario, Train
from railsched_gui.model.scenario.routes import routes_over
from railsched_gui.model.single_track.conflicts import Occupancy, Stay

Delays = tuple[int, ...]
"""By how many minutes a train runs late on each leg. They never fall."""
GivesWay = Callable[[Stay, Stay], bool]


class Path(NamedTuple):
    delays: Delays
    waits_for: frozenset[str] = frozenset()


def unhindered(train: Train) -> Path:
    return Path((0,) * (len(train.calls) - 1))


def delayed(train: Train, delays: Sequence[int]) -> Train:
    if not delays[-1]:
        return train
    arriving, leaving = (0, *delays), (*delays, delays[-1])
    calls = [
        call._replace(
            arrive=None if call.arrive is None else call.arrive + before,
            depart=None if call.depart is None else call.depart + after,
        )
        if after
        else call
        for call, before, after in zip(train.calls, arriving, leaving, strict=True)
    ]
    return train._replace(calls=tuple(calls))


def wait_needed(stay: Stay, other: Stay) -> tuple[int, int]:
    """The call at which, and the minutes for which, a train must wait to be rid of a clash."""
    passage = stay.passage
    if passage.forward != other.passage.forward:
        return passage.enters.call, ceil(other.leaves - stay.enters)
    if stay.enters < other.enters:
        return passage.enters.call, ceil(other.enters - stay.enters)
    return passage.leaves.call, ceil(other.leaves - stay.leaves)


class PathFinder:
    """`occupancy` holds the trains to keep clear of, at first those of the running scenario."""

    def __init__(self, running: Scenario, operations: Operations) -> None:
        self.occupancy = Occupancy(running, operations.now)
        self._now, self._routes = operations.now or 0, routes_over(running.tracks)
        self._closures = [d for d in operations.disruptions if d.kind is DisruptionKind.CLOSE_TRACK]

    def can_wait(self, train: Train, call: int) -> bool:
        return not train.fixed and call >= next_call(train, self._now)

    def earliest(self, train: Train, gives_way: GivesWay | None = None) -> Path | None:
        """None if the train would have to wait where it cannot.

        With `gives_way`, which takes its stay and another's, it heeds only some of the clashes.
        """
        stays, delays, others = self.occupancy.stays(train), unhindered(train).delays, set()
        number, (call, minutes) = 0, self._at_closure(train, delays, next_call(train, self._now))
        if minutes:
            delays = self.waiting(train, delays, call, minutes) or delays
        while number < len(stays):
            stay = stays[number].later(delays)
            clashes = self.occupancy.in_the_way(stay)
            other = next((x for x in clashes if gives_way is None or gives_way(stay, x)), None)
            if other is None:
                number += 1
                continue
            call, minutes = wait_needed(stay, other)
            if (more := self.waiting(train, delays, call, minutes)) is None:
                return None
            delays = more
            others.add(other.train)
            number = next(n for n, each in enumerate(stays) if each.passage.leaves.call >= call)
        return Path(delays, frozenset(others))

    def waiting(self, train: Train, delays: Delays, call: int, minutes: int) -> Delays | None:
        """With a further wait, which shortens later ones, and any for a closed track after it."""
        if not self.can_wait(train, call):
            return None
        while minutes:
            least = delays[call] + minutes
            delays = (*delays[:call], *(max(least, each) for each in delays[call:]))
            call, minutes = self._at_closure(train, delays, call)
        return delays if (train.calls[-1].arrive or 0) + delays[-1] <= MAX_MINUTES else None

    def _at_closure(self, train: Train, delays: Delays, first: int) -> tuple[int, int]:
        if self._closures:
            calls = delayed(train, delays).calls
            held = held_for_closures(calls, first, self._closures, self._routes)
            for number in range(first, len(delays)):
                if minutes := (held[number].depart or 0) - (calls[number].depart or 0):
                    return number, minutes
        return first, 0
