"""Put cars back on their present itineraries where that costs nothing."""

import numpy as np

from railsched_gui.engines.dispatch.core.ledger import Ledger
from railsched_gui.engines.dispatch.optimiser.formulation.columns import Loading, loading_of
from railsched_gui.engines.dispatch.optimiser.formulation.freight import KEPT, Freight
from railsched_gui.model.plan.criteria import WORST_LATENESS, Criterion

_PASSES = 4


def restore_present(freight: Freight, loading: Loading, criteria: tuple[Criterion, ...]) -> Loading:
    """No score falls, nor does the worst lateness rise. Linear in the legs ridden."""
    columns = loading.columns
    changed = np.flatnonzero(
        (columns.demand < len(freight.present)) & (freight.gains(KEPT, columns) == 0)
    )
    if not len(changed):
        return loading
    current, present = columns.take(changed), freight.present.take(columns.demand[changed])
    harmless = freight.gains(WORST_LATENESS, present) >= freight.score(WORST_LATENESS, loading)
    for criterion in criteria:
        harmless &= freight.gains(criterion, present) >= freight.gains(criterion, current)
    problem, staying = freight.problem, loading.cars[changed].tolist()
    waiting = np.flatnonzero(harmless).tolist()
    if not waiting:
        return loading
    ledger = Ledger(problem, freight.flows(loading))
    lots = [problem.lots[lot] for lot in freight.lot[present.demand].tolist()]
    old_ways, present_ways = freight.itineraries(current), freight.itineraries(present)
    for _ in range(_PASSES):
        for part in waiting:
            lot, old, restored = lots[part], old_ways[part], present_ways[part]
            if moved := ledger.fitting(lot, restored, staying[part], instead_of=old):
                staying[part] -= moved
                ledger.add(lot, old, -moved)
                ledger.add(lot, restored, moved)
        waiting = [part for part in waiting if staying[part]]
    cars = loading.cars.copy()
    cars[changed] = staying
    return loading_of(columns, cars).plus(loading_of(present, (loading.cars - cars)[changed]))
