"""The fastest itineraries of many lots at once."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from math import inf

from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.core.problem import Itinerary, Problem
from railsched_gui.engines.dispatch.routing.journeys import earliest_journey

Shortcut = Callable[[int], Itinerary | None]
"""A lot's fastest itinerary, if that is known without a search."""

_WORTH_A_TABLE = 20_000
"""Lots times legs from which a shared scan repays loading NumPy."""
_FEWEST_TO_SPLIT = 40


def fastest_journeys(
    problem: Problem, deadlines: Mapping[int, float], ledger: Ledger | None = None
) -> dict[int, Itinerary]:
    """For each lot in `deadlines` that can arrive by its own, what `earliest_journey` seeks.

    Legs need room for one car, or for the whole of a lot that stays together.
    """
    ledger = ledger or Ledger(problem)
    many = len(deadlines) * len(problem.leg_train) >= _WORTH_A_TABLE
    # Lots that the count of cars and the restrictions keep off the same legs share a table.
    steps = sorted(set(ledger.places)) if many else []
    alike: dict[tuple[int, frozenset[int]], list[int]] = defaultdict(list)
    found: dict[int, Itinerary] = {}
    for number in deadlines:
        lot = problem.lots[number]
        if not many or lot.via is not None or lot.avoid:
            found |= _scanned(ledger, [number], deadlines)
        elif (step := bisect_left(steps, lot.least_room)) < len(steps):
            alike[steps[step], lot.closed].append(number)
    for numbers in alike.values():
        found |= _shared(ledger, numbers, deadlines)
    return found


def _scanned(
    ledger: Ledger, numbers: list[int], deadlines: Mapping[int, float]
) -> dict[int, Itinerary]:
    problem = ledger.problem
    return {
        number: rides
        for number in numbers
        if (
            rides := earliest_journey(
                problem, problem.lots[number], ledger, None, deadlines[number]
            )
        )
    }


def _shared(
    ledger: Ledger, numbers: list[int], deadlines: Mapping[int, float]
) -> dict[int, Itinerary]:
    """One table, over the legs where the smallest of the lots fits and with no regard to sidings.

    What it misses does not exist, and what it finds is best if it fits. The rest are tried again,
    the smaller and the larger apart.
    """
    from railsched_gui.engines.dispatch.routing.arrival_table import shared_journeys

    problem, lots = ledger.problem, ledger.problem.lots
    usable = ledger.open_to_any([lots[number] for number in numbers])
    found = dict(shared_journeys(problem, {n: deadlines[n] for n in numbers}, usable))
    if not problem.leg_limits and not problem.sidings.room:
        return found
    misfits = [n for n in found if not ledger.fitting(lots[n], found[n], lots[n].least_room)]
    for number in misfits:
        del found[number]
    if len(misfits) < _FEWEST_TO_SPLIT or not problem.leg_limits:
        return found | _scanned(ledger, misfits, deadlines)
    misfits.sort(key=lambda n: (lots[n].weight * lots[n].least_room, lots[n].length))
    for half in misfits[: len(misfits) // 2], misfits[len(misfits) // 2 :]:
        found |= _shared(ledger, half, deadlines)
    return found


class EmptyRailway:
    """Each lot's fastest itinerary if it had the trains to itself, found when first asked for."""

    def __init__(self, problem: Problem, shortcut: Shortcut | None = None) -> None:
        self._problem, self._shortcut = problem, shortcut
        self._known: dict[int, Itinerary | None] = {}

    def journeys(self, lots: Sequence[int]) -> Mapping[int, Itinerary | None]:
        """Holds at least these lots; None for one that cannot be delivered at all."""
        known, shortcut = self._known, self._shortcut
        new = {lot: shortcut(lot) if shortcut else None for lot in lots if lot not in known}
        known |= new
        known |= fastest_journeys(self._problem, {lot: inf for lot in new if not new[lot]})
        return known
