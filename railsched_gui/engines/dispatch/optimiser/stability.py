"""Put cars back on their present itineraries where that costs nothing."""

import numpy as np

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
    room, sizes = freight.room_after(loading).tolist(), freight.size[present.demand].tolist()
    staying = loading.cars[changed].tolist()
    old_ways, present_ways = current.as_lists(), present.as_lists()
    waiting = np.flatnonzero(harmless).tolist()
    for _ in range(_PASSES):
        for part in waiting:
            old, restored = old_ways[part], present_ways[part]
            shared = set(old)
            moved = min([staying[part], *(room[leg] for leg in restored if leg not in shared)])
            if moved >= sizes[part]:
                staying[part] -= moved
                for leg in old:
                    room[leg] += moved
                for leg in restored:
                    room[leg] -= moved
        waiting = [part for part in waiting if staying[part]]
    cars = loading.cars.copy()
    cars[changed] = staying
    return loading_of(columns, cars).plus(loading_of(present, (loading.cars - cars)[changed]))
