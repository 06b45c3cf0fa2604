"""Which demands to plan again together, in a large neighbourhood search (Shaw, CP 1998)."""

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Flags, Floats, totals
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Columns
from railsched_gui.engines.dispatch.optimiser.formulation.freight import Freight


def related_demands(
    freight: Freight, columns: Columns, by_row: Floats, count: int, chance: np.random.Generator
) -> Flags:
    """So many demands that compete for places, nearly or at a few removes, with a random dear leg.

    Heat spreads from that leg to the columns that use it, and on to their other dear legs.
    """
    prices = by_row.sum(axis=0)
    dearness = np.sqrt(prices) + 1e-9
    crowd = np.maximum(columns.loads(np.ones(len(columns)), len(prices)), 1)
    heat = np.zeros(len(prices))
    heat[chance.choice(len(prices), p=dearness / dearness.sum())] = 1
    warmth = np.zeros(freight.count)
    for _ in range(3):
        warmth += totals(columns.demand, columns.sum_along(heat).clip(0), freight.count)
        warmth /= max(warmth.max(), 1e-300)
        heat = columns.loads(warmth[columns.demand], len(prices)).clip(0) * dearness / crowd
        heat /= max(heat.max(), 1e-300)
    related = np.zeros(freight.count, bool)
    related[np.argsort(-(warmth + 1e-12) * chance.random(freight.count))[:count]] = True
    return related
