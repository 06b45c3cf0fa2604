"""Loading columns one after another, in time linear in the slots that they use."""

from railsched_gui.engines.dispatch.optimiser.formulation.arrays import Ints


def load_columns(
    cars: Ints,
    room: Ints,
    left: Ints,
    takes: Ints,
    size: Ints,
    demand: Ints,
    starts: Ints,
    first: Ints,
    stop: Ints,
) -> None:
    """Cut the `cars` wanted on each column to those that are left and have room.

    `room` and `takes` hold one measure after another.
    """
    demands = len(left)
    measures = len(takes) // demands
    slots = len(room) // measures
    for column in range(len(cars)):
        own = demand[column]
        taken = min(cars[column], left[own])
        for measure in range(measures):
            each, row = takes[measure * demands + own], measure * slots
            for span in range(starts[column], starts[column + 1] if taken and each else 0):
                for slot in range(row + first[span], row + stop[span]):
                    if room[slot] < taken * each:
                        taken = room[slot] // each
        taken -= taken % size[own]
        cars[column] = taken
        left[own] -= taken
        for measure in range(measures if taken else 0):
            amount, row = taken * takes[measure * demands + own], measure * slots
            for span in range(starts[column], starts[column + 1]):
                for slot in range(row + first[span], row + stop[span]):
                    room[slot] -= amount


KERNEL = load_columns
