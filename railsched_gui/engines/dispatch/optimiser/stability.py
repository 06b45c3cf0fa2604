"""Put cars back on their present itineraries where that costs nothing."""

import numpy as np

from railsched_gui.engines.dispatch.optimiser.formulation.columns import Loading, loading_of
from railsched_gui.engines.dispatch.optimiser.formulation.freight import KEPT, Freight

_PASSES = 4


def sent_home(freight: Freight, loading: Loading, figures: tuple[int, ...]) -> Loading:
    """None of the figures falls, and the worst lateness does not rise."""
    columns = loading.columns
    away = np.flatnonzero(
        (columns.demand < len(freight.homes)) & (freight.figure(KEPT, columns) == 0)
    )
    if not len(away):
        return loading
    current, homes = columns.take(away), freight.homes.take(columns.demand[away])
    harmless = freight.arrivals(homes) - freight.due[homes.demand] <= freight.worst_lateness(
        loading
    )
    for figure in figures:
        harmless &= freight.figure(figure, homes) >= freight.figure(figure, current)
    room, sizes = freight.room_after(loading).tolist(), freight.size[homes.demand].tolist()
    staying = loading.cars[away].tolist()
    old_ways, home_ways = current.as_lists(), homes.as_lists()
    waiting = np.flatnonzero(harmless).tolist()
    for _ in range(_PASSES):
        for part in waiting:
            old, home = old_ways[part], home_ways[part]
            shared = set(old)
            moved = min([staying[part], *(room[leg] for leg in home if leg not in shared)])
            if moved >= sizes[part]:
                staying[part] -= moved
                for leg in old:
                    room[leg] += moved
                for leg in home:
                    room[leg] -= moved
        waiting = [part for part in waiting if staying[part]]
    cars = loading.cars.copy()
    cars[away] = staying
    return loading_of(columns, cars).plus(loading_of(homes, (loading.cars - cars)[away]))
