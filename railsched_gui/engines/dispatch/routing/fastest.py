"""The fastest itineraries of many lots at once."""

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


def fastest_journeys(
    problem: Problem, deadlines: Mapping[int, float], ledger: Ledger | None = None
) -> dict[int, Itinerary]:
    """For each lot in `deadlines` that can arrive by its own, what `earliest_journey` seeks.

    Legs need room for one car, or for the whole of a lot that stays together.
    """
    ledger = ledger or Ledger(problem)
    room = ledger.places
    many = len(deadlines) * len(room) >= _WORTH_A_TABLE
    by_size: dict[int, list[int]] = defaultdict(list)
    found = {}
    for number, deadline in deadlines.items():
        lot = problem.lots[number]
        if many and lot.via is None and not lot.avoid:
            by_size[lot.least_room].append(number)
            continue
        rides = earliest_journey(problem, lot, ledger)
        if rides and problem.leg_arrive[rides[-1][1]] <= deadline:
            found[number] = rides
    if by_size:
        from railsched_gui.engines.dispatch.routing.arrival_table import shared_journeys

        # Sizes that fit on the same legs share a table.
        steps = sorted(set(room))
        by_step: dict[int, dict[int, float]] = defaultdict(dict)
        for size, numbers in by_size.items():
            if step := next((step for step in steps if step >= size), None):
                by_step[step].update((number, deadlines[number]) for number in numbers)
        for step, wanted in by_step.items():
            found.update(shared_journeys(problem, wanted, [places >= step for places in room]))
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
