"""The better of two plans in each part where they differ, which is no worse than either.

Demands are in one part if a row could be overloaded by taking some from each plan. This is
partition crossover (Whitley, Hains and Howe, GECCO 2009). It costs a sort of the legs that differ.
"""

from collections.abc import Sequence

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Ints, totals
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Loading
from railsched_gui.engines.dispatch.optimiser.formulation.freight import Freight
from railsched_gui.model.plan.criteria import Criterion


def best_of_both(
    freight: Freight, criteria: Sequence[Criterion], kept: Loading, other: Loading
) -> Loading:
    """Both plans fit, and the criteria are sums. A tie goes to the plan that is `kept`."""
    both = Loading(kept.columns, -kept.cars).plus(other)
    columns = both.columns.distinct()
    change = Loading(columns, both.cars_on(columns).astype(np.int64))
    change = change.take(change.cars != 0)
    part = _parts(freight, change, freight.rows.room_after(kept))
    verdict = np.zeros(freight.count)
    for criterion in reversed(criteria):
        gains = freight.gains(criterion, change.columns) * change.cars
        gained = totals(part[change.columns.demand], gains, freight.count)
        verdict = np.where(gained != 0, gained, verdict)
    taken = verdict[part] > 0
    return kept.take(~taken[kept.columns.demand]).plus(other.take(taken[other.columns.demand]))


def _parts(freight: Freight, change: Loading, room: Ints) -> Ints:
    """By demand, the lowest demand of its part."""
    rows, (column, slot) = freight.rows, change.columns.slots()
    pairs, pair = np.unique(change.columns.demand[column] * rows.slots + slot, return_inverse=True)
    cars = totals(pair, change.cars[column], len(pairs))
    demand, slot = np.divmod(pairs, rows.slots)
    most = [totals(slot, np.maximum(cars, 0) * takes[demand], rows.slots) for takes in rows.takes]
    linked = (np.array(most) > room)[:, slot].any(axis=0) & (cars != 0)
    demand, slot, part = demand[linked], slot[linked], np.arange(freight.count)
    while True:
        lowest, before = np.full(rows.slots, freight.count), part.copy()
        np.minimum.at(lowest, slot, part[demand])
        np.minimum.at(part, before[demand], lowest[slot])
        while ((above := part[part]) != part).any():
            part = above
        if (part == before).all():
            return part
